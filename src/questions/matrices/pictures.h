/* Figures of a matrix. Each also leaves its data in named arrays of the result, for Python. */
#ifndef SILW_QUESTIONS_MATRICES_PICTURES_H
#define SILW_QUESTIONS_MATRICES_PICTURES_H

#include "questions/matrices/findings.h"

/* The entries, with the stretches and the verdict of each place marked. */
silw_status picture_matrix(result *out, const matrix_operand *about, const matrix_findings *found,
                           silw_error *error);

/* The plain eigenvalues, the Fourier modes and the modes of the places, over the stability region.
 * `found` is NULL for a matrix with no structure. */
silw_status picture_spectrum(result *out, const matrix_operand *about, const own_spectrum *own,
                             const matrix_findings *found, silw_error *error);

#endif
