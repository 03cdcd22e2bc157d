/* A search for ghost closures that need few derivatives from the inverse Lax-Wendroff procedure.
 *
 * It looks among all closures of an order on a number of nodes, with coefficients that are
 * polynomials in C_a on one or more pieces of [0, 1). It minimises the error constant of
 * <silw/merit.h> under a cap on transient growth, at the scheme's CFL number and below. For the
 * error on a band of waves, which is the better aim, ask the command `design` of <silw/question.h>.
 *
 * The search is local. When it finds nothing, a closure may still exist. What it does return has
 * exact coefficients, and has been found stable for every C_a at the scheme's CFL number, at half
 * of it and at 1/200 of it. Its growth is measured there, and at seven more between them. */
#ifndef SILW_DESIGN_H
#define SILW_DESIGN_H

#include <silw/pieces.h>
#include <silw/stability.h>

enum { SILW_MAX_DESIGN_DEGREE = 6 };

#define SILW_MIN_DESIGN_GROWTH 1.2
#define SILW_MAX_DESIGN_GROWTH 1e3

/* A field that is 0 takes its default. */
typedef struct {
    int order;         /* that of the stencil */
    int kd;            /* the smallest for which one is found */
    int nodes;         /* 2 order - 2, but order + 3 at least and SILW_MAX_NODES at most */
    int degree;        /* of the coefficients in C_a: 3 */
    int pieces;        /* of equal length; by default one, halved up to twice where that fails */
    unsigned seed;     /* of the starting points */
    double growth;     /* the cap: 3 */
    double time_limit; /* seconds of wall time; none */
} silw_design_request;

typedef struct {
    bool found;
    bool stopped; /* by the time limit or by cancelling: what was found is the best until then */
    /* With the defaults filled in; and if one was found, its k_d and its pieces. */
    silw_design_request request;
    double error_constant, transient_growth; /* the largest over C_a and those CFL numbers */
    silw_ghost_rows *rows;                   /* for a closure of the kind SILW_CLOSURE_EXPLICIT */
    char *file;                              /* the text of a whole scheme file */
} silw_design;

/* For an explicit stencil of u_t + u_x = 0 at the inflow; the closure of `scheme` is not used. The
 * same request gives the same closure on one machine, with any number of threads, unless the search
 * is stopped. Cancelling is no failure here. Clear `out` whatever the status. */
silw_status silw_design_search(silw_design *out, const silw_scheme *scheme,
                               const silw_design_request *request, const silw_execution *execution,
                               silw_error *error);
void silw_design_clear(silw_design *design);

#endif
