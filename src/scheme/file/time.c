/* [time]: a method by name, a stability polynomial, or a Butcher tableau. */
#include "scheme/file/sections.h"

#include <math.h>

#include "scheme/file/value.h"
#include "scheme/parts.h"

/* A list is read into a row of this matrix: the rows of A, then b, then c. */
enum { ROW_B = SILW_MAX_STAGES, ROW_C, ROW_COUNT, COLUMN_COUNT = SILW_MAX_STAGES + 1 };

static number_list row_of(const fmpq_mat_t room, int row)
{
    return (number_list){
        .values = fmpq_mat_entry(room, row, 0), .capacity = SILW_MAX_STAGES, .may_be_single = true};
}

static silw_status read_polynomial(silw_integrator **out, const fmpq_mat_t room, const entry *from,
                                   fault *why)
{
    number_list list = {.values = fmpq_mat_entry(room, 0, 0), .capacity = COLUMN_COUNT};
    SILW_TRY(entry_list(&list, from, why));
    fmpq_poly_t polynomial;
    fmpq_poly_init(polynomial);
    for (int k = 0; k < list.count; k++)
        fmpq_poly_set_coeff_fmpq(polynomial, k, list.values + k);
    const silw_status status = integrator_from_polynomial(out, polynomial, &why->error);
    fmpq_poly_clear(polynomial);
    return fault_at(why, from->line, status);
}

/* Row i, from 0, has i numbers, and perhaps the zeros from the diagonal on. */
static silw_status read_stage(const fmpq_mat_t room, int i, int stages, const time_keys *keys,
                              fault *why)
{
    const entry *from = keys->a + i;
    if (!from->line && i > 0 && i < stages)
        return REFUSE(why, keys->b.line, "'b' has %d stages, so 'a%d' is needed", stages, i + 1);
    if (!from->line)
        return SILW_OK;
    if (i >= stages)
        return REFUSE(why, from->line, "there is no stage %d: 'b' has only %d", i + 1, stages);
    number_list row = row_of(room, i);
    SILW_TRY(entry_list(&row, from, why));
    if (row.count < i || row.count > stages)
        return REFUSE(why, from->line, "'%s' needs %d number%s, not %d", from->key, i,
                      i == 1 ? "" : "s", row.count);
    for (int j = i; j < row.count; j++)
        if (!fmpq_is_zero(row.values + j))
            return REFUSE(why, from->line,
                          "'%s' is not zero from the diagonal on; the method must be explicit",
                          from->key);
    return SILW_OK;
}

/* The analysis has no use for c. It is a check on the rows, each of which sums to its c. */
static silw_status check_abscissae(const fmpq_mat_t room, int stages, const time_keys *keys,
                                   fault *why)
{
    number_list c = row_of(room, ROW_C);
    SILW_TRY(entry_list(&c, &keys->c, why));
    if (keys->c.line && c.count != stages)
        return REFUSE(why, keys->c.line, "'c' has %d stages, and 'b' has %d", c.count, stages);
    for (int i = 0; i < c.count; i++) {
        double sum = 0, size = 1;
        for (int j = 0; j < i; j++) {
            const double a = exact_to_double(fmpq_mat_entry(room, i, j));
            sum += a;
            size += fabs(a);
        }
        const double typed = exact_to_double(c.values + i);
        if (fabs(sum - typed) > EXACT_AS_MEANT * size)
            return REFUSE(why, i ? keys->a[i].line : keys->c.line,
                          "'a%d' sums to %.15g, but its 'c' is %.15g", i + 1, sum, typed);
    }
    return SILW_OK;
}

/* Products of a tableau's entries can leave the range of a double. */
static silw_status check_range(const silw_integrator *integrator, int line, fault *why)
{
    fmpq_t coefficient;
    fmpq_init(coefficient);
    int k = (int)fmpq_poly_degree(integrator->polynomial);
    for (; k > 0; k--) {
        fmpq_poly_get_coeff_fmpq(coefficient, integrator->polynomial, k);
        if (!value_is_in_range(coefficient))
            break;
    }
    fmpq_clear(coefficient);
    if (k == 0)
        return SILW_OK;
    return REFUSE_AS(SILW_ELIMIT, why, line,
                     "the tableau gives mu^%d a coefficient past the limits of size, %g to %g", k,
                     1 / MAX_WEIGHT, MAX_WEIGHT);
}

static silw_status read_tableau(silw_integrator **out, const fmpq_mat_t room, const time_keys *keys,
                                fault *why)
{
    number_list b = row_of(room, ROW_B);
    SILW_TRY(entry_list(&b, &keys->b, why));
    for (int i = 0; i < SILW_MAX_STAGES; i++)
        SILW_TRY(read_stage(room, i, b.count, keys, why));
    SILW_TRY(check_abscissae(room, b.count, keys, why));
    fmpq_mat_t a;
    fmpq_mat_window_init(a, room, 0, 0, b.count, b.count);
    const silw_status status = integrator_from_tableau(out, a, b.values, &why->error);
    fmpq_mat_window_clear(a);
    SILW_TRY(fault_at(why, keys->b.line, status));
    return check_range(*out, keys->b.line, why);
}

/* Any key of a tableau that is present, else an absent one. */
static const entry *tableau_key(const time_keys *keys)
{
    for (int i = 0; i < SILW_MAX_STAGES; i++)
        if (keys->a[i].line)
            return keys->a + i;
    return keys->c.line ? &keys->c : &keys->b;
}

static silw_status read_integrator(silw_integrator **out, const time_keys *keys, int line,
                                   fault *why)
{
    if (keys->method.line)
        return fault_at(why, line,
                        silw_integrator_create(out, entry_name(&keys->method), &why->error));
    if (!keys->polynomial.line && !keys->b.line)
        return REFUSE(why, line, "a tableau needs its weights 'b'");
    fmpq_mat_t room;
    fmpq_mat_init(room, ROW_COUNT, COLUMN_COUNT);
    const silw_status status = keys->polynomial.line
                                   ? read_polynomial(out, room, &keys->polynomial, why)
                                   : read_tableau(out, room, keys, why);
    fmpq_mat_clear(room);
    return status;
}

silw_status section_time(silw_scheme_file *file, const time_keys *keys, fault *why)
{
    const entry *tableau = tableau_key(keys);
    SILW_TRY(document_exclude(&keys->method, &keys->polynomial, why));
    SILW_TRY(document_exclude(&keys->method, tableau, why));
    SILW_TRY(document_exclude(&keys->polynomial, tableau, why));
    const int line = keys->method.line + keys->polynomial.line + tableau->line; /* one at most */
    if (!line)
        return SILW_OK;
    SILW_TRY(read_integrator(&file->integrator, keys, line, why));
    if (file->stencil && file->stencil->one_step &&
        fmpq_poly_degree(file->integrator->polynomial) != 1)
        return REFUSE(why, line, "a one-step scheme is its own time integrator; leave out [time]");
    return SILW_OK;
}
