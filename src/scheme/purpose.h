/* Which powers of x ghost rows reproduce at every offset. */
#ifndef SILW_SCHEME_PURPOSE_H
#define SILW_SCHEME_PURPOSE_H

#include "scheme/closure/given_rows.h"

/* Sets the order and k_d of every piece, exactly, from the longest run of such powers. Rows that do
 * not depend on the offset hold at one offset only, and are left alone. */
void purpose_find(silw_ghost_rows *rows);

#endif
