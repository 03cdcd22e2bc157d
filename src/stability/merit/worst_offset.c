#include "stability/merit/worst_offset.h"

#include <math.h>

#include "base/control.h"
#include "base/parallel.h"
#include "base/search.h"
#include "scheme/scheme.h"

/* A peak of the grid whose prospect is less than this share of the best value stays below it. */
#define CONTENDING 0.97

#define OFFSET_UNITS 1e4

enum {
    GRID = 21,
    SHORT_GRID =
        11, /* for the Kreiss constant, which is slow, and the smooth error of a named closure */
    GOLDEN_STEPS = 9,
    MOST_PEAKS = 3,
};

typedef struct {
    parallel_loop loop;
    const worst_search *query;
    int count;
    measure at[GRID];
    silw_status status[GRID];
} offset_grid;

static void lower(silw_halfline *out, const worst_search *query, double offset)
{
    halfline_init(out, query->scheme, offset,
                  query->kind == SILW_ERROR_CONSTANT ? HALFLINE_WITH_DATA : HALFLINE_NO_DATA);
}

double worst_grid_offset(double lo, double hi, int i, int count)
{
    const double share = i ? (1 - cos(M_PI * i / (count - 1))) / 2 : 0;
    return share < 1 ? lo + share * (hi - lo) : hi;
}

double worst_short_offset(double wanted, double lo, double hi)
{
    const double decimal = round(wanted * OFFSET_UNITS) / OFFSET_UNITS;
    return wanted > lo && decimal > lo && decimal < hi ? decimal : wanted;
}

/* On the first section, near `wanted`. */
static silw_status measure_offset(measure *out, const worst_search *query, double wanted)
{
    const double offset = worst_short_offset(wanted, query->lo, query->hi);
    silw_halfline problem;
    lower(&problem, query, offset);
    const silw_status status =
        measure_section(out, query->kind, &problem, step_least_nodes(&problem));
    out->merit.offset = offset;
    halfline_clear(&problem);
    return status;
}

static silw_status settle(measure *self, const worst_search *query, double of_interest)
{
    silw_halfline problem;
    lower(&problem, query, self->merit.offset);
    const silw_status status = measure_settle(self, query->kind, &problem, of_interest);
    halfline_clear(&problem);
    return status;
}

static void measure_point(parallel_loop *loop, int i)
{
    offset_grid *self = (offset_grid *)loop;
    const worst_search *query = self->query;
    const double offset = worst_grid_offset(query->lo, query->hi, i, self->count);
    self->status[i] = measure_offset(self->at + i, query, offset);
}

/* Between the neighbours of grid point `i`. */
static silw_status locate(measure *out, const offset_grid *grid, int i)
{
    *out = grid->at[i];
    search peak = search_start(grid->at[i > 0 ? i - 1 : i].merit.offset,
                               grid->at[i + 1 < grid->count ? i + 1 : i].merit.offset);
    const bool is_flat = grid->query->kind != SILW_ERROR_CONSTANT && out->prospect <= 1;
    for (int step = 0; step < GOLDEN_STEPS && grid->count > 1 && !is_flat; step++) {
        measure found;
        SILW_TRY(measure_offset(&found, grid->query, peak.next));
        search_tell(&peak, found.merit.value);
        if (found.merit.value > out->merit.value)
            *out = found;
    }
    return SILW_OK;
}

/* The highest peak of the values, or of the prospects, that has not been taken; or -1. */
static int next_peak(const offset_grid *grid, const bool taken[GRID], bool by_prospect)
{
    int best = -1;
    double height[GRID];
    for (int i = 0; i < grid->count; i++)
        height[i] = by_prospect ? grid->at[i].prospect : grid->at[i].merit.value;
    for (int i = 0; i < grid->count; i++)
        if (!taken[i] && (i == 0 || height[i] >= height[i - 1]) &&
            (i + 1 == grid->count || height[i] >= height[i + 1]) &&
            (best < 0 || height[i] > height[best]))
            best = i;
    return best;
}

/* The peaks of the values, and then those where the first section ended too early to tell. */
static silw_status examine_peaks(silw_merit *out, const offset_grid *grid)
{
    const worst_search *query = grid->query;
    bool taken[GRID] = {false}, is_sure = true;
    *out = grid->at[FLINT_MAX(next_peak(grid, taken, false), 0)].merit;
    for (int round = 0; round < 2 * MOST_PEAKS && isfinite(out->value); round++) {
        const bool by_prospect = round >= MOST_PEAKS;
        const int i = next_peak(grid, taken, by_prospect);
        const double bar = fmax(round ? out->value : 0, query->of_interest);
        if (i < 0 || (by_prospect ? grid->at[i].prospect <= (1 + SILW_MERIT_TOLERANCE) * bar
                                  : grid->at[i].merit.value < CONTENDING * bar))
            continue;
        taken[i] = true;
        measure found = grid->at[i];
        if (!by_prospect)
            SILW_TRY(locate(&found, grid, i));
        SILW_TRY(settle(&found, query, bar));
        if (round == 0 || found.merit.value > out->value)
            *out = found.merit;
        is_sure = is_sure && (found.merit.settled || found.prospect < bar);
    }
    out->settled = !isfinite(out->value) || (out->settled && is_sure);
    return SILW_OK;
}

double worst_only_offset(const resolved_scheme *scheme, silw_merit_kind kind)
{
    const silw_closure *closure = &scheme->closure;
    if (scheme_depends_on_offset(scheme))
        return SILW_ALL_OFFSETS;
    if (kind != SILW_ERROR_CONSTANT || closure_kind_of(closure)->gives_derivatives)
        return 0;
    if (!closure_kind_of(closure)->gives_ghosts)
        return closure->kd ? SILW_ALL_OFFSETS : 0;
    silw_ghost_accuracy accuracy = {0};
    silw_ghost_rows_accuracy(&accuracy, closure->rows, SILW_INFER_OFFSET, NULL);
    return isnan(accuracy.offset) ? 0 : accuracy.offset;
}

silw_status worst_find(silw_merit *out, const worst_search *query)
{
    offset_grid grid = {.loop = {measure_point}, .query = query, .count = 1};
    const bool is_plain =
        query->kind == SILW_ERROR_CONSTANT && !closure_is_given(&query->scheme->closure);
    if (query->hi > query->lo)
        grid.count = query->kind == SILW_KREISS_CONSTANT || is_plain ? SHORT_GRID : GRID;
    silw_control part;
    const silw_execution silent = control_silent(&part, query->execution);
    SILW_TRY(parallel_run(&grid.loop, grid.count, &silent, 0, 1, NULL));
    for (int i = 0; i < grid.count; i++)
        SILW_TRY(grid.status[i]);
    return examine_peaks(out, &grid);
}
