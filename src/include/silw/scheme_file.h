/* Scheme files: a stencil, a time integrator and a closure, in INI. The manual's page on scheme
 * files gives the format. Every refusal reads "name:line: cause". */
#ifndef SILW_SCHEME_FILE_H
#define SILW_SCHEME_FILE_H

#include <stddef.h>

#include <silw/ghost_rows.h>
#include <silw/scheme.h>

enum { SILW_MAX_FILE_SIZE = 1 << 20 }; /* bytes */

/* A pointer is NULL, and a number 0, where the file does not give it. */
typedef struct {
    silw_stencil *stencil;
    silw_integrator *integrator;
    silw_ghost_rows *rows;
    bool has_closure; /* the file fixes closure.kind, by name or by giving rows */
    silw_closure closure;
    bool has_offset;
    double offset;
    int rounded_line; /* of an alpha or an offset with more digits than a double can stand for */
    int rows_line;    /* of the last ghost row */
} silw_scheme_file;

/* After a failure `out` is empty. */
silw_status silw_scheme_file_read(silw_scheme_file *out, const char *path, silw_error *error);

/* The same from memory. `name` stands for the path in messages. */
silw_status silw_scheme_file_parse(silw_scheme_file *out, const char *bytes, size_t size,
                                   const char *name, silw_error *error);

/* Destroys the stencil, the integrator and the rows. To keep one, set its pointer to NULL first. */
void silw_scheme_file_clear(silw_scheme_file *file);

#endif
