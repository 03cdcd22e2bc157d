/* A solver of your own, with ghost values from silw: u_t + u_x + u_y = 0 on a disk, by third-order
 * upwind differences and TVD RK3.
 *
 *     cc own_solver.c $(pkg-config --cflags --libs silw) -lm -o own_solver */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <silw/silw.h>

static void wave(const silw_field *self, silw_point place, double t, double state[SILW_STATE_SIZE])
{
    (void)self;
    state[0] = sin(place.x + place.y - 2 * t);
}

static double exact(const silw_mesh *mesh, size_t index, double t)
{
    double state[SILW_STATE_SIZE];
    wave(NULL, silw_mesh_point(mesh, index), t, state);
    return state[0];
}

static double slope(const double *u, ptrdiff_t step, double h)
{
    return (u[-2 * step] - 6 * u[-step] + 3 * u[0] + 2 * u[step]) / (6 * h);
}

/* `u` has room for three arrays: the solution, and two stages. */
static silw_status step(silw_boundary *boundary, double *u, double t, double dt, silw_error *error)
{
    const silw_mesh *mesh = silw_boundary_mesh(boundary);
    const silw_stage stages[] = {{0, 0}, {dt, 0}, {dt / 2, dt * dt / 4}};
    const double keep[] = {0, 3.0 / 4, 1.0 / 3};
    double speeds[2];
    SILW_TRY(silw_boundary_begin(boundary, u, t, speeds, error));
    for (size_t k = 0; k < 3; k++) {
        double *in = u + k * mesh->plane, *out = u + (k + 1) % 3 * mesh->plane;
        silw_boundary_fill(boundary, in, stages[k]);
        for (size_t i = 0; i < mesh->plane; i++) {
            if (mesh->kinds[i] != SILW_NODE_INTERIOR)
                continue;
            const double rate = -slope(in + i, 1, mesh->dx) - slope(in + i, mesh->nx, mesh->dy);
            out[i] = keep[k] * u[i] + (1 - keep[k]) * (in[i] + dt * rate);
        }
    }
    return SILW_OK;
}

static silw_status solve(silw_boundary *boundary, int steps, silw_error *error)
{
    const silw_mesh *mesh = silw_boundary_mesh(boundary);
    double *u = calloc(3 * mesh->plane, sizeof *u), largest = 0;
    if (!u)
        return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
    for (size_t i = 0; i < mesh->plane; i++)
        u[i] = exact(mesh, i, 0);
    silw_status status = SILW_OK;
    for (int k = 0; k < steps && status == SILW_OK; k++)
        status = step(boundary, u, (double)k / steps, 1.0 / steps, error);
    for (size_t i = 0; i < mesh->plane; i++)
        if (mesh->kinds[i] == SILW_NODE_INTERIOR)
            largest = fmax(largest, fabs(u[i] - exact(mesh, i, 1)));
    if (status == SILW_OK)
        printf("h = %g: largest error %.3e\n", mesh->dx, largest);
    free(u);
    return status;
}

int main(void)
{
    const silw_field data = {wave};
    const silw_condition rim = {.kind = SILW_CONDITION_STATE, .data = &data};
    const silw_shape disk = {
        .kind = SILW_SHAPE_DISK, .radius = 1, .conditions = &rim, .condition_count = 1};
    const silw_problem problem = {.equation = {.kind = SILW_EQUATION_SCALAR, .linear = {1, 1}},
                                  .shapes = &disk,
                                  .shape_count = 1,
                                  .end_time = 1};
    for (int n = 20; n <= 40; n *= 2) {
        const silw_grid grid = {.origin = {0.01, 0.02}, .dx = 1.0 / n, .dy = 1.0 / n};
        const silw_flow_method method = {.order = 3};
        silw_error error;
        silw_boundary *boundary;
        const bool failed =
            silw_boundary_create(&boundary, &problem, &grid, &method, NULL, &error) ||
            solve(boundary, 4 * n, &error);
        silw_boundary_destroy(boundary);
        if (failed) {
            fprintf(stderr, "own_solver: %s\n", error.message);
            return EXIT_FAILURE;
        }
    }
    return EXIT_SUCCESS;
}
