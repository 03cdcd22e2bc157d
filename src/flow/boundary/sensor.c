#include "flow/boundary/sensor.h"

/* The weight is 1 up to these ratios, and 0 from `rough_factor` times them on. A sine of ten cells
 * gives about 0.05, and a jump 1 to 2. A wall gives way sooner: its mirror image is of second
 * order, and carries a thin jet along it better than a polynomial does. */
static const double smooth_ratio = 0.1, smooth_ratio_at_wall = 0.02, rough_factor = 3;

/* The same for a patch. A jump through it leaves a tenth of its variation, and the foot of a shock
 * at its edge a few thousandths. */
static const double smooth_residual = 0.001;

static double fading(double size, double allowed)
{
    if (size <= allowed)
        return 1;
    const double share = (rough_factor - size / allowed) / (rough_factor - 1);
    return share > 0 ? share * share * (3 - 2 * share) : 0;
}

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

double smooth_weight(roughness mean, double mismatch, double fineness, bool wall)
{
    /* The floor `least` lets an extremum count as smooth, and noise whose square is below it. It is
     * the WENO weights' epsilon, but smaller at a wall, where no stream washes noise out. */
    const double least = fineness * fineness;
    const double allowed = wall ? smooth_ratio_at_wall * (mean.first + least * least)
                                : smooth_ratio * (mean.first + least);
    return fading(mean.third + mismatch, allowed);
}

double damping_weight(double residual, double variation, double fineness)
{
    return fading(residual, smooth_residual * variation + smooth_ratio * fineness * fineness);
}
