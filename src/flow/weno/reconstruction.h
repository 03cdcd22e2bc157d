/* WENO reconstruction in vector lanes, as a correction to the central flux (Jiang and Wu, 1999).
 *
 * The arguments are differences of a split flux between neighbouring nodes, starting upwind. They
 * come scaled by the size of the flux, so that `epsilon` is a pure number and no product below
 * leaves the range of a double. The weights are of the Z kind,
 *     alpha_k = d_k (1 + (tau / (beta_k + epsilon))^2),
 * multiplied through by the denominators, which leaves one division. */
#ifndef SILW_FLOW_WENO_RECONSTRUCTION_H
#define SILW_FLOW_WENO_RECONSTRUCTION_H

#include "flow/state_lanes.h"

/* Twice the correction. b is the difference across the face. tau = (a - b)^2 is O(h^4) at an
 * extremum too. */
UNROLLED lanes weno3(lanes a, lanes b, lanes epsilon)
{
    const lanes jump = b - a, tau = jump * jump, tau2 = tau * tau;
    const lanes beta0 = a * a + epsilon, beta1 = b * b + epsilon;
    const lanes s0 = beta0 * beta0, s1 = beta1 * beta1;
    const lanes alpha0 = (s0 + tau2) * s1, alpha1 = (s1 + tau2) * s0;
    return alpha0 * jump / (alpha0 + 2 * alpha1);
}

/* Three times the correction. c is the difference across the face. The indicators are those of
 * Jiang and Shu, times 4. */
UNROLLED lanes weno5(lanes a, lanes b, lanes c, lanes d, lanes epsilon)
{
    const lanes ab = a - b, bc = b - c, cd = c - d;
    const lanes slope0 = a - 3 * b, slope1 = b + c, slope2 = 3 * c - d;
    const lanes beta0 = 13.0 / 3 * ab * ab + (slope0 * slope0 + epsilon);
    const lanes beta1 = 13.0 / 3 * bc * bc + (slope1 * slope1 + epsilon);
    const lanes beta2 = 13.0 / 3 * cd * cd + (slope2 * slope2 + epsilon);
    const lanes tau = beta0 - beta2, tau2 = tau * tau;
    const lanes s0 = beta0 * beta0, s1 = beta1 * beta1, s2 = beta2 * beta2;
    const lanes s01 = s0 * s1, tau_s2 = tau2 * s2, all = s01 * s2;
    const lanes alpha0 = all + tau_s2 * s1, alpha1 = all + tau_s2 * s0, alpha2 = all + tau2 * s01;
    const lanes sum = alpha0 + 6 * alpha1 + 3 * alpha2;
    const lanes left = ab - bc, right = bc - cd;
    return (alpha0 * left + 1.5 * alpha2 * right) / sum - 0.25 * right;
}

/* 2 reach times what upwinding adds to the central flux, given the 2 reach - 1 differences of the
 * flux and of the state about a face. The split fluxes are (f +- speed u) / 2. */
UNROLLED lanes weno_upwinding(const lanes *df, const lanes *du, lanes speed, lanes epsilon,
                              int reach)
{
    if (reach == 2)
        return weno3(df[2] - speed * du[2], df[1] - speed * du[1], epsilon) -
               weno3(df[0] + speed * du[0], df[1] + speed * du[1], epsilon);
    return weno5(df[4] - speed * du[4], df[3] - speed * du[3], df[2] - speed * du[2],
                 df[1] - speed * du[1], epsilon) -
           weno5(df[0] + speed * du[0], df[1] + speed * du[1], df[2] + speed * du[2],
                 df[3] + speed * du[3], epsilon);
}

/* From the 2 reach values of the flux about a face. */
UNROLLED lanes weno_central(const lanes *f, int reach)
{
    return reach == 2 ? 0.5 * (f[1] + f[2]) : 7.0 / 12 * (f[2] + f[3]) - 1.0 / 12 * (f[1] + f[4]);
}

#endif
