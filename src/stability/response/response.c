#include "stability/response/response.h"

#include <math.h>
#include <stdlib.h>

#include "base/control.h"
#include "base/parallel.h"
#include "base/search.h"
#include "halfline/symbol.h"
#include "scheme/closure/pieces.h"
#include "scheme/closure/poles.h"
#include "stability/merit/worst_offset.h"
#include "stability/response/deviation.h"

/* A peak among the samples is located if it has this share of the highest, and if it stands above
 * its neighbours by more than rounding. */
#define CONTENDING 0.9
#define FLAT       1e-9

enum { FIRST_BITS = 128, LAST_BITS = 2048, GRID = 21, ROUGH_GRID = 3, GOLDEN_STEPS = 10 };

/* Growth per cell crossed that does not count. An optimised stencil can have a little, which still
 * leaves the roots that decay as the smallest. */
#define SLIGHT_GROWTH 1e-3

enum { FOURIER_SAMPLES = 256 };

silw_status response_check(const resolved_scheme *scheme, silw_error *error)
{
    SILW_TRY(stencil_require_one_peclet(scheme->stencil, error));
    halfline_interior interior;
    symbol rounded;
    halfline_interior_init(&interior, scheme);
    symbol_init(&rounded, &interior);
    halfline_interior_clear(&interior);
    double growth = 0;
    for (int f = 0; f < rounded.fields; f++)
        for (int i = 1; i <= FOURIER_SAMPLES; i++) {
            const wide s = symbol_at(rounded.field + f, cexpl(I * M_PI * i / FOURIER_SAMPLES));
            growth = fmax(growth, scheme->stencil->one_step
                                      ? log(wide_abs(1 + scheme->cfl * s)) / scheme->cfl
                                      : (double)creall(s));
        }
    if (growth <= SLIGHT_GROWTH)
        return SILW_OK;
    return SILW_FAIL(error, SILW_EDOMAIN,
                     "the stencil itself amplifies some waves, at the rate %.3g per cell crossed, "
                     "so it has no periodic response",
                     growth);
}

bool response_has_reflection(const resolved_scheme *scheme)
{
    for (int f = 0; f < harmonic_sources(scheme); f++)
        if (!harmonic_enters(scheme, f))
            return true;
    return false;
}

bool response_samples_offsets(const resolved_scheme *scheme)
{
    return worst_only_offset(scheme, SILW_ERROR_CONSTANT) == SILW_ALL_OFFSETS;
}

static void raise_to(response *self, response_figure figure, double value, double offset)
{
    if (isnan(value) || value <= self->value[figure])
        return;
    self->value[figure] = value;
    self->offset[figure] = offset;
}

static response empty_response(double points)
{
    return (response){points, {NAN, NAN, NAN}, {NAN, NAN, NAN}, 0, NAN, 0};
}

static void merge(response *self, const response *other)
{
    for (response_figure figure = 0; figure < RESPONSE_FIGURES; figure++)
        raise_to(self, figure, other->value[figure], other->offset[figure]);
    self->interior = fmax(self->interior, other->interior);
    self->exact_reflection = fmax(self->exact_reflection, other->exact_reflection);
    self->far = fmax(self->far, other->far);
}

/* `found` is NULL where the determinant vanishes. */
static void record(response *out, const deviation *found, const harmonic *waves, bool enters,
                   double offset)
{
    out->interior = fmax(out->interior, harmonic_drift(waves));
    if (enters) {
        raise_to(out, RESPONSE_ERROR, found ? found->largest : INFINITY, offset);
        return;
    }
    for (int f = 0; f < waves->fields; f++) {
        const bool is_source = f == waves->source;
        double total = INFINITY, spurious = INFINITY;
        if (found) {
            const double arriving = wide_abs(found->waves[waves->source]);
            total = wide_abs(found->first[f] + (is_source ? 0 : found->waves[f])) / arriving;
            spurious = wide_abs(found->first[f]) / arriving;
            out->far = fmax(out->far, found->far / arriving);
        }
        raise_to(out, RESPONSE_REFLECTION, total, offset);
        raise_to(out, RESPONSE_SPURIOUS, spurious, offset);
        out->exact_reflection =
            fmax(out->exact_reflection,
                 is_source ? 0 : wide_abs(ball_midpoint(waves->field[f].amplitude)));
    }
}

/* With as many bits as it takes. */
static bool add_source(response *out, const resolved_scheme *scheme, const silw_halfline *problem,
                       int source, double offset)
{
    const bool has_data = model_has_data(scheme->equation, scheme->side);
    bool has_roots = true, is_done = false;
    for (slong bits = FIRST_BITS; bits <= LAST_BITS && has_roots && !is_done; bits *= 2) {
        harmonic waves;
        deviation found;
        has_roots = harmonic_init(&waves, scheme, &problem->interior, source, out->points, bits);
        const deviation_outcome outcome =
            has_roots ? deviation_find(&found, &waves, &problem->boundary, has_data)
                      : DEVIATION_NEEDS_BITS;
        is_done =
            outcome == DEVIATION_KNOWN || (outcome == DEVIATION_SINGULAR && bits == LAST_BITS);
        if (is_done)
            record(out, outcome == DEVIATION_KNOWN ? &found : NULL, &waves,
                   harmonic_enters(scheme, source), offset);
        harmonic_clear(&waves);
    }
    return is_done;
}

static silw_status at_offset(response *waves, int count, const response_query *query, double offset)
{
    const resolved_scheme *scheme = query->scheme;
    silw_halfline problem;
    silw_status status = SILW_OK;
    halfline_init(&problem, scheme, offset, HALFLINE_WITH_DATA);
    for (int i = 0; i < count && status == SILW_OK; i++) {
        waves[i] = empty_response(waves[i].points);
        status = control_check(query->execution, NULL);
        for (int f = 0; f < problem.interior.fields && status == SILW_OK; f++)
            if (!(query->is_rough && harmonic_enters(scheme, f)) &&
                !add_source(waves + i, scheme, &problem, f, offset))
                status = SILW_ENUMERIC;
    }
    halfline_clear(&problem);
    return status;
}

