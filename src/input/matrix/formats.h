/* What the readers of the formats share. */
#ifndef SILW_INPUT_MATRIX_FORMATS_H
#define SILW_INPUT_MATRIX_FORMATS_H

#include <stddef.h>

#include "assembled/matrix.h"

typedef struct {
    const char *at, *end; /* what is left to read; *end is 0 */
    long line;            /* to which a failure belongs, or 0 */
    entry_list entries;
    int size;
    shown_digits shown;
} matrix_source;

#define NPY_MAGIC    "\x93NUMPY"
#define MARKET_MAGIC "%%MatrixMarket"

/* Each fills in the entries, the size and the digits. */
silw_status market_read(matrix_source *self, silw_error *error);
silw_status npy_read(matrix_source *self, silw_error *error);
silw_status table_read(matrix_source *self, silw_error *error);

#endif
