#include "stability/response/deviation.h"

#include <math.h>

#include <lapacke.h>

#include "base/local.h"
#include "stability/response/response.h"

/* The relative error that is allowed, and the size below which a deviation counts as 0. */
#define ACCURACY   1e-12
#define NEGLIGIBLE 1e-140

/* Past the boundary rows, the deviation is watched until the roots that decay have done so. */
enum { WATCHED_NODES = 128, MOST_NODES = SILW_MAX_ROW_LENGTH + WATCHED_NODES };

static void set_entry(acb_t out, const poly_matrix *matrix, int row, int column, slong bits)
{
    const fmpq_poly_struct *entry = poly_matrix_entry(matrix, row, column);
    acb_zero(out);
    if (!fmpq_poly_is_zero(entry))
        arb_fmpz_div_fmpz(acb_realref(out), entry->coeffs, entry->den, bits);
}

/* s left - right */
static void fill_rows(acb_mat_t out, const harmonic *waves, const halfline_boundary *boundary)
{
    LOCAL(acb, right);
    for (int i = 0; i < boundary->right.rows; i++)
        for (int j = 0; j < boundary->right.columns; j++) {
            acb_ptr entry = acb_mat_entry(out, i, j);
            set_entry(entry, &boundary->left, i, j, waves->bits);
            set_entry(right, &boundary->right, i, j, waves->bits);
            acb_mul(entry, entry, waves->s, waves->bits);
            acb_sub(entry, entry, right, waves->bits);
        }
}

static void wave_at_node(acb_t out, const harmonic *waves, const halfline_boundary *boundary,
                         int node, int field)
{
    LOCAL(fmpq, place);
    LOCAL(fmpq, start);
    LOCAL(arb, x);
    exact_from_double(place, node < SILW_MAX_ROW_LENGTH ? boundary->shifts[node] : 0);
    exact_from_double(start, boundary->boundary_at);
    fmpq_add_si(place, place, node);
    fmpq_sub(place, place, start);
    arb_set_fmpq(x, place, waves->bits);
    harmonic_at(out, waves, field, x);
}

/* Subtracts the rows times the wave of one field. At node 0 it may be mixed into any unknown. */
static void subtract_wave(acb_mat_t residual, const acb_mat_t rows, const harmonic *waves,
                          const halfline_boundary *boundary, int field)
{
    const int m = waves->fields;
    LOCAL(acb, value);
    LOCAL(acb, share);
    for (int column = 0; column < boundary->right.columns; column++) {
        const int node = (column + boundary->injected) / m, f = (column + boundary->injected) % m;
        ball_set(share, (f == field) + (node == 0 ? boundary->mixing[f][field] : 0));
        if (acb_is_zero(share))
            continue;
        wave_at_node(value, waves, boundary, node, field);
        acb_mul(value, value, share, waves->bits);
        for (int i = 0; i < boundary->right.rows; i++)
            acb_submul(acb_mat_entry(residual, i, 0), acb_mat_entry(rows, i, column), value,
                       waves->bits);
    }
}

static void add_data(acb_mat_t residual, const harmonic *waves, const halfline_boundary *boundary,
                     int field)
{
    LOCAL(acb, derivative);
    LOCAL(acb, weight);
    acb_set(derivative, waves->field[field].amplitude);
    for (int column = field; column < boundary->data.columns; column += waves->fields) {
        for (int i = 0; i < boundary->data.rows; i++) {
            set_entry(weight, &boundary->data, i, column, waves->bits);
            acb_addmul(acb_mat_entry(residual, i, 0), weight, derivative, waves->bits);
        }
        acb_mul(derivative, derivative, waves->field[field].slope, waves->bits);
    }
}

/* The recurrence expresses each unknown that has no row by earlier ones, the last first. */
static void fold_columns(acb_mat_t rows, const harmonic *waves, int injected)
{
    const int m = waves->fields;
    for (slong column = acb_mat_ncols(rows) - 1; column >= acb_mat_nrows(rows); column--) {
        const acb_poly_struct *inner = waves->field[(column + injected) % m].inner;
        const slong r = acb_poly_degree(inner);
        for (slong i = 0; i < acb_mat_nrows(rows); i++)
            for (slong k = 0; k < r; k++)
                acb_submul(acb_mat_entry(rows, i, column - (r - k) * m),
                           acb_mat_entry(rows, i, column), inner->coeffs + k, waves->bits);
    }
}

