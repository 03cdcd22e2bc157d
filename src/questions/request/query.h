/* The values of options, recorded in the settings of the result as they are read. */
#ifndef SILW_QUESTIONS_REQUEST_QUERY_H
#define SILW_QUESTIONS_REQUEST_QUERY_H

#include <silw/defaults.h>

#include "questions/request/subject.h"

/* One offset, or SILW_ALL_OFFSETS. */
double query_offset(const subject *about);

/* As given_number. A range starts with its defaults in `lo` and `hi`. */
double query_number(result *out, const arguments *args, const option *which, double otherwise);
void query_range(double *lo, double *hi, result *out, const arguments *args, const option *which);
silw_method query_method(result *out, const arguments *args);

/* `usual`, with the range of its axis, the step and the method that were given. */
silw_search query_search(silw_search usual, const option *step, result *out, const arguments *args);

/* --points, as one number or as NX,NY. Set the defaults first. */
silw_status query_plane(int sides[2], result *out, const arguments *args, const option *which,
                        silw_error *error);

/* Those of silw_default_samples, as a result_array. */
double *query_samples(result *out, const char *name, silw_axis axis, double lo, double hi,
                      int count);

#endif
