#include "questions/request/query.h"

const option option_cfl_range = {"cfl-range", 0, "LO:HI",
                                 "the CFL numbers to look at (default: 0 to the Cauchy limit)",
                                 TAKES_RANGE(.hi = SILW_MAX_CFL)};

static const char *const method_names[] = {"halfline", "dense", "general", NULL};

double query_offset(const subject *about)
{
    return about->has_offset ? about->offset : SILW_ALL_OFFSETS;
}

const char *query_method_name(silw_method which)
{
    return method_names[which];
}

silw_status query_method(silw_method *which, result *out, const arguments *args, silw_error *error)
{
    int index = SILW_METHOD_HALFLINE;
    SILW_TRY(arguments_choice(&index, args, &option_method, method_names, error));
    *which = (silw_method)index;
    result_setting(out, "method", value_string(method_names[index]));
    return SILW_OK;
}

silw_status query_range(double *lo, double *hi, result *out, const arguments *args, silw_axis axis,
                        silw_error *error)
{
    const bool is_alpha = axis == SILW_AXIS_ALPHA;

    SILW_TRY(
        arguments_range(lo, hi, args, is_alpha ? &option_alpha_range : &option_cfl_range, error));
    result_setting(out, is_alpha ? "alpha_range" : "cfl_range", value_pair(*lo, *hi));
    return SILW_OK;
}

silw_status query_alphas(silw_search *search, result *out, const subject *about,
                         const arguments *args, silw_error *error)
{
    *search = silw_default_alpha_search(query_offset(about));
    SILW_TRY(query_range(&search->lo, &search->hi, out, args, SILW_AXIS_ALPHA, error));
    SILW_TRY(arguments_number(&search->step, args, &option_alpha_step, error));
    result_setting(out, "alpha_step", value_number(search->step));
    return query_method(&search->method, out, args, error);
}

silw_status query_plane(int sides[2], result *out, const arguments *args, const option *which,
                        silw_error *error)
{
    int given[MAX_LIST], count = 0;
    SILW_TRY(arguments_integers(given, &count, args, which, error));
    if (count > 2)
        return SILW_FAIL(error, SILW_EDOMAIN, "--points takes one number, or two as in 200,101");
    for (int i = 0; i < 2 && count; i++)
        sides[i] = given[i % count];
    result_setting(out, "points", json_pack("[ii]", sides[0], sides[1]));
    return SILW_OK;
}

double *query_samples(result *out, const char *name, silw_axis axis, double lo, double hi,
                      int count)
{
    double *values = result_array(out, name, count);
    if (values)
        silw_default_samples(values, count, axis, lo, hi);
    return values;
}
