/* The verdict on one place of a user's matrix, with its modes and where they live. */
#ifndef SILW_ASSEMBLED_VERDICT_JUDGE_H
#define SILW_ASSEMBLED_VERDICT_JUDGE_H

#include "assembled/verdict/study.h"
#include "stability/method/findings.h"

/* Positions: that of the largest unknown, and the span of those above a tenth of it. */
typedef struct {
    int peak, first, end;
} mode_home;

typedef struct {
    silw_modes found;       /* an interior has a verdict alone */
    double gain;            /* of an interior, or of the leading mode; NaN with none */
    fourier_survey fourier; /* of an interior */
    silw_complex touch;     /* beside the zero of a marginal end or joint, or NaN */
    bool has_own_zero;      /* a constant was left out of the count: block_analyser_has_own_zero */
    mode_home homes[SILW_MAX_MODES];
} place_verdict;

typedef enum { JUDGE_COUNT, JUDGE_MODES, JUDGE_HOMES } judge_depth;

silw_status judge_place(place_verdict *out, const matrix_study *study, int place,
                        const matrix_stepping *stepping, judge_depth depth, silw_error *error);

/* The unknowns of the first `nodes` nodes of a mode of that place: see fold_position. */
silw_status judge_shape(double complex *out, int nodes, const matrix_study *study, int place,
                        const matrix_stepping *stepping, silw_complex s, silw_error *error);

/* Whether a position lies in the place or in a stretch beside it. */
bool judge_covers(const matrix_place *place, int position);

#endif
