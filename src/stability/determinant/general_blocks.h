/* The determinant of general.h for full blocks, in doubles.
 *
 * The unknowns before node n - r are free, and the others are a sum of the decaying solutions. The
 * boundary rows then read N(s) u = 0, with N square, and det N is divided by the mean of
 * blocks/decaying.h once for each of the n nodes. But for the phase of the basis, that is analytic
 * outside the Fourier curves and at infinity.
 *
 * Where the interior diffuses, F(1) = prod (1 - kappa) goes like the square root of s. If the
 * determinant does too, a constant solves the rows as it does the differential equation, and
 * dividing by F(1) takes out that zero and no other. */
#ifndef SILW_STABILITY_DETERMINANT_GENERAL_BLOCKS_H
#define SILW_STABILITY_DETERMINANT_GENERAL_BLOCKS_H

#include <silw/execution.h>

#include "stability/contour/panel.h"

struct balanced_interior;
struct balanced_rows;
struct decaying;

/* The rows, which it borrows, with room to work in. It serves one thread. */
typedef struct block_workspace block_workspace;

/* For free(); NULL when memory runs out. */
block_workspace *block_workspace_create(const struct balanced_rows *rows, memory_watch *memory);

/* Also gives an estimate of its rounding error. */
wide block_determinant(block_workspace *self, const struct balanced_interior *interior,
                       const struct decaying *at, double *error);

/* The same at the PANEL_POINTS solutions of a panel. Few rows are taken in vector lanes. Values
 * that doubles could not square are all multiplied by one power of 2. */
void block_determinants(panel_values *out, block_workspace *self,
                        const struct balanced_interior *interior, const struct decaying *at,
                        silw_isa isa);

/* At a zero: the unknowns of its mode on the nodes that the rows span. False on failure. */
bool block_shape(double complex *out, block_workspace *self,
                 const struct balanced_interior *interior, const struct decaying *at);

#endif
