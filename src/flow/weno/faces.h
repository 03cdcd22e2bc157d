/* Numerical fluxes through one vector of cell faces. */
#ifndef SILW_FLOW_WENO_FACES_H
#define SILW_FLOW_WENO_FACES_H

#include "flow/weno/reconstruction.h"
#include "flow/weno/sweep.h"

enum { ROOT_RHO = RHO }; /* in scratch.derived, beside U, V and P */

/* The nodes just past the faces, and how to step along the grid lines through them. */
typedef struct {
    const double *values, *derived;
    ptrdiff_t plane, step, derived_step;
    int axis;
} stencil;

typedef struct {
    lanes speeds[3]; /* of the splitting, for each family of waves */
    lanes scale;     /* Euler: the top speed. Scalar: the size of the variations of the flux */
    lanes epsilon, gamma;
} splitting;

UNROLLED lanes value_at(const stencil *s, int component, int node)
{
    return lanes_load(s->values + component * s->plane + node * s->step);
}

UNROLLED lanes derived_at(const stencil *s, int quantity, int node)
{
    return lanes_load(s->derived + quantity * SCRATCH_WIDTH + node * s->derived_step);
}

UNROLLED void scalar_faces(double *out, const stencil *s, const splitting *split, int reach)
{
    const lanes shrink = 1 / split->scale;
    lanes f[2 * MAX_REACH], df[2 * MAX_REACH - 1], du[2 * MAX_REACH - 1];
    f[0] = derived_at(s, s->axis, -reach);
#pragma GCC unroll 5
    for (int k = 1; k < 2 * reach; k++) {
        f[k] = derived_at(s, s->axis, k - reach);
        df[k - 1] = shrink * (f[k] - f[k - 1]);
        du[k - 1] = value_at(s, 0, k - reach) - value_at(s, 0, k - reach - 1);
    }
    const lanes upwinding =
        weno_upwinding(df, du, shrink * split->speeds[0], split->epsilon, reach);
    lanes_store(out, weno_central(f, reach) + 0.5 / reach * split->scale * upwinding);
}

/* The Roe average at a face, with u along the grid line and v across it. */
typedef struct {
    lanes u, v, kinetic, enthalpy, c;
    lanes scale, shrink;            /* of a mass flux, and its inverse */
    lanes per_velocity, per_energy; /* shrink / c and shrink (gamma - 1) / c^2 */
} average;

UNROLLED average roe_average(const stencil *s, const splitting *split)
{
    const int along = U + s->axis, across = V - s->axis;
    const lanes left = derived_at(s, ROOT_RHO, -1), right = derived_at(s, ROOT_RHO, 0);
    const lanes rho = left * right, sum = left + right;
    const lanes inverse = 1 / (sum * rho * split->scale), share = inverse * split->scale;
    const lanes weight = left * rho * share;
    average a = {.scale = rho * split->scale, .shrink = sum * inverse};
    a.u = derived_at(s, along, 0) + weight * (derived_at(s, along, -1) - derived_at(s, along, 0));
    a.v =
        derived_at(s, across, 0) + weight * (derived_at(s, across, -1) - derived_at(s, across, 0));
    a.kinetic = 0.5 * (a.u * a.u + a.v * a.v);
    a.enthalpy = share * (right * (value_at(s, 3, -1) + derived_at(s, P, -1)) +
                          left * (value_at(s, 3, 0) + derived_at(s, P, 0)));
    const lanes heat = a.enthalpy - a.kinetic;
    a.c = lanes_sqrt((split->gamma - 1) * heat);
    a.per_energy = a.shrink / heat;
    a.per_velocity = a.per_energy * a.c * (1 / (split->gamma - 1));
    return a;
}

/* Entry k of the scaled characteristic variables of the difference `to` - `from`: twice the
 * backward sound wave, the entropy wave, the shear wave over c, twice the forward sound wave. */
UNROLLED void project(lanes out[VARIABLES][2 * MAX_REACH - 1], int k, const average *a,
                      const lanes *to, const lanes *from)
{
    const lanes mass = to[0] - from[0], along = to[1] - from[1], across = to[2] - from[2];
    const lanes pressure =
        a->per_energy * (to[3] - from[3] + a->kinetic * mass - a->u * along - a->v * across);
    const lanes velocity = along - a->u * mass;
    out[0][k] = pressure - a->per_velocity * velocity;
    out[1][k] = a->shrink * mass - pressure;
    out[2][k] = a->per_velocity * (across - a->v * mass);
    out[3][k] = pressure + a->per_velocity * velocity;
}

