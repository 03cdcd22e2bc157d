/* Unstable eigenvalues: found by the secant method, and proved by Rouche's theorem. */
#include "stability/proof/task.h"

#include <float.h>
#include <math.h>

#include <lapacke.h>

enum {
    SECANT_STEPS = 60, /* the digits grow 1.6 times a step once the iteration has settled */
    VALUE_BITS = 24,   /* of each value, so that rounding does not slow that growth */
    SETTLED_BITS = 60, /* of s, before a proof is tried: more than the reported doubles have */
    REACH_TRIES = 5,   /* discs about an eigenvalue, down to less than the shortest arc */
    REACH_STEP_BITS = 8,
    GRID = 48, /* nodes of the finite grid: enough to show all but the slow modes */
};

/* The second point of the secant method, relative to the first; complex, to leave the real axis. */
#define NUDGE (1e-6 + 1e-6 * I)

typedef struct {
    const proof_task *task;
    double offset, alpha;
    proof_family family;
    proof_roots roots;
    slong bits;
} hunter;

static void hunter_init(hunter *out, const proof_task *task, double offset, double alpha)
{
    *out = (hunter){.task = task, .offset = offset, .alpha = alpha};
    proof_family_init(&out->family, &task->scheme->closure,
                      &(proof_region){offset, offset, alpha, alpha}, task->max_bits);
    proof_roots_init(&out->roots, task->symbol->stencil);
}

static void hunter_clear(hunter *self)
{
    proof_family_clear(&self->family);
    proof_roots_clear(&self->roots);
}

static bool evaluate(acb_t out, hunter *self, const acb_t s)
{
    for (;;) {
        if (proof_task_is_over(self->task, 0) ||
            !proof_family_evaluate(out, &self->roots, &self->family, self->task->symbol, s,
                                   self->bits)) {
            /* Equal moduli, which more bits do not cure, are the usual cause. */
            if (self->bits > 4 * PROOF_COARSE_BITS)
                return false;
            acb_indeterminate(out);
        }
        const slong more = proof_task_more_bits(self->task, self->bits);
        if (!more || acb_rel_accuracy_bits(out) >= VALUE_BITS)
            return acb_is_finite(out);
        self->bits = more;
    }
}

/* A radius about s on which the determinant is analytic, and its bound there. */
static bool find_bound(mag_t bound, mag_t reach, const hunter *self, const acb_t s)
{
    const proof_symbol *symbol = self->task->symbol;
    mag_ptr circles = _mag_vec_init(symbol->inner);
    acb_get_mag(reach, s);
    mag_add_ui(reach, reach, 1);
    bool found = false;
    for (int i = 0; i < REACH_TRIES && !found; i++) {
        mag_mul_2exp_si(reach, reach, -REACH_STEP_BITS);
        found = proof_symbol_confine(circles, symbol, s, reach, self->bits);
    }
    if (found)
        proof_family_bound(bound, &self->family, circles);
    _mag_vec_clear(circles, symbol->inner);
    return found;
}

/* Whether the determinant f has a zero within `radius` of s, where `slope` is its divided
 * difference over s and a point no further away. If f is analytic and |f| <= B up to a distance
 * R >= 2 radius, then on that circle f is within |f(s)| + 8 B (radius / R)^2 of slope (x - s). */
static bool holds_zero(const hunter *self, const acb_t s, const acb_t value, const acb_t slope,
                       const mag_t radius)
{
    mag_t reach, ratio, rest, term;
    mag_init(reach);
    mag_init(ratio);
    mag_init(rest);
    mag_init(term);
    bool holds = find_bound(rest, reach, self, s);
    mag_div(ratio, radius, reach);
    holds = holds && mag_cmp_2exp_si(ratio, -1) < 0;
    if (holds) {
        mag_mul_ui(rest, rest, 8);
        mag_mul(rest, rest, ratio);
        mag_mul(rest, rest, ratio);
        acb_get_mag(term, value);
        mag_add(rest, rest, term);
        acb_get_mag_lower(term, slope);
        mag_mul_lower(term, term, radius);
        holds = mag_cmp(rest, term) < 0;
    }
    mag_clear(reach);
    mag_clear(ratio);
    mag_clear(rest);
    mag_clear(term);
    return holds;
}

/* A disc that is fit to print, holds that of `radius` about s, and has |z| > 1 throughout. Both
 * remain so when its centre is printed to 17 digits. */
static bool describe(silw_proof *out, const hunter *self, const acb_t s, const mag_t radius)
{
    const double complex centre = proof_midpoint(s);
    const double needed = mag_get_d(radius) + DBL_EPSILON * cabs(centre);
    const double printed = pow(10, ceil(log10(2 * needed)));
    if (!(printed > 1.5 * needed && printed < DBL_MAX / 2))
        return false;
    acb_t disc;
    arb_t gain;
    mag_t size;
    acb_init(disc);
    arb_init(gain);
    mag_init(size);
    acb_set_d_d(disc, creal(centre), cimag(centre));
    mag_set_d(size, 2 * printed);
    acb_add_error_mag(disc, size);
    proof_symbol_step(disc, self->task->symbol, disc, PROOF_COARSE_BITS);
    acb_abs(gain, disc, PROOF_COARSE_BITS);
    arb_sub_ui(gain, gain, 1, PROOF_COARSE_BITS);
    const bool unstable = arb_is_positive(gain);
    if (unstable) {
        arb_get_mag_lower(size, gain);
        out->excess = mag_cmp_2exp_si(size, 900) > 0 ? 0x1p900 : nextafter(mag_get_d(size), 0);
        out->s_real = creal(centre);
        out->s_imag = fabs(cimag(centre)) < printed / 8 ? 0 : fabs(cimag(centre));
        out->radius = printed;
    }
    acb_clear(disc);
    arb_clear(gain);
    mag_clear(size);
    return unstable;
}

