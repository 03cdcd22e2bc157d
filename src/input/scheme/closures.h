/* The forms in which [boundary], [outflow] and the pieces give a closure by its rows. What a failed
 * call leaves in `out` is for the caller to destroy. */
#ifndef SILW_INPUT_SCHEME_CLOSURES_H
#define SILW_INPUT_SCHEME_CLOSURES_H

#include "input/scheme/sections.h"
#include "scheme/closure/poles.h"

/* ghosts.c: from the first `ghosts` keys. The offset has been read. Rows with ca stand as typed. */
silw_status ghosts_read(silw_ghost_rows **out, silw_reading *reader, const entry *keys, int ghosts,
                        fault *why);

/* Row p of `numerators` is over denominator p of `rows`. Brings them all over one, which becomes
 * the divisor. `keys` has one for each row, to blame. */
silw_status ghosts_share_divisor(silw_ghost_rows *rows, poly_matrix *numerators, const entry *keys,
                                 fault *why);

/* pieces.c: ghost rows in the form of scheme/closure/fitted.h. Their last key is the last 'data',
 * or else the last 'differences', or NULL. */
const entry *fitted_last_key(const boundary_keys *keys);
silw_status fitted_read(silw_ghost_rows **out, silw_reading *reader, const boundary_keys *keys,
                        fault *why);

/* derivative_rows.c: from row0, left0, ..., with their nodes, and their penalty or norm. */
silw_status derivative_rows_read(silw_ghost_rows **out, silw_reading *reader,
                                 const boundary_keys *keys, fault *why);

/* sbp.c: from 'penalty', or from a norm and 'tau'. With a norm it warns unless the rows sum by
 * parts; `errors` says how far each of their weights may be off. */
typedef double weight_errors[SILW_MAX_ROWS][SILW_MAX_ROW_LENGTH];
silw_status penalty_read(silw_ghost_rows *rows, weight_errors errors, silw_reading *reader,
                         const boundary_keys *keys, fault *why);

#endif
