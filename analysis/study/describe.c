#include "study/describe.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include <silw/ends.h>
#include <silw/findings.h>

enum { EDGE_DECIMALS = 5 };

#define PHRASE(out, ...) snprintf((out).words, sizeof(out).words, __VA_ARGS__)

phrase describe_offset(double offset)
{
    phrase out = {"C_a -> 1"};
    if (offset < SILW_LAST_OFFSET)
        PHRASE(out, "C_a = %.*g", offset > 0.9999 ? 10 : 5, offset);
    return out;
}

phrase describe_scope(const subject *about, silw_method which)
{
    phrase out = {"for every C_a in [0, 1)"};
    if (which == SILW_METHOD_DENSE && silw_closure_depends_on_offset(&about->scheme.closure))
        PHRASE(out, "at sampled C_a in [0, 1)");
    if (subject_has_rows(about) && !silw_closure_depends_on_offset(&about->scheme.closure))
        PHRASE(out, "with these %s rows",
               about->scheme.closure.kind == SILW_CLOSURE_ROWS ? "boundary" : "ghost");
    else if (about->has_offset)
        PHRASE(out, "at C_a = %.10g", about->offset);
    if (about->all_peclets)
        snprintf(out.words + strlen(out.words), sizeof out.words - strlen(out.words),
                 ", at a sample of %d Peclet numbers from 0 to infinity", SILW_PECLET_SAMPLES);
    return out;
}

void describe_alpha_samples(result *out, const silw_search *search)
{
    if (search->method == SILW_METHOD_DENSE)
        text_add(&out->notes, "alpha is sampled in steps of %g: a narrower gap can be missed.\n",
                 search->step);
    else
        text_add(&out->notes,
                 "alpha is sampled%s: the more finely, the nearer a mode comes to |z| = 1.\n",
                 search->offset == SILW_ALL_OFFSETS
                     ? ", and between the ends of an interval so is C_a"
                     : "");
}

void describe_own_zero(result *out, const subject *about)
{
    const silw_model *equation = silw_stencil_model(about->stencil);
    const char *sentence = silw_model_own_zero(equation, about->scheme.side);
    if (equation)
        result_set(out, "own_zero", sentence ? value_string(sentence) : json_null());
    if (sentence)
        text_add(&out->notes, "%s\n", sentence);
}

phrase describe_gain(double gain)
{
    phrase out = {"over 1e308"};
    if (gain < 1e4)
        PHRASE(out, "%.*f", (int)fmin(fmax(6, 2 - log10(fabs(gain - 1))), 15), gain);
    else if (!isinf(gain))
        PHRASE(out, "%.4g", gain);
    return out;
}

phrase describe_eigenvalue(silw_complex s)
{
    phrase out;
    if (s.im == 0)
        PHRASE(out, "%.6g", s.re);
    else
        PHRASE(out, "%.6g +- %.6gi", s.re, fabs(s.im));
    return out;
}

/* Empty if memory runs out. */
static silw_interior_advice advise(const subject *about)
{
    silw_interior_advice advice;
    silw_interior_advise(&advice, about->stencil, about->cfl_limit, NULL);
    return advice;
}

json_t *describe_advice(const subject *about)
{
    const silw_interior_advice advice = advise(about);
    return *advice.summary ? value_string(advice.summary) : json_null();
}

static const double small_growths[] = {1e-6, 1e-3};

static void describe_growth_limits(text *out, const subject *about)
{
    if (silw_stencil_fixed_cfl(about->stencil) > 0)
        return;
    text_add(out, "Interior growth stays below ");
    for (int i = 0; i < COUNT(small_growths); i++) {
        const double limit =
            silw_cauchy_growth_limit(about->stencil, about->integrator, small_growths[i]);
        const double scale = limit > 0 ? pow(10, 4 - floor(log10(limit))) : 1;
        text_add(out, "%s1e%.0f a step ", i ? ", and below " : "", log10(small_growths[i]));
        if (limit > 0)
            text_add(out, "up to CFL %.5g", floor(limit * scale) / scale);
        else
            text_add(out, "not even at CFL %g", SILW_MIN_CFL);
    }
    text_add(out, ", in a sample of CFL numbers and waves.\n");
}

/* Where the stencil amplifies, a smaller step grows less only because it covers less time. */
void describe_remedies(text *out, const subject *about)
{
    const silw_interior_advice advice = advise(about);
    if (about->cfl_limit == 0 && silw_stencil_fixed_cfl(about->stencil) == 0)
        text_add(out, "There is no Cauchy limit: even CFL %g is unstable.\n", SILW_MIN_CFL);
    if (*advice.summary)
        text_add(out, "%s\n", advice.summary);
    if (!advice.stencil_amplifies && about->cfl_limit < SILW_MAX_CFL)
        describe_growth_limits(out, about);
}

