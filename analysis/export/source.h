/* A closure's weights as source code. */
#ifndef SILW_EXPORT_SOURCE_H
#define SILW_EXPORT_SOURCE_H

#include <silw/weights.h>

#include "export/language.h"
#include "output/text.h"

typedef struct {
    const language *in;
    const char *prefix; /* of every name */
    const char *title;  /* one line of plain text */
} source_style;

/* Fails unless the prefix makes valid names in every language. */
silw_status source_check_prefix(const char *prefix, silw_error *error);

/* Two matrices. `rounded` holds the same weights as `exact`. */
void source_constants(text *out, const source_style *style, const silw_fractions *exact,
                      const silw_weights *rounded);

/* A function of the offset, for polynomials of positive degree. */
void source_function(text *out, const source_style *style, const silw_polynomials *polynomials);

#endif
