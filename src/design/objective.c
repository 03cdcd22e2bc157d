#include "design/objective.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <cblas.h>
#include <omp.h>

/* Keeps the weights moderate where they make no other difference. */
#define RIDGE 1e-3

/* Boundary modes are asked to decay at this rate per cell crossed, which is judged at this time.
 * The margin keeps the closure stable between the samples. */
#define DECAY_RATE 0.03
#define DECAY_TIME 256.0

/* Scales the remainder to what it would be at the horizon of growth. */
#define REMAINDER_WEIGHT 0.1

/* A remainder this far past its bound is more than the penalty lets through. */
#define SLOW_REMAINDER 0.1

/* Of a sonic wave. It does not rise with the others, which must be met and so come first. */
#define SONIC_PENALTY 10.0

/* The limit of small steps is the Taylor polynomial of exp, over this time. */
#define TAYLOR_STEP 0.125
enum { TAYLOR_DEGREE = 4 };

/* A stencil that damps the shortest wave less than this needs an absorbing layer. It is this strong
 * at its far end, or less where a step crosses more than a cell. */
#define LEAST_DAMPING 0.1
#define LAYER_DAMPING 0.8

enum {
    SPARE_NODES = 20, /* of the section, past those of the closure */
    LAYER_NODES = 24,
};

static void fill_symbol(double out[SILW_MAX_WIDTH], const resolved_scheme *scheme, double cfl)
{
    silw_stencil_weights(out, scheme->stencil, cfl);
    cblas_dscal(scheme->stencil->width, -1, out, 1);
}

static bool damps(const double *symbol, int r, int width)
{
    double at_pi = 0;
    for (int i = 0; i < width; i++)
        at_pi += (i + r) % 2 ? -symbol[i] : symbol[i];
    return at_pi < -LEAST_DAMPING;
}

/* RK3 stands in for a method whose z is no polynomial, at the same share of the Cauchy limit. If
 * the method has no such limit, only the limit of small steps is sampled. */
static bool choose_stand_in(powers_step *out, const resolved_scheme *scheme)
{
    *out = (powers_step){.step = 1};
    out->degree = silw_integrator_polynomial(out->polynomial, scheme->integrator);
    silw_integrator *rk3;
    if (out->degree > 0 || silw_integrator_create(&rk3, "rk3", NULL) != SILW_OK)
        return out->degree > 0;
    const double limit = silw_cauchy_limit(scheme->stencil, scheme->integrator);
    out->degree = silw_integrator_polynomial(out->polynomial, rk3);
    out->step = limit < SILW_MAX_CFL ? silw_cauchy_limit(scheme->stencil, rk3) / limit : 0;
    silw_integrator_destroy(rk3);
    return true;
}

bool objective_init(objective *out, const resolved_scheme *scheme, const fitted_basis *basis,
                    const wave_band *band, double lo, double hi, int degree, int enlargement,
                    const silw_execution *execution)
{
    *out = (objective){.scheme = scheme, .execution = execution};
    const int r = -scheme->stencil->first;
    double symbol[SILW_MAX_WIDTH], reach_in[SILW_MAX_GHOSTS * SILW_MAX_GHOSTS] = {0};
    fill_symbol(symbol, scheme, scheme->cfl);
    for (int i = 0; i < r; i++)
        for (int p = 0; i + p < r; p++)
            reach_in[i * r + p] = symbol[r - 1 - i - p];
    out->layer = damps(symbol, r, scheme->stencil->width) ? 0 : LAYER_NODES;
    out->size = (basis->fit.columns + (SPARE_NODES << enlargement) + out->layer + 3) / 4 * 4;
    out->workspaces = calloc((size_t)silw_execution_threads(execution), sizeof *out->workspaces);
    if (!out->workspaces || !choose_stand_in(&out->stand_in, scheme) ||
        !space_init(&out->space, basis, reach_in, lo, hi, degree))
        return false;
    while (out->threads < FLINT_MIN(silw_execution_threads(execution), OBJECTIVE_MAX_SAMPLES))
        if (!powers_init(&out->workspaces[out->threads++], out->size,
                         out->size - out->layer - (out->layer ? 0 : SPARE_NODES * 3 / 4)))
            return false;
    return accuracy_init(&out->error, &out->space, scheme, band, symbol);
}

