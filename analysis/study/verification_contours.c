#include "study/verification.h"

#include <math.h>
#include <stdlib.h>

#include "study/draw.h"
#include "study/query.h"
#include "study/trial.h"

enum { PAPER_NODES = 49, MAX_RUNS = 40000 }; /* with C_a + C_b = 1, the paper's dx = 1/25 */

static void record(result *out, const subject *about, const silw_sine_run *runs, const int sides[2])
{
    static const column columns[] = {{"alpha", "alpha", "$\\alpha$", CELL_GENERAL, 0},
                                     {"ca", "C_a", "$C_a$", CELL_GENERAL, 0},
                                     {"error_linf", "error", NULL, CELL_SCIENTIFIC, 2}};
    const int count = sides[0] * sides[1];
    int large = 0;
    double least = INFINITY;
    draw_begin(&out->figure, "error_contours", about);
    plot_number(&out->figure, "end_time", runs->time);
    plot_number(&out->figure, "nodes", runs->n);
    plot_begin(&out->figure, "error");
    for (const silw_sine_run *run = runs; run < runs + count; run++) {
        const double alpha = run->scheme.closure.alpha;
        result_add_row(out, json_pack("{sf sf so}", "alpha", alpha, "ca", run->offset, "error_linf",
                                      value_number(run->error_linf)));
        PLOT_ROW(&out->figure, alpha, run->offset,
                 log10(fmin(fmax(run->error_linf, 1e-20), 1e100)));
        large += run->error_linf > 1;
        least = fmin(least, run->error_linf);
    }
    plot_end(&out->figure);
    result_add_columns(out, columns, COUNT(columns));
    result_set(out, "rows", json_incref(out->rows));
    out->rows_in_csv = true;
    text_add(
        &out->summary,
        "%s\nThe sine problem at N = %d, t = %g: the smallest error is %.2e, and %d of %d runs "
        "end with an error above 1.\n",
        about->title, runs->n, runs->time, least, large, count);
}

silw_status verification_contours(result *out, const subject *about, const request *in,
                                  silw_error *error)
{
    if (about->scheme.closure.kind != SILW_CLOSURE_NEW || arguments_has(in->args, &option_alpha) ||
        arguments_has(in->args, &option_ca))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "--contours varies alpha and C_a: it takes the new closure, and "
                         "--alpha-range in place of -a and --ca");
    silw_sine_run problem;
    double lo = 0, hi = ALPHA_END;
    int sides[] = {80, 41};
    SILW_TRY(trial_read_problem(&problem, out, in->args, PAPER_NODES, error));
    SILW_TRY(query_range(&lo, &hi, out, in->args, SILW_AXIS_ALPHA, error));
    SILW_TRY(query_plane(sides, out, in->args, error));
    const int count = sides[0] * sides[1];
    if (count > MAX_RUNS)
        return SILW_FAIL(error, SILW_ELIMIT, "--contours makes up to %d runs, not %d", MAX_RUNS,
                         count);
    double *alphas = query_samples(SILW_AXIS_ALPHA, lo, hi, sides[0]);
    double *offsets = query_samples(SILW_AXIS_OFFSET, 0, 1, sides[1]);
    silw_sine_run *runs = allocate(count, sizeof *runs);
    for (int i = 0; i < count; i++) {
        runs[i] = trial_pose(&problem, &about->scheme, offsets[i / sides[0]]);
        runs[i].scheme.closure.alpha = alphas[i % sides[0]];
    }
    const silw_status status = silw_linear_sine(runs, count, &in->execution, error);
    if (status == SILW_OK)
        record(out, about, runs, sides);
    free(alphas);
    free(offsets);
    free(runs);
    return status;
}
