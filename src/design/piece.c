#include "design/piece.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <cblas.h>

#include "base/optimiser.h"

/* NLopt's first step has length about 1, which should change Q by this much. */
#define FIRST_STEP 0.1

/* Of the objective: a run ends when a step gains less. */
#define LEAST_GAIN 1e-6

/* The optimiser aims at a power of the cap: well below it for the first closure, and just below for
 * the best. A short stage between them leaves a fair closure to a search that is stopped. The
 * penalty lets the excess come to about 1 / (2 penalty). */
typedef struct {
    double power, penalty;
    bool lowers_error;
    int evaluations; /* in its first round */
} stage;

static const stage finding = {0.75, 1, false, 400};
static const stage improving[] = {{0.85, 10, true, 200}, {0.96, 30, true, 1000}};

/* This far past the cap, in the logarithm, a first closure is not worth a review. */
#define HOPELESS_EXCESS 0.1

#define PENALTY_RISE 4.0

/* Rounding changes no coordinate by more. The first adds about 0.001 to the error constant. The
 * short waves of a band feel the later terms of the error too. */
#define ROUNDING      4e-4
#define BAND_ROUNDING 2e-5

/* The length of the random start of the first attempt, and what each further attempt adds. */
#define FIRST_SCATTER 0.05
#define MORE_SCATTER  1.0

enum {
    ATTEMPTS = 3,
    MOST_MISSES = 4,         /* of the cap, in a stage */
    ROUNDS = 8,              /* of review, in an attempt */
    EARLY_EVALUATIONS = 100, /* at each short horizon */
    LATER_EVALUATIONS = 300, /* in a round after a failure */
};

enum { MOST_COORDINATES = SILW_MAX_GHOSTS * SPACE_MAX_COLUMNS };

/* NLopt can end on a worse point than it has seen, so the piece keeps the best. */
typedef struct {
    piece *of;
    nlopt_opt method;
    double least;
} descent;

static double for_nlopt(unsigned count, const double *scaled, double *gradient, void *data)
{
    descent *self = data;
    double x[MOST_COORDINATES];
    for (unsigned i = 0; i < count; i++)
        x[i] = FIRST_STEP * scaled[i];
    const double value = objective_evaluate(&self->of->goal, x, gradient);
    if (gradient)
        cblas_dscal((int)count, FIRST_STEP, gradient, 1);
    if (value < self->least) {
        self->least = value;
        memcpy(self->of->x, x, count * sizeof *x);
    }
    self->of->problem->on_evaluation->report(self->of->problem->on_evaluation, 1);
    if (problem_is_over(self->of->problem))
        nlopt_force_stop(self->method);
    return value;
}

/* Leaves the objective evaluated at the result. */
static silw_status descend(piece *self, objective_aim aim, int evaluations)
{
    enum { REMEMBERED_STEPS = 100 };
    const int n = space_dimension(&self->goal.space);
    descent run = {self, NULL, INFINITY};
    SILW_TRY(optimiser_create(&run.method, PIECE_ALGORITHM, n));
    double scaled[MOST_COORDINATES];
    for (int i = 0; i < n; i++)
        scaled[i] = self->x[i] / FIRST_STEP;
    self->goal.aim = aim;
    nlopt_set_min_objective(run.method, for_nlopt, &run);
    nlopt_set_maxeval(run.method, evaluations);
    nlopt_set_ftol_abs(run.method, LEAST_GAIN);
    nlopt_set_vector_storage(run.method, REMEMBERED_STEPS);
    const silw_status status = optimiser_run(run.method, scaled);
    nlopt_destroy(run.method);
    objective_evaluate(&self->goal, self->x, NULL);
    SILW_TRY(status);
    return problem_is_over(self->problem) ? SILW_ECANCELLED : SILW_OK;
}

static void scatter(piece *self, int attempt)
{
    const int n = space_dimension(&self->goal.space);
    const double width = (FIRST_SCATTER + attempt * MORE_SCATTER) * sqrt(12.0 / n);
    const unsigned seed = self->problem->request.seed;
    unsigned short state[] = {(unsigned short)attempt, (unsigned short)seed,
                              (unsigned short)(seed >> 16)};
    for (int i = 0; i < n; i++)
        self->x[i] = width * (erand48(state) - 0.5);
}

/* Each offset at the largest CFL number, and every other one in the limit of small ones. */
static silw_status add_samples(piece *self, int degree)
{
    const int parts = degree ? 2 * degree + 4 : 0;
    for (int i = 0; i <= parts; i++) {
        const double offset = space_offset(&self->goal.space, i, parts);
        if (!objective_sample(&self->goal, offset, self->problem->scheme.cfl))
            return SILW_ENOMEM;
        if (i % 2 == 0 && !objective_sample(&self->goal, offset, 0))
            return SILW_ENOMEM;
        if (i % 2 == 0 && self->problem->is_sonic && !objective_add_sonic(&self->goal, offset))
            return SILW_ENOMEM;
    }
    return SILW_OK;
}

static objective_aim aim_at(const piece *self, const stage *plan)
{
    return (objective_aim){0, plan->power * log(self->problem->request.growth), plan->penalty,
                           plan->lowers_error, plan->lowers_error && self->problem->is_for_weno};
}

static double excess_over_cap(const piece *self)
{
    return self->goal.excess + self->goal.aim.log_cap - log(self->problem->request.growth);
}

