/* ARPACK on A = J^power. A flow has hundreds of modes next to the unit circle, which no iteration
 * converges one by one at a fair cost. So the factorisation is read as it grows, and the search
 * ends once it leaves no room for an eigenvalue beyond those that have converged. */
#include <float.h>

#include <arpack.h>
#include <cblas.h>

#include "base/lock.h"
#include "flow/growth/leading.h"
#include "flow/growth/ritz.h"

/* Noise of length 1 in n unknowns holds about 1/sqrt(n) of a mode. It holds less than
 * `likely_share` of that for at most one seed in five, and less than `sure_share` for one in a
 * thousand. */
static const double likely_share = 0.25, sure_share = 1e-3;

/* Bounds on the residual of a Ritz value, as a gain a step, over its growth or the resolution. It
 * has converged at the first; while the basis has room, the search goes on to the second. */
static const double converged_share = 0.05, polished_share = 1e-3;

/* A growing mode is the leading one when none can grow this many times as fast. */
static const double leading_margin = 1.1;

/* The power is chosen so that filling_steps / resolution steps fill the basis at filling_unknowns.
 * More unknowns, or a coarser resolution, put more modes near the circle: the steps then grow with
 * the logarithm of their number. */
static const double filling_steps = 2.5, filling_unknowns = 65536;

enum {
    BASIS_BYTES = 640 << 20,
    WANTED = 12, /* Ritz values that ARPACK keeps at a restart */
    LISTED = 48, /* gains that are reported */
    FIRST_INSPECTION = 12,
    H_POINTER = 4, /* in ARPACK's ipntr */
    FINISHED = 99, /* ARPACK's ido */
    BISECTIONS = 6,
    DOUBLINGS = 24,
};

typedef struct {
    tangent *map;
    const noise *start;
    const silw_growth_options *options;
    int power, room;
    double *basis, *residual, *vectors, *work; /* ARPACK's v, resid, workd and workl */
    int work_size;
    ritz *known;
    int solved_at; /* the size of the basis when its Ritz values were last found */
    int top;       /* the leading Ritz value */
    bool restarted;
} search;

static double growth_of(const search *s, int k)
{
    return log(hypot(s->known->re[k], s->known->im[k])) / s->power;
}

static double error_of(const search *s, int k)
{
    return s->known->residual[k] / hypot(s->known->re[k], s->known->im[k]) / s->power;
}

static bool is_within(const search *s, int k, double share)
{
    return error_of(s, k) <= share * larger(fabs(growth_of(s, k)), s->options->resolution);
}

/* The largest Ritz value that counts, or -1. Those that lie outside the circle by less than their
 * residual come and go as the basis grows. */
static int leading_value(const search *s)
{
    int top = -1;
    for (int k = 0; k < s->known->count; k++) {
        const double growth = growth_of(s, k);
        if (s->known->im[k] >= 0 && (growth <= SILW_NEUTRAL_GROWTH || growth > error_of(s, k)) &&
            (top < 0 || growth > growth_of(s, top)))
            top = k;
    }
    return top;
}

/* Whether every mode with this logarithm of its gain, or more, had less than `part` of its usual
 * share of the noise. The noise has run before the search. */
static bool excludes(const search *s, double growth, double part)
{
    const double gained = growth * (double)s->start->steps - s->start->log_size[s->start->steps];
    const double share = part / sqrt(s->map->size) * exp(smaller(gained, log(DBL_MAX) / 4));
    return ritz_excludes(s->known, exp(growth * s->power), share);
}

/* The least gain, less 1, that is excluded. It is not sought below the resolution. */
static double least_excluded(const search *s, double part)
{
    double hi = log1p(s->options->resolution);
    if (excludes(s, hi, part))
        return s->options->resolution;
    for (int k = 0; !excludes(s, hi *= 2, part); k++)
        if (k == DOUBLINGS)
            return INFINITY;
    double lo = hi / 2;
    for (int k = 0; k < BISECTIONS; k++) {
        const double middle = (lo + hi) / 2;
        if (excludes(s, middle, part))
            hi = middle;
        else
            lo = middle;
    }
    return expm1(hi);
}

