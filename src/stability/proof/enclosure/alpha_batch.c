#include "stability/proof/enclosure/alpha_batch.h"

#include <fenv.h>
#include <float.h>
#include <math.h>

#include <arf.h>
#include <flint/fmpz.h>
#include <mag.h>

#include "base/local.h"

enum {
    KEPT_BITS = 128,  /* of what is rounded to a pair of doubles */
    WANTED_BITS = 96, /* with fewer in Arb, more of them may narrow the result */
    LARGEST_EXPONENT = 500,
};

/* Covers the rounding of a sum of up to 2^23 radii, and sizes that leave out the rests. */
#define INFLATION (1 + 0x1p-26)

/* Adds what the two doubles miss to `radius`. */
static split round_real(mag_t radius, const arb_t x)
{
    if (!arb_is_finite(x) || arf_cmpabs_2exp_si(arb_midref(x), LARGEST_EXPONENT) > 0) {
        mag_inf(radius);
        return (split){0, 0};
    }
    double parts[2];
    LOCAL(arf, left);
    LOCAL(arf, part);
    LOCAL(mag, size);
    for (int i = 0; i < 2; i++) {
        parts[i] = arf_get_d(i ? left : arb_midref(x), ARF_RND_NEAR);
        arf_set_d(part, parts[i]);
        arf_sub(left, i ? left : arb_midref(x), part, ARF_PREC_EXACT, ARF_RND_NEAR);
    }
    arf_get_mag(size, left);
    mag_add(radius, radius, size);
    mag_add(radius, radius, arb_radref(x));
    return (split){parts[0], parts[1]};
}

/* `im` may be NULL. */
static batch_ball round_ball(const arb_t re, const arb_t im)
{
    LOCAL(mag, radius);
    batch_ball out = {.re = round_real(radius, re)};
    if (im)
        out.im = round_real(radius, im);
    out.radius = mag_get_d(radius);
    return out;
}

/* Lanes past the last alpha repeat it. */
static void set_group(batch_balls *out, const proof_family *family, slong group, arb_srcptr first,
                      slong stride)
{
    for (int lane = 0; lane < BATCH_WIDTH; lane++) {
        const slong alpha = FLINT_MIN(group * BATCH_WIDTH + lane, family->alphas - 1);
        const batch_ball one = round_ball(first + alpha * stride, NULL);
        out->re[0][lane] = one.re.lead;
        out->re[1][lane] = one.re.rest;
        out->im[0][lane] = out->im[1][lane] = 0;
        out->radius[lane] = one.radius;
    }
}

bool proof_batch_init(proof_batch *self, const proof_family *family, slong nodes, silw_isa isa)
{
    const slong groups = (family->alphas + BATCH_WIDTH - 1) / BATCH_WIDTH;
    const slong each = family->kd * family->ghosts, sets = family->offsets * groups;
    *self = (proof_batch){
        .family = family, .kernel = LANES_CHOOSE(batch, isa), .nodes = nodes, .groups = groups};
    if (family->alphas == 1 || family->kd > BATCH_MAX_KD || FLT_EVAL_METHOD != 0 ||
        fegetround() != FE_TONEAREST)
        return false;
    self->factors = arena_take(&self->memory, (size_t)groups, sizeof(batch_balls));
    self->corrections = arena_take(&self->memory, (size_t)(sets * each), sizeof(batch_balls));
    self->values = arena_take(&self->memory, (size_t)(nodes * sets), sizeof(batch_balls));
    self->slab = arena_take(&self->memory, (size_t)sets, sizeof(batch_balls));
    self->cosines = arena_take(&self->memory, 5 * (size_t)nodes, sizeof(batch_ball));
    if (self->memory.failed)
        return false;
    for (slong group = 0; group < groups; group++)
        set_group(self->factors + group, family, group, family->factors, 1);
    for (slong set = 0; set < sets; set++)
        for (slong n = 0; n < each; n++)
            set_group(self->corrections + set * each + n, family, set % groups,
                      family->corrections + set / groups * family->alphas * each + n, each);
    return true;
}

