/* Boundary rows: one-sided formulas for the derivative at the first nodes, in place of ghosts.
 *
 * Row i reads  sum_j left_ij (u_x)_j = sum_j weights_ij u_j / dx,  with j counted from node 0.
 * With a penalty, du_j/dt gains -penalty_j (u_0 - g) / dx. With none, the boundary value is
 * injected: u_0 = g, and its equation is dropped after the derivative is formed. At the outflow the
 * rows of a centred stencil are mirrored, and take no data.
 *
 * Put the handle in closure.rows, with the kind SILW_CLOSURE_ROWS. It has the type of ghost rows,
 * and silw_ghost_rows_destroy frees either. */
#ifndef SILW_ROWS_H
#define SILW_ROWS_H

#include <silw/ghost_rows.h>
#include <silw/halfline.h>

enum { SILW_MAX_OFFSET_DEGREE = 64 };

/* Entries may be polynomials in C_a: each array then holds degree + 1 copies of its layout, for the
 * powers 0 ... degree. Each double stands for the fraction that <silw/number.h> describes. */
typedef struct {
    int count, length;     /* of the rows: up to SILW_MAX_ROWS and SILW_MAX_ROW_LENGTH */
    int degree;            /* 0 for plain numbers */
    const double *weights; /* count rows of `length` */
    const double *left;    /* likewise; NULL for 1 at each row's own node */
    int penalties;         /* 0 to inject */
    const double *penalty;
} silw_rows_arrays;

silw_status silw_rows_create(silw_ghost_rows **out, const silw_rows_arrays *arrays,
                             silw_error *error);

/* The same for ghost rows, u_{-p} = sum_j weights_{p-1,j} u_j, which have no left side and no
 * penalty. Their kind is SILW_CLOSURE_EXPLICIT. */
silw_status silw_ghost_rows_create(silw_ghost_rows **out, const silw_rows_arrays *arrays,
                                   silw_error *error);

/* Gives the outflow a closure of its own, and copies it. Its rows count from the last node inwards
 * and differentiate in that direction, as they would at an inflow. They take no data. */
silw_status silw_rows_set_outflow(silw_ghost_rows *rows, const silw_closure *outflow,
                                  silw_error *error);

/* That closure, or NULL. `rows` may be NULL. */
const silw_closure *silw_rows_outflow(const silw_ghost_rows *rows);

typedef struct {
    int order;       /* every row is exact to this degree; -1 when one fails on a constant */
    int weakest_row; /* the first that is exact no further */
    /* In cells; node j > 0 is at j unless a file gives `nodes`. A cut cell moves node 0 off 0. */
    double first_node, boundary;
    bool injects;
    char summary[SILW_MESSAGE_SIZE]; /* all of this as a sentence */
} silw_rows_accuracy;

/* For a scheme whose closure is SILW_CLOSURE_ROWS, on the grid that suits the rows best.
 * SILW_INFER_OFFSET stands for C_a = 0.3. In an equation with u_xx it takes ghost rows too, and
 * `order` is the first power of x that the rows miss even with their data. It is 0 when
 * the rows hold no boundary condition. */
silw_status silw_rows_measure(silw_rows_accuracy *out, const silw_scheme *scheme, double offset,
                              silw_error *error);

#endif
