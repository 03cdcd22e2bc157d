#include "input/scheme/reading.h"

#include "scheme/closure/poles.h"
#include "scheme/scheme.h"

silw_status entry_list(number_list *list, silw_reading *reading, const entry *from, fault *why)
{
    if (!from->line)
        return SILW_OK;
    list->believed = reading->believed;
    SILW_TRY(list_read(list, from, why));
    reading->has_roots |= list->has_roots;
    if (list->joined_sign)
        SILW_TRY(reading_warn(reading, from, why,
                              "a sign with spaces on both sides is read as arithmetic, since "
                              "commas or cells separate the numbers of '%s'",
                              from->key));
    if (!*list->doubtful_groups)
        return SILW_OK;
    return reading_warn(reading, from, why,
                        "'%s' is read as two numbers; if it is one, take out the space",
                        list->doubtful_groups);
}

static bool has_coefficients_in_range(const fmpq_poly_struct *polynomials, int count)
{
    fmpq_t coefficient;
    fmpq_init(coefficient);
    bool in_range = true;
    for (int i = 0; i < count; i++)
        for (slong k = 0; k < polynomials[i].length; k++) {
            fmpq_poly_get_coeff_fmpq(coefficient, polynomials + i, k);
            in_range &= value_is_in_range(coefficient);
        }
    fmpq_clear(coefficient);
    return in_range;
}

silw_status entry_check_quotients(const fmpq_poly_struct *numerators, int count,
                                  const fmpq_poly_t denominator, const entry *from, fault *why)
{
    slong degree = fmpq_poly_degree(denominator);
    for (int i = 0; i < count; i++)
        degree = FLINT_MAX(degree, fmpq_poly_degree(numerators + i));
    if (degree > SILW_MAX_OFFSET_DEGREE)
        return REFUSE_AS(SILW_ELIMIT, why, from->line,
                         "over a common denominator, '%s' has a degree over %d in ca, which is "
                         "the limit",
                         from->key, SILW_MAX_OFFSET_DEGREE);
    if (has_coefficients_in_range(numerators, count) && has_coefficients_in_range(denominator, 1))
        return SILW_OK;
    return REFUSE_AS(SILW_ELIMIT, why, from->line,
                     "a coefficient of '%s' is past the limits of size, %g to %g", from->key,
                     1 / MAX_WEIGHT, MAX_WEIGHT);
}

static silw_status share_denominator(fmpq_poly_struct *out, fmpq_poly_t common,
                                     const number_list *list, const entry *from, fault *why)
{
    const int count = list->typed.count;
    fmpq_poly_t own;
    fmpq_poly_init(own);
    fmpq_poly_one(common);
    silw_status status = SILW_OK;
    for (int i = 0; i < count && status == SILW_OK; i++) {
        fmpq_poly_set_fmpz_poly(own, list->functions[i].den);
        denominator_join(common, own);
        status = entry_check_quotients(out, 0, common, from, why);
    }
    for (int i = 0; i < count && status == SILW_OK; i++) {
        fmpq_poly_set_fmpz_poly(own, list->functions[i].den);
        fmpq_poly_set_fmpz_poly(out + i, list->functions[i].num);
        denominator_change(out + i, 1, own, common);
    }
    fmpq_poly_clear(own);
    SILW_TRY(status);
    return entry_check_quotients(out, count, common, from, why);
}

silw_status entry_quotients(fmpq_poly_struct *out, fmpq_poly_t denominator, number_list *list,
                            silw_reading *reading, const entry *from, fault *why)
{
    list->functions = flint_malloc((size_t)list->capacity * sizeof *list->functions);
    for (int i = 0; i < list->capacity; i++) {
        fmpz_poly_q_init(list->functions + i);
        fmpq_poly_zero(out + i);
    }
    silw_status status = entry_list(list, reading, from, why);
    if (status == SILW_OK)
        status = share_denominator(out, denominator, list, from, why);
    for (int i = 0; i < list->capacity; i++)
        fmpz_poly_q_clear(list->functions + i);
    flint_free(list->functions);
    list->functions = NULL;
    return status;
}
