/* Explicit Butcher tableaux whose entries may have been rounded. */
#ifndef SILW_SCHEME_ROUNDING_BUTCHER_H
#define SILW_SCHEME_ROUNDING_BUTCHER_H

#include "scheme/scheme.h"

enum { MAX_BUTCHER_ENTRIES = SILW_MAX_STAGES * (SILW_MAX_STAGES + 1) / 2 };

/* Row i, from 0, has i entries. Rows 0 to stages - 1 are those of A, and row `stages` is b. */
typedef struct {
    int stages;
    fmpq *entries;
    double allowances[MAX_BUTCHER_ENTRIES]; /* as in rounding.h */
} butcher;

static inline int butcher_index(int row, int column)
{
    return row * (row - 1) / 2 + column;
}

/* All zeros, for 1 to SILW_MAX_STAGES stages. */
void butcher_init(butcher *method, int stages);
void butcher_clear(butcher *method);

/* Initialises `out`, unless it fails, as a method of silw_integrator_create. */
silw_status butcher_built_in(butcher *out, const char *name, silw_error *error);

/* The stages + 1 coefficients of z(mu), from the entries as they are. */
void butcher_polynomial(fmpq *out, const butcher *method);

/* 1 / k! */
void taylor_term(fmpq_t out, int k);

/* The highest linear order that the allowances admit. */
int butcher_reach(const butcher *method);

/* The method of that order. Fails if it is 0. */
silw_status butcher_integrator(silw_integrator **out, const butcher *method, silw_error *error);

#endif
