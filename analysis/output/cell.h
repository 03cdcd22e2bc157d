/* One cell of a table, as plain text. */
#ifndef SILW_OUTPUT_CELL_H
#define SILW_OUTPUT_CELL_H

#include "output/result.h"

/* For a reader, in the style of the column; with no column, for a program, with every digit. */
void cell_format(text *out, const json_t *value, const column *style);

#endif
