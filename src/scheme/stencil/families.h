/* The families of stencils, by the names that options and scheme files give them. */
#ifndef SILW_SCHEME_STENCIL_FAMILIES_H
#define SILW_SCHEME_STENCIL_FAMILIES_H

#include <silw/stencil.h>

typedef struct {
    const char *name;
    silw_family family;
    int order, bias; /* of a family with one member; else 0 and SILW_DEFAULT_BIAS */
} named_family;

enum { NAMED_FAMILIES = 6 };
extern const named_family named_families[NAMED_FAMILIES]; /* the default is the first */

/* Letter case and punctuation do not matter. A failure leaves `out` alone. */
silw_status family_find(const named_family **out, const char *name, silw_error *error);

#endif
