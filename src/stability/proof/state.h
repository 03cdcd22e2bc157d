/* One proof under way: what its parts share, and what each part does. */
#ifndef SILW_STABILITY_PROOF_STATE_H
#define SILW_STABILITY_PROOF_STATE_H

#include <complex.h>

#include <silw/proof.h>

#include "stability/proof/contour/arcs.h"
#include "stability/proof/enclosure/family.h"
#include "stability/proof/enclosure/series.h"

#define PROOF_OUT_OF_TIME "the time limit was reached"

typedef struct {
    const resolved_scheme *scheme;
    const proof_symbol *symbol;
    const proof_contour *contour;
    bool is_semidiscrete; /* the contour is that of a half disc */
    double least_cfl;     /* a witness may be at any CFL number from the scheme's down to this */
    slong max_bits;
    double deadline; /* on the clock of omp_get_wtime */
    const silw_execution *execution;

    proof_region region;
    proof_family family;
    int last_arc; /* the first arc with a witness, if one has; shared between threads */
} proof_state;

/* A result, and the CFL number of its witness. */
typedef struct {
    silw_proof proof;
    double cfl;
} proof_result;

/* Undecided, and with no witness. */
proof_result proof_blank(void);

/* Whether time is up, the run is cancelled, or an earlier arc has made this one needless. */
bool proof_state_is_over(const proof_state *state, int arc);

/* The next precision to try after `bits`, or 0 at the limit. */
slong proof_state_more_bits(const proof_state *state, slong bits);

double complex proof_midpoint(const acb_t x);

typedef struct {
    proof_series series; /* in t, the offset and 1 / alpha */
    mag_t tolerance;     /* what one step may add to its error */
    slong bits;          /* the most that were needed */
    bool too_large;      /* the series would not fit in memory */
} proof_arc_series;

/* arc_series.c: encloses the determinant over an arc and the region, to about `accuracy` bits of
 * its least value at the centre. False if time, precision or room runs out. Clear it either way. */
bool proof_arc_series_init(proof_arc_series *out, const proof_state *state, int arc,
                           slong accuracy);
void proof_arc_series_clear(proof_arc_series *enclosure);

/* boxes.c: SILW_STABLE here says that the determinant has no zero on the arc, anywhere in the
 * region. `turn` is then the change of its argument along the arc, at offset_lo and alpha_hi. */
proof_result proof_cover_arc(arb_t turn, const proof_state *state, int arc);

typedef struct {
    double start, share; /* of the progress bar */
} proof_stage;

/* zero_count.c: SILW_STABLE here says that the determinant has no zero on or beyond the state's
 * contour. The boxes and bits that `out` has counted so far are kept. */
void proof_cover_region(proof_result *out, proof_state *state, proof_region region,
                        proof_stage bar);

/* witness.c: looks for an unstable eigenvalue near a guess, at one offset and alpha, and on success
 * fills in the outcome and the witness. `is_sharp` says that the guess has a double's digits. */
bool proof_witness_near(proof_result *out, const proof_state *state, double offset, double alpha,
                        double complex guess, bool is_sharp);

/* witness_guesses.c: the same search, with guesses from three sources.
 *   around:   short decimals near an offset and alpha, within the state's region;
 *   by_modes: the modes that the half-line method finds at one alpha, at its worst offset;
 *   by_edge:  the centres of all arcs. */
bool proof_witness_around(proof_result *out, const proof_state *state, double offset, double alpha,
                          double complex guess);
bool proof_witness_by_modes(proof_result *out, const proof_state *state, double alpha);
bool proof_witness_by_edge(proof_result *out, const proof_state *state, double offset,
                           double alpha);

#endif
