/* Proofs for a row of the table. */
#ifndef SILW_STUDY_CERTIFY_H
#define SILW_STUDY_CERTIFY_H

#include <silw/scan.h>

#include "output/result.h"

/* Sets `proved`, a phrase, and `proofs`, every attempt with its outcome, in the row. Each attempt
 * may take `seconds`. A proof that contradicts the row is told in the notes and the status. */
silw_status certify_minimum(json_t *row, result *out, const silw_scheme *scheme,
                            const silw_search *search, const silw_minimum *found, double seconds,
                            const silw_execution *execution, silw_error *error);

#endif
