/* The exact solutions of <silw/linear.h>, as the waves of evolution.h. */
#ifndef SILW_TIMESTEP_EXACT_H
#define SILW_TIMESTEP_EXACT_H

#include "scheme/scheme.h"
#include "timestep/evolution.h"

typedef struct {
    int count;
    wave waves[MAX_WAVES];
    long double time_unit; /* the time in which s is counted */
} exact_solution;

/* On an interval of length 2, which has that many cells. */
void exact_solution_init(exact_solution *out, const resolved_scheme *scheme, long double cells);

/* At that many cells from the scheme's boundary, and time units from 0. */
long double exact_solution_at(const exact_solution *self, int field, long double x, long double t);

#endif
