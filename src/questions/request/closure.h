/* What the questions ask about a kind of closure. */
#ifndef SILW_QUESTIONS_REQUEST_CLOSURE_H
#define SILW_QUESTIONS_REQUEST_CLOSURE_H

#include <silw/closure.h>

static inline bool closure_has_alpha(silw_closure_kind kind)
{
    return kind == SILW_CLOSURE_NEW;
}

/* Whether k_d is the user's to choose. */
static inline bool closure_has_free_kd(silw_closure_kind kind)
{
    return kind == SILW_CLOSURE_NEW || kind == SILW_CLOSURE_ORIGINAL;
}

/* "ghost" or "boundary" for a closure that is given by such rows; NULL for one by name. */
static inline const char *closure_rows_name(silw_closure_kind kind)
{
    return kind == SILW_CLOSURE_EXPLICIT ? "ghost" : kind == SILW_CLOSURE_ROWS ? "boundary" : NULL;
}

/* Boundary rows replace those of the interior, and give no ghost values. */
static inline bool closure_has_ghosts(silw_closure_kind kind)
{
    return kind != SILW_CLOSURE_ROWS;
}

/* Whether its order is the user's to choose. */
static inline bool closure_has_free_order(silw_closure_kind kind)
{
    return kind != SILW_CLOSURE_DIRICHLET && !closure_rows_name(kind);
}

#endif
