/* Files are written whole or not at all: under a temporary name, and then renamed. */
#ifndef SILW_OUTPUT_FILE_H
#define SILW_OUTPUT_FILE_H

#include <stdio.h>

#include <silw/status.h>

#include "output/text.h"

/* Fails now if writing `path` is bound to fail later, so that no long run is lost. */
silw_status file_check(const char *path, silw_error *error);

/* NULL and "-" are standard output. A device or a pipe is written in place. */
silw_status file_write(const char *path, const text *content, silw_error *error);

/* Returns 0, or errno. */
int file_write_descriptor(int descriptor, const text *content);

/* Appends all of a stream that can be rewound. */
void file_read_stream(text *out, FILE *stream);

#endif
