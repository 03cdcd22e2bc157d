/* Discs of s on which the inner roots stay apart from the others, so that their polynomial is
 * analytic. Each function finds r rising radii: on all of the disc, the roots that continue the
 * inner ones can be put in an order with |kappa_i| < circles[i]. It returns false if it cannot. */
#ifndef SILW_STABILITY_PROOF_CONTOUR_SEPARATION_H
#define SILW_STABILITY_PROOF_CONTOUR_SEPARATION_H

#include "stability/proof/contour/inner_roots.h"

bool proof_separate_roots(mag_ptr circles, const proof_symbol *symbol, const acb_t s,
                          const mag_t reach, slong bits);

/* About s = 0, for a symbol that branches there. The two roots that meet at 1 meet nowhere else on
 * the disc, so the polynomial is analytic in sqrt(s). */
bool proof_separate_roots_at_branch(mag_ptr circles, const proof_symbol *symbol, const mag_t reach);

#endif
