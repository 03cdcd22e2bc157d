/* What equations, conditions and closures have in common. Each kind is one file with one const
 * descriptor, and one line in a table: equation/tables.c, or closure/table.c. */
#ifndef SILW_SCHEME_KIND_H
#define SILW_SCHEME_KIND_H

#include <stdbool.h>

/* An analysis lists what it needs, and covers a scheme only if its equation, its condition and its
 * closure all offer that. A kind that offers nothing still gets verdicts, from the general
 * determinant. */
enum {
    /* The ghosts are extrapolated, plus k_d corrections that fast/factors.h can form. Without this
     * the general route is taken. */
    OFFERS_LOW_RANK = 1,
    /* There is one unknown, and the data are u and pure derivatives of u. So alpha only stretches
     * the corrections, and the determinant has no zero to excuse. Proofs need it. */
    OFFERS_PURE_DATA = 2,
    /* The problem is u_t + u_x = 0, with u given at the inflow. Designs, curves of merit,
     * one-step schemes and closures for the outflow need it, of the equation and the condition. */
    OFFERS_UNIT_SPEED = 4,
    /* Of a closure alone: the flow solver can build it along the normal of a boundary. */
    OFFERS_FLOWS = 8,
};

/* A number that an equation or a condition takes. */
typedef struct {
    const char *name;        /* of its option, and of its key in [equation] */
    const char *placeholder; /* "X", as in --peclet X */
    const char *help;
    const char *noun;     /* "Peclet number", for messages */
    const char *in_title; /* " at Pe = ", which the value follows */
    const char *advice;   /* ends the refusal of a value out of bounds */
    double lo, hi, usual;
    bool can_be_sampled; /* it may also be SILW_ALL_PECLETS or SILW_ALL_PECLETS_AT_LIMIT */
} kind_parameter;

enum { KIND_MAX_PARAMETERS = 2 };

#endif
