/* The library's findings as words and as JSON, the same in every command. */
#ifndef SILW_STUDY_DESCRIBE_H
#define SILW_STUDY_DESCRIBE_H

#include <silw/modes.h>
#include <silw/scan.h>

#include "cli/subject.h"

/* Short text, returned by value so that it can be an argument of text_add. */
typedef struct {
    char words[128];
} phrase;

/* "C_a = 0.422", or "C_a -> 1" */
phrase describe_offset(double offset);
/* "for every C_a in [0, 1)", or "at C_a = 0.422" */
phrase describe_scope(const subject *about, silw_method which);

/* The note on what a search along alpha rests on. */
void describe_alpha_samples(result *out, const silw_search *search);
/* Six decimals, or as many more as it takes to tell it from 1. */
/* Notes the zero of the determinant that the equation has too, if any; and sets "own_zero". */
void describe_own_zero(result *out, const subject *about);

phrase describe_gain(double gain);
/* "-0.91 +- 1.52i" */
phrase describe_eigenvalue(silw_complex s);

/* Why the interior scheme is unstable, as lines of text. */
void describe_interior(text *out, const subject *about);

/* What limits the CFL number of the interior, and what would be stable: as lines of text, and as
 * one string or null. */
void describe_remedies(text *out, const subject *about);
json_t *describe_advice(const subject *about);

/* Up to which CFL numbers the interior grows by less than 1e-6 and 1e-3 a step, as
 * [{growth, cfl}, ...]. */
json_t *describe_growth_list(const subject *about);

/* [[lo, hi], ...], on the grid and refined. */
json_t *describe_grid(const silw_scan *scan, double step);
json_t *describe_edges(const silw_scan *scan);

/* Adds a line to the notes, and sets the status, if any value of the scan had no verdict. */
void describe_undecided(result *out, const silw_scan *scan, const char *name);

/* One row for each end of each interval, with the offset and the mode that decide it. */
silw_status describe_ends(result *out, const silw_scheme *scheme, const silw_search *search,
                          const silw_scan *scan, const silw_execution *execution,
                          silw_error *error);

#endif
