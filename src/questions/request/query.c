#include "questions/request/query.h"

#include "questions/request/keywords.h"

double query_offset(const subject *about)
{
    return about->has_offset ? about->offset : SILW_ALL_OFFSETS;
}

double query_number(result *out, const arguments *args, const option *which, double otherwise)
{
    const double value = given_number(args, which, otherwise);
    result_setting(out, keyword_of(which).word,
                   which->kind == OPTION_WHOLE ? json_integer((json_int_t)value)
                                               : value_number(value));
    return value;
}

void query_range(double *lo, double *hi, result *out, const arguments *args, const option *which)
{
    double ends[] = {*lo, *hi};
    given_numbers(ends, args, which, 2);
    result_setting(out, keyword_of(which).word, value_pair(ends[0], ends[1]));
    *lo = ends[0];
    *hi = ends[1];
}

silw_method query_method(result *out, const arguments *args)
{
    const int index = given_choice(args, &option_method, SILW_METHOD_HALFLINE);
    result_setting(out, "method", value_string(option_method.choices[index]));
    return (silw_method)index;
}

silw_search query_search(silw_search usual, const option *step, result *out, const arguments *args)
{
    query_range(&usual.lo, &usual.hi, out, args,
                usual.axis == SILW_AXIS_ALPHA ? &option_alpha_range : &option_cfl_range);
    usual.step = query_number(out, args, step, usual.step);
    usual.method = query_method(out, args);
    return usual;
}

silw_status query_plane(int sides[2], result *out, const arguments *args, const option *which,
                        silw_error *error)
{
    int given[MAX_LIST];
    const int count = given_wholes(given, args, which, 0);
    if (count > 2)
        return SILW_FAIL(error, SILW_EDOMAIN, "--points takes one number, or two as in 200,101");
    for (int i = 0; i < 2 && count; i++)
        sides[i] = given[i % count];
    result_setting(out, "points", value_integers(sides, 2));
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