/* Takes the first `count` columns of H, and says whether the search is over. After a restart the
 * basis no longer starts from the noise, and can only settle the leading value. */
static bool inspect_basis(leading *out, search *s, const double *h, int count, bool last)
{
    ritz_read(s->known, h, s->room, count, cblas_dnrm2(s->map->size, s->residual, 1));
    const double asked = log1p(s->options->resolution);
    const bool due = last || s->restarted || 2 * count >= 3 * s->solved_at;
    if (!due && !excludes(s, asked, sure_share))
        return false;
    s->solved_at = count;
    s->top = ritz_solve(s->known) ? leading_value(s) : -1;
    if (s->top < 0)
        return false;
    const double growth = growth_of(s, s->top);
    if (s->restarted)
        return is_within(s, s->top, converged_share);
    const bool settled = growth <= SILW_NEUTRAL_GROWTH ||
                         is_within(s, s->top, last ? converged_share : polished_share);
    if (!last && !(settled && excludes(s, larger(asked, leading_margin * growth), sure_share)))
        return false;
    out->bound = least_excluded(s, likely_share);
    out->sure_bound = least_excluded(s, sure_share);
    return settled && (growth > SILW_NEUTRAL_GROWTH || out->bound <= s->options->resolution);
}

/* Which column of the basis is x: the next one, or an earlier one after a restart. */
static int column_of(const search *s, const double *x, int next)
{
    const size_t n = (size_t)s->map->size;
    int k = next % s->room;
    for (int tried = 0; tried < s->room && memcmp(x, s->basis + (size_t)k * n, n * sizeof *x) != 0;
         tried++)
        k = (k + 1) % s->room;
    return k;
}

static silw_status iterate(leading *out, search *s, silw_error *error)
{
    const int n = s->map->size;
    a_int task = 0, info = 1, settings[11] = {[0] = 1, [2] = INT32_MAX, [6] = 1}, at[14] = {0};
    memcpy(s->residual, s->start->v, (size_t)n * sizeof(double));
    for (int next = 0, due = FIRST_INSPECTION;;) {
        dnaupd_c(&task, "I", n, "LM", WANTED, DBL_MIN, s->residual, s->room, s->basis, n, settings,
                 at, s->vectors, s->work, s->work_size, &info);
        if (task == FINISHED && info >= 0) { /* its own test is met, and the basis is full */
            inspect_basis(out, s, s->work + at[H_POINTER] - 1, s->room, true);
            return SILW_OK;
        }
        if (task != 1 && task != -1)
            return SILW_FAIL(error, SILW_ENUMERIC, "ARPACK stopped with the code %d", info);
        const double *x = s->vectors + at[0] - 1;
        double *y = s->vectors + at[1] - 1;
        memcpy(y, x, (size_t)n * sizeof(double));
        if (task == -1) /* it asks for a start in the range of A, which the noise is */
            continue;
        const int done = column_of(s, x, next); /* so many columns of H are complete */
        s->restarted |= done < next;
        next = done + 1;
        const bool spent =
            s->map->steps + s->power > s->options->max_steps && done >= FIRST_INSPECTION;
        const bool last = spent || next == s->room;
        if (last || (done == due && !s->restarted)) {
            if (inspect_basis(out, s, s->work + at[H_POINTER] - 1, done, last) || spent)
                return SILW_OK;
            due += 2 + due / 12;
        }
        SILW_TRY(tangent_apply(s->map, y, s->power, error));
    }
}

