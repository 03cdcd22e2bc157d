/* What the scans of half-planes share with their table. */
#ifndef SILW_QUESTIONS_PLANES_SCAN_H
#define SILW_QUESTIONS_PLANES_SCAN_H

#include "plane/analysis/scan.h"
#include "questions/planes/halfplane.h"

/* Reads --alpha-range and --alpha-step, and records them. */
plane_range halfplane_alphas(result *out, const arguments *args);

/* Fails for a boundary at which nothing enters, and so has no closure to choose. */
silw_status halfplane_require_closure(const halfplane *about, silw_error *error);

#endif