typedef struct {
    parallel_loop loop;
    const response_query *query;
    double lo, hi;
    int offsets, count;
    response *samples; /* `count` of them at each offset */
    response *worst;
    silw_status status[RESPONSE_MAX_WAVES];
} offset_grid;

static double offset_of(const offset_grid *grid, int i)
{
    return worst_short_offset(worst_grid_offset(grid->lo, grid->hi, i, grid->offsets), grid->lo,
                              grid->hi);
}

static void sample_offset(parallel_loop *loop, int i)
{
    offset_grid *self = (offset_grid *)loop;
    response *waves = self->samples + i * self->count;
    for (int w = 0; w < self->count; w++)
        waves[w].points = self->worst[w].points;
    self->status[i] = at_offset(waves, self->count, self->query, offset_of(self, i));
}

/* Between the neighbours of sample `i`, if that is a peak worth locating. */
static silw_status locate(const offset_grid *grid, int w, response_figure figure, int i)
{
    const response *at = grid->samples + i * grid->count + w;
    const double height = at->value[figure];
    const double before = at[-grid->count].value[figure], after = at[grid->count].value[figure];
    if (!(isfinite(height) && height >= CONTENDING * grid->worst[w].value[figure] &&
          height >= fmax(before, after) && height > (1 + FLAT) * fmin(before, after)))
        return SILW_OK;
    search peak = search_start(offset_of(grid, i - 1), offset_of(grid, i + 1));
    for (int step = 0; step < GOLDEN_STEPS; step++) {
        response found = {.points = at->points};
        SILW_TRY(
            at_offset(&found, 1, grid->query, worst_short_offset(peak.next, grid->lo, grid->hi)));
        search_tell(&peak, found.value[figure]);
        merge(grid->worst + w, &found);
    }
    return SILW_OK;
}

static void find_worst(parallel_loop *loop, int w)
{
    offset_grid *self = (offset_grid *)loop;
    for (int i = 0; i < self->offsets; i++)
        merge(self->worst + w, self->samples + i * self->count + w);
    for (response_figure figure = 0; figure < RESPONSE_FIGURES && !self->query->is_rough; figure++)
        for (int i = 1; i + 1 < self->offsets && self->status[w] == SILW_OK; i++)
            self->status[w] = locate(self, w, figure, i);
}

/* Half of the progress of a piece goes to its samples, and half to its peaks. */
static silw_status run_stage(offset_grid *grid, int jobs, double start, silw_error *error)
{
    SILW_TRY(parallel_run(&grid->loop, jobs, grid->query->execution, start, start + 0.5, error));
    SILW_TRY(control_check(grid->query->execution, error));
    for (int i = 0; i < jobs; i++)
        if (grid->status[i] != SILW_OK)
            return SILW_FAIL(error, grid->status[i],
                             "the response could not be found with %d bits: the interior has a "
                             "multiple root at one of these wavelengths, or no such wave",
                             LAST_BITS);
    return SILW_OK;
}

/* Raises each response to the worst from lo to hi. */
static silw_status add_range(response *waves, int count, const response_query *query, double lo,
                             double hi, silw_error *error)
{
    offset_grid grid = {{sample_offset}, query, lo, hi, .offsets = 1, count, .worst = waves};
    if (hi > lo)
        grid.offsets = query->is_rough ? ROUGH_GRID : GRID;
    grid.samples = calloc((size_t)(grid.offsets * count), sizeof *grid.samples);
    if (!grid.samples)
        return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
    silw_status status = run_stage(&grid, grid.offsets, 0, error);
    grid.loop.run = find_worst;
    if (status == SILW_OK)
        status = run_stage(&grid, count, 0.5, error);
    free(grid.samples);
    return status;
}

static silw_status start(response *waves, int count, const resolved_scheme *scheme,
                         silw_error *error)
{
    if (count > RESPONSE_MAX_WAVES)
        return SILW_FAIL(error, SILW_ELIMIT, "there are %d wavelengths; the limit is %d", count,
                         RESPONSE_MAX_WAVES);
    for (int w = 0; w < count; w++)
        waves[w] = empty_response(waves[w].points);
    return response_check(scheme, error);
}

silw_status response_between(response *waves, int count, const response_query *query, double lo,
                             double hi, silw_error *error)
{
    SILW_TRY(start(waves, count, query->scheme, error));
    return add_range(waves, count, query, lo, hi, error);
}

silw_status response_find(response *waves, int count, const response_query *query,
                          silw_error *error)
{
    const silw_closure *closure = &query->scheme->closure;
    SILW_TRY(poles_check(closure, query->offset, error));
    const double only = query->offset == SILW_ALL_OFFSETS
                            ? worst_only_offset(query->scheme, SILW_ERROR_CONSTANT)
                            : query->offset;
    if (only != SILW_ALL_OFFSETS)
        return response_between(waves, count, query, only, only, error);
    SILW_TRY(start(waves, count, query->scheme, error));
    const int pieces = silw_closure_pieces(closure);
    for (int i = 0; i < pieces; i++) {
        silw_control part;
        const silw_execution share =
            control_part(&part, query->execution, (double)i / pieces, 1.0 / pieces);
        response_query each = *query;
        each.execution = &share;
        SILW_TRY(add_range(waves, count, &each, silw_closure_piece_start(closure, i),
                           pieces_last_offset(silw_closure_piece_start(closure, i + 1)), error));
    }
    return SILW_OK;
}
