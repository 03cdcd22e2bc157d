#include "output/cell.h"

#include <math.h>

enum { MAX_FIXED_DECIMALS = 9 };

static int decimals_needed(double number, int least)
{
    for (int decimals = least; decimals <= MAX_FIXED_DECIMALS; decimals++) {
        const double scaled = number * pow(10, decimals);
        if (fabs(scaled - round(scaled)) <= 1e-13 * fabs(scaled))
            return decimals;
    }
    return MAX_FIXED_DECIMALS;
}

static void format_number(text *out, double number, const column *style)
{
    if (!style)
        text_add_number(out, number);
    else if (style->style == CELL_GENERAL)
        text_add(out, "%.*g", style->digits ? style->digits : 6, number);
    else if (style->style == CELL_SCIENTIFIC || fabs(number) >= 1e7)
        text_add(out, "%.*e", style->digits, number);
    else if (style->style == CELL_FIXED)
        text_add(out, "%.*f", decimals_needed(number, style->digits), number);
    else
        text_add(out, "%.*f", style->digits, number);
}

static void format_array(text *out, const json_t *array, const column *style)
{
    const bool is_list = json_is_array(json_array_get(array, 0));
    if (json_array_size(array) == 0) {
        text_add(out, "%s", style ? "none" : "");
        return;
    }
    text_add(out, "%s", is_list ? "" : "[");
    for (size_t i = 0; i < json_array_size(array); i++) {
        text_add(out, "%s", i == 0 ? "" : is_list ? " " : ", ");
        cell_format(out, json_array_get(array, i), style);
    }
    text_add(out, "%s", is_list ? "" : "]");
}

void cell_format(text *out, const json_t *value, const column *style)
{
    if (json_is_integer(value))
        text_add(out, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else if (json_is_real(value))
        format_number(out, json_real_value(value), style);
    else if (json_is_string(value))
        text_add(out, "%s", json_string_value(value));
    else if (json_is_true(value))
        text_add(out, "%s", style ? "yes" : "true");
    else if (json_is_false(value))
        text_add(out, "%s", style ? "no" : "false");
    else if (json_is_array(value))
        format_array(out, value, style);
    else if (style)
        text_add(out, "-");
}
