#include "flow/boundary/sensor.h"

/* The weight is 1 up to this ratio, and 0 from `rough_factor` times it on. A sine of ten cells
 * gives about 0.05, and a jump 1 to 2. */
static const double smooth_ratio = 0.1, rough_factor = 3;

/* At a wall, differences under a few percent count as smooth whatever their shape. The mirror image
 * leaves a layer of entropy and shear that is weaker, but one cell thick on every grid: were that
 * seen as rough, a wall that fell back once would stay so. */
static const double least_at_wall = 0.01;

/* Shares of the state. A larger defect than the first is more than a resolved flow leaves. A larger
 * one than the second would be seen in the still gas ahead of a shock, were it spread there. */
static const double smooth_defect = 0.002, unseen_defect = 5e-5;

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
    /* The floor lets an extremum count as smooth. At an open boundary it is the WENO weights'
     * epsilon, since the stream carries the errors of the fallback away. */
    const double least = wall ? least_at_wall : fineness * fineness;
    return fading(mean.third + mismatch, smooth_ratio * (mean.first + least));
}

double damping_weight(double residual, double variation, double fineness)
{
    return fading(residual, smooth_residual * variation + smooth_ratio * fineness * fineness);
}

double defect_weight(double size)
{
    return fading(size, smooth_defect);
}

double spread_weight(double size)
{
    return fading(size, unseen_defect);
}
