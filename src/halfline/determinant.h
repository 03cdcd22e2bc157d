/* The determinant of the boundary rows, from its definition, in Arb's balls: see
 * stability/determinant/general.h. */
#ifndef SILW_HALFLINE_DETERMINANT_H
#define SILW_HALFLINE_DETERMINANT_H

#include "halfline/symbol.h"

#include <acb.h>
#include <acb_poly.h>

/* kappa^r (s B - A), where r counts as 1 at least. */
void precise_characteristic(acb_poly_t out, const halfline_field *field, acb_srcptr s, slong bits);

/* Newton's method from a long double. The ball's radius is the last step. */
void precise_root(acb_t root, const acb_poly_t p, wide guess, slong bits);

/* The entries of the boundary are numbers. `rounded` is the symbol of the interior. */
typedef struct {
    const halfline_interior *interior;
    const halfline_boundary *boundary;
    const symbol *rounded;
} precise_problem;

typedef struct {
    wide value;
    long double error;
    int precision; /* bits */
} precise_value;

/* With as many bits as it takes to know the value to a double's digits, up to a limit. */
precise_value precise_determinant(const precise_problem *problem, const symbol_point *point);

/* The first `count` unknowns of the mode at an eigenvalue, with 0 for those that are injected.
 * Returns false on failure. */
bool precise_shape(wide *out, int count, const precise_problem *problem, const symbol_point *point);

#endif
