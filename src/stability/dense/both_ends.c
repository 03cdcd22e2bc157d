#include <silw/both_ends.h>

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "base/local.h"
#include "base/parallel.h"
#include "base/rational/sign.h"
#include "halfline/matrix/section.h"
#include "scheme/cauchy/circle.h"
#include "stability/dense/judge.h"

enum { OFFSETS = 11 };

/* An eigenvalue's error, over how far a second rounding moved it; and the least that it can be, in
 * units of rounding. */
#define SAFETY       8
#define SOLVER_UNITS 64

/* A gain that cannot be told from 1 is marginal if its error is below this. */
#define NEUTRAL 1e-9

typedef struct {
    silw_both_ends found;
    silw_status status;
    silw_error error;
} trial;

typedef struct {
    parallel_loop base;
    const study *owner;
    trial *trials;
} trial_loop;

/* The bounds are on the largest gain, wherever each eigenvalue lies within its error. */
static void read_spectrum(silw_both_ends *out, const section *piece, const silw_complex *s,
                          const silw_complex *jittered, int size)
{
    const double least_error = SOLVER_UNITS * DBL_EPSILON * section_norm(piece);
    double lower = 0, upper = 0;
    out->max_real = -INFINITY;
    out->max_gain = 0;
    for (int i = 0; i < size; i++) {
        double slope;
        const double gain = symbol_gain(&piece->owner->interior, wide_of(s[i]), &slope);
        const double moved = SAFETY * distance_to_nearest(jittered, size, s[i]) + least_error;
        const double error = isinf(gain) ? 0 : slope * moved;
        out->max_real = fmax(out->max_real, s[i].re);
        out->max_gain = fmax(out->max_gain, gain);
        lower = fmax(lower, gain - error);
        upper = fmax(upper, gain + error);
    }
    out->error = isinf(lower) ? 0 : fmax(upper - out->max_gain, out->max_gain - lower);
    const double level = symbol_level(&piece->owner->interior);
    out->outcome = lower > level                           ? SILW_UNSTABLE
                   : upper < 1                             ? SILW_STABLE
                   : out->error < NEUTRAL || upper < level ? SILW_MARGINAL
                                                           : SILW_UNDECIDED;
}

static silw_status solve(silw_both_ends *out, section *piece, silw_error *error)
{
    SILW_TRY(section_close(piece, out->offset, error));
    SILW_TRY(section_check_cells(piece, out->n, error));
    const int size = section_size(piece, out->n + 1);
    silw_complex *s = memory_take(piece->owner->memory, 2 * (size_t)size * sizeof *s);
    const bool solved = s && section_eigenvalues(s, piece, out->n + 1, 0, false) &&
                        section_eigenvalues(s + size, piece, out->n + 1, 0, true);
    if (solved)
        read_spectrum(out, piece, s, s + size, size);
    free(s);
    return solved
               ? SILW_OK
               : SILW_FAIL(error, SILW_ENUMERIC,
                           "the interval of %d cells has a singular left side, or no eigenvalues "
                           "that LAPACK can find",
                           out->n);
}

static void run_trial(parallel_loop *loop, int index)
{
    const trial_loop *self = (const trial_loop *)loop;
    trial *one = self->trials + index;
    section piece;
    section_init(&piece, self->owner, &(placement){self->owner->scheme.closure, one->found.offset},
                 FAR_ZERO);
    one->status = solve(&one->found, &piece, &one->error);
    section_clear(&piece);
}

static silw_status gather(silw_both_ends *out, const trial *trials, int offsets, silw_error *error)
{
    silw_verdict gravest = {.outcome = SILW_STABLE};
    for (const trial *one = trials; one < trials + offsets; one++) {
        if (one->status != SILW_OK)
            return SILW_FAIL(error, one->status, "%s", one->error.message);
        const double max_real =
            fmax(one == trials ? -INFINITY : out->max_real, one->found.max_real);
        if (one == trials || one->found.max_gain > out->max_gain)
            *out = one->found;
        verdict_merge(&gravest, &(silw_verdict){.outcome = one->found.outcome});
        out->max_real = max_real;
        out->outcome = gravest.outcome;
    }
    return SILW_OK;
}

silw_status silw_both_ends_examine(silw_both_ends *sizes, int count, const silw_scheme *scheme,
                                   double offset, const silw_execution *execution,
                                   silw_error *error)
{
    study owner;
    resolved_scheme far;
    if (count < 1 || count > SILW_MAX_MATRIX)
        return SILW_FAIL(error, SILW_ELIMIT, "there are %d sizes; there can be 1 to %d", count,
                         SILW_MAX_MATRIX);
    SILW_TRY(study_init_scheme(&owner, scheme, offset, error));
    silw_status status = scheme_far_end(&far, &owner.scheme, error);
    const bool varies = status == SILW_OK && offset == SILW_ALL_OFFSETS &&
                        (scheme_depends_on_offset(&owner.scheme) || scheme_depends_on_offset(&far));
    const int offsets = varies ? OFFSETS : 1;
    trial_loop loop = {
        {run_trial}, &owner, memory_take(owner.memory, (size_t)(count * offsets) * sizeof(trial))};
    for (int i = 0; i < count * offsets && loop.trials; i++) {
        const double at =
            varies ? fmin(i % offsets / (OFFSETS - 1.0), SILW_LAST_OFFSET) : fmax(offset, 0);
        loop.trials[i] = (trial){.found = {.n = sizes[i / offsets].n, .offset = at}};
    }
    if (status == SILW_OK && loop.trials)
        status = parallel_run(&loop.base, count * offsets, execution, 0, 1, error);
    for (int i = 0; i < count && status == SILW_OK && loop.trials; i++)
        status = gather(sizes + i, loop.trials + i * offsets, offsets, error);
    free(loop.trials);
    return study_finish(&owner, status, error);
}

/* A one-step scheme's damping is its own. Otherwise it is -Re s, which has the sign of the
 * trapezoidal rule's. Its zero at theta = 0 is divided out. */
bool silw_both_ends_can_grow(const silw_scheme *scheme)
{
    const resolved_scheme whole = scheme_unchecked(scheme);
    const wave_system *system = model_waves(whole.equation);
    if (system && !fmpq_mat_is_zero(system->ends->reflection))
        return true;
    halfline_interior interior;
    halfline_interior_init(&interior, &whole);
    if (!scheme->stencil->one_step) {
        time_rule_clear(&interior.time);
        time_rule_init_exponential(&interior.time);
    }
    LOCAL(fmpq_poly, damping);
    LOCAL(fmpq_poly, factor);
    bool damps = true;
    for (int f = 0; f < interior.fields && damps; f++) {
        circle_damping(damping, factor, &interior, f);
        fmpq_poly_set_str(factor, "2  1 -1");
        if (!fmpq_poly_is_zero(damping))
            fmpq_poly_remove(damping, damping, factor);
        damps = sign_is_positive(damping);
    }
    halfline_interior_clear(&interior);
    return !damps;
}
