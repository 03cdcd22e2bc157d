#include "halfline/blocks/blocks.h"

#include <math.h>
#include <stddef.h>

static bool are_finite(const double complex *values, int count)
{
    for (int i = 0; values && i < count; i++)
        if (!isfinite(creal(values[i])) || !isfinite(cimag(values[i])))
            return false;
    return true;
}

silw_status blocks_check_interior(const block_interior *interior, silw_error *error)
{
    const int m = interior->size, r = interior->r, reach = interior->reach;
    if (m < 1 || m > BLOCKS_MAX_SIZE)
        return SILW_FAIL(error, SILW_ELIMIT, "a block has %d unknowns; it can have 1 to %d", m,
                         BLOCKS_MAX_SIZE);
    if (r < 0 || r > BLOCKS_MAX_REACH || reach < 0 || reach > BLOCKS_MAX_REACH)
        return SILW_FAIL(error, SILW_ELIMIT,
                         "the interior reaches %d and %d blocks; each must be from 0 to %d", r,
                         reach, BLOCKS_MAX_REACH);
    const int count = (r + reach + 1) * m * m;
    if (!are_finite(interior->right, count) || !are_finite(interior->left, count))
        return SILW_FAIL(error, SILW_EDOMAIN, "an entry of the interior is not finite");
    return SILW_OK;
}

silw_status blocks_check_rows(const block_rows *rows, const block_interior *interior,
                              silw_error *error)
{
    const int m = interior->size;
    if (rows->nodes < 1 || rows->nodes < interior->r || rows->width < rows->nodes)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "%d nodes have boundary rows that span %d, and the interior reaches back "
                         "%d; the first number must lie between the other two",
                         rows->nodes, rows->width, interior->r);
    if (rows->nodes > BLOCKS_MAX_ROWS / m || rows->width > BLOCKS_MAX_COLUMNS / m)
        return SILW_FAIL(
            error, SILW_ELIMIT, "%ld boundary rows span %ld unknowns; the limits are %d and %d",
            (long)rows->nodes * m, (long)rows->width * m, BLOCKS_MAX_ROWS, BLOCKS_MAX_COLUMNS);
    const int count = rows->nodes * m * rows->width * m;
    if (!are_finite(rows->right, count) || !are_finite(rows->left, count))
        return SILW_FAIL(error, SILW_EDOMAIN, "an entry of the boundary rows is not finite");
    return SILW_OK;
}
