/* The descriptors of closures, and the checks of an silw_closure. */
#ifndef SILW_SCHEME_CLOSURE_CLOSURE_H
#define SILW_SCHEME_CLOSURE_CLOSURE_H

#include "scheme/closure/given_rows.h"

typedef struct {
    const char *name;
    unsigned offers;
    /* The rows of a closure that is given hold ghost values, or derivatives at the first nodes. */
    bool gives_ghosts, gives_derivatives;
    const char *rows_name; /* "ghost", as in "the ghost rows"; NULL for a closure by name */

    /* Of a closure by name: which fields the user chooses. Otherwise its order is 1; and its k_d is
     * as large as the order allows, or 0 if it takes no data. */
    bool has_order, has_kd, has_alpha, takes_data;
    /* omega(x), a factor of every h_k, with the weight `fade` on its last root. It is NULL if the
     * h_k leave alone the derivatives of P that the data do not give. */
    void (*common_factor)(fmpq_poly_t out, const silw_closure *closure, const fmpq_t alpha,
                          const fmpq_t fade);
} closure_kind;

/* A kind that does not exist has a descriptor that offers nothing. */
const closure_kind *closure_kind_at(silw_closure_kind kind);

static inline const closure_kind *closure_kind_of(const silw_closure *closure)
{
    return closure_kind_at(closure->kind);
}

static inline bool closure_has_alpha(silw_closure_kind kind)
{
    return closure_kind_at(kind)->has_alpha;
}

/* Whether it is given by rows of either kind, and not by name. */
static inline bool closure_is_given(const silw_closure *closure)
{
    return closure_kind_of(closure)->rows_name != NULL;
}

/* How many of the points alpha, 2 alpha, ... every h_k of a resolved closure vanishes at. */
static inline int closure_auxiliary_points(const silw_closure *closure)
{
    return closure_kind_of(closure)->has_alpha ? closure->order - closure->kd : 0;
}

/* silw_closure_resolve and silw_closure_depends_on_offset, with the data of a scheme. */
silw_status closure_resolve(silw_closure *self, const boundary_data *data, silw_error *error);
bool closure_depends_on_offset(const silw_closure *closure, const boundary_data *data);

/* For public calls that take a closure without its scheme: see silw_scheme_resolve in scheme.c. */
static inline const boundary_data *closure_public_data(const silw_closure *closure)
{
    return closure->rows && closure->rows->data ? closure->rows->data : &every_derivative;
}

/* Fails, for a closure that was asked to vary the alpha that it does not have. */
silw_status closure_refuse_alpha(const silw_closure *closure, silw_error *error);

/* Fails with SILW_EDOMAIN unless 0 <= offset < 1. */
silw_status closure_check_offset(double offset, silw_error *error);

#endif
