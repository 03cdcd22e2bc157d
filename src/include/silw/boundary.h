/* Ghost values on a Cartesian grid that need not fit the domain, by the simplified inverse
 * Lax-Wendroff procedure. <silw/flow.h> runs on this, and so can a solver of your own. */
#ifndef SILW_BOUNDARY_H
#define SILW_BOUNDARY_H

#include <stddef.h>

#include <silw/closure.h>
#include <silw/execution.h>
#include <silw/problem.h>

enum {
    SILW_MAX_FLOW_KD = 3,           /* derivatives that the nonlinear ILW procedure supplies */
    SILW_MAX_FLOW_NODES = 50000000, /* in the box around the domain */
};

/* Nodes lie at origin + (i dx, j dy) for all integers i and j. One dimension ignores y. */
typedef struct {
    silw_point origin;
    double dx, dy;
} silw_grid;

/* Nodes 0 ... n, the first ca cells from `left` and the last cb cells from `right`. Fails unless
 * n >= 1 and both offsets are in [0, 1). */
silw_status silw_grid_interval(silw_grid *out, double left, double right, int n, double ca,
                               double cb, silw_error *error);

/* A field that is 0 takes its default, with which its comment starts. */
typedef struct {
    int order;                 /* 5; or 3 */
    silw_closure_kind closure; /* NEW; or ORIGINAL, or at third order ILW */
    int kd;                    /* 2; but 3 for ILW, and for ORIGINAL at fifth order */
    double alpha;              /* 1 in one dimension, 1.25 in two */
    double cfl;                /* 0.6 */
    double step_power;         /* 1: dt = cfl / (a_x / dx^step_power + a_y / dy^step_power) */
} silw_flow_method;

/* Checks `method`, and copies it with the defaults filled in. */
silw_status silw_flow_method_resolve(silw_flow_method *out, const silw_flow_method *method,
                                     int dimensions, silw_error *error);

typedef enum { SILW_NODE_UNUSED, SILW_NODE_GHOST, SILW_NODE_INTERIOR } silw_node;

/* The part of the grid that is stored: the domain and a margin. Node (i, j) lies at
 * origin + (i dx, j dy) and has the index j nx + i. An array of values holds `components` planes,
 * `plane` doubles apart: u, or density, x momentum, y momentum and total energy. */
typedef struct {
    int dimensions, components;
    int nx, ny;
    size_t plane;
    silw_point origin;
    double dx, dy;
    const unsigned char *kinds; /* the silw_node at each index */
    size_t cells, ghosts;       /* how many nodes are interior, and ghosts */
} silw_mesh;

silw_point silw_mesh_point(const silw_mesh *mesh, size_t index);

typedef struct silw_boundary silw_boundary;

/* Does all the work that depends on geometry alone. The ghosts are the nodes outside the domain
 * within (order + 1) / 2 of an interior node along a grid line. Fails with SILW_EDOMAIN when a
 * feature is too thin for the grid or a corner sharper than 45 degrees, or when dx != dy and the
 * closure with this alpha is unstable at a boundary along an axis. */
silw_status silw_boundary_create(silw_boundary **out, const silw_problem *problem,
                                 const silw_grid *grid, const silw_flow_method *method,
                                 const silw_execution *execution, silw_error *error);
void silw_boundary_destroy(silw_boundary *boundary);

/* On a line: closes the waves that enter with these ghost rows, which must hold for every C_a and
 * have the method's k_d. The waves that leave are extrapolated as before. The rows are not kept. */
silw_status silw_boundary_set_rows(silw_boundary *boundary, const silw_ghost_rows *rows,
                                   silw_error *error);

const silw_mesh *silw_boundary_mesh(const silw_boundary *boundary);

/* Starts a time step from `values` at time t. `speeds` gets the largest characteristic speed
 * along each axis, over the interior nodes and the boundary data. Fails with SILW_EDOMAIN on
 * data that is not finite, or a given density or pressure that is not positive. */
silw_status silw_boundary_begin(silw_boundary *boundary, const double *values, double t,
                                double speeds[2], silw_error *error);

/* What a Runge-Kutta stage sees in place of the data g(t): g + first g' + second g''. The stages
 * of TVD RK3 are {0, 0}, {dt, 0} and {dt / 2, dt^2 / 4}. */
typedef struct {
    double first, second;
} silw_stage;

/* Sets the ghosts of `values` from its interior nodes, for one stage of the step that has begun. */
void silw_boundary_fill(silw_boundary *boundary, double *values, silw_stage stage);

/* Ends a step of length dt, after its last stage: damps what the grid does not resolve at walls, at
 * corners, and where slow gas meets an open boundary. Without it, noise can grow there. The order
 * stays, and so does the sum of each conserved variable. A scalar law is touched only near corners.
 */
void silw_boundary_damp(silw_boundary *boundary, double *values, double dt);

#endif
