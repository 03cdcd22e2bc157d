#include "plane/flow_check.h"

#include "base/control.h"
#include "flow/grid/geometry.h"
#include "flow/state.h"
#include "plane/analysis/scan.h"
#include "plane/kinds/closures.h"
#include "plane/lattice.h"
#include "scheme/closure/closure.h"

static const plane_density quick = {.largest_normal = 2, .angle_steps = 1, .offsets_per_cell = 3};

/* Flow angles count as one within so many degrees, and within this share of their distance from
 * grazing, where the closure changes fast. A normal has at most so many of its own. */
static const double same_angle = 2, same_share = 0.1;
enum { MOST_OWN_ANGLES = 4 };

/* In degrees. A stream this near to a side runs along it, but for the digits of the vertices. */
static const double along_side = 1e-3;

/* In cells: the spacing of the auxiliary points that is stable for every closure that has one. */
static const double usual_spacing = 1.75;

/* Destroy `integrator` whatever the status. */
static silw_status setting_of(plane_setting *out, silw_integrator **integrator,
                              const silw_flow_method *method, double aspect, silw_error *error)
{
    SILW_TRY(silw_integrator_create(integrator, "rk3", error));
    *out = (plane_setting){.aspect = fmin(fmax(aspect, 1.0 / PLANE_MAX_ASPECT), PLANE_MAX_ASPECT),
                           .order = method->order,
                           .integrator = *integrator,
                           .cfl = method->cfl,
                           .closure = method->closure,
                           .kd = method->kd,
                           .alpha = method->alpha,
                           .tangential = TANGENTIAL_USUAL};
    return plane_setting_resolve(out, out, error);
}

/* Past the CFL limit nothing is stable, whatever alpha is: the guard then asks about the limit. */
static silw_status limit_cfl(plane_setting *setting, silw_error *error)
{
    silw_stencil *stencil;
    SILW_TRY(silw_stencil_create(&stencil, SILW_FAMILY_UPWIND, setting->order, SILW_DEFAULT_BIAS,
                                 error));
    setting->cfl =
        fmin(setting->cfl, silw_cauchy_cut(silw_cauchy_limit(stencil, setting->integrator)));
    silw_stencil_destroy(stencil);
    return SILW_OK;
}

static silw_status refuse_alpha(const plane_setting *setting, const plane_sample *sample,
                                const silw_execution *execution, silw_error *error)
{
    plane_scan scan;
    SILW_TRY(plane_scan_many(&scan, setting, 1, sample, NULL, execution, error));
    if (!scan.count)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "no alpha is admissible when dy/dx = %g at CFL %g: make the cells more "
                         "nearly square",
                         setting->aspect, setting->cfl);
    int widest = 0;
    for (int k = 1; k < scan.count; k++)
        if (scan.intervals[k].hi.value * scan.intervals[widest].lo.value >
            scan.intervals[widest].hi.value * scan.intervals[k].lo.value)
            widest = k;
    return SILW_FAIL(error, SILW_EDOMAIN,
                     "alpha must be in [%g, %g] when dy/dx = %g at CFL %g, not %g",
                     scan.intervals[widest].lo.value, scan.intervals[widest].hi.value,
                     setting->aspect, setting->cfl, setting->alpha);
}

static silw_status guard(plane_setting *setting, plane_sample *sample,
                         const silw_execution *execution, silw_error *error)
{
    SILW_TRY(limit_cfl(setting, error));
    for (int axis = 0; axis < 2; axis++)
        SILW_TRY(plane_sample_add(sample, setting, (plane_normal){!axis, axis}, 0, SILW_ALL_OFFSETS,
                                  &quick, error));
    plane_finding found;
    SILW_TRY(plane_decide(&found, setting, sample, PLANE_GLANCE, execution, error));
    if (found.outcome != SILW_UNSTABLE)
        return SILW_OK;
    plane_setting square = *setting;
    square.aspect = 1;
    square.alpha = usual_spacing / sqrt(2);
    SILW_TRY(plane_decide(&found, &square, sample, PLANE_GLANCE, execution, error));
    return found.outcome == SILW_STABLE ? refuse_alpha(setting, sample, execution, error) : SILW_OK;
}

silw_status plane_guard_alpha(const silw_flow_method *method, const silw_mesh *mesh,
                              const silw_execution *execution, silw_error *error)
{
    if (mesh->dx == mesh->dy || !closure_has_alpha(method->closure))
        return SILW_OK;
    plane_sample *sample = calloc(1, sizeof *sample);
    if (!sample)
        return FAIL_PLANE_MEMORY(error);
    silw_control part;
    const silw_execution silent = control_silent(&part, execution);
    silw_integrator *integrator = NULL;
    plane_setting setting;
    silw_status status = setting_of(&setting, &integrator, method, mesh->dy / mesh->dx, error);
    if (status == SILW_OK)
        status = guard(&setting, sample, &silent, error);
    silw_integrator_destroy(integrator);
    free(sample);
    return status;
}

/* The sample of a problem, as it is gathered. */
typedef struct {
    const plane_setting *setting;
    const silw_equation *law;
    plane_sample *all; /* every normal, with the flow angles for any stream */
    bool takes_all[PLANE_MAX_SIDES];
    double own[PLANE_MAX_SIDES][MOST_OWN_ANGLES];
    int own_count[PLANE_MAX_SIDES];
} gathering;

