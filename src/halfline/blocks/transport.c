#include "halfline/blocks/transport.h"

#include <cblas.h>
#include <math.h>

#include "halfline/blocks/small_algebra.h"

/* A root may move by this share of its distance from the nearest root of the other kind. Two roots
 * that meet between the points move by a half at least. */
#define GAP_SHARE 0.35

/* Smaller inner roots and larger outer ones are not watched: singular blocks put multiple roots at
 * 0 and at infinity, which rounding scatters. */
#define SMALL_ROOT 0.3
#define LARGE_ROOT 2.0

/* kappa^j has fallen to e^-3 at j = 3 / (1 - |kappa|), and higher powers hardly count. */
#define FELT_POWERS 3

/* det (W_a* V_b) det (W_b* V_a) - 1 is of second order in the step. At this size the phase is good
 * to some 0.003. */
#define ROUND_TRIP_LOSS 0.02

double complex transport_overlap(const double complex *a, const double complex *b, int rows,
                                 int columns)
{
    double complex *product = malloc((size_t)(columns * columns) * sizeof *product);
    if (!product)
        return NAN;
    cblas_zgemm(CblasColMajor, CblasConjTrans, CblasNoTrans, columns, columns, rows,
                &(double complex){1}, a, rows, b, rows, &(double complex){0}, product, columns);
    const wide overlap = small_determinant(product, columns);
    free(product);
    return (double complex)overlap;
}

static bool roots_stay(const double complex *from, const double complex *to, int inner, int count,
                       int degree)
{
    const int outer = count - inner;
    for (int i = 0; i < count; i++) {
        const double size = modulus(from[i]);
        if (i < inner ? size < SMALL_ROOT : size > LARGE_ROOT)
            continue;
        const double move = i < inner ? roots_distance(to, inner, from[i])
                                      : roots_distance(to + inner, outer, from[i]);
        const double gap = i < inner ? roots_distance(from + inner, outer, from[i])
                                     : roots_distance(from, inner, from[i]);
        const double felt = size < 1 ? fmin(degree, FELT_POWERS / (1 - size)) : degree;
        if (!(move <= GAP_SHARE * gap) || (i < inner && move * (felt + 2) > 1))
            return false;
    }
    return true;
}

bool transport_is_short(const decaying *a, const decaying *b, const balanced_interior *interior,
                        int degree)
{
    for (const block_group *group = interior->groups;
         group < interior->groups + interior->group_count; group++) {
        const double complex *from = a->roots + group->first_root;
        const double complex *to = b->roots + group->first_root;
        const int inner = group->size * group->r, count = inner + group->size * group->reach;
        if (!roots_stay(from, to, inner, count, degree) ||
            !roots_stay(to, from, inner, count, degree))
            return false;
    }
    return true;
}

double transport_drift(const decaying *a, const decaying *b, const balanced_interior *interior)
{
    double drift = 0;
    for (const block_group *group = interior->groups;
         group < interior->groups + interior->group_count; group++) {
        const int inner = group->size * group->r, count = inner + group->size * group->reach;
        const size_t first = group->first_basis;
        if (group->is_scalar || inner == 0)
            continue;
        const double complex turn =
            b->phases[group - interior->groups] * conj(a->phases[group - interior->groups]);
        const double complex there =
            turn * transport_overlap(a->duals + first, b->bases + first, count, inner);
        const double complex back =
            conj(turn) * transport_overlap(b->duals + first, a->bases + first, count, inner);
        if (!(cabs(there * back - 1) < ROUND_TRIP_LOSS && cabs(there - 1) < 0.5))
            return NAN;
        drift += (carg(back) - carg(there)) / 2;
    }
    return drift;
}