static bool has_settled(const acb_t s, const mag_t step)
{
    mag_t size;
    mag_init(size);
    acb_get_mag(size, s);
    mag_mul_2exp_si(size, size, -SETTLED_BITS);
    const bool settled = mag_cmp(step, size) < 0;
    mag_clear(size);
    return settled;
}

static bool pursue(silw_proof *out, hunter *self, double complex guess)
{
    const slong bits = self->task->max_bits;
    const double complex nudged = guess * (1 + NUDGE);
    silw_proof witness = *out;
    acb_t s, previous, value, previous_value, slope, step;
    mag_t radius;
    acb_init(s);
    acb_init(previous);
    acb_init(value);
    acb_init(previous_value);
    acb_init(slope);
    acb_init(step);
    mag_init(radius);
    acb_set_d_d(previous, creal(nudged), cimag(nudged));
    acb_set_d_d(s, creal(guess), cimag(guess));
    self->bits = FLINT_MIN(PROOF_COARSE_BITS, bits);
    bool found = false, hopeful = evaluate(previous_value, self, previous);
    for (int i = 0; i < SECANT_STEPS && hopeful && !found && evaluate(value, self, s); i++) {
        acb_sub(step, s, previous, bits);
        acb_sub(slope, value, previous_value, bits);
        acb_div(slope, slope, step, bits);
        acb_get_mag(radius, step);
        if (has_settled(s, radius)) {
            hopeful = describe(&witness, self, s, radius);
            found = hopeful && holds_zero(self, s, value, slope, radius);
        }
        acb_set(previous, s);
        acb_set(previous_value, value);
        acb_get_mid(value, value);
        acb_get_mid(slope, slope);
        acb_div(step, value, slope, bits);
        acb_sub(s, s, step, bits);
        hopeful = hopeful && acb_is_finite(s);
        acb_get_mid(s, s);
    }
    if (found) {
        *out = witness;
        out->outcome = SILW_UNSTABLE;
        out->offset = self->offset;
        out->alpha = self->alpha;
        out->reason = NULL;
        out->precision = FLINT_MAX(out->precision, (int)self->bits);
    }
    acb_clear(s);
    acb_clear(previous);
    acb_clear(value);
    acb_clear(previous_value);
    acb_clear(slope);
    acb_clear(step);
    mag_clear(radius);
    return found;
}

bool proof_witness_near(silw_proof *out, const proof_task *task, double offset, double alpha,
                        double complex guess)
{
    hunter self;
    hunter_init(&self, task, offset, alpha);
    const bool found = pursue(out, &self, guess);
    hunter_clear(&self);
    return found;
}

/* The eigenvalues of the operator on GRID nodes, with zeros beyond them. */
static bool grid_spectrum(double real[GRID], double imag[GRID], const hunter *self)
{
    const proof_symbol *symbol = self->task->symbol;
    silw_closure closure = self->task->scheme->closure;
    silw_weights weights;
    closure.alpha = self->alpha;
    if (silw_closure_weights(&weights, &closure, self->offset, NULL) != SILW_OK)
        return false;
    double q[GRID][GRID] = {{0}};
    fmpq_t exact;
    fmpq_init(exact);
    for (int i = 0; i <= fmpq_poly_degree(symbol->stencil); i++) {
        fmpq_poly_get_coeff_fmpq(exact, symbol->stencil, i);
        const double w = exact_to_double(exact);
        for (int row = 0; row < GRID; row++) {
            const int node = row + i - symbol->inner;
            if (node >= 0 && node < GRID)
                q[node][row] -= w;
            for (int j = 0; node < 0 && j < weights.nodes; j++)
                q[j][row] -= w * weights.interior[-node - 1][j];
        }
    }
    fmpq_clear(exact);
    for (int n = 0; n < GRID * GRID; n++)
        if (!isfinite(q[n / GRID][n % GRID]))
            return false;
    return LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', GRID, q[0], GRID, real, imag, NULL, 1, NULL,
                         1) == 0;
}

static double gain_at(const proof_symbol *symbol, double real, double imag)
{
    acb_t z;
    acb_init(z);
    acb_set_d_d(z, real, imag);
    proof_symbol_step(z, symbol, z, PROOF_COARSE_BITS);
    const double gain = cabs(proof_midpoint(z));
    acb_clear(z);
    return isnan(gain) ? INFINITY : gain;
}

bool proof_witness_on_grid(silw_proof *out, const proof_task *task, double offset, double alpha)
{
    hunter self;
    hunter_init(&self, task, offset, alpha);
    double real[GRID], imag[GRID], gain[GRID] = {0};
    if (grid_spectrum(real, imag, &self))
        for (int i = 0; i < GRID; i++)
            gain[i] = imag[i] < 0 ? 0 : gain_at(task->symbol, real[i], imag[i]);
    bool found = false;
    while (!found) {
        int worst = 0;
        for (int i = 1; i < GRID; i++)
            worst = gain[i] > gain[worst] ? i : worst;
        if (gain[worst] <= 1)
            break;
        gain[worst] = 0;
        found = pursue(out, &self, real[worst] + I * imag[worst]);
    }
    hunter_clear(&self);
    return found;
}

bool proof_witness_by_edge(silw_proof *out, const proof_task *task, double offset, double alpha)
{
    hunter self;
    hunter_init(&self, task, offset, alpha);
    bool found = false;
    for (int arc = 0; arc < task->edge->count && !found; arc++)
        found = pursue(out, &self, proof_midpoint(task->edge->arcs[arc].centre));
    hunter_clear(&self);
    return found;
}
