/* The keys of a scheme file, and their values as typed, for the attributes of silw.Scheme. */
#ifndef SILW_PYTHON_SCHEME_PARTS_H
#define SILW_PYTHON_SCHEME_PARTS_H

#include <jansson.h>

#include <silw/assembly.h>

/* [[section, spellings, "single" or "list" or "rows", the number of its first row], ...] */
json_t *scheme_parts_list(void);

/* Sets "rows" in `out`: for each row of that key, null or its numbers as text. */
silw_status scheme_parts_read(json_t *out, const silw_scheme_text *scheme, int index,
                              silw_error *error);

#endif
