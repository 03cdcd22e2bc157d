/* The interior of a scheme at one real frequency omega, in Arb's balls.
 *
 * One field is the source: it carries a wave of amplitude 1, towards the boundary or away from it.
 * The differential equation may reflect that wave into other fields. Each of these waves is
 * exp(i omega t + slope x) in the equation, and exp(i omega t) kappa^x in the interior scheme. */
#ifndef SILW_STABILITY_RESPONSE_HARMONIC_H
#define SILW_STABILITY_RESPONSE_HARMONIC_H

#include "base/balls.h"
#include "halfline/halfline.h"

typedef struct {
    /* Monic, with the roots that decay or travel inward: sum_k inner_k u_{j+k} = 0. */
    acb_poly_t inner;
    /* The amplitude is that at the boundary. The others are set only if it is not 0. */
    acb_t amplitude, slope, log_kappa;
    acb_t drift; /* the relative error of kappa^x, after one wavelength of travel */
} harmonic_field;

typedef struct {
    int fields, source;
    slong bits;
    acb_t s; /* i omega; for a one-step scheme (z - 1) / CFL, with z = exp(i omega CFL) */
    harmonic_field field[SILW_MAX_FIELDS];
} harmonic;

/* How many fields can be a source, and whether the wave of one travels away from the boundary. */
int harmonic_sources(const resolved_scheme *scheme);
bool harmonic_enters(const resolved_scheme *scheme, int field);

/* The shortest of the waves has `points` cells a wavelength. Returns false if the roots cannot be
 * found. Clear `out` whatever the result. */
bool harmonic_init(harmonic *out, const resolved_scheme *scheme, const halfline_interior *interior,
                   int source, double points, slong bits);
void harmonic_clear(harmonic *self);

/* amplitude kappa^x of one field, at x cells from the boundary. */
void harmonic_at(acb_t out, const harmonic *self, int field, const arb_t x);

/* The largest |drift|. */
double harmonic_drift(const harmonic *self);

/* The coefficients of `inner` but for the leading 1, rounded. Returns how many there are. */
int harmonic_recurrence(wide out[SILW_MAX_REACH], const harmonic *self, int field);

#endif
