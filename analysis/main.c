#include <cblas.h>

#include "cli/command.h"

int main(int argc, const char **argv)
{
    /* The matrices are small, and the loops over them are parallel already. */
    openblas_set_num_threads(1);
    return (int)command_main(argc, argv);
}
