/* The lists of a scheme file: room for them, and reading them as numbers or as quotients in ca. */
#include "input/scheme/reader.h"

#include "base/local.h"
#include "scheme/closure/poles.h"

struct scratch {
    scratch *next;
    number_list list;
    typed_form forms[];
};

number_list reader_list(silw_reading *reader, int capacity)
{
    scratch *added = flint_calloc(1, sizeof *added + (size_t)capacity * sizeof(typed_form));
    added->list =
        (number_list){.typed = {_fmpq_vec_init(capacity), added->forms, 0}, capacity, true};
    added->next = reader->scratch;
    reader->scratch = added;
    return added->list;
}

number_list reader_quotients(silw_reading *reader, int capacity)
{
    number_list list = reader_list(reader, capacity);
    list.functions = flint_malloc((size_t)capacity * sizeof *list.functions);
    for (int i = 0; i < capacity; i++)
        fmpz_poly_q_init(list.functions + i);
    return reader->scratch->list = list;
}

fmpq *reader_numbers(silw_reading *reader, int count)
{
    return reader_list(reader, count).typed.values;
}

fmpq *reader_copy(silw_reading *reader, const fmpq *values, int count)
{
    fmpq *copy = reader_numbers(reader, count);
    for (int i = 0; i < count; i++)
        fmpq_set(copy + i, values + i);
    return copy;
}

void reader_free_scratch(silw_reading *reader)
{
    for (scratch *each; (each = reader->scratch); flint_free(each)) {
        reader->scratch = each->next;
        for (int i = 0; each->list.functions && i < each->list.capacity; i++)
            fmpz_poly_q_clear(each->list.functions + i);
        flint_free(each->list.functions);
        _fmpq_vec_clear(each->list.typed.values, each->list.capacity);
    }
}

int keys_given(const entry *keys, int count)
{
    while (count > 0 && !keys[count - 1].line)
        count--;
    return count;
}

silw_status entry_list(number_list *list, silw_reading *reader, const entry *from, fault *why)
{
    if (!from->line)
        return SILW_OK;
    list->believed = reader->believed;
    SILW_TRY(list_read(list, from, why));
    reader->has_roots |= list->has_roots;
    if (list->joined_sign)
        SILW_TRY(reader_warn(reader, from, why,
                             "a sign with spaces on both sides is read as arithmetic, since "
                             "commas or cells separate the numbers of '%s'",
                             from->key));
    if (!*list->doubtful_groups)
        return SILW_OK;
    return reader_warn(reader, from, why,
                       "'%s' is read as two numbers; if it is one, take out the space",
                       list->doubtful_groups);
}

static bool has_coefficients_in_range(const fmpq_poly_struct *polynomials, int count)
{
    LOCAL(fmpq, coefficient);
    bool in_range = true;
    for (int i = 0; i < count; i++)
        for (slong k = 0; k < polynomials[i].length; k++) {
            fmpq_poly_get_coeff_fmpq(coefficient, polynomials + i, k);
            in_range &= value_is_in_range(coefficient);
        }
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

silw_status quotients_split(fmpq_poly_struct *out, fmpq_poly_t common, const number_list *list,
                            const entry *from, fault *why)
{
    const int count = list->typed.count;
    LOCAL(fmpq_poly, own);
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
    SILW_TRY(status);
    return entry_check_quotients(out, count, common, from, why);
}

void set_columns(poly_matrix *matrix, int columns)
{
    poly_matrix old = *matrix;
    poly_matrix_init(matrix, old.rows, columns);
    for (int i = 0; i < old.rows; i++)
        for (int j = 0; j < FLINT_MIN(old.columns, columns); j++)
            fmpq_poly_swap(poly_matrix_entry(matrix, i, j), poly_matrix_entry(&old, i, j));
    poly_matrix_clear(&old);
}
