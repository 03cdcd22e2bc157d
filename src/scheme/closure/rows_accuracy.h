/* How accurate rows of derivatives are, in an equation without u_xx. */
#ifndef SILW_SCHEME_CLOSURE_ROWS_ACCURACY_H
#define SILW_SCHEME_CLOSURE_ROWS_ACCURACY_H

#include "scheme/scheme.h"

/* silw_rows_measure, for an offset in [0, 1]. */
void rows_measure(silw_rows_accuracy *out, const resolved_scheme *scheme, double offset);

#endif
