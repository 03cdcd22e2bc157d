#include "base/optimiser.h"

#include <math.h>
#include <stdbool.h>

/* Of the trial on a quadratic. An algorithm that works comes far nearer, with far fewer. */
#define TRIAL_MISS 1e-3
enum { TRIAL_EVALUATIONS = 200 };

silw_status optimiser_create(nlopt_opt *out, const char *algorithm, int dimension)
{
    const nlopt_algorithm number = nlopt_algorithm_from_string(algorithm);
    *out = NULL;
    if ((int)number < 0)
        return SILW_ENUMERIC;
    *out = nlopt_create(number, (unsigned)dimension);
    return *out ? SILW_OK : SILW_ENOMEM;
}

silw_status optimiser_run(nlopt_opt method, double *x)
{
    double value;
    const nlopt_result result = nlopt_optimize(method, x, &value);
    if (result == NLOPT_OUT_OF_MEMORY)
        return SILW_ENOMEM;
    /* NLOPT_FAILURE is also how L-BFGS ends when its line search gains nothing. */
    const bool has_run = result > 0 || result == NLOPT_FORCED_STOP ||
                         result == NLOPT_ROUNDOFF_LIMITED || result == NLOPT_FAILURE;
    return has_run && nlopt_get_numevals(method) > 0 ? SILW_OK : SILW_ENUMERIC;
}

/* Least at (1, 1). */
static double quadratic(unsigned count, const double *x, double *gradient, void *unused)
{
    (void)unused;
    double sum = 0;
    for (unsigned i = 0; i < count; i++) {
        sum += (i + 1) * (x[i] - 1) * (x[i] - 1);
        if (gradient)
            gradient[i] = 2.0 * (i + 1) * (x[i] - 1);
    }
    return sum;
}

silw_status optimiser_check(const char *algorithm, silw_error *error)
{
    nlopt_opt method;
    double x[] = {0.3, -0.4};
    silw_status status = optimiser_create(&method, algorithm, 2);
    if (status == SILW_OK) {
        nlopt_set_min_objective(method, quadratic, NULL);
        nlopt_set_maxeval(method, TRIAL_EVALUATIONS);
        status = optimiser_run(method, x);
        nlopt_destroy(method);
    }
    if (status == SILW_ENOMEM)
        return SILW_FAIL(error, status, "out of memory");
    if (status == SILW_OK && hypot(x[0] - 1, x[1] - 1) < TRIAL_MISS)
        return SILW_OK;
    return SILW_FAIL(error, SILW_ENUMERIC,
                     "the algorithm %s of the installed NLopt is missing or does not work; "
                     "install an NLopt that is built with it",
                     algorithm);
}
