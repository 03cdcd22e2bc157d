/* The exact data behind silw_integrator. */
#ifndef SILW_SCHEME_TIME_INTEGRATOR_H
#define SILW_SCHEME_TIME_INTEGRATOR_H

#include "scheme/time/time_rule.h"

struct silw_integrator {
    time_rule rule;
    fmpq_poly_t polynomial; /* z, if it is one; otherwise 0 */
    int order, linear_order;
};

/* Each fails unless the method is consistent, exactly, and zero-stable. The first takes over `rule`
 * whatever the status. Coefficients start with the lowest power. */
silw_status integrator_from_rule(silw_integrator **out, time_rule *rule, silw_error *error);
silw_status integrator_from_polynomial(silw_integrator **out, const fmpq *z, int count,
                                       silw_error *error);
silw_status integrator_from_multistep(silw_integrator **out, const fmpq *rho, const fmpq *sigma,
                                      int steps, silw_error *error);

/* A copy with a tolerance; NULL when memory runs out. */
silw_integrator *integrator_with_tolerance(const silw_integrator *from, double tolerance);

/* z = det(I - mu A + mu 1 b^T) / det(I - mu A), for any Butcher tableau; A by rows. */
void integrator_quotient(fmpq_poly_t above, fmpq_poly_t below, const fmpq *a, const fmpq *b,
                         int stages);

#endif
