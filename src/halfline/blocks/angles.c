#include "halfline/blocks/angles.h"

#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

#include "base/search.h"

enum {
    SQUARE = BLOCKS_MAX_SIZE * BLOCKS_MAX_SIZE,
    LEAST_SAMPLES = 64,
    SAMPLES_PER_NODE = 32, /* of the stencil's width: several on each lobe of |z| */
};

/* A left side whose terms cancel to this share of their size is singular. */
#define SINGULAR 1e-12

/* A rise of this share over the neighbours is not rounding. */
#define CLEAR_RISE 1e-14

/* The widths to which a peak, where the measure is flat, and a meeting are located. */
#define PEAK_WIDTH    1e-7
#define MEETING_WIDTH 1e-10

/* Two eigenvalues that meet between samples give log |s_i - s_j| a second difference of 1.1 at
 * least. */
#define SHARP_MEETING 0.5

/* Relative to the largest |s|: rounding keeps a double eigenvalue about so far apart. */
#define LEAST_SEPARATION 1e-7

/* By columns. `sizes` gets the sums of the terms' sizes. */
static void sum_side(double complex *out, double *sizes, const double complex *blocks,
                     const block_interior *interior, double complex kappa)
{
    const int m = interior->size;
    double complex lowest = 1;
    for (int k = 0; k < interior->r; k++)
        lowest /= kappa;
    for (int i = 0; i < m * m; i++) {
        double complex sum = 0;
        double size = 0;
        for (int k = interior->r + interior->reach; k >= 0; k--) {
            const double complex entry = blocks[k * m * m + i];
            sum = sum * kappa + entry;
            size += fabs(creal(entry)) + fabs(cimag(entry));
        }
        out[i / m + i % m * m] = sum * lowest;
        sizes[i / m + i % m * m] = size;
    }
}

static void perturb(double complex *matrix, const double *sizes, int m, double share, int pattern)
{
    const double complex phase = pattern == 1 ? -1 : pattern == 2 ? I : 1;
    for (int i = 0; i < m * m && share != 0; i++)
        matrix[i] += share * sizes[i] * (pattern == 3 && i / m > i % m ? -phase : phase);
}

/* Each equation is first divided by the size of its left side. */
static bool divide_by_left(double complex *right, double complex *left, const double *sizes, int m)
{
    lapack_int pivots[BLOCKS_MAX_SIZE];
    double columns[BLOCKS_MAX_SIZE] = {0};
    for (int i = 0; i < m; i++) {
        double size = DBL_MIN;
        for (int j = 0; j < m; j++)
            size = fmax(size, sizes[i + j * m]);
        for (int j = 0; j < m; j++) {
            left[i + j * m] /= size;
            right[i + j * m] /= size;
            columns[j] = fmax(columns[j], sizes[i + j * m] / size);
        }
    }
    bool solved = !LAPACKE_zgesv_work(LAPACK_COL_MAJOR, m, m, left, m, pivots, right, m);
    for (int j = 0; j < m; j++)
        solved = solved && cabs(left[j + j * m]) > SINGULAR * columns[j];
    return solved;
}

static bool eigenvalues_at(double complex *out, const block_interior *interior,
                           double complex kappa, double rounding, int pattern)
{
    const int m = interior->size;
    double complex right[SQUARE], left[SQUARE];
    double sizes[SQUARE];
    sum_side(right, sizes, interior->right, interior, kappa);
    perturb(right, sizes, m, rounding, pattern);
    if (interior->left) {
        sum_side(left, sizes, interior->left, interior, kappa);
        perturb(left, sizes, m, rounding, pattern);
        if (!divide_by_left(right, left, sizes, m))
            return false;
    }
    for (int i = 0; i < m * m; i++)
        if (!isfinite(creal(right[i]) + cimag(right[i])))
            return false;
    *out = *right;
    return m == 1 || !LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', 'N', m, right, m, out, NULL, 1,
                                         NULL, 1, left, SQUARE, sizes);
}

