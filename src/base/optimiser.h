/* NLopt, with its failures as statuses. An algorithm goes by its name, such as "LD_LBFGS", since
 * NLopt 2.9 gave the algorithms other numbers. */
#ifndef SILW_BASE_OPTIMISER_H
#define SILW_BASE_OPTIMISER_H

#include <nlopt.h>

#include <silw/status.h>

/* Fails with SILW_ENUMERIC unless the installed NLopt has the algorithm, and finds the minimum of a
 * quadratic with it. NLopt can be built without some algorithms, and still know their names. */
silw_status optimiser_check(const char *algorithm, silw_error *error);

/* Free `out` with nlopt_destroy. */
silw_status optimiser_create(nlopt_opt *out, const char *algorithm, int dimension);

/* Starts from `x`. A run that stalls or is stopped is no failure, but one that never starts is. */
silw_status optimiser_run(nlopt_opt method, double *x);

#endif
