/* Boundary closures: how ghost values follow from the interior nodes and the boundary data.
 *
 * Lengths are in cells: the boundary is at 0, node j at offset + j, ghost p at offset - p.
 * Let P be the polynomial through u_0 ... u_{order-1}, and b_k the k-th derivative of u at the
 * boundary, in cells, from the inverse Lax-Wendroff procedure. Every named closure evaluates
 *     q(x) = P(x) + sum_{k < kd} h_k(x) (b_k - P^(k)(0))
 * at the ghosts, where h_k has derivatives delta_kl at 0 for l < kd. They differ in what else fixes
 * h_k. The exported weights and the solvers use this definition; the fast route of the half-line
 * method and the proofs use forms of it that are tested against it.
 *
 * That is for advection. In an equation with u_xx the data give other derivatives: see
 * <silw/model.h>. The closure of a resolved scheme knows which, through its `rows`, and is
 * valid as long as the stencil is. */
#ifndef SILW_CLOSURE_H
#define SILW_CLOSURE_H

#include <silw/status.h>
#include <silw/stencil.h>

enum { SILW_MAX_GHOSTS = SILW_MAX_REACH, SILW_MAX_NODES = SILW_MAX_ORDER + 1 };

#define SILW_MIN_ALPHA 1e-6
#define SILW_MAX_ALPHA 1e6

typedef enum {
    SILW_CLOSURE_NEW,           /* Algorithm 2: h_k vanishes at alpha, ... (order - kd) alpha */
    SILW_CLOSURE_ORIGINAL,      /* Algorithm 1: h_k = x^k / k! */
    SILW_CLOSURE_ILW,           /* kd = order: no interior node is used */
    SILW_CLOSURE_DIRICHLET,     /* order = kd = 1: every ghost takes the boundary value */
    SILW_CLOSURE_EXTRAPOLATION, /* kd = 0: no boundary data is used */
    SILW_CLOSURE_EXPLICIT,      /* ghost rows that are given */
    SILW_CLOSURE_ROWS,          /* no ghosts, but the rows of <silw/rows.h> */
} silw_closure_kind;

typedef struct silw_ghost_rows silw_ghost_rows;

/* A kind ignores the fields that it fixes or has no use for. */
typedef struct {
    silw_closure_kind kind;
    int order;                   /* 1 ... SILW_MAX_ORDER */
    int kd;                      /* 1 ... order */
    double alpha;                /* spacing of the auxiliary points */
    int ghosts;                  /* rows wanted; 0 for (order + 1) / 2, or all explicit rows */
    const silw_ghost_rows *rows; /* of the last two kinds; it may also close the outflow */
} silw_closure;

/* u_{-p} = sum_j interior[p-1][j] u_j + sum_k boundary[p-1][k] b_k */
typedef struct {
    int ghosts, nodes, derivatives;
    double interior[SILW_MAX_GHOSTS][SILW_MAX_NODES];
    double boundary[SILW_MAX_GHOSTS][SILW_MAX_ORDER];
} silw_weights;

/* "new", "original", "ilw", "dirichlet", "extrapolation", "explicit", "rows". */
const char *silw_closure_name(silw_closure_kind kind);

/* The kind with that name, in any letter case. The last two cannot be asked for by name. */
silw_status silw_closure_parse(silw_closure_kind *out, const char *name, silw_error *error);

/* Checks `closure`, and copies it with order, kd and ghosts set to what its kind implies. */
silw_status silw_closure_resolve(silw_closure *out, const silw_closure *closure, silw_error *error);

/* Whether the weights on the interior nodes, and so stability, can change with the offset. */
bool silw_closure_depends_on_offset(const silw_closure *closure);

/* The weights, computed exactly and then rounded. Fails unless 0 <= offset < 1, and for boundary
 * rows, which have no ghosts. */
silw_status silw_closure_weights(silw_weights *out, const silw_closure *closure, double offset,
                                 silw_error *error);

/* h_0(x) ... h_{kd-1}(x), computed exactly and then rounded: the closure for a ghost anywhere on a
 * normal, with a P of the caller's own. Fails for explicit rows. */
silw_status silw_closure_correction(double out[SILW_MAX_ORDER], const silw_closure *closure,
                                    double x, silw_error *error);

#endif