bool symbol_eigenvalues(double complex *out, const block_interior *interior, double complex kappa)
{
    return eigenvalues_at(out, interior, kappa, 0, 0);
}

bool angle_eigenvalues(double complex *out, const block_interior *interior, double theta,
                       double rounding, int pattern)
{
    return eigenvalues_at(out, interior, cexp(I * theta), rounding, pattern);
}

silw_status angle_failure(double theta, silw_error *error)
{
    return SILW_FAIL(error, SILW_EDOMAIN,
                     "the interior's left side is singular, or its entries overflow: it does not "
                     "determine u' for the Fourier mode with theta = %.4g",
                     theta);
}

typedef struct {
    double measure, closeness; /* the second is large where eigenvalues meet */
} reading;

static bool read_at(reading *out, angle_search *self, double theta)
{
    double complex s[BLOCKS_MAX_SIZE];
    if (!angle_eigenvalues(s, self->interior, theta, 0, 0))
        return false;
    *out = (reading){self->measure(self, remainder(theta, 2 * M_PI), s), 0};
    for (int i = 0; i < self->interior->size; i++)
        for (int j = 0; j < i; j++)
            out->closeness -= log(cabs(s[i] - s[j]) + LEAST_SEPARATION * self->radius + DBL_MIN);
    return true;
}

static double refine(angle_search *self, double lo, double hi, bool is_meeting)
{
    search best = search_start(lo, hi);
    reading seen;
    while (best.hi - best.lo > (is_meeting ? MEETING_WIDTH : PEAK_WIDTH) &&
           read_at(&seen, self, best.next))
        search_tell(&best, is_meeting ? seen.closeness : seen.measure);
    return remainder(best.best, 2 * M_PI);
}

static void refine_round(angle_search *self, const reading three[3], double theta, double step)
{
    const double here = three[1].measure, close = three[1].closeness;
    if (here >= fmax(three[0].measure, three[2].measure) &&
        here - fmin(three[0].measure, three[2].measure) > CLEAR_RISE * fabs(here))
        refine(self, theta - step, theta + step, false);
    if (close < fmax(three[0].closeness, three[2].closeness) ||
        2 * close - three[0].closeness - three[2].closeness < SHARP_MEETING)
        return;
    const double meeting = refine(self, theta - step, theta + step, true);
    if (self->at_meeting)
        self->at_meeting(self, meeting);
}

static bool is_real(const block_interior *interior)
{
    const int m = interior->size;
    for (int i = 0; i < (interior->r + interior->reach + 1) * m * m; i++)
        if (cimag(interior->right[i]) != 0 || (interior->left && cimag(interior->left[i]) != 0))
            return false;
    return true;
}

/* A real interior is the same at -theta. */
silw_status angle_search_run(angle_search *self, silw_error *error)
{
    const block_interior *interior = self->interior;
    double complex s[BLOCKS_MAX_SIZE];
    SILW_TRY(blocks_check_interior(interior, error));
    self->samples = LEAST_SAMPLES + SAMPLES_PER_NODE * (interior->r + interior->reach);
    self->radius = 0;
    for (int i = 0; i < 8 && angle_eigenvalues(s, interior, M_PI - 0.8 * i, 0, 0); i++)
        for (int j = 0; j < interior->size; j++)
            self->radius = fmax(self->radius, cabs(s[j]));
    const double step = 2 * M_PI / self->samples;
    const int last = is_real(interior) ? self->samples / 2 : self->samples - 1;
    reading three[3] = {{0}};
    for (int i = -1; i <= last + 1; i++) {
        three[0] = three[1];
        three[1] = three[2];
        if (!read_at(three + 2, self, i * step))
            return angle_failure(remainder(i * step, 2 * M_PI), error);
        if (i > 0)
            refine_round(self, three, (i - 1) * step, step);
    }
    return SILW_OK;
}
