/* The band of wavelengths over which a design is to be accurate. */
#ifndef SILW_DESIGN_BAND_H
#define SILW_DESIGN_BAND_H

#include "stability/response/response.h"

enum { BAND_WAVES = 5 };

/* All zeros is no band. */
typedef struct {
    int count;
    double points[BAND_WAVES]; /* evenly spaced in their logarithm */
    double unit[BAND_WAVES];   /* in which an error there is measured: the interior's own */
} wave_band;

silw_status band_init(wave_band *out, const resolved_scheme *scheme, double shortest,
                      double longest, silw_error *error);

/* The largest error in those units, over the band and the offsets from lo to hi. */
silw_status band_error(double *out, const wave_band *band, const response_query *query, double lo,
                       double hi);

/* Of wave `index`, for a closure of that order and k_d at one offset, in the wave's unit.
 *
 * `inexact` gets the ghosts, the nearest first, and then the nodes: the wave less a polynomial that
 * the closure reproduces, and that has the wave's data. The closure's error is that of its weights
 * on these values, which are small enough for doubles. */
typedef struct {
    int order, kd, ghosts, nodes;
} band_closure;
bool band_inexact(double _Complex *inexact, const wave_band *band, int index,
                  const resolved_scheme *scheme, band_closure closure, double offset);

/* The solutions that decay or travel inward, laid out as by steady_from_ghosts. */
bool band_from_ghosts(double _Complex *out, int nodes, const wave_band *band, int index,
                      const resolved_scheme *scheme);

#endif
