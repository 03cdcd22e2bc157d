/* What the program takes when it is not told otherwise. */
#ifndef SILW_DEFAULTS_H
#define SILW_DEFAULTS_H

#include <silw/scan.h>

/* Stands in for the Cauchy limit of a scheme that has none, to show that it is unstable. */
#define SILW_CFL_WITHOUT_LIMIT 0.1

/* A name for silw_integrator_create: "euler" for a one-step scheme, else "rk3". */
const char *silw_default_integrator(const silw_stencil *stencil);

/* The CFL number that the weights were written for, if any; else 1 if every CFL number is stable;
 * else `cauchy_limit` as silw_cauchy_cut leaves it; else SILW_CFL_WITHOUT_LIMIT. */
double silw_default_cfl(const silw_stencil *stencil, double cauchy_limit);

/* Of the stencil's order: the new closure at the inflow, with k_d and alpha left 0 for the caller
 * to choose, and extrapolation where no data enter. With u_xx it has the higher order of the two
 * stencils, and one more for Neumann or Robin data. So convection-diffusion at odd d takes d + 1
 * nodes, or d + 2 for such data. */
silw_closure silw_default_closure(const silw_stencil *stencil, silw_side side);

/* The paper's search: alpha up to 10 in steps of 0.01, by the half-line method. `offset` is one
 * C_a, or SILW_ALL_OFFSETS. */
silw_search silw_default_alpha_search(double offset);

/* In steps of 0.01 to one step past the Cauchy limit, so that the limit shows as an edge. A
 * one-step scheme can be stable again further on, so its search goes past its upwind reach. Where
 * every CFL number is stable it goes to 10 in steps of 0.1. */
silw_search silw_default_cfl_search(const silw_stencil *stencil, double cauchy_limit,
                                    double offset);

/* Where an axis of a map ends: alpha at 10, C_a at 1, the Peclet number at 100, and the CFL number
 * 5% past the Cauchy limit (at 1 when that is 0, and at 10 when every CFL number is stable). */
double silw_default_axis_end(silw_axis axis, double cauchy_limit);

/* `count` evenly spaced values, ends included, rounded to twelve digits: 0.61, not 0.6099999.
 * An alpha or a CFL number cannot be 0, so such a range starts one step in. An offset of 1 becomes
 * SILW_LAST_OFFSET. Peclet numbers from above 0 are spaced evenly in their logarithm. */
void silw_default_samples(double *out, int count, silw_axis axis, double lo, double hi);

#endif
