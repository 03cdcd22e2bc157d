/* From the decaying solutions at one s to those at the next.
 *
 * Kato's equation V' = P' V, with P the projector on them, carries a basis that is analytic in s.
 * A determinant needs only the phase by which that basis differs from the one in use. Over a short
 * step from a to b it changes by half of arg det (W_b* V_a) - arg det (W_a* V_b), but for a term of
 * third order. Round the whole edge those changes sum to whole turns, which checks them. */
#ifndef SILW_HALFLINE_BLOCKS_TRANSPORT_H
#define SILW_HALFLINE_BLOCKS_TRANSPORT_H

#include "halfline/blocks/decaying.h"

/* det (a* b), for two matrices by columns. */
double complex transport_overlap(const double complex *a, const double complex *b, int rows,
                                 int columns);

/* Whether no root moves so far that it could be taken for one of the other kind, or that a
 * polynomial of this degree in the inner roots could hide a feature between the two points. */
bool transport_is_short(const decaying *a, const decaying *b, const balanced_interior *interior,
                        int degree);

/* The change of that phase, in radians; NaN if the step is too long to tell. */
double transport_drift(const decaying *a, const decaying *b, const balanced_interior *interior);

#endif