/* The unknowns that have rows, rounded. */
static deviation_outcome solve(wide *out, const acb_mat_t rows, const acb_mat_t residual,
                               slong bits)
{
    const slong n = acb_mat_nrows(rows);
    acb_mat_t square, solution;
    acb_mat_window_init(square, rows, 0, 0, n, n);
    acb_mat_init(solution, n, 1);
    const bool is_solved = acb_mat_solve_lu(solution, square, residual, bits);
    double size = 0, doubt = 0;
    for (slong i = 0; i < n && is_solved; i++) {
        acb_srcptr entry = acb_mat_entry(solution, i, 0);
        out[i] = acb_contains_zero(entry) ? 0 : ball_midpoint(entry);
        size = fmax(size, wide_abs(out[i]));
        doubt = fmax(doubt, mag_get_d(arb_radref(acb_realref(entry))) +
                                mag_get_d(arb_radref(acb_imagref(entry))));
    }
    acb_mat_window_clear(square);
    acb_mat_clear(solution);
    if (!is_solved)
        return DEVIATION_SINGULAR;
    return doubt <= fmax(ACCURACY * size, NEGLIGIBLE) ? DEVIATION_KNOWN : DEVIATION_NEEDS_BITS;
}

/* From the unknowns of node 0 to its fields. The mixing is a change of basis. */
static void unmix(wide *node, const halfline_boundary *boundary, int m)
{
    double complex basis[SILW_MAX_FIELDS * SILW_MAX_FIELDS], fields[SILW_MAX_FIELDS];
    lapack_int pivots[SILW_MAX_FIELDS];
    for (int f = 0; f < m; f++) {
        fields[f] = (double complex)node[f];
        for (int g = 0; g < m; g++)
            basis[g * m + f] = (f == g) + (double)boundary->mixing[f][g];
    }
    LAPACKE_zgesv_work(LAPACK_COL_MAJOR, m, 1, basis, m, pivots, fields, m);
    for (int f = 0; f < m; f++)
        node[f] = fields[f];
}

static void measure(deviation *out, wide *u, const harmonic *waves,
                    const halfline_boundary *boundary)
{
    const int m = waves->fields;
    LOCAL(acb, value);
    unmix(u, boundary, m);
    out->largest = out->far = 0;
    for (int f = 0; f < m; f++) {
        wide recurrence[SILW_MAX_REACH];
        const int r = harmonic_recurrence(recurrence, waves, f);
        for (int j = 0; j < MOST_NODES; j++) {
            for (int k = 0; k < r && j >= boundary->nodes; k++)
                u[j * m + f] -= wide_mul(recurrence[k], u[(j - r + k) * m + f]);
            const double size = wide_abs(u[j * m + f]);
            out->largest = fmax(out->largest, size);
            out->far = j < RESPONSE_FAR_CELLS ? out->far : fmax(out->far, size);
        }
        wave_at_node(value, waves, boundary, 0, f);
        out->first[f] = u[f];
        out->waves[f] = ball_midpoint(value);
    }
}

deviation_outcome deviation_find(deviation *out, const harmonic *waves,
                                 const halfline_boundary *boundary, bool has_data)
{
    wide u[MOST_NODES * SILW_MAX_FIELDS] = {0};
    acb_mat_t rows, residual;
    acb_mat_init(rows, boundary->right.rows, boundary->right.columns);
    acb_mat_init(residual, boundary->right.rows, 1);
    fill_rows(rows, waves, boundary);
    for (int f = 0; f < waves->fields; f++) {
        if (acb_is_zero(waves->field[f].amplitude))
            continue;
        subtract_wave(residual, rows, waves, boundary, f);
        if (has_data)
            add_data(residual, waves, boundary, f);
    }
    fold_columns(rows, waves, boundary->injected);
    const deviation_outcome outcome = solve(u + boundary->injected, rows, residual, waves->bits);
    acb_mat_clear(rows);
    acb_mat_clear(residual);
    if (outcome == DEVIATION_KNOWN)
        measure(out, u, waves, boundary);
    return outcome;
}
