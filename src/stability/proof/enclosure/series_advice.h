/* A look at a series in floating point. It steers the search, and no verdict rests on it. */
#ifndef SILW_STABILITY_PROOF_ENCLOSURE_SERIES_ADVICE_H
#define SILW_STABILITY_PROOF_ENCLOSURE_SERIES_ADVICE_H

#include <complex.h>

#include "stability/proof/enclosure/series.h"

enum { PROOF_CORNERS = 4 };

typedef struct {
    bool clear; /* the values seem to lie in the half-plane that `direction` points into */
    double complex direction;
    bool blurred; /* the error is as large as the variation, so halving cannot help */
    int axis;     /* the best one to halve */
    /* At corner 2 (x_1 > 0) + (x_2 > 0): a zero near the arc on its unstable side, as a complex t,
     * or else 0. */
    double complex zero[PROOF_CORNERS];
} proof_advice;

proof_advice proof_advise(const proof_series *series);

#endif
