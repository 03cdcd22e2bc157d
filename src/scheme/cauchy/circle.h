/* Exact questions about a symbol on the unit circle, kappa = exp(i theta). */
#ifndef SILW_SCHEME_CAUCHY_CIRCLE_H
#define SILW_SCHEME_CAUCHY_CIRCLE_H

#include "halfline/halfline.h"

/* kappa^-centre p(kappa), which must be real on the circle, as a polynomial in cos theta. */
void circle_to_cosine(fmpq_poly_t out, const fmpq_poly_t p, slong centre);

/* How a Fourier mode grows with the number of steps. */
typedef enum {
    CIRCLE_BOUNDED,
    CIRCLE_ALGEBRAIC,   /* no root has |z| > 1, but a multiple one has |z| = 1 */
    CIRCLE_EXPONENTIAL, /* a root has |z| > 1 */
} circle_growth;

/* Of any Fourier mode of any field. Exponential growth within the time rule's tolerance counts as
 * bounded. */
circle_growth circle_worst_growth(const halfline_interior *interior);

/* Whether every one of them is bounded. */
bool circle_is_stable(const halfline_interior *interior);

/* The same with exact time: whether the symbol keeps to Re s <= 0. */
bool circle_is_semidiscrete_stable(const halfline_interior *interior);

/* For a method of one step: 1 - |z|^2 = margin / weight, as polynomials in cos theta. */
void circle_damping(fmpq_poly_t margin, fmpq_poly_t weight, const halfline_interior *interior,
                    int field);

/* Whether the method is stable at mu = 0. */
bool circle_is_zero_stable(const time_rule *rule);

/* Fails, naming the cause, unless sum_i left[i] kappa^(first + i) can be inverted on a half-line,
 * and both sides together are within the limit of <silw/stencil.h>. */
silw_status circle_check_left(const fmpq *left, const fmpq *right, int first, int width,
                              silw_error *error);

#endif
