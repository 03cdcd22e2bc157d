#include "solver/sensor.h"

/* The weight falls from 1 to 0 between these ratios. A sine of ten cells gives about 0.05, and a
 * jump 1 to 2. */
static const double smooth_ratio = 0.1, rough_ratio = 0.3;

double relative_change(const silw_equation *equation, const state *s, const state *change,
                       double scale)
{
    const double *d = change->w;
    if (!is_euler(equation))
        return d[0] * d[0] / (scale * scale);
    const double per_rho = 1 / s->w[RHO], per_p = 1 / s->w[P];
    return d[RHO] * d[RHO] * per_rho * per_rho +
           per_p * (s->w[RHO] * (d[U] * d[U] + d[V] * d[V]) + d[P] * d[P] * per_p);
}

double smooth_weight(roughness mean, double mismatch, double fineness)
{
    /* The floor is the epsilon of the interior weights: it keeps an extremum smooth. */
    const double ratio = (mean.third + mismatch) / (mean.first + fineness * fineness);
    if (ratio <= smooth_ratio)
        return 1;
    if (!(ratio < rough_ratio))
        return 0;
    const double share = (rough_ratio - ratio) / (rough_ratio - smooth_ratio);
    return share * share * (3 - 2 * share);
}
