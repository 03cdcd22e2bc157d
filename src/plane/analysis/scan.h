/* The stable alpha, the stable CFL numbers and the least k_d of half-planes.
 *
 * A scan starts from values about 10% apart, and bisects an end on the case that fails. Each end
 * is stable on the whole sample, at every phase, and the next value is not. Between the ends an
 * interval is only sampled: every sixth of the first values is tried on the whole sample, at the
 * first phases of phases.h. An interval that is narrower than 10% can be missed.
 *
 * The sampled offsets alone put an end too far out. So a scan can also try the offsets of
 * side_study_refine, at each normal and flow angle that fails within 10% past an end. The end then
 * moves until those pass. */
#ifndef SILW_PLANE_ANALYSIS_SCAN_H
#define SILW_PLANE_ANALYSIS_SCAN_H

#include "plane/analysis/finding.h"
#include "plane/analysis/sample.h"

enum { PLANE_MAX_INTERVALS = 8 };

typedef enum { PLANE_ALPHA, PLANE_CFL } plane_parameter;

/* The multiples of `step` from `lo` to `hi`. A field that is 0 takes its default. */
typedef struct {
    plane_parameter parameter;
    double lo, hi; /* alpha: 0.1 and 10. CFL: 0.05 and 4 */
    double step;   /* 0.01 */
    bool refines_offsets;
} plane_range;

typedef struct {
    double value;       /* the last stable one */
    bool is_open;       /* it is the end of the range, and nothing decides it */
    plane_finding next; /* of the value one step outside: the place that decides this end */
} plane_end;

typedef struct {
    plane_range range; /* with its defaults */
    int count;
    struct {
        plane_end lo, hi;
    } intervals[PLANE_MAX_INTERVALS];
    /* With no interval: of a value that failed at the latest normal that any value reached. */
    plane_finding obstacle;
    int values;          /* that were found stable on the whole sample */
    int undecided;       /* values that had no verdict, and count as not stable */
    plane_record record; /* of the ends */
} plane_scan;

/* One scan for each of `count` settings, whose own value of the parameter is not read. Settings
 * that differ only in their closures share the analysers, so ask for them together. */
silw_status plane_scan_many(plane_scan *out, const plane_setting *settings, int count,
                            const plane_sample *sample, const plane_range *range,
                            const silw_execution *execution, silw_error *error);

typedef struct {
    int kd;          /* the least that has a stable alpha; 0 if none that the closure allows has */
    bool is_certain; /* no value was undecided, at this k_d or a smaller one */
    plane_scan scan; /* of that k_d, or of the last that was tried */
    plane_finding obstacle; /* of the k_d before it; stable if there is none */
} plane_table_row;

/* The same for the least k_d; the settings' own is not read. A closure without alpha gets the whole
 * range or nothing. */
silw_status plane_table(plane_table_row *out, const plane_setting *settings, int count,
                        const plane_sample *sample, const plane_range *alphas,
                        const silw_execution *execution, silw_error *error);

#endif
