#include "flow/growth/tangent.h"

#include <silw/flow_growth.h>

#include "base/control.h"

/* At this amplitude the relative errors from round-off and from nonlinearity are both near 1e-8. */
static const double usual_amplitude = 3e-8;

/* Times the squared fineness of the grid: well under the noise that the shock weight lets pass. */
static const double quiet_share = 0.003;

/* A scalar whose range is under this share of its size is constant. Its weights are scaled by that
 * range, and so have no linearisation: it is given the range of its own size, or 1. */
static const double constant_share = 1e-3;

/* A line has no second velocity. */
static int unknowns_at_node(const silw_mesh *mesh)
{
    return mesh->components == 1 ? 1 : mesh->dimensions + 2;
}

static void list_entries(tangent *self)
{
    const silw_mesh *mesh = silw_flow_mesh(self->flow);
    const double *values = self->flow->values;
    int k = 0;
    for (int c = 0; c < mesh->components; c++) {
        if (c == V && mesh->dimensions == 1)
            continue;
        for (size_t index = 0; index < mesh->plane; index++) {
            if (mesh->kinds[index] != SILW_NODE_INTERIOR)
                continue;
            self->places[k] = index + (size_t)c * mesh->plane;
            if (mesh->components == 1)
                self->scales[k] = scalar_scale(&self->flow->boundary->extent);
            else if (c == U || c == V)
                self->scales[k] = sqrt(values[index] * values[index + P * mesh->plane]);
            else
                self->scales[k] = values[self->places[k]];
            k++;
        }
    }
}

static void widen_constant_scalar(extremes *extent)
{
    const double size = larger(fabs(extent->above), fabs(extent->below));
    if (extent->above + extent->below <= constant_share * size)
        extent->below = (size > 0 ? size : 1) - extent->above;
}

silw_status tangent_init(tangent *out, silw_flow *flow, silw_error *error)
{
    const silw_mesh *mesh = silw_flow_mesh(flow);
    const size_t size = mesh->cells * (size_t)unknowns_at_node(mesh);
    const size_t bytes = mesh->plane * (size_t)mesh->components * sizeof(double);
    const double fineness = flow->boundary->grid.fineness;
    *out = (tangent){.flow = flow,
                     .amplitude = smaller(usual_amplitude, quiet_share * fineness * fineness)};
    if (size > SILW_MAX_GROWTH_UNKNOWNS)
        return SILW_FAIL(error, SILW_ELIMIT, "growth takes at most %d unknowns, not %zu",
                         SILW_MAX_GROWTH_UNKNOWNS, size);
    out->size = (int)size;
    out->places = arena_take(&out->memory, size, sizeof(size_t));
    out->scales = arena_take(&out->memory, size, sizeof(double));
    out->stepped = arena_take(&out->memory, size, sizeof(double));
    out->disturbed = arena_take(&out->memory, bytes, 1);
    if (out->memory.failed)
        return FAIL_NO_MEMORY(error);

    SILW_TRY(flow_begin_step(&out->dt, flow, error));
    if (mesh->components == 1)
        widen_constant_scalar(&flow->boundary->extent);
    list_entries(out);
    memcpy(out->disturbed, flow->values, bytes);
    SILW_TRY(flow_run_stages(flow, out->disturbed, out->dt, error));
    for (size_t k = 0; k < size; k++) {
        out->stepped[k] = flow->stages[0][out->places[k]];
        const double change = out->stepped[k] - flow->values[out->places[k]];
        out->drift = larger(out->drift, fabs(change) / out->scales[k]);
    }
    return SILW_OK;
}

silw_status tangent_apply(tangent *self, double *v, int count, silw_error *error)
{
    silw_flow *flow = self->flow;
    for (int step = 0; step < count; step++) {
        SILW_TRY(control_check(&flow->execution, error));
        double top = 0;
        for (int k = 0; k < self->size; k++)
            top = larger(fabs(v[k]), top);
        if (top == 0)
            break;
        const double shrink = self->amplitude / top, enlarge = top / self->amplitude;
        for (int k = 0; k < self->size; k++)
            self->disturbed[self->places[k]] =
                flow->values[self->places[k]] + shrink * v[k] * self->scales[k];
        SILW_TRY(flow_run_stages(flow, self->disturbed, self->dt, error));
        for (int k = 0; k < self->size; k++)
            v[k] =
                (flow->stages[0][self->places[k]] - self->stepped[k]) * enlarge / self->scales[k];
        self->steps++;
    }
    silw_execution_report(&flow->execution,
                          smaller((double)self->steps / (double)self->expected_steps, 1));
    return SILW_OK;
}

state tangent_disturbance(const tangent *self, const double *v, size_t cell)
{
    const silw_mesh *mesh = silw_flow_mesh(self->flow);
    const silw_equation *equation = &self->flow->boundary->problem.equation;
    if (!is_euler(equation))
        return (state){{v[cell]}};
    double dq[VARIABLES] = {0};
    for (size_t k = cell; k < (size_t)self->size; k += mesh->cells)
        dq[self->places[k] / mesh->plane] = v[k] * self->scales[k];
    const state s = state_read(equation, self->flow->values + self->places[cell], mesh->plane);
    const double *w = s.w, c = sound_speed(equation, &s);
    const double kinetic = 0.5 * (w[U] * w[U] + w[V] * w[V]);
    const double dp =
        (equation->gamma - 1) * (dq[P] - w[U] * dq[U] - w[V] * dq[V] + kinetic * dq[RHO]);
    const double sound = dp / (w[RHO] * c * c);
    return (state){{dq[RHO] / w[RHO] - sound, (dq[U] - w[U] * dq[RHO]) / (w[RHO] * c),
                    (dq[V] - w[V] * dq[RHO]) / (w[RHO] * c), sound}};
}
