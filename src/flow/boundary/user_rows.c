#include "flow/boundary/user_rows.h"

#include <stdlib.h>

#include <silw/pieces.h>
#include <silw/stability.h>

#include "flow/boundary/boundary.h"
#include "flow/boundary/sensor.h"

/* An offset that comes from the grid is rounded to this many parts of a cell, so that one meant as
 * 1/2 is in the piece that starts there. */
static const double offset_parts = 1e11;

static silw_status place_end(user_rows *out, const silw_boundary *self, const foot *f,
                             const silw_ghost_rows *rows, silw_error *error)
{
    const silw_mesh *mesh = &self->grid.mesh;
    out->nearest = foot_node(&self->feet, f, 0);
    out->inwards = f->at.normal.x > 0 ? 1 : -1;
    const double depth = fabs(silw_mesh_point(mesh, out->nearest).x - f->at.point.x) / mesh->dx;
    const silw_closure closure = {
        .kind = SILW_CLOSURE_EXPLICIT, .ghosts = (self->method.order + 1) / 2, .rows = rows};
    SILW_TRY(silw_closure_weights(
        &out->weights, &closure, fmin(round(depth * offset_parts) / offset_parts, SILW_LAST_OFFSET),
        error));
    for (int j = 0; j < out->weights.nodes; j++)
        if (!mesh_is_interior(mesh, (int)out->nearest + j * (int)out->inwards, 0))
            return SILW_FAIL(error, SILW_EDOMAIN,
                             "the ghost rows span %d nodes, and the grid has %d",
                             out->weights.nodes, j);
    return SILW_OK;
}

silw_status silw_boundary_set_rows(silw_boundary *boundary, const silw_ghost_rows *rows,
                                   silw_error *error)
{
    const silw_rows_purpose purpose = silw_ghost_rows_purpose(rows);
    if (boundary->grid.mesh.dimensions != 1)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "ghost rows hold only along a grid line, so only for a flow on a line");
    if (purpose.kd != boundary->method.kd)
        return SILW_FAIL(error, SILW_EDOMAIN, "the ghost rows have k_d = %d, and the method %d",
                         purpose.kd, boundary->method.kd);
    user_rows *ends = calloc((size_t)boundary->feet.count, sizeof *ends);
    silw_status status = ends ? SILW_OK : FAIL_NO_MEMORY(error);
    for (int k = 0; k < boundary->feet.count && status == SILW_OK; k++)
        status = place_end(ends + k, boundary, boundary->feet.list + k, rows, error);
    free(status == SILW_OK ? boundary->user_rows : ends);
    if (status == SILW_OK)
        boundary->user_rows = ends;
    return status;
}

double user_rows_begin(user_rows_work *out, const user_rows *end, const foot_frame *frame,
                       const layout *grid, const double *values, double scale)
{
    const int count = end->weights.nodes;
    const state *u = out->nodes;
    out->end = end;
    out->frame = frame;
    for (int j = 0; j < count; j++)
        out->nodes[j] = state_rotate(
            state_read(frame->equation, values + end->nearest + j * end->inwards, grid->mesh.plane),
            frame->normal);
    roughness mean = {0};
    for (int j = 0; j + WINDOW <= count; j++) {
        state steps[WINDOW - 1];
        for (int k = 0; k < WINDOW - 1; k++) {
            steps[k] = state_add(u[j + k + 1], -1, u[j + k]);
            mean.first += relative_change(frame->equation, u + j, steps + k, scale) / count;
        }
        const state third = state_add(state_add(steps[0], -2, steps[1]), 1, steps[2]);
        mean.third += relative_change(frame->equation, u + j, &third, scale) / count;
    }
    return smooth_weight(mean, 0, grid->fineness, frame->wall);
}

/* The weights on the nodes and on b_0 sum to 1, so a uniform state stays exactly so. */
state user_rows_ghost(const user_rows_work *self, size_t index, const state *named)
{
    const silw_weights *w = &self->end->weights;
    const ptrdiff_t row =
        ((ptrdiff_t)self->end->nearest - (ptrdiff_t)index) * self->end->inwards - 1;
    const state *base = self->derivatives;
    state change = state_add(*base, -1, *named);
    for (int j = 0; j < w->nodes; j++)
        change = state_add(change, w->interior[row][j], state_add(self->nodes[j], -1, *base));
    for (int k = 1; k < w->derivatives; k++)
        change = state_add(change, w->boundary[row][k], self->derivatives[k]);
    return state_add(*named, 1, characteristic_entering(self->frame, base, &change));
}
