/* The exact data behind silw_ghost_rows: rows of ghost values, or of derivatives. */
#ifndef SILW_SCHEME_CLOSURE_GIVEN_ROWS_H
#define SILW_SCHEME_CLOSURE_GIVEN_ROWS_H

#include <silw/pieces.h>
#include <silw/rows.h>

#include "base/rational/poly_matrix.h"
#include "scheme/equation/boundary_data.h"

struct silw_ghost_rows {
    bool are_derivatives;
    poly_matrix weights; /* of ghosts, row p - 1 gives u_{-p}; empty if there is only an outflow */
    poly_matrix left;    /* of derivatives: the shape of the weights */
    poly_matrix penalty; /* of derivatives: one row; empty to inject */
    /* Of derivatives: node j lies at j + shifts[j], which is j from node `uneven` on. */
    double shifts[SILW_MAX_ROW_LENGTH];
    int uneven;

    /* Entries that are quotients in C_a are held as polynomials; see scheme/closure/poles.h. */
    poly_matrix denominators; /* of each row as typed; both sides of a row of derivatives have been
                                 multiplied by it. One column, or empty */
    fmpq_poly_t divisor;      /* the weights of ghosts, or the penalty, are numerators over this */

    silw_rows_purpose design; /* their order, k_d and CFL number, where these are known */
    int minor_degree;      /* no minor of the weights has a higher one; 0 where that is not known */
    double until;          /* see scheme/closure/pieces.h */
    silw_ghost_rows *next; /* owned; it has the same shape */

    bool is_for_outflow; /* given for that side, and not mirrored */
    bool has_outflow;
    silw_closure outflow;
    silw_ghost_rows *outflow_rows; /* owned; outflow.rows points here */

    const boundary_data *data; /* NULL, but in the handles of silw_scheme_resolve */
};

/* Where polynomial rows are measured when no offset is given: not one at which they would be exact
 * by symmetry. */
#define ROWS_TYPICAL_OFFSET 0.3

/* Rows of zeros, with 1 on the diagonal of a left side. NULL when memory runs out. */
silw_ghost_rows *rows_allocate(bool are_derivatives, int count, int length, int penalties);

/* Gives each of `count` rows the denominator 1. */
void rows_start_denominators(silw_ghost_rows *rows, int count);

bool rows_depend_on_offset(const silw_ghost_rows *rows);

/* Whether a piece of ghost rows, or a penalty, has a denominator in C_a. */
bool rows_have_divisor(const silw_ghost_rows *rows);

/* Fails when there are no rows, or more than the limit of their kind. */
silw_status rows_check_count(bool are_derivatives, int count, silw_error *error);

/* Sets the order and k_d in `design` of every piece, from the longest run of powers of x that they
 * reproduce exactly at every offset. Rows that do not depend on the offset hold at one offset only,
 * and are left alone. */
void rows_find_order(silw_ghost_rows *rows);

#endif
