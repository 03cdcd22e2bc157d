#include "design/design.h"

#include <math.h>
#include <stdlib.h>

#include "base/control.h"
#include "base/optimiser.h"
#include "design/piece.h"
#include "design/write.h"
#include "scheme/closure/pieces.h"

/* The length of a search is not known in advance. Finding a closure has this share of the progress,
 * and each evaluation covers one part in PACE of what is left of its stage. */
#define SHARE_TO_FIND 0.4
#define PACE          600.0

enum { HALVINGS = 2 };

typedef struct {
    silw_progress on_evaluation;
    design_problem problem;
    const silw_execution *execution;
    double started, done, stage_end;
    double error; /* that is minimised: the largest of the pieces that were collected */
    int count;
    piece *pieces; /* room for SILW_MAX_PIECES, from the last offsets to the first */
} search;

static void report(silw_progress *base, double share)
{
    search *self = (search *)base;
    const double limit = self->problem.request.time_limit;
    self->done += share / PACE * fmax(self->stage_end - self->done, 0);
    if (limit > 0)
        self->done = fmax(self->done, fmin((omp_get_wtime() - self->started) / limit, 1));
    silw_execution_report(self->execution, self->done);
}

static void clear_pieces(search *self)
{
    while (self->count)
        piece_clear(self->pieces + --self->count);
}

/* Covers [0, 1] with pieces, from C_a = 1 downwards, since that end fails first. A piece that fails
 * is halved. `end` and `length` count the shortest pieces. */
static silw_status cover(bool *is_covered, search *self)
{
    const int asked = self->problem.request.pieces, units = asked ? asked : 1 << HALVINGS;
    int end = units, length = asked ? 1 : units;
    *is_covered = false;
    while (end > 0 && length > 0) {
        piece *next = self->pieces + self->count++;
        SILW_TRY(
            piece_find(next, &self->problem, (double)(end - length) / units, (double)end / units));
        if (next->found) {
            end -= length;
            length = asked ? 1 : end & -end;
        } else {
            piece_clear(self->pieces + --self->count);
            length /= 2;
        }
    }
    *is_covered = end == 0;
    return SILW_OK;
}

static silw_status try_kd(bool *found, search *self, int kd)
{
    design_problem *problem = &self->problem;
    clear_pieces(self);
    fitted_basis_clear(&problem->basis);
    fitted_basis_init(&problem->basis, problem->request.order, kd, problem->request.nodes,
                      problem->scheme.closure.ghosts);
    problem->request.kd = kd;
    bool is_promising = true;
    for (int offset = 1; offset >= 0 && is_promising; offset--)
        SILW_TRY(piece_is_promising(&is_promising, problem, offset));
    return is_promising ? cover(found, self) : SILW_OK;
}

/* While a larger k_d is left to try, one takes no more than half of the time that remains. */
static silw_status find_smallest(silw_design *out, search *self)
{
    const double deadline = self->problem.deadline;
    const int asked = out->request.kd, last = asked ? asked : out->request.order;
    for (int kd = asked ? asked : 1; kd <= last && !out->found; kd++) {
        self->problem.deadline = kd < last ? (omp_get_wtime() + deadline) / 2 : deadline;
        const silw_status status = try_kd(&out->found, self, kd);
        self->problem.deadline = deadline;
        out->stopped = out->stopped || status == SILW_ECANCELLED;
        if (status != SILW_ECANCELLED || problem_is_over(&self->problem))
            SILW_TRY(status);
    }
    return SILW_OK;
}

static silw_status improve(search *self)
{
    for (int i = 0; i < self->count; i++) {
        self->done = fmax(self->done, self->stage_end);
        self->stage_end = SHARE_TO_FIND + (1 - SHARE_TO_FIND) * (i + 1) / self->count;
        SILW_TRY(piece_improve(self->pieces + i));
    }
    return SILW_OK;
}

static silw_status collect(silw_design *out, search *self)
{
    written_piece parts[SILW_MAX_PIECES];
    out->request.kd = self->problem.request.kd;
    out->request.pieces = self->count;
    for (int i = 0; i < self->count; i++) {
        const piece *each = self->pieces + i;
        silw_ghost_rows *rows = fitted_rows(&self->problem.basis, &each->coefficients);
        if (!rows)
            return SILW_ENOMEM;
        rows->next = out->rows;
        rows->until = each->hi;
        rows->design.cfl = self->problem.scheme.cfl;
        out->rows = rows;
        out->error_constant = fmax(out->error_constant, each->error_constant);
        self->error = fmax(self->error, each->error);
        out->transient_growth = fmax(out->transient_growth, each->growth);
        parts[self->count - 1 - i] = (written_piece){each->lo, &each->coefficients};
    }
    out->file = write_design(&self->problem.scheme, &out->request, parts);
    return out->file ? SILW_OK : SILW_ENOMEM;
}

static silw_status run(silw_design *out, search *self)
{
    silw_status status = find_smallest(out, self);
    if (status == SILW_OK && out->found)
        status = improve(self);
    out->stopped = out->stopped || status == SILW_ECANCELLED;
    if (status != SILW_ECANCELLED)
        SILW_TRY(status);
    return out->found ? collect(out, self) : SILW_OK;
}

silw_status design_search(silw_design *out, double *wave_error, const silw_scheme *scheme,
                          const silw_design_request *request, design_aim aim,
                          const silw_execution *execution, silw_error *error)
{
    *wave_error = NAN;
    *out = (silw_design){0};
    silw_control part;
    const silw_execution silent = control_silent(&part, execution);
    search self = {.on_evaluation = {report},
                   .problem = {.execution = &silent, .on_evaluation = &self.on_evaluation},
                   .stage_end = SHARE_TO_FIND,
                   .execution = execution};
    SILW_TRY(problem_resolve(&self.problem, scheme, request, error));
    out->request = self.problem.request;
    if (aim.longest > 0)
        SILW_TRY(
            band_init(&self.problem.band, &self.problem.scheme, aim.shortest, aim.longest, error));
    self.problem.is_for_weno =
        aim.heeds_weno && weno_trial_check(&self.problem.scheme, NULL) == SILW_OK;
    self.problem.is_sonic = aim.heeds_sonic;
    if (aim.heeds_sonic)
        SILW_TRY(weno_trial_check(&self.problem.scheme, error));
    SILW_TRY(optimiser_check(PIECE_ALGORITHM, error));
    self.started = omp_get_wtime();
    self.pieces = calloc(SILW_MAX_PIECES, sizeof(piece));
    self.problem.deadline = request->time_limit > 0 ? self.started + request->time_limit : INFINITY;
    const silw_status status = self.pieces ? run(out, &self) : SILW_ENOMEM;
    *wave_error = out->found && aim.longest > 0 ? self.error : NAN;
    clear_pieces(&self);
    fitted_basis_clear(&self.problem.basis);
    free(self.pieces);
    silw_execution_report(execution, 1);
    if (status == SILW_OK)
        return status;
    out->found = false;
    return SILW_FAIL(error, status, "%s",
                     status == SILW_ENOMEM ? "out of memory" : "the search broke down");
}

silw_status silw_design_search(silw_design *out, const silw_scheme *scheme,
                               const silw_design_request *request, const silw_execution *execution,
                               silw_error *error)
{
    double wave_error;
    return design_search(out, &wave_error, scheme, request, (design_aim){0}, execution, error);
}

void silw_design_clear(silw_design *design)
{
    silw_ghost_rows_destroy(design->rows);
    free(design->file);
    *design = (silw_design){0};
}
