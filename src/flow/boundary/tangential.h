/* Where the inverse Lax-Wendroff procedure gets derivatives along the boundary. */
#ifndef SILW_FLOW_BOUNDARY_TANGENTIAL_H
#define SILW_FLOW_BOUNDARY_TANGENTIAL_H

typedef enum {
    TANGENTIAL_FIT,  /* from the polynomial P, as in arXiv:2402.10152 */
    TANGENTIAL_DATA, /* from the boundary data in the waves that enter, and from P in the others */
} tangential_source;

/* The flow solver's default. With the fit, oblique inflow grows whatever alpha is. */
#define TANGENTIAL_USUAL TANGENTIAL_DATA

/* The words of the option, in that order. */
#define TANGENTIAL_NAMES "fit", "data"

static inline const char *tangential_name(tangential_source source)
{
    return (const char *const[]){TANGENTIAL_NAMES}[source];
}

#endif
