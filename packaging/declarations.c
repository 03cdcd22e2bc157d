/* Writes the questions as JSON, from which the build makes Python's typed signatures. */
#include "generator.h"
#include "python/bridge.h"

int main(int argc, char **argv)
{
    silw_result *declared = silwpy_declarations();
    const char *json = silw_result_text(declared, true, NULL);
    text out = {.failed = !json};
    text_add(&out, "%s", json ? json : "");
    silw_result_destroy(declared);
    return generator_finish(&out, argc, argv);
}
