/* Output to a file, whole or not at all as in <silw/file.h>, or to standard output. */
#ifndef SILW_OUTPUT_FILE_H
#define SILW_OUTPUT_FILE_H

#include <stdio.h>

#include <silw/status.h>

#include "questions/result/text.h"

/* Fails now if writing `path` is bound to fail later, so that no long run is lost. */
silw_status file_check(const char *path, silw_error *error);

/* NULL and "-" are standard output. */
silw_status file_write(const char *path, const text *content, silw_error *error);

/* Returns 0, or errno. */
int file_write_descriptor(int descriptor, const text *content);

/* Appends all of a stream that can be rewound. */
void file_read_stream(text *out, FILE *stream);

#endif
