/* The search of <silw/design.h>, with a choice of what it minimises. */
#ifndef SILW_DESIGN_DESIGN_H
#define SILW_DESIGN_DESIGN_H

#include <silw/design.h>

typedef struct {
    /* The band, in points a wavelength. With both 0, the error constant is minimised. */
    double shortest, longest;
    bool heeds_weno;  /* where the trial of design/weno_trial.h is for this scheme */
    bool heeds_sonic; /* and then also waves of speed 0, under Lax-Friedrichs splitting */
} design_aim;

/* `wave_error` gets the largest error over the band, in units of the interior's own; NaN if there
 * is no band, or none is found. */
silw_status design_search(silw_design *out, double *wave_error, const silw_scheme *scheme,
                          const silw_design_request *request, design_aim aim,
                          const silw_execution *execution, silw_error *error);

#endif
