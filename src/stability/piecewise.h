/* The verdict over every offset, for ghost rows in pieces. */
#ifndef SILW_STABILITY_PIECEWISE_H
#define SILW_STABILITY_PIECEWISE_H

#include "stability/analyser/analyser.h"

/* By the analyser's method, with the closure in place of its own. */
silw_verdict piecewise_decide(const analyser *self, const silw_closure *closure);

#endif
