/* The figures of merit, as words, JSON and pictures. */
#ifndef SILW_QUESTIONS_LINEAR_MERIT_H
#define SILW_QUESTIONS_LINEAR_MERIT_H

#include <silw/merit.h>
#include <silw/scan.h>

#include "questions/request/subject.h"

extern const option option_merit;

/* The three figures, in the JSON and the notes. With `draws` the figure is |z^n| against n at the
 * offset of the largest growth, and with `as_rows` so is the table. */
silw_status merit_report(result *out, const subject *about, bool draws, bool as_rows,
                         const silw_execution *execution, silw_error *error);

/* The recommended alpha of a scan, and the error constant along its intervals; with `in_full` the
 * other figures too, which then replace the table. */
silw_status merit_of_scan(result *out, const subject *about, const silw_scan *scan, double step,
                          bool in_full, const silw_execution *execution, silw_error *error);

/* The data of the figure "powers", and `as_rows` the table too. */
void merit_show_powers(result *out, const silw_powers *powers, const char *where, double kreiss,
                       bool as_rows);

#endif
