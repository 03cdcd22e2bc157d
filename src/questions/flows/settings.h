/* What a run of a flow depends on, from the options or from a checkpoint. */
#ifndef SILW_QUESTIONS_FLOWS_SETTINGS_H
#define SILW_QUESTIONS_FLOWS_SETTINGS_H

#include <silw/cases.h>

#include "flow/boundary/tangential.h"
#include "questions/flows/rows_file.h"
#include "scheme/closure/closure.h"

typedef struct {
    const silw_case_info *info;
    silw_case_info *file; /* `info`, if these settings read it from a problem file */
    silw_case_options options;
    silw_case_parameters parameters;
    silw_flow_method method; /* resolved */
    tangential_source tangential;
    rows_file rows;
} flow_settings;

extern const option option_problem, option_flow_order, option_flow_kd, option_flow_alpha,
    option_flow_closure, option_flow_cfl, option_step_power, option_variant, option_flow_ca,
    option_flow_cb, option_shift, option_aspect, option_gamma, option_angle, option_flow_mach,
    option_flow_end, option_reference, option_tangential;

#define FLOW_OPTIONS                                                                               \
    &option_problem, &option_flow_order, &option_flow_kd, &option_flow_alpha,                      \
        &option_flow_closure, &option_flow_cfl, &option_variant, &option_flow_ca, &option_flow_cb, \
        &option_shift, &option_aspect, &option_gamma, &option_angle, &option_flow_mach,            \
        &option_flow_end, &option_flow_scheme, &option_tangential

/* For the --help of a command. */
#define FLOW_CASES_HELP                                                                            \
    "Cases on a line: advection, burgers, density-wave, isentropic, blast. In the\n"               \
    "plane: disk, vortex, isentropic-square, isentropic-disk, cylinder, double-mach,\n"            \
    "box, channel, supersonic-vortex."

enum { LEAST_N = 2, MOST_N = SILW_MAX_FLOW_NODES };

/* Reads the case and FLOW_OPTIONS, but not -n. What is not given comes from `saved`,
 * or from the paper when that is NULL. */
silw_status settings_read(flow_settings *out, result *notices, const arguments *args,
                          const flow_settings *saved, silw_error *error);

/* For the settings that were read, whatever the status, once no copy of them is in use. */
void settings_clear(flow_settings *self);

/* A new object, with the keys that apply to the case; and back, false on one that lacks any. */
json_t *settings_to_json(const flow_settings *self);
bool settings_from_json(flow_settings *out, json_t *object);

/* Records them in the settings of `out`, and adds two lines to its summary. */
void settings_describe(result *out, const flow_settings *self);

/* Reads a rising list of sizes. */
silw_status read_sizes(int out[MAX_LIST], int *count, const arguments *args, const option *which,
                       silw_error *error);

static inline bool settings_is_euler(const flow_settings *self)
{
    return self->options.gamma > 0;
}

#endif
