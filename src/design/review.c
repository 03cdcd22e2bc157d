#include "design/review.h"

#include <math.h>

#include "scheme/closure/pieces.h"
#include "stability/merit/worst_offset.h"

/* Shares of the CFL number. Growth changes fastest near the largest, where a step is as long as the
 * time to the peak. The two that the optimiser always watches come first. */
static const double shares[REVIEW_CFL_NUMBERS] = {1,   0.005, 0.5, 0.95, 0.9,
                                                  0.8, 0.7,   0.6, 0.4,  0.25};

/* The modes depend on the CFL number only for a one-step scheme. For the others, verdicts at the
 * first few CFL numbers are enough. */
enum { VERDICTS = 3 };

static int cfl_count(const design_problem *problem)
{
    return silw_stencil_fixed_cfl(problem->scheme.stencil) > 0 ? 1 : REVIEW_CFL_NUMBERS;
}

static double cfl_number(const design_problem *problem, int i)
{
    const double cfl = problem->scheme.cfl;
    return i == 0 ? cfl : fmax(SILW_MIN_CFL, floor(shares[i] * cfl * 1e4) / 1e4);
}

static void add_failure(review *out, const design_problem *problem, int i, double offset,
                        double growth)
{
    out->failure[out->failures++] =
        (review_failure){offset, i == 1 ? 0 : cfl_number(problem, i), growth};
}

static silw_status check_growth(review *out, const design_problem *problem, resolved_scheme scheme,
                                double lo, double hi)
{
    const double cap = problem->request.growth;
    for (int i = 0; i < cfl_count(problem); i++) {
        if (problem_is_over(problem))
            return SILW_ECANCELLED;
        silw_merit found;
        scheme.cfl = cfl_number(problem, i);
        SILW_TRY(worst_find(&found, &(worst_search){SILW_TRANSIENT_GROWTH, &scheme, lo, hi,
                                                    fmin(out->growth, cap), problem->execution}));
        out->growth = fmax(out->growth, found.value);
        if (!(found.value <= (1 - SILW_MERIT_TOLERANCE) * cap))
            add_failure(out, problem, i, found.offset, found.value);
    }
    return SILW_OK;
}

static silw_status check_stability(review *out, const design_problem *problem, silw_scheme scheme,
                                   double lo, double hi)
{
    silw_ghost_rows *stretched = pieces_stretch(scheme.closure.rows, lo, hi, PIECES_PAST_END);
    silw_status status = stretched ? SILW_OK : SILW_ENOMEM;
    scheme.closure.rows = stretched;
    const int count = silw_stencil_is_one_step(scheme.stencil) ? cfl_count(problem) : VERDICTS;
    for (int i = 0; i < count && status == SILW_OK && !out->failures; i++) {
        silw_verdict verdict;
        scheme.cfl = cfl_number(problem, i);
        status = problem_is_over(problem)
                     ? SILW_ECANCELLED
                     : silw_stability_decide(&verdict, &scheme, SILW_ALL_OFFSETS,
                                             SILW_METHOD_HALFLINE, problem->execution, NULL);
        if (status == SILW_OK && verdict.outcome != SILW_STABLE)
            add_failure(out, problem, i, pieces_unstretch(verdict.offset, lo, hi), INFINITY);
    }
    silw_ghost_rows_destroy(stretched);
    return status;
}

static silw_status measure_errors(review *out, const design_problem *problem,
                                  const resolved_scheme *scheme, double lo, double hi)
{
    silw_merit constant;
    SILW_TRY(worst_find(
        &constant, &(worst_search){SILW_ERROR_CONSTANT, scheme, lo, hi, 0, problem->execution}));
    out->error = out->error_constant = constant.value;
    if (problem->is_for_weno)
        SILW_TRY(weno_trial_run(&out->trial, scheme, lo, hi, problem->execution, NULL));
    const response_query query = {scheme, .execution = problem->execution};
    return problem->band.count ? band_error(&out->error, &problem->band, &query, lo, hi) : SILW_OK;
}

static silw_status check_all(review *out, const design_problem *problem,
                             const silw_ghost_rows *rows, double lo, double hi)
{
    silw_scheme closed = scheme_public(&problem->scheme);
    resolved_scheme scheme;
    closed.closure = (silw_closure){.kind = SILW_CLOSURE_EXPLICIT, .rows = rows};
    SILW_TRY(scheme_resolve(&scheme, &closed, NULL));
    SILW_TRY(check_stability(out, problem, closed, lo, hi));
    if (!out->failures)
        SILW_TRY(check_growth(out, problem, scheme, lo, pieces_last_offset(hi)));
    return out->failures ? SILW_OK
                         : measure_errors(out, problem, &scheme, lo, pieces_last_offset(hi));
}

silw_status review_piece(review *out, const design_problem *problem,
                         const poly_matrix *coefficients, double lo, double hi)
{
    *out = (review){0};
    silw_ghost_rows *rows = fitted_rows(&problem->basis, coefficients);
    const silw_status status = rows ? check_all(out, problem, rows, lo, hi) : SILW_ENOMEM;
    silw_ghost_rows_destroy(rows);
    return status;
}
