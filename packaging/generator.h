/* The end of a program that writes the file named by its one argument. */
#ifndef SILW_PACKAGING_GENERATOR_H
#define SILW_PACKAGING_GENERATOR_H

#include <stdlib.h>

#include "output/file.h"

/* Clears `content`, and returns the exit status. */
static inline int generator_finish(text *content, int argc, char **argv)
{
    silw_error error;
    const silw_status status = file_write(argc > 1 ? argv[1] : NULL, content, &error);
    text_clear(content);
    if (status == SILW_OK)
        return EXIT_SUCCESS;
    fprintf(stderr, "%s: %s\n", argv[0], error.message);
    return EXIT_FAILURE;
}

#endif
