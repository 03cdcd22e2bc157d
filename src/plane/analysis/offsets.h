/* The offsets between those of a sample at which a case is likeliest to fail. A fit changes its
 * nodes at some offsets, so a closure is only piecewise smooth in C_a, and the worst offset is
 * often the end of a piece. */
#ifndef SILW_PLANE_ANALYSIS_OFFSETS_H
#define SILW_PLANE_ANALYSIS_OFFSETS_H

#include "plane/analysis/sample.h"

/* In levels: a jump of the weights is bracketed to 1 / JUMP_PARTS. */
enum { JUMP_PARTS = 1024 };

typedef struct {
    int count;
    double values[JUMP_PARTS + 16];
} offset_list;

/* On both sides of `offset`, at 1/2, 1/4, ... 1/16 of `spacing`, and at 3/4 of it. */
void offsets_round(offset_list *out, double offset, double spacing);

/* Both sides of each jump of the weights, and 0.99, 0.999 and 0.9999. The jumps are read from the
 * scheme's rows, so they are those of any fit. One that is small beside the smooth change between
 * two offsets of the sample, and that leaves the same nodes in use, can be missed. `setting` is
 * resolved, and the offset of `place` is not read. */
silw_status offsets_at_jumps(offset_list *out, const plane_setting *setting,
                             const plane_place *place, const silw_execution *execution,
                             silw_error *error);

#endif
