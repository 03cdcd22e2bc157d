/* The paper's stability tables, set beside computed rows. Nothing is computed from them. */
#ifndef SILW_STUDY_COMPARE_H
#define SILW_STUDY_COMPARE_H

#include <silw/closure.h>

#include "output/result.h"

/* Adds the published columns and `differs` to the rows of `silw table`, and a line to its notes. */
void compare_table(result *out, silw_closure_kind kind);

#endif
