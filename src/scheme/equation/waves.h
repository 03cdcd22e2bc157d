/* A hyperbolic system in its characteristic variables w, where each wave is an advection equation.
 *
 * A wave that stands still is not coupled to the others by any condition that is accepted, so only
 * the moving ones are kept: the incoming first. Irrational numbers are held to 36 decimals. */
#ifndef SILW_SCHEME_EQUATION_WAVES_H
#define SILW_SCHEME_EQUATION_WAVES_H

#include "base/rational/exact.h"

/* Of each matrix only the moving waves' corner is used. */
typedef struct {
    int incoming;
    bool is_own;           /* the system's conditions hold here; else each incoming wave is given */
    fmpq_mat_t reflection; /* R: an incoming w_i is sum_o R_io w_o, plus the data */
    /* Columns in w. The first `incoming` are what injection overwrites: each changes the data of
     * one incoming wave by 1. The others are the outgoing waves with their reflections. */
    fmpq_mat_t basis;
} wave_end;

/* By silw_side, x = 0 and the far end of an interval; and a far end that reflects nothing. */
enum { WAVE_OPEN_END = 2, WAVE_ENDS };

typedef struct {
    int moving, standing;
    fmpq_mat_t speeds; /* one row, over the fastest */
    wave_end ends[WAVE_ENDS];
} wave_system;

/* Clear it whatever the status. */
silw_status waves_init(wave_system *out, const fmpq_mat_t matrix, const fmpq_mat_t conditions,
                       silw_error *error);
void waves_clear(wave_system *self);

static inline bool waves_enters(const wave_system *self, int wave, int side)
{
    return fmpq_sgn(fmpq_mat_entry(self->speeds, 0, wave)) == (side ? -1 : 1);
}

#endif
