/* From an implicit Butcher tableau, as typed, to the z(mu) = N(mu) / D(mu) that was meant. */
#ifndef SILW_INPUT_SCHEME_IMPLICIT_H
#define SILW_INPUT_SCHEME_IMPLICIT_H

#include "input/scheme/tableau.h"

/* Sets the integrator of the reading. */
silw_status implicit_settle(silw_reading *reading, const typed_tableau *typed, fault *why);

#endif
