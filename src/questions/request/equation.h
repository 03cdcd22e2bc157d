/* The options of equations and their conditions, and what the questions ask about an equation.
 * No other file names these options, or tests which equation it has. */
#ifndef SILW_QUESTIONS_REQUEST_EQUATION_H
#define SILW_QUESTIONS_REQUEST_EQUATION_H

#include <silw/model.h>

#include "questions/request/arguments.h"
#include "questions/result/result.h"

/* A group: a question that lists it takes all its members. */
extern const option equation_options;

/* The name of the option that is sampled when it has no value. */
extern const char equation_sampled_option[];

/* `out` points into `numbers`. */
silw_status equation_read(silw_model_choices *out, double numbers[MAX_OPTIONS],
                          const arguments *args, silw_error *error);

/* Adds it to the settings, unless it is the paper's. */
void equation_record(result *out, const silw_model *equation);

typedef struct {
    /* It goes unnamed, has published tables and figures of merit, and its Q is in 1 / dx. */
    bool is_papers;
    bool has_waves; /* the unknowns of a node are the waves of a system */
} equation_traits;

equation_traits equation_traits_of(silw_model_kind kind);

#endif
