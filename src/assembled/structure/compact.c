#include "assembled/structure/compact.h"

#include <math.h>
#include <stdlib.h>

#include <lapacke.h>

/* What may be left outside the band, over the largest entry: a few hundred roundings. */
#define LEFT_OVER 5e-14

/* A corner entry above this share of the largest shows a periodic line. */
#define CORNER_SHARE 1e-3

enum {
    FULL_ROW = 20,  /* entries; a row with fewer is short enough as it is */
    MASS_REACH = 3, /* on each side; and that of M Q */
    BAND_REACH = 6,
    WINDOW = 32, /* the columns on each side of the diagonal that are fitted */
    ANGLES = 256,
};

typedef struct {
    int before, after;
    double complex weights[2 * MASS_REACH + 1]; /* that of the diagonal, 1, is in the middle */
} mass_stencil;

/* The rows and the columns round the middle of Q. */
typedef struct {
    double complex at[2 * MASS_REACH + 1][2 * WINDOW + 1];
    double largest;
} middle_rows;

static void take_middle(middle_rows *out, const user_matrix *q)
{
    const int middle = q->size / 2;
    for (int i = 0; i <= 2 * MASS_REACH; i++) {
        const int row = middle + i - MASS_REACH;
        for (int k = q->starts[row]; k < q->starts[row + 1]; k++) {
            if (abs(q->columns[k] - middle) <= WINDOW)
                out->at[i][q->columns[k] - middle + WINDOW] = matrix_entry(q, k);
            out->largest = fmax(out->largest, cabs(matrix_entry(q, k)));
        }
    }
}

/* By least squares: the weights that cancel the columns further than `reach` from the diagonal. */
static bool fit(mass_stencil *self, const middle_rows *rows, int reach)
{
    enum { COLUMNS = 2 * WINDOW + 1 };
    const int count = self->before + self->after;
    double complex a[2 * MASS_REACH][COLUMNS] = {0}, b[COLUMNS] = {0};
    int sources[2 * MASS_REACH];
    for (int k = 0; k < count; k++)
        sources[k] = MASS_REACH - self->before + k + (k >= self->before);
    for (int j = 0; j < COLUMNS; j++) {
        if (abs(j - WINDOW) <= reach)
            continue;
        b[j] = -rows->at[MASS_REACH][j] / rows->largest;
        for (int k = 0; k < count; k++)
            a[k][j] = rows->at[sources[k]][j] / rows->largest;
    }
    if (LAPACKE_zgels(LAPACK_COL_MAJOR, 'N', COLUMNS, count, 1, a[0], COLUMNS, b, COLUMNS))
        return false;
    self->weights[MASS_REACH] = 1;
    for (int k = 0; k < count; k++)
        self->weights[sources[k]] = b[k];
    double left_over = 0;
    for (int j = count; j < COLUMNS; j++)
        left_over = hypot(left_over, cabs(b[j]));
    return left_over <= LEFT_OVER;
}

static bool is_positive(const mass_stencil *self)
{
    for (int i = 0; i < ANGLES; i++) {
        double complex symbol = 0;
        for (int k = -self->before; k <= self->after; k++)
            symbol += self->weights[MASS_REACH + k] * cexp(2 * M_PI * I * k * i / ANGLES);
        if (!(creal(symbol) > 1.0 / ANGLES))
            return false;
    }
    return true;
}

/* The narrowest M, and for it the narrowest band. */
static bool find_stencil(mass_stencil *out, const middle_rows *rows)
{
    for (int count = 1; count <= 2 * MASS_REACH; count++)
        for (int before = 0; before <= count; before++)
            for (int reach = 0; reach <= BAND_REACH; reach++) {
                *out = (mass_stencil){.before = before, .after = count - before};
                if (before <= MASS_REACH && out->after <= MASS_REACH && fit(out, rows, reach) &&
                    is_positive(out))
                    return true;
            }
    return false;
}

static bool has_corner(const user_matrix *q, double largest)
{
    const int last = q->size - 1, top = q->starts[1] - 1, bottom = q->starts[last];
    return (top >= 0 && q->columns[top] == last &&
            cabs(matrix_entry(q, top)) > CORNER_SHARE * largest) ||
           (bottom < q->starts[q->size] && q->columns[bottom] == 0 &&
            cabs(matrix_entry(q, bottom)) > CORNER_SHARE * largest);
}

static silw_status multiply(entry_list lists[2], const mass_stencil *mass, const user_matrix *q,
                            bool is_periodic, silw_error *error)
{
    for (int row = 0; row < q->size; row++)
        for (int away = -mass->before; away <= mass->after; away++) {
            const int other = (row + away + q->size) % q->size;
            const double complex fitted = mass->weights[MASS_REACH + away];
            const double complex weight = q->im ? fitted : creal(fitted);
            if (other != row + away && !is_periodic)
                continue;
            SILW_TRY(
                entries_add(lists + SIDE_LEFT, row, other, creal(weight), cimag(weight), error));
            for (int k = q->starts[other]; k < q->starts[other + 1]; k++) {
                const double complex term = weight * matrix_entry(q, k);
                SILW_TRY(entries_add(lists + SIDE_RIGHT, row, q->columns[k], creal(term),
                                     cimag(term), error));
            }
        }
    return SILW_OK;
}

silw_status compact_recover(user_matrix out[2], const user_matrix *q, silw_error *error)
{
    middle_rows rows = {0};
    mass_stencil mass;
    if (ordering_count_signal(q) < FULL_ROW)
        return SILW_OK;
    take_middle(&rows, q);
    if (!find_stencil(&mass, &rows))
        return SILW_OK;
    entry_list lists[2] = {0};
    silw_status status = multiply(lists, &mass, q, has_corner(q, rows.largest), error);
    for (int side = 0; side < 2; side++) {
        if (status == SILW_OK)
            status = matrix_from_entries(out + side, lists + side, q->size, error);
        entries_clear(lists + side);
    }
    return status;
}
