#include "solver/sensor.h"

/* The weight falls from 1 to 0 between these ratios. A sine of ten cells gives about 0.05, and a
 * jump 1 to 2. */
static const double smooth_ratio = 0.1, rough_ratio = 0.3;

roughness roughness_at(const band_node *node, const silw_mesh *mesh, const double *values,
                       double scale)
{
    double weights[VARIABLES] = {1 / (scale * scale)};
    if (mesh->components > 1) {
        const double rho = values[node->index], energy = values[node->index + 3 * mesh->plane];
        const double both = 1 / (rho * energy), per_rho = both * energy, per_energy = both * rho;
        weights[0] = per_rho * per_rho;
        weights[1] = weights[2] = both;
        weights[3] = per_energy * per_energy;
    }
    roughness sum = {0, 0};
    for (int axis = 0; axis < mesh->dimensions; axis++) {
        if (!node->window[axis])
            continue;
        const int step = axis ? mesh->nx : 1;
        const double *u = values + node->window[axis];
        for (int c = 0; c < mesh->components; c++, u += mesh->plane) {
            const double a = u[step] - u[0], b = u[2 * step] - u[step];
            const double d = u[3 * step] - u[2 * step], third = a - 2 * b + d;
            sum.third += weights[c] * third * third;
            sum.first += weights[c] * (a * a + b * b + d * d);
        }
    }
    return sum;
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
