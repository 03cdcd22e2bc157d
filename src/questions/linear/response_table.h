/* Responses to waves as rows, sentences and the curves of plots/response.gp. */
#ifndef SILW_QUESTIONS_LINEAR_RESPONSE_TABLE_H
#define SILW_QUESTIONS_LINEAR_RESPONSE_TABLE_H

#include "questions/request/arguments.h"
#include "questions/result/result.h"
#include "stability/response/response.h"

typedef struct {
    result *out;
    response *waves; /* for the caller to fill before it adds each curve */
    int count, curves;
    /* What any curve so far has: */
    bool has[RESPONSE_FIGURES], has_exact_reflection, samples_offsets;
    double longest_lost; /* points of the longest wave that an interior does not carry, or 0 */
} response_table;

typedef struct {
    const char *name;
    const char *file; /* or NULL */
    const char *verdict;
    double alpha;  /* or NaN */
    bool is_alpha; /* the name is just that alpha */
    bool is_stable, samples_offsets;
} response_curve;

extern const option option_wavelengths;

/* Reads that option. The figure has been begun. */
silw_status response_table_begin(response_table *self, result *out, const arguments *args,
                                 silw_error *error);
void response_table_add(response_table *self, const response_curve *curve);
void response_table_end(response_table *self);

#endif
