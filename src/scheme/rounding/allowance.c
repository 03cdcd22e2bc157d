/* How far each number of a list may be from its true value. */
#include <flint/fmpz.h>

#include "scheme/rounding/rounding.h"

#include <limits.h>
#include <math.h>

enum {
    /* With fewer digits or decimals, too many exact numbers would meet a condition by chance. */
    MIN_DIGITS = 4,
    MIN_GHOST_DIGITS = 5,
    MIN_DECIMALS = 4,
    LONG_DIGITS = 8, /* so many are rounded wherever the point is */
    /* Tuned coefficients differ from 1/k! as late as the fifth digit, so six are believed. Of the
     * later ones half are, and none past the ninth: 14-digit tables are off in the tenth. */
    SURE_DIGITS = 6,
    MOST_BELIEVED_DIGITS = 9,
    COMPUTED_DIGITS = 12, /* a list this long is the output of a program */
    NEAR_DIGITS = 3,      /* 0.167 is worth a warning */
    /* A fraction p/q with this many bits in p and q together may stand for an irrational number. */
    APPROXIMANT_BITS = 48,
    MAX_SIMPLE_DENOMINATOR = 1000, /* an arbitrary number is seldom near so simple a fraction */
    MAX_SIMPLE_DECIMALS = 8,
};

/* Rounding or cutting off costs less than one unit, so 1.0001 never stands for 1. */
#define LAST_DIGIT 0.99
/* However many digits a table has, a small entry keeps this relative accuracy. */
#define MAX_RELATIVE_SLIP 1e-5
/* The best fraction with denominator q is off by under 1/q^2, and published ones by this more. */
#define APPROXIMANT_SLIP 1e4
/* A Vandermonde solve in double on n nodes is off by up to 1e-16 SOLVE_GROWTH^n. Past
 * MAX_SOLVE_ERROR the result cannot be told from a tuned stencil. */
#define SOLVE_GROWTH    4.0
#define MAX_SOLVE_ERROR 1e-5
#define DOUBLE_ROUNDING 1e-16
/* A number computed from others is off by several units of their last digit. A small term keeps its
 * own digits, but for the last SMALL_TERM_SLIP. */
#define BELIEVED_SLIP   5.0
#define SMALL_TERM_SLIP 2
/* Relative. Published tuned coefficients are farther than this from their next condition. */
#define NEARLY 1e-4

/* A list is printed to a fixed place or to a fixed number of digits, perhaps without end zeros. */
typedef struct {
    bool is_rounded;
    int digits, place, believed;
    double largest;
} list_format;

static list_format find_format(typed_list list, list_kind kind)
{
    list_format format = {.place = INT_MAX};
    bool all_whole = true;
    for (int i = 0; i < list.count; i++) {
        format.largest = fmax(format.largest, fabs(fmpq_get_d(list.values + i)));
        if (!list.forms[i].is_decimal)
            continue;
        format.digits = FLINT_MAX(format.digits, list.forms[i].digits);
        format.believed = FLINT_MAX(format.believed, list.forms[i].believed);
        format.place = FLINT_MIN(format.place, list.forms[i].place);
        all_whole &= fmpz_is_one(fmpq_denref(list.values + i));
    }
    if (all_whole)
        return format;
    const int least = kind == LIST_OF_GHOSTS ? MIN_GHOST_DIGITS : MIN_DIGITS;
    if (format.digits < least && format.place <= -COMPUTED_DIGITS) /* -0.5 1e-17 0.5 */
        format.digits = -format.place;
    format.is_rounded = (format.believed && format.digits >= format.believed) ||
                        format.digits >= LONG_DIGITS ||
                        (format.digits >= least && format.place <= -MIN_DECIMALS);
    return format;
}

static double believed_allowance(double size, list_format format, list_kind kind)
{
    const double slip = BELIEVED_SLIP * pow(10, floor(log10(format.largest)) + 1 - format.believed);
    return kind == LIST_OF_TERMS ? fmin(slip, size * pow(10, SMALL_TERM_SLIP - format.believed))
                                 : slip;
}

