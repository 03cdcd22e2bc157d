/* One time step of the linear scheme. Node 0 is next to the scheme's boundary, so at the outflow
 * the grid is mirrored. */
#ifndef SILW_SOLVER_LINEAR_STEPPER_H
#define SILW_SOLVER_LINEAR_STEPPER_H

#include <complex.h>

#include "scheme/parts.h"

/* Ghost p is sum_j interior[p-1][j] u_j + sum_k boundary[p-1][k] b_k, with j counted inwards. */
typedef struct {
    int ghosts, nodes, derivatives;
    long double interior[SILW_MAX_GHOSTS][SILW_MAX_NODES];
    long double boundary[SILW_MAX_GHOSTS][SILW_MAX_ORDER];
} ghost_rule;

/* Boundary data: the k-th inward derivative, in cells, at the start of the step is
 *     b_k = mean [k = 0] + Im(wave slope^k),
 * and a time derivative, per cell crossed, multiplies `wave` by `rate`. */
typedef struct {
    long double mean, rate_imag;
    long double complex wave[2]; /* at the near and the far boundary */
    long double slope_imag[2];
} boundary_data;

typedef enum { STEPPER_BOUNDED, STEPPER_ABSORBING, STEPPER_PERIODIC } stepper_domain;

typedef struct {
    stepper_domain domain;
    int size, r, reach, degree;
    long double q[SILW_MAX_WIDTH];          /* du_j/dt = sum_k q[k + r] u_{j+k} */
    long double gamma[SILW_MAX_STAGES + 1]; /* the stability polynomial */
    long double fade_speed;                 /* signed, of the upwinding in the absorbing layer */
    ghost_rule ends[2];
    long double *u, *stage, *next; /* each with room for ghosts */
    long double *storage;
} stepper;

/* `scheme` is resolved; `far_offset` matters to a bounded domain alone. */
silw_status stepper_init(stepper *self, const silw_scheme *scheme, stepper_domain domain, int size,
                         double offset, double far_offset, silw_error *error);
void stepper_clear(stepper *self);

/* Advances u by dt = cfl dx. With NULL the boundary data is 0. */
void stepper_step(stepper *self, long double cfl, const boundary_data *data);

#endif
