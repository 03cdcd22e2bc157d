/* Explicit Runge-Kutta methods, as exact data. On u' = s u a step multiplies u by the stability
 * polynomial z(mu), mu = s dt, and that is all that the linear analysis needs of a method. */
#ifndef SILW_INTEGRATOR_H
#define SILW_INTEGRATOR_H

#include <silw/status.h>

enum { SILW_MAX_STAGES = 16 };

typedef struct silw_integrator silw_integrator;

/* The name of built-in method number `index`, or NULL past the last one: euler, ssprk2, rk3, rk4,
 * ssprk43, ssprk54, ssprk104, dp5. */
const char *silw_integrator_name(int index);

/* A built-in method. Letter case and punctuation do not matter, and "ssp" may stand for "ssprk":
 * "SSP(10,4)" is ssprk104. */
silw_status silw_integrator_create(silw_integrator **out, const char *name, silw_error *error);
void silw_integrator_destroy(silw_integrator *integrator);

/* The order on linear problems: how far z(mu) agrees with exp(mu). */
int silw_integrator_linear_order(const silw_integrator *integrator);

/* The order on any problem, from the conditions on the Butcher tableau, which are checked up to
 * order 8. It is 0 for a method given by its polynomial alone. */
int silw_integrator_order(const silw_integrator *integrator);

/* The coefficients of z, lowest power first. Returns the degree. */
int silw_integrator_polynomial(double out[SILW_MAX_STAGES + 1], const silw_integrator *integrator);

#endif
