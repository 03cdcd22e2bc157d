/* The options that turn a subject into a question for the library. */
#ifndef SILW_QUESTIONS_REQUEST_QUERY_H
#define SILW_QUESTIONS_REQUEST_QUERY_H

#include <silw/defaults.h>

#include "questions/request/subject.h"

extern const option option_cfl_range;

/* One offset, or SILW_ALL_OFFSETS. */
double query_offset(const subject *about);

/* --method, recorded in the settings. */
silw_status query_method(silw_method *which, result *out, const arguments *args, silw_error *error);
const char *query_method_name(silw_method which);

/* --alpha-range, --alpha-step, --method and the subject's offset. */
silw_status query_alphas(silw_search *search, result *out, const subject *about,
                         const arguments *args, silw_error *error);

/* LO:HI of --alpha-range or --cfl-range, where LO may be 0. Set the defaults first. */
silw_status query_range(double *lo, double *hi, result *out, const arguments *args, silw_axis axis,
                        silw_error *error);

/* --points, as one number or as NX,NY. Set the defaults first. */
silw_status query_plane(int sides[2], result *out, const arguments *args, const option *which,
                        silw_error *error);

/* Those of silw_default_samples, as a result_array. */
double *query_samples(result *out, const char *name, silw_axis axis, double lo, double hi,
                      int count);

#endif
