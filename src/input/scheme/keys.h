/* The sections and keys of a scheme file. A new key is one line here:
 *     ONE(T, member, spellings, kind)       or, for numbered lists,
 *     ROWS(T, member, name, first, last)
 * It becomes a member of its section's struct T, and a choice in messages. */
#ifndef SILW_INPUT_SCHEME_KEYS_H
#define SILW_INPUT_SCHEME_KEYS_H

#include <silw/halfline.h>
#include <silw/pieces.h>

#include "input/ini/document.h"
#include "scheme/equation/model.h"

/* The parameters of the equations and conditions follow these. */
#define EQUATION_KEYS(ONE, ROWS, T)                                                                \
    ONE(T, name, "name", KEY_SINGLE)                                                               \
    ONE(T, condition, "condition", KEY_SINGLE)                                                     \
    ONE(T, splitting, "splitting", KEY_SINGLE)                                                     \
    ONE(T, whole, "matrix", KEY_LIST)                                                              \
    ROWS(T, matrix, "matrix", 1, SILW_MAX_FIELDS)                                                  \
    ROWS(T, conditions, "condition", 1, SILW_MAX_FIELDS)

#define INTERIOR_KEYS(ONE, ROWS, T)                                                                \
    ONE(T, first, "first", KEY_SINGLE)                                                             \
    ONE(T, derivative, "derivative", KEY_LIST)                                                     \
    ONE(T, left, "left", KEY_LIST)                                                                 \
    ONE(T, update, "update", KEY_LIST)                                                             \
    ONE(T, family, "family", KEY_SINGLE)                                                           \
    ONE(T, order, "order", KEY_SINGLE)                                                             \
    ONE(T, bias, "bias", KEY_SINGLE)                                                               \
    ONE(T, second, "second", KEY_LIST)                                                             \
    ONE(T, digits, "digits", KEY_SINGLE)

#define TIME_KEYS(ONE, ROWS, T)                                                                    \
    ONE(T, method, "method", KEY_SINGLE)                                                           \
    ONE(T, polynomial, "polynomial", KEY_LIST)                                                     \
    ROWS(T, a, "a", 1, SILW_MAX_STAGES)                                                            \
    ONE(T, b, "b", KEY_LIST) /* also the B of the 2N form */                                       \
    ONE(T, embedded, "bhat|hatb|bstar|btilde|bembedded|b*|b^*|b^", KEY_LIST)                       \
    ONE(T, c, "c", KEY_LIST)                                                                       \
    ONE(T, low_storage, "A", KEY_LIST)                                                             \
    ROWS(T, alpha, "alpha", 1, SILW_MAX_STAGES + 1)                                                \
    ROWS(T, beta, "beta", 1, SILW_MAX_STAGES + 1)                                                  \
    ONE(T, rho, "rho|alpha", KEY_LIST)                                                             \
    ONE(T, sigma, "sigma|beta", KEY_LIST)                                                          \
    ONE(T, digits, "digits", KEY_SINGLE)

/* Rows are numbered from 0, or from 1. */
#define OUTFLOW_KEYS(ONE, ROWS, T)                                                                 \
    ROWS(T, ghost, "ghost", 1, SILW_MAX_GHOSTS)                                                    \
    ROWS(T, row, "row", 0, SILW_MAX_ROWS)                                                          \
    ROWS(T, left, "left", 0, SILW_MAX_ROWS)                                                        \
    ONE(T, nodes, "nodes", KEY_LIST)                                                               \
    ONE(T, closure, "closure", KEY_SINGLE)                                                         \
    ONE(T, order, "order", KEY_SINGLE)                                                             \
    ONE(T, digits, "digits", KEY_SINGLE)

#define BOUNDARY_KEYS(ONE, ROWS, T)                                                                \
    OUTFLOW_KEYS(ONE, ROWS, T)                                                                     \
    ONE(T, penalty, "penalty", KEY_LIST)                                                           \
    ONE(T, norm, "norm", KEY_LIST)                                                                 \
    ROWS(T, block_norm, "norm", 0, SILW_MAX_ROWS)                                                  \
    ONE(T, tau, "tau", KEY_SINGLE)                                                                 \
    ROWS(T, data, "data", 1, SILW_MAX_GHOSTS)                                                      \
    ROWS(T, differences, "differences", 1, SILW_MAX_GHOSTS)                                        \
    ONE(T, kd, "kd", KEY_SINGLE)                                                                   \
    ONE(T, alpha, "alpha", KEY_SINGLE)                                                             \
    ONE(T, ca, "ca", KEY_SINGLE)                                                                   \
    ONE(T, cfl, "cfl", KEY_SINGLE)

#define PIECE_KEYS(ONE, ROWS, T)                                                                   \
    ONE(T, from, "from", KEY_SINGLE)                                                               \
    ROWS(T, ghost, "ghost", 1, SILW_MAX_GHOSTS)                                                    \
    ROWS(T, data, "data", 1, SILW_MAX_GHOSTS)                                                      \
    ROWS(T, differences, "differences", 1, SILW_MAX_GHOSTS)

#define ONE_MEMBER(T, member, spellings, kind)    entry member;
#define ROWS_MEMBER(T, member, name, first, last) entry member[(last) - (first) + 1];

typedef struct {
    EQUATION_KEYS(ONE_MEMBER, ROWS_MEMBER, )
    entry parameters[MODEL_MAX_LISTED]; /* in the order of model_parameter_at */
} equation_keys;

typedef struct {
    INTERIOR_KEYS(ONE_MEMBER, ROWS_MEMBER, )
} interior_keys;

typedef struct {
    TIME_KEYS(ONE_MEMBER, ROWS_MEMBER, )
} time_keys;

typedef struct {
    BOUNDARY_KEYS(ONE_MEMBER, ROWS_MEMBER, )
    entry from;
} boundary_keys;

typedef struct {
    equation_keys equation;
    interior_keys interior;
    time_keys time;
    boundary_keys boundary, outflow, piece[SILW_MAX_PIECES - 1]; /* [piece2] is the first */
} scheme_keys;

/* The entries point into `file`, which is of no other use. Clear file->memory whatever the status.
 */
silw_status scheme_keys_parse(scheme_keys *out, document *file, const char *bytes, size_t size,
                              fault *why);

#endif