void objective_clear(objective *self)
{
    for (int i = 0; i < self->count; i++) {
        space_slice_clear(&self->samples[i].slice);
        free(self->samples[i].gradient);
    }
    accuracy_clear(&self->error);
    for (int i = 0; i < self->threads; i++)
        powers_clear(&self->workspaces[i]);
    free(self->workspaces);
    space_clear(&self->space);
}

/* Q with the ghost weights `weights`, or with zero ghosts if they are NULL. */
static void fill_section(double *q, const objective *self, const sample *at, const double *weights)
{
    const int n = self->size, r = self->space.ghosts, m = self->space.nodes;
    memset(q, 0, (size_t)(n * n) * sizeof *q);
    for (int i = 0; i < n; i++)
        for (int k = 0; k < at->width && i + k - r < n; k++) {
            if (i + k >= r)
                q[i * n + i + k - r] += at->symbol[k];
            else if (weights)
                cblas_daxpy(m, at->symbol[k], weights + (r - 1 - i - k) * m, 1, q + i * n, 1);
        }
    for (int i = 1; i <= self->layer; i++) {
        const double depth = (double)i / self->layer;
        q[(n - self->layer + i - 1) * (n + 1)] -=
            LAYER_DAMPING / fmax(at->step.step, 1) * depth * depth;
    }
}

static void choose_step(powers_step *out, const objective *self, double cfl)
{
    *out = cfl > 0 ? self->stand_in : (powers_step){TAYLOR_DEGREE, .step = TAYLOR_STEP};
    out->step *= cfl > 0 ? cfl : 1;
    double scale = 1;
    for (int i = 0; i <= out->degree; i++) {
        out->polynomial[i] = cfl > 0 ? scale * out->polynomial[i] : scale;
        scale *= cfl > 0 ? out->step : TAYLOR_STEP / (i + 1);
    }
}

/* No closure can make the waves of the interior leave faster than they do with zero ghosts. */
static void bound_remainder(objective *self, sample *at)
{
    powers *work = self->workspaces;
    fill_section(work->q, self, at, NULL);
    powers_evaluate(work, &at->step, 0, DECAY_TIME, INFINITY);
    at->remainder_bound =
        fmax(-DECAY_RATE * powers_end(work), work->remainder + fmax(M_LN2, -work->remainder / 2));
}

/* Its symbol is left to the caller. NULL when there is no room. */
static sample *append(objective *self, double offset, double cfl)
{
    if (self->count == OBJECTIVE_MAX_SAMPLES)
        return NULL;
    sample *out = &self->samples[self->count];
    *out = (sample){.offset = offset, .cfl = cfl, .width = self->scheme->stencil->width};
    out->gradient = malloc((size_t)space_dimension(&self->space) * sizeof *out->gradient);
    if (!out->gradient || !space_slice_init(&out->slice, &self->space, offset)) {
        free(out->gradient);
        return NULL;
    }
    self->count++;
    choose_step(&out->step, self, cfl);
    return out;
}

/* The stencil is upwind, so with its mirror image it reaches as far on either side. */
bool objective_add_sonic(objective *self, double offset)
{
    sample *out = append(self, offset, 0);
    if (!out)
        return false;
    double upwind[SILW_MAX_WIDTH] = {0};
    fill_symbol(upwind, self->scheme, SILW_MIN_CFL);
    out->is_sonic = true;
    out->width = 2 * self->space.ghosts + 1;
    for (int k = 0; k < out->width; k++)
        out->symbol[k] = (upwind[k] + upwind[out->width - 1 - k]) / 2;
    bound_remainder(self, out);
    return true;
}