static void find_largest(slong *row, slong *column, const acb_mat_t rows, const bool *is_done)
{
    LOCAL(mag, size);
    LOCAL(mag, largest);
    *row = *column = -1;
    for (slong l = 0; l < rows->r; l++)
        for (slong j = 0; j < rows->c && !is_done[l]; j++) {
            const acb_srcptr entry = acb_mat_entry(rows, l, j);
            arf_get_mag(
                size, arf_cmpabs(arb_midref(acb_realref(entry)), arb_midref(acb_imagref(entry))) > 0
                          ? arb_midref(acb_realref(entry))
                          : arb_midref(acb_imagref(entry)));
            if (*row >= 0 && mag_cmp(size, largest) <= 0)
                continue;
            mag_set(largest, size);
            *row = l;
            *column = j;
        }
}

/* Adds exact multiples of rows of (I K) to the others, which leaves det(I + K H) as it is. The rows
 * then no longer cancel, as they do by hundreds of bits near the pole at s = 0. */
static void separate_rows(acb_mat_t rows, slong bits)
{
    bool is_done[BATCH_MAX_KD] = {false};
    LOCAL(acb, inverse);
    LOCAL(acb, multiple);
    for (slong step = 1; step < rows->r; step++) {
        slong pivot, column;
        find_largest(&pivot, &column, rows, is_done);
        is_done[pivot] = true;
        acb_get_mid(inverse, acb_mat_entry(rows, pivot, column));
        acb_inv(inverse, inverse, bits);
        for (slong l = 0; l < rows->r; l++) {
            if (is_done[l])
                continue;
            acb_mul(multiple, acb_mat_entry(rows, l, column), inverse, bits);
            acb_get_mid(multiple, multiple);
            _acb_vec_scalar_submul(acb_mat_entry(rows, l, 0), acb_mat_entry(rows, pivot, 0),
                                   rows->c, multiple, bits);
        }
    }
}

/* Scales every row but the first to size 1 by a power of 2. The first takes the inverse of those
 * factors, and `scale`. Returns whether every radius is small beside its row. */
static bool round_rows(batch_ball *out, acb_mat_t rows, const acb_t scale)
{
    LOCAL(mag, size);
    slong taken = 0;
    bool is_narrow = true;
    for (slong l = rows->r - 1; l >= 0; l--) {
        acb_ptr row = acb_mat_entry(rows, l, 0);
        if (l == 0)
            _acb_vec_scalar_mul(row, row, rows->c, scale, KEPT_BITS);
        _arb_vec_get_mag(size, acb_realref(row), 2 * rows->c);
        const slong exponent = mag_is_special(size) ? 0 : fmpz_get_si(MAG_EXPREF(size));
        _acb_vec_scalar_mul_2exp_si(row, row, rows->c, l ? -exponent : taken);
        taken += exponent;
        for (slong j = 0; j < rows->c; j++) {
            batch_ball *entry = out + l * rows->c + j;
            *entry = round_ball(acb_realref(row + j), acb_imagref(row + j));
            is_narrow &= entry->radius < ldexp(1, (l ? 0 : (int)taken) - WANTED_BITS);
        }
    }
    return is_narrow;
}

static double sum_radii(const proof_batch *self, const batch_balls *first, bool with_midpoints)
{
    double sum = 0;
    for (slong offset = 0; offset < self->family->offsets; offset++)
        for (slong alpha = 0; alpha < self->family->alphas; alpha++) {
            const batch_balls *group = first + offset * self->groups + alpha / BATCH_WIDTH;
            const slong lane = alpha % BATCH_WIDTH;
            sum += group->radius[lane] +
                   (with_midpoints ? fabs(group->re[0][lane]) + fabs(group->im[0][lane]) : 0);
        }
    return isnan(sum) ? INFINITY : INFLATION * sum;
}

