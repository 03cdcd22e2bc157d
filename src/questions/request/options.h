/* The options that mean the same in every question that takes them. */
#ifndef SILW_QUESTIONS_REQUEST_OPTIONS_H
#define SILW_QUESTIONS_REQUEST_OPTIONS_H

#include "questions/request/arguments.h"

extern const option option_order, option_kd, option_alpha, option_ca, option_cb, option_closure,
    option_closure_order, option_family, option_bias, option_time, option_cfl, option_side,
    option_scheme, option_as_typed, option_method, option_alpha_range, option_alpha_step,
    option_cfl_range, option_tolerance, option_plot;

/* Every question takes these without listing them. */
extern const option option_format, option_output, option_threads, option_isa, option_help;

#define ALPHA_BOUNDS  .lo = SILW_MIN_ALPHA, .hi = SILW_MAX_ALPHA
#define OFFSET_BOUNDS .hi = 1, .open_hi = true
#define CFL_BOUNDS    .lo = SILW_MIN_CFL, .hi = SILW_MAX_CFL

#endif
