/* Figures of half-planes. Each also leaves its data in named arrays of the result, for Python. */
#ifndef SILW_QUESTIONS_PLANES_PICTURES_H
#define SILW_QUESTIONS_PLANES_PICTURES_H

#include "plane/analysis/scan.h"
#include "questions/planes/halfplane.h"

/* The cut grid, and beside it the mode of `found` if it has one. With `as_rows` the mode is the
 * result's table too, under the key `shape`. */
silw_status picture_plane_mode(result *out, const halfplane *about, const plane_finding *found,
                               bool as_rows, silw_error *error);

/* The stable alpha against the angle of the normal. `by_normal` has a scan for each in the sample.
 */
void picture_plane_map(result *out, const halfplane *about, const plane_scan *whole,
                       const plane_scan *by_normal);

/* The eigenvalues in the result's rows, the Fourier modes and `modes`, over the stability region.
 */
silw_status picture_plane_spectrum(result *out, const halfplane *about, const plane_place *place,
                                   const silw_modes *modes, silw_error *error);

#endif