/* `out` holds the components SCRATCH_WIDTH apart. */
UNROLLED void euler_faces(double *out, const stencil *s, const splitting *split, int reach)
{
    const int along = U + s->axis, across = V - s->axis;
    const average a = roe_average(s, split);
    lanes q[2 * MAX_REACH][VARIABLES], f[2 * MAX_REACH][VARIABLES];
    lanes dq[VARIABLES][2 * MAX_REACH - 1], df[VARIABLES][2 * MAX_REACH - 1];
#pragma GCC unroll 6
    for (int k = 0; k < 2 * reach; k++) {
        const lanes u = derived_at(s, along, k - reach), p = derived_at(s, P, k - reach);
        q[k][0] = value_at(s, 0, k - reach);
        q[k][1] = value_at(s, along, k - reach);
        q[k][2] = value_at(s, across, k - reach);
        q[k][3] = value_at(s, 3, k - reach);
        f[k][0] = q[k][1];
        f[k][1] = q[k][1] * u + p;
        f[k][2] = q[k][2] * u;
        f[k][3] = (q[k][3] + p) * u;
        if (k) {
            project(dq, k - 1, &a, q[k], q[k - 1]);
            project(df, k - 1, &a, f[k], f[k - 1]);
        }
    }
    lanes wave[VARIABLES], central[VARIABLES];
#pragma GCC unroll 4
    for (int m = 0; m < VARIABLES; m++) {
        const lanes column[] = {f[0][m], f[1][m], f[2][m], f[3][m], f[reach + 1][m]};
        central[m] = weno_central(column, reach);
        wave[m] = weno_upwinding(df[m], dq[m], split->speeds[(m + 1) / 2], split->epsilon, reach);
    }

    /* Back through the right eigenvectors. */
    const lanes gain = 0.5 / reach * a.scale;
    const lanes sound = 0.5 * (wave[3] + wave[0]), push = 0.5 * a.c * (wave[3] - wave[0]);
    const lanes mass = sound + wave[1], shear = a.c * wave[2];
    const lanes energy = a.enthalpy * sound + a.kinetic * wave[1] + a.u * push + a.v * shear;
    lanes_store(out, central[0] + gain * mass);
    lanes_store(out + along * SCRATCH_WIDTH, central[1] + gain * (a.u * mass + push));
    lanes_store(out + across * SCRATCH_WIDTH, central[2] + gain * (a.v * mass + shear));
    lanes_store(out + 3 * SCRATCH_WIDTH, central[3] + gain * energy);
}

/* Of conserved variables. */
UNROLLED lanes_mask is_positive(const lanes q[VARIABLES])
{
    return (lanes_mask)(q[0] > 0) & (lanes_mask)(2 * q[0] * q[3] > q[1] * q[1] + q[2] * q[2]);
}

/* A step is a mean of the states q -+ 2 ratio (flux - f(q)) on either side of each face (Hu, Adams
 * and Shu, 2013). Where one of them is not positive, the flux in `out` gives way to that of
 * Lax and Friedrichs, for which both are if ratio * speed <= 1/2. */
UNROLLED void keep_positive(double *out, const stencil *s, lanes gamma, double ratio)
{
    lanes q[2][VARIABLES], f[2][VARIABLES], speed = {0};
    lanes_mask fine = ~(lanes_mask){0};
    for (int side = 0; side < 2; side++) {
        const lanes u = derived_at(s, U + s->axis, side - 1), p = derived_at(s, P, side - 1);
        lanes half[VARIABLES];
        for (int c = 0; c < VARIABLES; c++) {
            q[side][c] = value_at(s, c, side - 1);
            f[side][c] = q[side][c] * u;
        }
        f[side][U + s->axis] += p;
        f[side][P] += p * u;
        for (int c = 0; c < VARIABLES; c++)
            half[c] = q[side][c] +
                      (side ? 2 : -2) * ratio * (lanes_load(out + c * SCRATCH_WIDTH) - f[side][c]);
        fine &= is_positive(half);
        speed = lanes_max(speed, lanes_abs(u) + lanes_sqrt(gamma * p / q[side][0]));
    }
    for (int c = 0; c < VARIABLES; c++) {
        double *flux = out + c * SCRATCH_WIDTH;
        const lanes safe = 0.5 * (f[0][c] + f[1][c] - speed * (q[1][c] - q[0][c]));
        lanes_store(flux, lanes_select(fine, lanes_load(flux), safe));
    }
}

#endif
