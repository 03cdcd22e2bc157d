/* Stability as the signs of exact polynomials in two variables.
 *
 * Let mu = A(scale, kappa) / B(kappa), with kappa = exp(i theta). Every root z of a time method is
 * inside the unit circle just when the leading minors of its Schur-Cohn matrix are all positive.
 * These are the margins: polynomials in the scale and in cos theta. A method of one step has one
 * margin, a positive multiple of 1 - |z|^2. */
#ifndef SILW_SCHEME_CAUCHY_MARGINS_H
#define SILW_SCHEME_CAUCHY_MARGINS_H

#include "scheme/time/time_rule.h"

#include <flint/fmpq_mpoly.h>

enum { MARGIN_SCALE, MARGIN_COSINE }; /* the variables */

typedef struct {
    fmpq_mpoly_ctx_t ring;
    /* As many as the method has steps. If a minor is 0 everywhere there are none: the roots are
     * then nowhere all inside the circle. */
    int count;
    fmpq_mpoly_struct minors[SILW_MAX_STEPS];
    bool is_undamped; /* the whole matrix is 0: with z, 1 / conj z is a root too */
} margins;

/* A = sum_k above[k](scale) kappa^k and B = sum_k below[k] kappa^k, for k < width. */
void margins_init(margins *out, const time_rule *rule, const fmpq_poly_struct *above,
                  const fmpq *below, int width);
void margins_clear(margins *self);

/* The product of the squarefree factors of p: of all, or of those of odd multiplicity alone. The
 * second has the sign of p wherever p is not 0. False if FLINT cannot factor it. */
bool margins_squarefree(fmpq_mpoly_t out, const fmpq_mpoly_t p, bool odd_only,
                        const fmpq_mpoly_ctx_t ring);

/* The coefficient of scale^power, as a polynomial in the other variable. */
void margins_coefficient(fmpq_poly_t out, const fmpq_mpoly_t p, slong power,
                         const fmpq_mpoly_ctx_t ring);

#endif