/* Ritz vector k, and its eigenvalue for one step, with the angle of a Rayleigh quotient. */
static silw_status ritz_pair(silw_step_gain *out, double *mode, search *s, int k, silw_error *error)
{
    const int n = s->map->size;
    double *re = mode, *im = mode + n, *image = s->vectors, along = 0, across = 0;
    memset(im, 0, (size_t)n * sizeof(double));
    for (int part = 0; part < (s->known->im[k] > 0 ? 2 : 1); part++)
        cblas_dgemv(CblasColMajor, CblasNoTrans, n, s->known->count, 1, s->basis, n,
                    s->known->vectors[k + part], 1, 0, mode + part * n, 1);
    memcpy(image, mode, 2 * (size_t)n * sizeof(double));
    for (int part = 0; part < 2; part++) {
        SILW_TRY(tangent_apply(s->map, image + part * n, 1, error));
        along += cblas_ddot(n, part ? im : re, 1, image + part * n, 1);
        across += (part ? 1 : -1) * cblas_ddot(n, part ? re : im, 1, image + part * n, 1);
    }
    const double gain = exp(growth_of(s, k)), angle = atan2(fabs(across), along);
    *out = (silw_step_gain){gain * cos(angle), gain * sin(angle)};
    return SILW_OK;
}

static silw_status report(leading *out, search *s, silw_error *error)
{
    if (s->top < 0)
        return SILW_FAIL(error, SILW_ENUMERIC, "the eigenvalues of the step did not converge");
    for (double below = growth_of(s, s->top); out->count < LISTED;) {
        int next = -1;
        for (int k = 0; k < s->known->count; k++)
            if (s->known->im[k] >= 0 && growth_of(s, k) < below &&
                error_of(s, k) < larger(s->options->resolution, fabs(growth_of(s, k))) / 10 &&
                (next < 0 || growth_of(s, k) > growth_of(s, next)))
                next = k;
        if (next < 0)
            break;
        below = growth_of(s, next);
        SILW_TRY(ritz_pair(&out->gains[out->count++], out->mode, s, next, error));
    }
    silw_step_gain *z = &out->gains[out->count++];
    SILW_TRY(ritz_pair(z, out->mode, s, s->top, error));
    out->gain = hypot(z->re, z->im);
    out->angle = atan2(z->im, z->re);
    out->error = error_of(s, s->top);
    out->converged = is_within(s, s->top, converged_share);
    return SILW_OK;
}

/* A low power makes the most of each step, but needs more columns. The gains of A stay near 1. */
static int choose_power(const search *s)
{
    const double coarseness = s->options->resolution / SILW_DEFAULT_RESOLUTION;
    const double size = s->map->size / filling_unknowns * sqrt(coarseness);
    const double steps =
        filling_steps * (size < 1 ? sqrt(size) : 1 + log(size) / 2) / s->options->resolution;
    return (int)larger(1, smaller(ceil(steps / s->room), 1 / fabs(noise_growth(s->start))));
}

silw_status leading_by_arnoldi(leading *out, tangent *map, const noise *start,
                               const silw_growth_options *options, silw_error *error)
{
    const size_t n = (size_t)map->size, affordable = BASIS_BYTES / sizeof(double) / n;
    search s = {.map = map, .start = start, .options = options, .top = -1};
    s.room = affordable < MAX_BASIS ? (int)affordable : MAX_BASIS;
    s.room = s.room < map->size / 2 ? s.room : map->size / 2;
    s.power = choose_power(&s);
    s.work_size = 3 * s.room * (s.room + 2);
    s.residual = arena_take(&map->memory, n, sizeof(double));
    s.vectors = arena_take(&map->memory, 3 * n, sizeof(double));
    s.basis = arena_take(&map->memory, n * (size_t)s.room, sizeof(double));
    s.work = arena_take(&map->memory, (size_t)s.work_size, sizeof(double));
    s.known = arena_take(&map->memory, 1, sizeof(ritz));
    if (map->memory.failed)
        return FAIL_NO_MEMORY(error);
    out->bound = out->sure_bound = INFINITY;
    lock_take(LOCK_ARPACK);
    const silw_status status = iterate(out, &s, error);
    lock_release(LOCK_ARPACK);
    return status == SILW_OK ? report(out, &s, error) : status;
}
