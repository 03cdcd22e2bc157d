/* The flow solver's scheme, measured by a probe. All nodes of a level are alike, so one disturbance
 * for each level gives every weight. A closure that reaches past the probe is refused. */
#include "plane/kinds/closures.h"
#include "plane/kinds/probe.h"

/* In cells. The damping is averaged over about this length of boundary, which holds six patches or
 * more. */
static const double damped_length = 18;

/* In cells, as multiples of the reach of the stencil: a fit is under three reaches deep, and so is
 * a patch of the damping, which only a gas has along a straight boundary. */
typedef struct {
    double rows;    /* the depth of the rows that are read */
    double sources; /* the depth of the nodes that they may depend on */
    double aside;   /* how far along the boundary those may lie */
    probe_size size;
} extent;

static extent extent_of(const plane_setting *setting, plane_normal normal)
{
    const int reach = (setting->order + 1) / 2;
    const bool is_damped = is_euler(&setting->equation->law);
    extent e = {.rows = is_damped ? 3 * reach : reach + 1, .aside = 3 * reach + 1};
    if (is_damped && setting->condition->still.kind == SILW_CONDITION_WALL)
        e.aside += 2 * reach + 1; /* its ledger reads nodes that read the fits, and spreads */
    e.sources = fmax(e.rows + reach, 3 * reach + 1);
    e.size.depth = e.sources + reach + 1;
    e.size.half_width =
        e.aside + reach + 2 + sqrt(normal_period(normal)) / 2 + (is_damped ? damped_length / 2 : 0);
    return e;
}

/* From a node that is as far from both boundaries as can be. */
static void measure_interior(plane_scheme *out, probe *solver, const extent *e)
{
    const plane_normal normal = out->place.normal;
    const int level = levels_in(e->size.depth / 2, normal) - 1;
    const int reach = (solver->setting->order + 1) / 2 * normal_size(normal);
    probe_measure(&out->interior, solver, PROBE_STAGE, probe_middle(solver, level), level - reach,
                  level + reach + 1);
    for (int k = 0; k < out->interior.count; k++) {
        coupling *c = &out->interior.items[k];
        c->column -= c->row / out->size * out->size;
        c->row %= out->size;
    }
}

static silw_status measure_rows(plane_scheme *out, probe *solver, const extent *e,
                                silw_error *error)
{
    const plane_normal normal = out->place.normal;
    const int sources = levels_in(e->sources, normal);
    out->nodes = levels_in(e->rows, normal);
    for (int level = 0; level < sources; level++)
        probe_measure(&out->rows, solver, PROBE_STAGE, probe_middle(solver, level), 0, out->nodes);
    const int count = out->rows.count;
    probe_measure(&out->rows, solver, PROBE_STAGE, probe_middle(solver, sources), 0, out->nodes);
    const double stretch = fmax(solver->grid.aspect, 1 / solver->grid.aspect);
    if (out->rows.count > count ||
        couplings_widest_shift(&out->rows) > levels_in(e->aside * stretch, normal))
        return SILW_FAIL(error, SILW_ELIMIT,
                         "at the normal (%d, %d) the flow solver's closure reaches farther than "
                         "the %g cells that are measured",
                         normal.p, normal.q, e->sources);
    return SILW_OK;
}

/* Leaves the solver only the patches whose centres lie on `periods` periods of the boundary. */
static void keep_middle_patches(probe *solver, int periods, int levels)
{
    damping *all = &solver->solver->boundary->damping;
    const int length = periods * normal_period(solver->grid.normal);
    int kept = 0;
    for (int k = 0; k < all->count; k++)
        for (const probe_node *n = solver->nodes; n->level < levels; n++)
            if (n->index == all->patches[k].centre && 2 * n->place >= -length &&
                2 * n->place < length)
                all->patches[kept++] = all->patches[k];
    all->count = kept;
}

/* Whole patches are averaged, so that the mean too leaves polynomials alone. */
static void add_mean_damping(plane_scheme *out, probe *solver, const extent *e)
{
    const plane_normal normal = out->place.normal;
    const int periods = (int)lround(damped_length / sqrt(normal_period(normal)));
    const int aside = periods * normal_period(normal) / 2 + levels_in(e->aside, normal);
    keep_middle_patches(solver, periods, normal_size(normal));
    couplings sum = {0};
    probe_measure(&sum, solver, PROBE_DAMPING, probe_middle(solver, 0), 0, out->nodes);
    out->has_mean_damping = sum.count > 0;
    sum.count = 0;
    for (const probe_node *n = solver->nodes; out->has_mean_damping && n->level < out->nodes; n++)
        if (abs(n->place) <= aside)
            probe_measure(&sum, solver, PROBE_DAMPING, n, 0, out->nodes);
    for (int k = 0; k < sum.count; k++) {
        sum.items[k].weight /= periods;
        couplings_add(&out->rows, sum.items[k]);
    }
    out->rows.failed |= sum.failed;
    couplings_clear(&sum);
}

static silw_status build_one(plane_scheme *out, probe *solver, const plane_setting *setting,
                             silw_error *error)
{
    const extent e = extent_of(setting, out->place.normal);
    if (!solver->solver || !probe_turn(solver, out->place.flow_angle)) {
        probe_clear(solver);
        SILW_TRY(probe_init(solver, setting, &out->place, e.size, error));
    }
    out->noise = solver->noise;
    measure_interior(out, solver, &e);
    SILW_TRY(measure_rows(out, solver, &e, error));
    if (is_euler(&setting->equation->law))
        add_mean_damping(out, solver, &e);
    return SILW_OK;
}

silw_status solver_closure_build(plane_scheme *schemes, int count, const plane_setting *setting,
                                 silw_error *error)
{
    probe solver = {0};
    silw_status status = SILW_OK;
    for (int k = 0; k < count && status == SILW_OK; k++)
        status = build_one(&schemes[k], &solver, setting, error);
    probe_clear(&solver);
    return status;
}
