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
    const int count = mesh_interpolate(nodes, weights, silw_flow_mesh(flow), place);
    state s = {{0}};
    for (int k = 0; k < count; k++)
        s = state_add(s, weights[k], state_at(flow, nodes[k]));
    memcpy(out, s.w, sizeof s.w);
    return count > 0;
}

static double cell_measure(const silw_mesh *mesh)
{
    return mesh->dimensions == 1 ? mesh->dx : mesh->dx * mesh->dy;
}

double silw_flow_mass(const silw_flow *flow)
{
    const silw_mesh *mesh = silw_flow_mesh(flow);
    double sum = 0;
    for (size_t index = 0; index < mesh->plane; index++) {
        if (mesh->kinds[index] != SILW_NODE_INTERIOR)
            continue;
        double share = 1;
        if (mesh->dimensions == 1 && (mesh->kinds[index - 1] != SILW_NODE_INTERIOR ||
                                      mesh->kinds[index + 1] != SILW_NODE_INTERIOR))
            share =
                0.5 + silw_problem_depth(&flow->boundary->problem, silw_mesh_point(mesh, index)) /
                          mesh->dx;
        sum += share * flow->values[index];
    }
    return sum * cell_measure(mesh);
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
    return (silw_norms){sum / (double)mesh->cells, sum * cell_measure(mesh),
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
    return SILW_OK;
}
