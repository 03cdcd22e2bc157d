/* The cross-checks and the proofs of a row of the table, as words and as JSON. */
#ifndef SILW_QUESTIONS_LINEAR_EVIDENCE_H
#define SILW_QUESTIONS_LINEAR_EVIDENCE_H

#include <silw/table.h>

#include "questions/result/result.h"

/* A line for each verdict that is not confirmed. `first` is the method of the search. */
void evidence_doubts(text *out, const silw_confirmation *confirmation, int order,
                     silw_method first);

/* Sets `proved`, a phrase, and `proofs`, every attempt with its outcome, in the row. A proof that
 * contradicts the row is told in the notes and the status. */
void evidence_proofs(json_t *row, result *out, const silw_certificate *certificate,
                     const silw_closure *closure);

#endif
