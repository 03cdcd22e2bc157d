/* What `solve` says about the boundary: what was kept, what crossed, and where it fell back. */
#ifndef SILW_QUESTIONS_FLOWS_BALANCE_H
#define SILW_QUESTIONS_FLOWS_BALANCE_H

#include "questions/flows/figure.h"

/* The mass, and for a gas the energy, with what came in through the open boundaries. */
void balance_report(result *out, const simulation *run);

/* The share of the boundary that has the ghosts for shocks. `by_cut` gets the values of
 * flow_fallback, which live as long as `out`. */
silw_status fallback_report(const double **by_cut, result *out, simulation *run, silw_error *error);

/* The data block $fallback: x, y and the share, at each cut that fell back, if that is wanted. */
void fallback_draw(plot *figure, const simulation *run, const view *how);

#endif