sample *objective_sample(objective *self, double offset, double cfl)
{
    if (silw_stencil_fixed_cfl(self->scheme->stencil) > 0)
        cfl = self->scheme->cfl;
    else if (self->stand_in.step == 0)
        cfl = 0;
    double correction = 0;
    for (int i = 0; i < self->count; i++) {
        if (self->samples[i].cfl != cfl || self->samples[i].is_sonic)
            continue;
        if (self->samples[i].offset == offset)
            return &self->samples[i];
        correction = self->samples[i].correction;
    }
    sample *out = append(self, offset, cfl);
    if (!out)
        return NULL;
    out->correction = correction;
    fill_symbol(out->symbol, self->scheme, cfl > 0 ? cfl : SILW_MIN_CFL);
    bound_remainder(self, out);
    return out;
}

/* Growth from a mode that decays too slowly is left to the remainder. */
void objective_correct(objective *self, const sample *at, double growth)
{
    if (!isfinite(growth) || at->remainder > SLOW_REMAINDER)
        return;
    const double lack = fmin(fmax(log(growth) - at->growth, 0), M_LN2);
    for (int i = 0; i < self->count; i++)
        if (self->samples[i].cfl == at->cfl && !self->samples[i].is_sonic)
            self->samples[i].correction += lack;
}

static void evaluate_sample(const objective *self, sample *at, powers *work, const double *x,
                            bool with_gradient)
{
    const objective_aim *aim = &self->aim;
    const int r = self->space.ghosts, m = self->space.nodes;
    const double penalty = at->is_sonic ? SONIC_PENALTY : aim->penalty;
    double weights[SILW_MAX_GHOSTS * SILW_MAX_NODES];
    at->value = 0;
    if (at->is_sonic && !aim->with_weno)
        return;
    space_weights(weights, &self->space, &at->slice, x);
    fill_section(work->q, self, at, weights);
    const bool is_whole = aim->horizon == 0;
    powers_evaluate(work, &at->step, is_whole ? self->size : aim->horizon,
                    is_whole ? DECAY_TIME : aim->horizon,
                    at->is_sonic ? INFINITY : aim->log_cap - at->correction);
    at->growth = work->growth + at->correction;
    at->remainder = is_whole ? REMAINDER_WEIGHT * (work->remainder - at->remainder_bound) : 0;
    const double over = at->is_sonic ? 0 : fmax(0, at->growth - aim->log_cap),
                 slow = fmax(0, at->remainder);
    at->value = penalty * (over * over + slow * slow);
    if (!with_gradient || !(at->value > 0))
        return;
    powers_differentiate(work, 2 * penalty * over, 2 * penalty * REMAINDER_WEIGHT * slow);
    memset(weights, 0, sizeof weights);
    for (int i = 0; i < r; i++)
        for (int p = 0; i + p < r; p++)
            cblas_daxpy(m, at->symbol[r - 1 - i - p], work->gradient + i * self->size, 1,
                        weights + p * m, 1);
    space_gradient(at->gradient, &self->space, &at->slice, weights);
}

double objective_evaluate(objective *self, const double *x, double *gradient)
{
    const int n = space_dimension(&self->space);
#pragma omp parallel for schedule(dynamic) num_threads(self->threads)
    for (int i = 0; i < self->count; i++)
        evaluate_sample(self, &self->samples[i], &self->workspaces[omp_get_thread_num()], x,
                        gradient != NULL);
    if (gradient)
        memset(gradient, 0, (size_t)n * sizeof *gradient);
    self->excess = -INFINITY;
    double value = RIDGE * cblas_ddot(n, x, 1, x, 1);
    if (self->aim.with_error)
        value += accuracy_evaluate(&self->error, x, gradient);
    if (self->aim.with_weno)
        value += weno_cost_evaluate(&self->weno, &self->error, x, gradient);
    if (gradient)
        cblas_daxpy(n, 2 * RIDGE, x, 1, gradient, 1);
    for (int i = 0; i < self->count; i++) {
        const sample *at = &self->samples[i];
        value += at->value;
        if (!at->is_sonic)
            self->excess = fmax(self->excess, fmax(at->growth - self->aim.log_cap, at->remainder));
        if (gradient && at->value > 0)
            cblas_daxpy(n, 1, at->gradient, 1, gradient, 1);
    }
    return value;
}