json_t *describe_growth_list(const subject *about)
{
    json_t *list = json_array();
    for (int i = 0; i < COUNT(small_growths); i++)
        json_array_append_new(list,
                              json_pack("{sf sf}", "growth", small_growths[i], "cfl",
                                        silw_cauchy_growth_limit(about->stencil, about->integrator,
                                                                 small_growths[i])));
    return list;
}

void describe_interior(text *out, const subject *about)
{
    const silw_scheme *scheme = &about->scheme;
    const double growth = silw_cauchy_growth(scheme->stencil, scheme->integrator, scheme->cfl);
    text_add(out,
             "The interior scheme is unstable at CFL %.10g, whatever the boundary treatment.\n",
             scheme->cfl);
    if (about->cfl_limit > 0)
        text_add(out, "Its Cauchy limit is %s%.6f.\n",
                 growth == 0 && scheme->cfl - about->cfl_limit < 1e-6 ? "just below " : "",
                 about->cfl_limit);
    if (growth > 0)
        text_add(out, "The worst Fourier mode grows by %.2g a step, and doubles in %.2g step%s.\n",
                 growth, M_LN2 / log1p(growth), fabs(M_LN2 / log1p(growth) - 1) < 0.005 ? "" : "s");
    else
        text_add(out, "No Fourier mode has |z| > 1, but for one of them two roots z meet on "
                      "|z| = 1. Errors then grow at least in proportion to the number of steps.\n");
    describe_remedies(out, about);
}

json_t *describe_grid(const silw_scan *scan, double step)
{
    json_t *list = json_array();
    for (int i = 0; i < scan->count; i++) {
        double ends[2];
        silw_interval_ends(ends, scan->intervals + i, step);
        json_array_append_new(list, value_pair(ends[0], ends[1]));
    }
    return list;
}

json_t *describe_edges(const silw_scan *scan)
{
    json_t *list = json_array();
    for (int i = 0; i < scan->count; i++)
        json_array_append_new(list, value_pair(scan->intervals[i].lo.at, scan->intervals[i].hi.at));
    return list;
}

void describe_undecided(result *out, const silw_scan *scan, const char *name)
{
    if (scan->undecided == 0)
        return;
    text_add(&out->notes, "Undecided, and counted as not stable: %d values of %s from %g to %g.\n",
             scan->undecided, name, scan->undecided_lo, scan->undecided_hi);
    out->status = EXIT_UNDECIDED;
}

static silw_status add_deciding_mode(json_t *row, const silw_scheme *scheme,
                                     const silw_search *search, const silw_edge *end,
                                     const silw_execution *execution, silw_error *error)
{
    silw_mode mode;
    SILW_TRY(silw_edge_mode(&mode, end, scheme, search, execution, error));
    if (silw_closure_depends_on_offset(&scheme->closure))
        json_object_set_new(row, "ca", value_number(end->verdict.offset));
    json_object_set_new(row, "s_real", value_number(mode.s.re));
    json_object_set_new(row, "s_imag", value_number(fabs(mode.s.im)));
    json_object_set_new(row, "decay", value_number(mode.decay));
    return SILW_OK;
}

silw_status describe_ends(result *out, const silw_scheme *scheme, const silw_search *search,
                          const silw_scan *scan, const silw_execution *execution, silw_error *error)
{
    static const column columns[] = {
        {"end", "end", NULL, CELL_GENERAL, 0},
        {"grid", "on the grid", NULL, CELL_FIXED, 2},
        {"edge", "edge", NULL, CELL_DECIMALS, EDGE_DECIMALS},
        {"cause", "decided by", NULL, CELL_GENERAL, 0},
        {"ca", "C_a", "$C_a$", CELL_DECIMALS, 3},
        {"s_real", "Re s", "Re $s$", CELL_DECIMALS, 4},
        {"s_imag", "Im s", "Im $s$", CELL_DECIMALS, 4},
        {"decay", "decay", NULL, CELL_DECIMALS, 3},
    };
    result_add_columns(out, columns, COUNT(columns));
    result_set(out, "ends", json_incref(out->rows));
    result_set(out, "undecided", json_integer(scan->undecided));
    result_set(out, "error_ratio", value_number(scan->error_ratio));
    result_set(out, "bits", json_integer(scan->precision));
    for (int i = 0; i < 2 * scan->count; i++) {
        const silw_interval *interval = scan->intervals + i / 2;
        const silw_edge *end = i % 2 ? &interval->hi : &interval->lo;
        double ends[2];
        silw_interval_ends(ends, interval, search->step);
        json_t *row = json_pack("{ss sf sf ss sn sn sn sn}", "end", i % 2 ? "upper" : "lower",
                                "grid", ends[i % 2], "edge", end->at, "cause", silw_edge_cause(end),
                                "ca", "s_real", "s_imag", "decay");
        result_add_row(out, row);
        if (!end->is_open && end->verdict.outcome != SILW_INTERIOR_UNSTABLE)
            SILW_TRY(add_deciding_mode(row, scheme, search, end, execution, error));
    }
    return SILW_OK;
}
