/* The values of a flow: reading, measuring, saving and restoring them. */
#include <silw/flow.h>

#include "flow/solver.h"

static state state_at(const silw_flow *flow, size_t index)
{
    return state_read(&flow->boundary->problem.equation, flow->values + index,
                      silw_flow_mesh(flow)->plane);
}

void silw_flow_state(double out[SILW_STATE_SIZE], const silw_flow *flow, size_t index)
{
    const state s = state_at(flow, index);
    memcpy(out, s.w, sizeof s.w);
}

bool silw_flow_sample(double out[SILW_STATE_SIZE], const silw_flow *flow, silw_point place)
{
    size_t nodes[4];
    double weights[4];
    const int count =
        mesh_interpolate(nodes, weights, &flow->boundary->grid, &flow->boundary->problem, place);
    state s = {{0}};
    for (int k = 0; k < count; k++)
        s = state_add(s, weights[k], state_at(flow, nodes[k]));
    memcpy(out, s.w, sizeof s.w);
    return count > 0;
}

double flow_integral(const silw_flow *flow, int component)
{
    const silw_mesh *mesh = silw_flow_mesh(flow);
    return mesh_cell_measure(mesh) *
           ledger_integral(&flow->ledger, mesh, flow->values + (size_t)component * mesh->plane);
}

double silw_flow_mass(const silw_flow *flow)
{
    return flow_integral(flow, RHO);
}

silw_status flow_fallback(double *out, silw_flow *flow, silw_error *error)
{
    silw_boundary *b = flow->boundary;
    double dt;
    SILW_TRY(flow_begin_step(&dt, flow, error));
    silw_boundary_fill(b, flow->values, (silw_stage){0, 0});
    for (int k = 0; k < b->grid.cut_count; k++)
        out[k] = b->grid.cuts[k].at.condition->kind == SILW_CONDITION_MIRROR
                     ? NAN
                     : 1 - b->trust[b->feet.of_cuts[k]];
    return SILW_OK;
}

silw_norms silw_flow_error(const silw_flow *flow, const silw_field *exact)
{
    const silw_mesh *mesh = silw_flow_mesh(flow);
    double sum = 0, top = 0;
    for (size_t index = 0; index < mesh->plane; index++) {
        if (mesh->kinds[index] != SILW_NODE_INTERIOR)
            continue;
        const state s = state_of_field(exact, silw_mesh_point(mesh, index), flow->clock.time);
        const double size = fabs(flow->values[index] - s.w[0]);
        sum += size;
        top = larger(top, size);
    }
    return (silw_norms){sum / (double)mesh->cells, sum * mesh_cell_measure(mesh),
                        isnan(sum) ? sum : top};
}

void silw_flow_save(double *out, const silw_flow *flow)
{
    const silw_mesh *mesh = silw_flow_mesh(flow);
    for (size_t index = 0; index < mesh->plane; index++)
        if (mesh->kinds[index] == SILW_NODE_INTERIOR)
            for (int c = 0; c < mesh->components; c++)
                *out++ = flow->values[index + (size_t)c * mesh->plane];
}

silw_status silw_flow_restore(silw_flow *flow, const double *saved, silw_clock clock,
                              silw_error *error)
{
    const silw_mesh *mesh = silw_flow_mesh(flow);
    const double end = flow->boundary->problem.end_time;
    if (!(clock.time >= 0 && clock.time <= end && clock.steps >= 0))
        return SILW_FAIL(error, SILW_EDOMAIN, "the saved time %g is not between 0 and the end, %g",
                         clock.time, end);
    double *const fresh = flow->stages[0];
    for (size_t index = 0; index < mesh->plane; index++)
        if (mesh->kinds[index] == SILW_NODE_INTERIOR)
            for (int c = 0; c < mesh->components; c++)
                fresh[index + (size_t)c * mesh->plane] = *saved++;
    SILW_TRY(flow_check(flow, fresh, clock.time, SILW_EDOMAIN, error));
    flow->stages[0] = flow->values;
    flow->values = fresh;
    flow->clock = clock;
    flow->inflow[MASS] = flow->inflow[ENERGY] = NAN;
    return SILW_OK;
}
