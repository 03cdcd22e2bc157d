#ifndef SILW_STABILITY_PECLETS_H
#define SILW_STABILITY_PECLETS_H

#include "stability/analyser/analyser.h"

/* The method of an analyser with SILW_ALL_PECLETS, whose members use `each`. It finds no modes. */
const method *peclets_method(const method *each);

/* For an analyser that has members. `weakest` is the first with that verdict; NULL if stable. */
silw_verdict peclets_decide(const analyser **weakest, const analyser *self, const placement *at,
                            offset_plan plan);

#endif
