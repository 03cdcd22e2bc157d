/* What schemes from arrays of doubles share with scheme files. */
#ifndef SILW_SCHEME_ROUNDING_ARRAYS_H
#define SILW_SCHEME_ROUNDING_ARRAYS_H

#include "scheme/scheme.h"

/* The stencil w_k = (delta_k0 - a_k) / cfl of a consistent update a. */
silw_status stencil_from_update(silw_stencil **out, int first, int count, const fmpq *update,
                                double cfl, silw_error *error);

#endif
