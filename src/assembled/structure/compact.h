/* A compact scheme's matrix Q is full, but M Q is banded for a banded M. Then M du/dt = (M Q) u is
 * the same problem, with short rows. This finds such an M, for one unknown a node. */
#ifndef SILW_ASSEMBLED_STRUCTURE_COMPACT_H
#define SILW_ASSEMBLED_STRUCTURE_COMPACT_H

#include "assembled/structure/ordering.h"

/* `out` gets M Q and M, as the two sides. They stay empty if Q is banded itself, or has no such M.
 * M has one stencil, whose symbol has a positive real part, so it is never singular. Clear both
 * whatever the status. */
silw_status compact_recover(user_matrix out[2], const user_matrix *q, silw_error *error);

#endif