proof_batch_outcome proof_batch_fill(proof_batch *self, slong node, proof_roots *roots,
                                     const proof_symbol *symbol, const acb_t s, const mag_t allowed,
                                     slong bits)
{
    const proof_family *family = self->family;
    const slong kd = family->kd, r = family->ghosts;
    batch_balls *values = self->values + node * family->offsets * self->groups;
    acb_mat_t solved, rows, slopes;
    LOCAL(acb, scale);
    acb_mat_init(solved, r, family->nodes);
    acb_mat_init(rows, kd, kd + r);
    acb_mat_window_init(slopes, rows, 0, kd, kd, kd + r);
    const bool responds = proof_family_respond(solved, scale, roots, family, symbol, s, bits);
    bool is_narrow = responds;
    for (slong offset = 0; offset < family->offsets && responds; offset++) {
        batch_ball rounded[BATCH_MAX_KD * (BATCH_MAX_KD + SILW_MAX_GHOSTS)];
        acb_mat_one(rows);
        proof_family_slopes(slopes, family, solved, offset, bits);
        separate_rows(rows, bits);
        is_narrow &= round_rows(rounded, rows, scale);
        for (slong set = offset * self->groups; set < (offset + 1) * self->groups; set++)
            self->kernel->determinant(values + set, rounded, self->corrections + set * kd * r,
                                      self->factors + set % self->groups, (int)kd, (int)r);
    }
    acb_mat_window_clear(slopes);
    acb_mat_clear(solved);
    acb_mat_clear(rows);
    if (responds && sum_radii(self, values, false) < mag_get_d(allowed))
        return PROOF_BATCH_FILLED;
    return is_narrow ? PROOF_BATCH_TOO_COARSE : PROOF_BATCH_NEEDS_BITS;
}

static void set_real(arb_t out, double lead, double rest)
{
    LOCAL(arf, part);
    arf_set_d(part, rest);
    arb_set_d(out, lead);
    arf_add(arb_midref(out), arb_midref(out), part, ARF_PREC_EXACT, ARF_RND_NEAR);
}

/* The coefficients of T_j, for every offset and alpha. `cosines` is cos(pi m / (2 n)) / n. */
static void find_coefficients(batch_balls *out, const proof_batch *self, const batch_ball *cosines,
                              batch_ball *weights, slong j)
{
    const slong n = self->nodes, sets = self->family->offsets * self->groups;
    const double twice = j ? 2 : 1;
    for (slong k = 0; k < n; k++) {
        const batch_ball *cosine = cosines + j * (2 * k + 1) % (4 * n);
        weights[k] = (batch_ball){
            {twice * cosine->re.lead, twice * cosine->re.rest}, {0, 0}, twice * cosine->radius};
    }
    for (slong set = 0; set < sets; set++)
        self->kernel->combine(out + set, weights, self->values + set, sets, (int)n);
}

static void store_coefficients(acb_ptr out, const proof_batch *self, const batch_balls *slab)
{
    for (slong offset = 0; offset < self->family->offsets; offset++)
        for (slong alpha = 0; alpha < self->family->alphas; alpha++, out++) {
            const batch_balls *group = slab + offset * self->groups + alpha / BATCH_WIDTH;
            const slong lane = alpha % BATCH_WIDTH;
            set_real(acb_realref(out), group->re[0][lane], group->re[1][lane]);
            set_real(acb_imagref(out), group->im[0][lane], group->im[1][lane]);
        }
}

/* From the last coefficient down, so that the tail is dropped before the series is made. */
void proof_batch_expand(proof_series *out, const proof_batch *self, const mag_t tolerance)
{
    const proof_family *family = self->family;
    const slong n = self->nodes;
    batch_ball *cosines = self->cosines;
    batch_balls *slab = self->slab;
    LOCAL(arb, cosine);
    for (slong m = 0; m < 4 * n; m++) {
        proof_series_cosine(cosine, m, n, KEPT_BITS);
        cosines[m] = round_ball(cosine, NULL);
    }
    double error = 0;
    bool is_tail = true;
    for (slong j = n - 1; j >= 0; j--) {
        find_coefficients(slab, self, cosines, cosines + 4 * n, j);
        if (is_tail && (j == 0 || !(sum_radii(self, slab, true) < mag_get_d(tolerance)))) {
            proof_series_init(out, (slong[]){j + 1, family->offsets, family->alphas});
            is_tail = false;
        }
        error += sum_radii(self, slab, is_tail);
        if (!is_tail && isfinite(error))
            store_coefficients(out->terms + j * family->offsets * family->alphas, self, slab);
    }
    mag_set_d(out->error, INFLATION * error);
}
