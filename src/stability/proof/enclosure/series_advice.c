#include "stability/proof/enclosure/series_advice.h"

#include <math.h>

#include <arb.h>
#include <arf.h>
#include <flint/fmpz.h>
#include <mag.h>

#include "base/local.h"

enum { NEWTON_STEPS = 12 };

/* A margin must be this many errors wide, so that the corner values have narrow arguments. */
#define ERROR_FACTOR 8.0
/* And this share of the constant term, which is far above the rounding of sums of doubles. */
#define LEAST_MARGIN 1e-9
/* Further from 0 than this in t, a series that was trimmed for [-1, 1] says little. */
#define TRUSTED_T 1.25

typedef struct {
    const proof_series *series;
    slong length;
    double complex *terms; /* scaled to at most 1 */
    double error;
} rounded_series;

static double scaled(const arf_t x, slong exponent)
{
    LOCAL(arf, shifted);
    arf_mul_2exp_si(shifted, x, -exponent);
    return arf_get_d(shifted, ARF_RND_NEAR);
}

static rounded_series round_series(const proof_series *series)
{
    rounded_series self = {.series = series, .length = proof_series_length(series)};
    self.terms = flint_malloc((size_t)self.length * sizeof *self.terms);
    LOCAL(mag, largest);
    _arb_vec_get_mag(largest, acb_realref(series->terms), 2 * self.length);
    mag_max(largest, largest, series->error);
    const slong exponent = mag_is_special(largest) ? 0 : fmpz_get_si(MAG_EXPREF(largest));
    for (slong n = 0; n < self.length; n++)
        self.terms[n] = scaled(arb_midref(acb_realref(series->terms + n)), exponent) +
                        I * scaled(arb_midref(acb_imagref(series->terms + n)), exponent);
    mag_mul_2exp_si(largest, series->error, -exponent);
    self.error = mag_get_d(largest);
    return self;
}

static double dot(double complex direction, double complex value)
{
    return creal(direction) * creal(value) + cimag(direction) * cimag(value);
}

/* The linear terms span a polygon. The best direction is that of the constant term, or the normal
 * of one of its sides. Returns the margin. */
static double choose_direction(double complex *out, const rounded_series *self)
{
    const slong *size = self->series->size;
    const slong linear[PROOF_AXES] = {size[1] * size[2], size[2], 1};
    double best = -INFINITY;
    for (int axis = -1; axis < PROOF_AXES; axis++) {
        if (axis >= 0 && size[axis] == 1)
            continue;
        double complex direction = axis < 0 ? self->terms[0] : I * self->terms[linear[axis]];
        if (direction == 0)
            continue;
        direction /= copysign(cabs(direction), dot(direction, self->terms[0]));
        double margin = dot(direction, self->terms[0]);
        for (slong n = 1; n < self->length; n++)
            margin -= fabs(dot(direction, self->terms[n]));
        if (margin > best) {
            best = margin;
            *out = direction;
        }
    }
    return best;
}

/* The axis along which the series varies most. Returns the variation over the whole cube. */
static double choose_axis(int *out, const rounded_series *self)
{
    double total = 0, variation[PROOF_AXES] = {0};
    for (slong n = 1; n < self->length; n++) {
        const double size = fabs(creal(self->terms[n])) + fabs(cimag(self->terms[n]));
        slong index[PROOF_AXES];
        proof_series_index(index, self->series, n);
        total += size;
        for (int axis = 0; axis < PROOF_AXES; axis++)
            variation[axis] += size * (double)index[axis];
    }
    *out = 0;
    for (int axis = 1; axis < PROOF_AXES; axis++)
        if (variation[axis] > variation[*out])
            *out = axis;
    return total;
}

/* The series at one corner and its derivative in t, by Clenshaw's recurrence. */
static double complex evaluate(double complex *slope, const double complex *terms, slong count,
                               double complex t)
{
    double complex b1 = 0, b2 = 0, d1 = 0, d2 = 0;
    for (slong k = count - 1; k >= 1; k--) {
        const double complex b = terms[k] + 2 * t * b1 - b2, d = 2 * b1 + 2 * t * d1 - d2;
        b2 = b1;
        b1 = b;
        d2 = d1;
        d1 = d;
    }
    *slope = b1 + t * d1 - d2;
    return terms[0] + t * b1 - b2;
}

/* |z| = exp(-pi half Im t), so the unstable side is Im t < 0. */
static double complex find_zero(const rounded_series *self, int corner)
{
    const slong count = self->series->size[PROOF_AXIS_EDGE];
    double complex *terms = flint_calloc((size_t)count, sizeof *terms);
    for (slong n = 0; n < self->length; n++) {
        slong index[PROOF_AXES];
        proof_series_index(index, self->series, n);
        const slong flips = (corner & 2 ? 0 : index[1]) + (corner & 1 ? 0 : index[2]);
        terms[index[0]] += flips % 2 ? -self->terms[n] : self->terms[n];
    }
    double complex t = 0, slope = 0, step = 0;
    for (int i = 0; i < NEWTON_STEPS && cabs(t) < 2 * TRUSTED_T; i++) {
        step = evaluate(&slope, terms, count, t);
        step /= slope;
        t -= step;
    }
    flint_free(terms);
    const double doubt = cabs(step) + self->error / cabs(slope) + LEAST_MARGIN;
    return cabs(t) < TRUSTED_T && -cimag(t) > ERROR_FACTOR * doubt ? t : 0;
}

proof_advice proof_advise(const proof_series *series)
{
    const rounded_series self = round_series(series);
    proof_advice advice = {0};
    advice.clear = choose_direction(&advice.direction, &self) >
                   ERROR_FACTOR * self.error + LEAST_MARGIN * cabs(self.terms[0]);
    advice.blurred = !(choose_axis(&advice.axis, &self) > ERROR_FACTOR * self.error);
    for (int corner = 0; corner < PROOF_CORNERS && !advice.clear; corner++)
        if ((series->size[1] > 1 || !(corner & 2)) && (series->size[2] > 1 || !(corner & 1)))
            advice.zero[corner] = find_zero(&self, corner);
    flint_free(self.terms);
    return advice;
}
