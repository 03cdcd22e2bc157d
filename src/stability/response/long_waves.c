#include "stability/response/long_waves.h"

#include <float.h>
#include <math.h>

#include "halfline/blocks/fourier.h"

/* Theta is halved from here on, and the ratios s / theta are extrapolated to 0. */
#define FIRST_THETA 0.2

/* A long wave has a ratio that is settled and real to within this share. */
#define SETTLED 0.01

/* A slower wave, beside the largest |s| of any mode, is rounding: it stands still. */
#define SLOWEST 1e-4

enum { LEVELS = 8 };

/* i s / theta of every mode. */
typedef double complex ratio_table[LEVELS][BLOCKS_MAX_SIZE];

/* Richardson's table, from one mode at the first theta. It returns the entry that changed least,
 * since rounding takes over as theta falls. */
static double complex extrapolate(double *change, ratio_table ratios, int size, int mode)
{
    double complex row[LEVELS] = {ratios[0][mode]}, best = row[0];
    *change = INFINITY;
    for (int level = 1; level < LEVELS; level++) {
        double complex next = ratios[level][0];
        for (int i = 1; i < size; i++)
            next = cabs(ratios[level][i] - row[0]) < cabs(next - row[0]) ? ratios[level][i] : next;
        for (int k = 0; k < level; k++) {
            const double complex old = row[k];
            row[k] = next;
            next += (next - old) / ((2 << k) - 1);
            if (cabs(next - old) < *change) {
                *change = cabs(next - old);
                best = next;
            }
        }
        row[level] = next;
    }
    return best;
}

silw_status long_waves_find(long_waves *out, const block_interior *interior, bool is_step,
                            silw_error *error)
{
    const int m = interior->size;
    ratio_table ratios;
    double largest = 0;
    for (int quarter = 1; quarter <= 2; quarter++) {
        SILW_TRY(fourier_eigenvalues(ratios[0], interior, quarter * M_PI_2, error));
        for (int i = 0; i < m; i++)
            largest = fmax(largest, cabs(ratios[0][i]));
    }
    for (int level = 0; level < LEVELS; level++) {
        const double theta = ldexp(FIRST_THETA, -level);
        SILW_TRY(fourier_eigenvalues(ratios[level], interior, theta, error));
        for (int i = 0; i < m; i++)
            ratios[level][i] =
                I * (is_step ? clog(1 + ratios[level][i]) : ratios[level][i]) / theta;
    }
    out->count = 0;
    for (int i = 0; i < m; i++) {
        double change;
        const double complex limit = extrapolate(&change, ratios, m, i);
        const double speed = creal(limit), doubt = (change + fabs(cimag(limit))) / fabs(speed);
        if (fabs(speed) > SLOWEST * largest && doubt < SETTLED &&
            cabs(ratios[0][i] - speed) < fabs(speed) / 2) {
            out->speeds[out->count] = speed;
            out->errors[out->count++] = fmax(doubt, DBL_EPSILON);
        }
    }
    return SILW_OK;
}