static double decimal_allowance(double size, typed_form form, list_format format, list_kind kind,
                                leeway how)
{
    if (!format.is_rounded)
        return 0;
    const double unit = pow(10, FLINT_MAX(format.place, form.place + form.digits - format.digits));
    const bool looks_rounded = form.digits >= MIN_DIGITS && form.place <= -MIN_DECIMALS;
    double allowance = LAST_DIGIT * fmax(unit, looks_rounded ? pow(10, form.place) : 0);
    if (format.believed)
        return fmax(allowance, believed_allowance(size, format, kind));
    if (how == LEEWAY_DIGITS || format.digits <= SURE_DIGITS)
        return allowance;
    const double believed = fmin((format.digits + SURE_DIGITS) / 2.0, MOST_BELIEVED_DIGITS);
    allowance =
        fmax(allowance, fmin(unit * pow(10, format.digits - believed), MAX_RELATIVE_SLIP * size));
    if (kind == LIST_OF_TERMS || format.digits < COMPUTED_DIGITS)
        return allowance;
    return fmax(allowance, pow(10, floor(log10(format.largest)) + 1 - believed));
}

static double fraction_allowance(const fmpq_t value)
{
    const flint_bitcnt_t above = fmpz_bits(fmpq_numref(value));
    const flint_bitcnt_t below = fmpz_bits(fmpq_denref(value));
    if (FLINT_MIN(above, below) < APPROXIMANT_BITS / 3 || above + below < APPROXIMANT_BITS)
        return 0;
    return ldexp(APPROXIMANT_SLIP, -2 * (int)below);
}

static double allowance_of(typed_list list, int i, list_format format, list_kind kind, leeway how)
{
    const typed_form form = list.forms[i];
    const fmpq *value = list.values + i;
    const double size = fabs(fmpq_get_d(value));
    const bool is_whole = fmpz_is_one(fmpq_denref(value));
    if (how == LEEWAY_NONE || fmpq_is_zero(value))
        return 0;
    double allowance = form.is_decimal       ? decimal_allowance(size, form, format, kind, how)
                       : form.error > 0      ? form.error
                       : form.root_error > 0 ? 0
                                             : fraction_allowance(value);
    if (how >= LEEWAY_FRACTIONS && (form.is_decimal || !is_whole))
        allowance = fmax(allowance, EXACT_TO_ROUNDING * fmax(1, format.largest));
    if (how == LEEWAY_SOLVE && form.is_decimal && !format.believed &&
        format.digits >= LONG_DIGITS) {
        const double lost = fmin(DOUBLE_ROUNDING * pow(SOLVE_GROWTH, list.count), MAX_SOLVE_ERROR);
        allowance = fmax(allowance, lost * format.largest);
    }
    if (how == LEEWAY_NEAR && !is_whole)
        allowance = fmax(fmax(allowance, NEARLY * size),
                         form.digits >= NEAR_DIGITS ? LAST_DIGIT * pow(10, form.place) : 0);
    return allowance;
}

void rounding_allowances(double *out, typed_list list, list_kind kind, leeway how)
{
    const list_format format = find_format(list, kind);
    for (int i = 0; i < list.count; i++)
        out[i] = fmax(allowance_of(list, i, format, kind, how), list.forms[i].root_error);
}

double rounding_simplest(double value, double tolerance)
{
    for (int denominator = 1; denominator <= MAX_SIMPLE_DENOMINATOR; denominator++) {
        const double fraction = round(value * denominator) / denominator;
        if (fabs(fraction - value) <= tolerance)
            return fraction;
    }
    const double scale = pow(10, MAX_SIMPLE_DECIMALS), decimal = round(value * scale) / scale;
    return fabs(decimal - value) <= tolerance ? decimal : value;
}
