/* A design as the text of a scheme file. */
#ifndef SILW_DESIGN_WRITE_H
#define SILW_DESIGN_WRITE_H

#include <silw/design.h>

#include "base/rational/poly_matrix.h"
#include "scheme/scheme.h"

typedef struct {
    double start;
    const poly_matrix *coefficients; /* of scheme/closure/fitted.h */
} written_piece;

/* `made` gives the order, k_d and the number of pieces. NULL when memory runs out. */
char *write_design(const resolved_scheme *scheme, const silw_design_request *made,
                   const written_piece *pieces);

#endif
