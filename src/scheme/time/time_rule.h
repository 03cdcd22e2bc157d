/* Any time method, as it acts on u' = s u with mu = s dt:
 *     sum_i levels[i](mu) u^(n+i) = 0,    i = 0 ... steps.
 * A step multiplies u by a root z of sum_i levels[i](mu) z^i. A Runge-Kutta method has one step,
 * and z = -levels[0] / levels[1] in lowest terms. A linear multistep method has
 * levels[i] = rho_i - mu sigma_i. */
#ifndef SILW_SCHEME_TIME_TIME_RULE_H
#define SILW_SCHEME_TIME_TIME_RULE_H

#include <silw/integrator.h>

#include "base/rational/exact.h"

typedef struct {
    int steps;
    fmpq_poly_struct levels[SILW_MAX_STEPS + 1]; /* levels[steps](0) = 1 */
    /* z = exp(mu). The levels are then the trapezoidal rule's, which has the same region. */
    bool is_exponential;
    /* G: growth of at most G a step does not count. The edge of the stability region is then
     * |z| = 1 + G. */
    double tolerance;
} time_rule;

void time_rule_init(time_rule *self, int steps);
void time_rule_init_copy(time_rule *self, const time_rule *from);
void time_rule_clear(time_rule *self);

/* The rule without a tolerance whose stability region is that of `from` with its own. */
void time_rule_init_widened(time_rule *self, const time_rule *from);

/* The highest power of mu. */
int time_rule_degree(const time_rule *self);

/* Whether z is a polynomial in mu, as for an explicit Runge-Kutta method. */
bool time_rule_is_polynomial(const time_rule *self);

/* Whether it is a multistep method of two steps or more that is the same backwards in time. */
bool time_rule_is_reversible(const time_rule *self);

/* z = exp(mu) */
void time_rule_init_exponential(time_rule *self);

/* How far the root that is 1 at mu = 0 agrees with exp(mu). */
int time_rule_order(const time_rule *self);

#endif