/* Growth over a short time is nearly convex in the weights, so the horizon grows in steps. */
static silw_status start(piece *self, int degree, int attempt)
{
    const design_problem *problem = self->problem;
    piece_clear(self);
    if (!objective_init(&self->goal, &problem->scheme, &problem->basis, &problem->band, self->lo,
                        self->hi, degree, attempt == ATTEMPTS - 1, problem->execution))
        return SILW_ENOMEM;
    const int n = space_dimension(&self->goal.space);
    self->x = malloc(2 * (size_t)n * sizeof *self->x);
    if (!self->x)
        return SILW_ENOMEM;
    self->passed = self->x + n;
    SILW_TRY(add_samples(self, degree));
    scatter(self, attempt);
    for (int horizon = 1; horizon <= 16; horizon *= 4)
        SILW_TRY(descend(self, (objective_aim){horizon, 0, 1, false, false}, EARLY_EVALUATIONS));
    return SILW_OK;
}

/* Adds the failures to the samples. Returns whether that changes the objective. */
static bool learn(piece *self, const review *found)
{
    bool is_seen = self->goal.aim.with_weno && found->trial.failures > 0;
    if (is_seen)
        weno_cost_learn(&self->goal.weno, &self->goal.error, &found->trial);
    for (int i = 0; i < found->failures; i++) {
        const review_failure *failure = found->failure + i;
        sample *at = objective_sample(&self->goal, failure->offset, failure->cfl);
        if (!at)
            continue;
        objective_evaluate(&self->goal, self->x, NULL);
        objective_correct(&self->goal, at, failure->growth);
        is_seen = is_seen || at->value > 0 || isfinite(failure->growth);
    }
    return is_seen;
}

/* The first closure is not accurate, so it gets no credit for passing the WENO trial. */
static bool suits_weno(const piece *self, const review *found)
{
    return self->goal.aim.with_weno && found->trial.failures == 0;
}

static bool is_better(const piece *self, const review *found)
{
    if (found->failures || !self->found)
        return !found->failures;
    return suits_weno(self, found) == self->suits_weno ? found->error < self->error
                                                       : suits_weno(self, found);
}

static silw_status judge(review *out, piece *self)
{
    poly_matrix rounded;
    space_round(&rounded, &self->goal.space, self->x,
                self->problem->band.count ? BAND_ROUNDING : ROUNDING);
    const silw_status status = review_piece(out, self->problem, &rounded, self->lo, self->hi);
    if (status != SILW_OK || !is_better(self, out)) {
        poly_matrix_clear(&rounded);
        return status;
    }
    poly_matrix_clear(&self->coefficients);
    self->coefficients = rounded;
    self->error = out->error;
    self->error_constant = out->error_constant;
    self->growth = out->growth;
    self->suits_weno = suits_weno(self, out);
    self->found = true;
    cblas_dcopy(space_dimension(&self->goal.space), self->x, 1, self->passed, 1);
    return SILW_OK;
}

/* A lower error can outweigh the penalty, which is then raised. If that does not help, the search
 * goes back to the best closure. */
static silw_status alternate(piece *self, const stage *plan)
{
    objective_aim aim = aim_at(self, plan);
    for (int round = 0, misses = 0; round < ROUNDS; round++) {
        SILW_TRY(descend(self, aim, round ? LATER_EVALUATIONS : plan->evaluations));
        if (excess_over_cap(self) > (self->found ? 0 : HOPELESS_EXCESS)) {
            if (!self->found || ++misses == MOST_MISSES)
                break;
            if (misses == MOST_MISSES - 1)
                cblas_dcopy(space_dimension(&self->goal.space), self->passed, 1, self->x, 1);
            aim.penalty *= PENALTY_RISE;
            continue;
        }
        review found;
        SILW_TRY(judge(&found, self));
        if (!learn(self, &found))
            break;
    }
    return SILW_OK;
}

silw_status piece_find(piece *out, const design_problem *problem, double lo, double hi)
{
    *out = (piece){.problem = problem, .lo = lo, .hi = hi};
    for (int attempt = 0; attempt < ATTEMPTS && !out->found; attempt++) {
        SILW_TRY(start(out, problem->request.degree, attempt));
        SILW_TRY(alternate(out, &finding));
    }
    return SILW_OK;
}

silw_status piece_improve(piece *self)
{
    SILW_TRY(alternate(self, &improving[0]));
    return alternate(self, &improving[1]);
}

void piece_clear(piece *self)
{
    objective_clear(&self->goal);
    free(self->x);
    poly_matrix_clear(&self->coefficients);
    *self = (piece){.problem = self->problem, .lo = self->lo, .hi = self->hi};
}

silw_status piece_is_promising(bool *out, const design_problem *problem, double offset)
{
    piece point = {.problem = problem, .lo = offset, .hi = offset};
    silw_status status = SILW_OK;
    *out = false;
    for (int attempt = 0; attempt < ATTEMPTS && status == SILW_OK && !*out; attempt++) {
        status = start(&point, 0, attempt);
        if (status == SILW_OK)
            status = descend(&point, aim_at(&point, &finding), finding.evaluations);
        *out = status == SILW_OK && excess_over_cap(&point) <= HOPELESS_EXCESS;
    }
    piece_clear(&point);
    return status;
}