static bool is_linear(const silw_equation *law)
{
    return !is_euler(law) && !law->flux && law->quadratic[0] == 0 && law->quadratic[1] == 0;
}

/* A straight side with this unit normal. The grid's symmetries take it to one of the sample, and a
 * mirror image turns the flow angle round. */
static void gather_side(gathering *self, silw_point normal)
{
    const silw_point velocity = {self->law->linear[0], self->law->linear[1]};
    double angle = atan2(point_cross(normal, velocity), point_dot(normal, velocity)) * 180 / M_PI;
    silw_point folded = {fabs(normal.x), fabs(normal.y)};
    const bool swaps = self->setting->aspect == 1 && folded.y > folded.x;
    folded = swaps ? (silw_point){folded.y, folded.x} : folded;
    angle = ((normal.x < 0) != (normal.y < 0)) != swaps ? -angle : angle;
    const double from_grazing = fabs(fabs(angle) - 90);
    angle = from_grazing < along_side ? copysign(90, angle) : angle;
    int nearest = 0;
    double best = 0;
    for (int k = 0; k < self->all->count; k++) {
        const lattice grid = lattice_of(self->all->sides[k].normal, 0, self->setting->aspect);
        if (point_dot(grid.inward, folded) > best) {
            best = point_dot(grid.inward, folded);
            nearest = k;
        }
    }
    for (int k = 0; k < self->own_count[nearest]; k++)
        if (fabs(self->own[nearest][k] - angle) <= fmin(same_angle, same_share * from_grazing))
            return;
    if (is_linear(self->law) && self->own_count[nearest] < MOST_OWN_ANGLES)
        self->own[nearest][self->own_count[nearest]++] = angle;
    else
        self->takes_all[nearest] = true;
}

static silw_point piece_normal(const silw_shape *shape, int piece)
{
    if (shape->kind == SILW_SHAPE_RECTANGLE) {
        const double sign = (piece % 2 != 0) == shape->complement ? 1 : -1;
        return (silw_point){piece < 2 ? sign : 0, piece < 2 ? 0 : sign};
    }
    const silw_point from = shape->vertices[piece];
    const silw_point edge = point_add(shape->vertices[(piece + 1) % shape->vertex_count], -1, from);
    return geometry_project(&(silw_problem){.shapes = shape, .shape_count = 1},
                            point_add(from, 0.5, edge), hypot(edge.x, edge.y))
        .normal;
}

static void gather_shape(gathering *self, const silw_shape *shape)
{
    const bool is_straight =
        shape->kind == SILW_SHAPE_RECTANGLE || shape->kind == SILW_SHAPE_POLYGON;
    for (int k = 0; !is_straight && k < self->all->count; k++)
        self->takes_all[k] |= normal_size(self->all->sides[k].normal) == 1;
    for (int piece = 0; is_straight && piece < shape_piece_count(shape); piece++)
        gather_side(self, piece_normal(shape, piece));
}

static silw_status sample_problem(plane_sample *out, const plane_setting *setting,
                                  const silw_problem *problem, silw_error *error)
{
    SILW_TRY(plane_sample_init(out, setting, NAN, SILW_ALL_OFFSETS, &quick, error));
    gathering g = {.setting = setting, .law = &problem->equation, .all = out};
    for (int k = 0; k < problem->shape_count; k++)
        gather_shape(&g, &problem->shapes[k]);
    int kept = 0;
    for (int k = 0; k < out->count; k++) {
        plane_side *side = &out->sides[k];
        side->angle_count = g.takes_all[k] ? side->angle_count : 0;
        for (int n = 0; n < g.own_count[k]; n++)
            side->flow_angles[side->angle_count++] = g.own[k][n];
        if (side->angle_count)
            out->sides[kept++] = *side;
    }
    out->count = kept;
    return SILW_OK;
}

silw_status plane_check_flow(plane_flow_verdict *out, const silw_problem *problem,
                             const silw_grid *grid, const silw_flow_method *method,
                             tangential_source tangential, const silw_execution *execution,
                             silw_error *error)
{
    silw_flow_method stepped = *method;
    const double shrink = fmin(1, pow(fmax(grid->dx, grid->dy), method->step_power - 1));
    out->cfl = stepped.cfl = fmax(method->cfl * shrink, SILW_MIN_CFL);
    silw_control part;
    const silw_execution silent = control_silent(&part, execution);
    silw_integrator *integrator = NULL;
    plane_setting setting;
    silw_status status = setting_of(&setting, &integrator, &stepped, grid->dy / grid->dx, error);
    setting.tangential = tangential;
    if (status == SILW_OK)
        status = sample_problem(&out->sample, &setting, problem, error);
    if (status == SILW_OK)
        status = plane_decide(&out->finding, &setting, &out->sample, PLANE_GLANCE, &silent, error);
    if (status == SILW_OK && out->finding.outcome == SILW_MARGINAL &&
        fabs(out->finding.place.flow_angle) == 90)
        out->finding.outcome = SILW_STABLE;
    silw_integrator_destroy(integrator);
    return status;
}
