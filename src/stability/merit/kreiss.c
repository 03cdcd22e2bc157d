/* The Kreiss constant: a grid over z = exp(distance + i angle), and NLopt from its best points.
 *
 * The resolvent at z sums the powers of Z over about 1 / distance steps. So a section gives it for
 * distances down to the reciprocal of the time for which it stands, and a peak is about as wide in
 * the angle as its distance. */
#include <math.h>

#include <cblas.h>

#include "base/optimiser.h"
#include "stability/merit/measure.h"
#include "stability/merit/resolvent.h"

/* Of Lanczos's method, on the grid and at a peak. */
#define GRID_TOLERANCE 1e-2
#define PEAK_TOLERANCE 1e-5

/* On the innermost ring, a wave that reaches the far end has the weight exp(-LEAST_DECAY). */
#define LEAST_DECAY 2.5

/* Between rings of the grid; and between its points, in units of the distance. */
#define RING_RATIO    2.0
#define POINT_SPACING 1.5

/* Of a peak, in the logarithm of the distance and in units of the distance. */
#define PLACE_TOLERANCE 2e-2

enum { STARTS = 2, MOST_EVALUATIONS = 60 };

typedef struct {
    double log_distance, angle, value;
} place;

typedef struct {
    resolvent inverse;
    place best;
} kreiss_search;

static double complex point_at(double log_distance, double angle)
{
    return cexp(exp(log_distance) + I * angle);
}

static double value_at(kreiss_search *self, double log_distance, double angle, double tolerance)
{
    const double value = expm1(exp(log_distance)) *
                         resolvent_norm(&self->inverse, point_at(log_distance, angle), tolerance);
    if (value > self->best.value)
        self->best = (place){log_distance, angle, value};
    return value;
}

static double for_nlopt(unsigned count, const double *x, double *gradient, void *search)
{
    for (unsigned i = 0; gradient && i < count; i++)
        gradient[i] = 0;
    return value_at(search, x[0], x[1], PEAK_TOLERANCE);
}

static silw_status climb(kreiss_search *self, const place *from, double nearest, double furthest)
{
    const double distance = exp(from->log_distance), width = fmin(distance, 1);
    double x[] = {from->log_distance, from->angle};
    nlopt_opt method;
    SILW_TRY(optimiser_create(&method, "LN_NELDERMEAD", 2));
    nlopt_set_max_objective(method, for_nlopt, self);
    nlopt_set_lower_bounds(method, (double[]){nearest, -M_PI});
    nlopt_set_upper_bounds(method, (double[]){furthest + 1, 2 * M_PI});
    nlopt_set_initial_step(method, (double[]){0.4, 0.5 * width});
    nlopt_set_xtol_abs(method, (double[]){PLACE_TOLERANCE, PLACE_TOLERANCE * width});
    nlopt_set_maxeval(method, MOST_EVALUATIONS);
    const silw_status status = optimiser_run(method, x);
    nlopt_destroy(method);
    return status;
}

/* Keeps the best places, no two of them on one peak. */
static void remember(place starts[STARTS], place found)
{
    int replaced = 0;
    for (int i = 0; i < STARTS; i++) {
        const double width = exp(fmax(found.log_distance, starts[i].log_distance));
        if (starts[i].value > 0 && fabs(found.angle - starts[i].angle) < 2 * width &&
            fabs(found.log_distance - starts[i].log_distance) < 2 * log(RING_RATIO)) {
            replaced = i;
            break;
        }
        replaced = starts[i].value < starts[replaced].value ? i : replaced;
    }
    if (found.value > starts[replaced].value)
        starts[replaced] = found;
}

/* The largest row sum of Z - I. Much further from 1 than this there is no peak. */
static double step_size(const step_matrix *step)
{
    double largest = 0;
    for (int i = 0; i < step->size; i++) {
        const double *row = step->matrix + i * step->size;
        largest = fmax(largest, cblas_dasum(step->size, row, 1) - fabs(row[i]) + fabs(row[i] - 1));
    }
    return largest;
}

silw_status measure_kreiss(measure *out, const step_matrix *step, double steps)
{
    kreiss_search search = {0};
    bool ok = resolvent_init(&search.inverse, step->matrix, step->size, step->inputs);
    const double size = step_size(step), widest = size < 1 ? asin(size) : M_PI;
    const double nearest = log(LEAST_DECAY / steps), furthest = fmax(nearest, log(log1p(2 * size)));
    place starts[STARTS] = {0};
    for (int ring = 0; ok && nearest + ring * log(RING_RATIO) <= furthest; ring++) {
        const double log_distance = nearest + ring * log(RING_RATIO);
        /* A ring that would take too many points keeps its spacing near z = 1 only. */
        const double wanted = floor(2 + widest / (POINT_SPACING * exp(log_distance)));
        const int count = (int)fmin(wanted, 2.0 * step->size);
        for (int i = 0; i <= count; i++) {
            const double angle = widest * pow((double)i / count, log(wanted) / log(count));
            remember(starts, (place){log_distance, angle,
                                     value_at(&search, log_distance, angle, GRID_TOLERANCE)});
        }
    }
    silw_status status = ok ? SILW_OK : SILW_ENOMEM;
    for (int i = 0; i < STARTS && status == SILW_OK; i++)
        if (starts[i].value > 0)
            status = climb(&search, &starts[i], nearest, furthest);
    const place best = search.best;
    const double complex z = point_at(best.log_distance, best.angle);
    const double value = fmax(1, best.value); /* the limit at infinity */
    *out = (measure){{.value = value, .z = {creal(z), fabs(cimag(z))}}, value};
    if (ok && best.log_distance < nearest + 2 * PLACE_TOLERANCE) {
        const double outer =
            value_at(&search, nearest + log(RING_RATIO), best.angle, PEAK_TOLERANCE);
        out->prospect = fmax(value, 2 * best.value - outer);
    }
    resolvent_clear(&search.inverse);
    return status;
}
