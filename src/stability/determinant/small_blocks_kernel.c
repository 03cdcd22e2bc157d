#include "stability/determinant/small_blocks.h"

#include <math.h>

#include "stability/contour/panel.h"

typedef struct {
    lanes re, im;
} pair;

typedef struct {
    int size;
    pair matrix[SMALL_BLOCK_ROWS][SMALL_BLOCK_ROWS]; /* N */
    lanes terms[SMALL_BLOCK_ROWS];                   /* by row: the sum of its entries' errors */
} batch;

UNROLLED pair times(pair a, pair b)
{
    return (pair){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

UNROLLED void add_product(pair *sum, pair a, pair b)
{
    sum->re = sum->re + a.re * b.re - a.im * b.im;
    sum->im = sum->im + a.re * b.im + a.im * b.re;
}

UNROLLED lanes size_of(pair a)
{
    return lanes_abs(a.re) + lanes_abs(a.im);
}

UNROLLED pair in_all(double complex value)
{
    return (pair){lanes_all(creal(value)), lanes_all(cimag(value))};
}

/* Row `row` of the decaying solutions. Returns its errors. */
static lanes gather(pair *out, const decaying *at, int row, int solutions)
{
    lanes errors = lanes_all(0);
    for (int lane = 0; lane < LANES; lane++) {
        const double complex *values = at[lane].values + row * solutions;
        errors[lane] = at[lane].errors[row];
        for (int c = 0; c < solutions; c++) {
            out[c].re[lane] = creal(values[c]);
            out[c].im[lane] = cimag(values[c]);
        }
    }
    return errors;
}

static void assemble(batch *self, const balanced_rows *rows, int solutions, const decaying *at)
{
    const int n = self->size, free_count = n - solutions;
    pair s = in_all(0), values[SMALL_BLOCK_ROWS];
    lanes one = lanes_all(0);
    for (int lane = 0; lane < LANES; lane++) {
        s.re[lane] = creal(at[lane].s_part);
        s.im[lane] = cimag(at[lane].s_part);
        one[lane] = at[lane].one_part;
    }
    for (int i = 0; i < n; i++) {
        self->terms[i] = lanes_all(0);
        memset(self->matrix[i], 0, (size_t)n * sizeof(pair));
    }
    for (int j = 0; j < rows->columns; j++) {
        const lanes errors = j < free_count ? lanes_all(DECAYING_ROUNDING)
                                            : gather(values, at, j - free_count, solutions);
        for (int i = 0, k = j; i < n; i++, k += rows->columns) {
            if (rows->left[k] == 0 && rows->right[k] == 0)
                continue;
            const pair left = in_all(rows->left[k]), right = in_all(rows->right[k]);
            pair entry = {-one * right.re, -one * right.im};
            add_product(&entry, s, left);
            self->terms[i] += (size_of(s) * size_of(left) + one * size_of(right)) * errors;
            if (j < free_count)
                self->matrix[i][j] = entry;
            for (int c = 0; c < solutions && j >= free_count; c++)
                add_product(&self->matrix[i][free_count + c], entry, values[c]);
        }
    }
}

/* In each lane, brings the largest entry of row k to the diagonal. Returns the sign of doing so. */
static lanes pivot(batch *self, int k)
{
    lanes largest = size_of(self->matrix[k][k]), best = lanes_all(k), sign = lanes_all(1);
    for (int j = k + 1; j < self->size; j++) {
        const lanes size = size_of(self->matrix[k][j]);
        best = lanes_select((lanes_mask)(size > largest), lanes_all(j), best);
        largest = lanes_max(size, largest);
    }
    for (int lane = 0; lane < LANES; lane++) {
        const int j = (int)best[lane];
        const lanes_mask moves = (lanes_mask)(best == j);
        if (j == k)
            continue;
        for (int i = 0; i < self->size; i++) {
            const pair a = self->matrix[i][k], b = self->matrix[i][j];
            self->matrix[i][k] =
                (pair){lanes_select(moves, b.re, a.re), lanes_select(moves, b.im, a.im)};
            self->matrix[i][j] =
                (pair){lanes_select(moves, a.re, b.re), lanes_select(moves, a.im, b.im)};
        }
        sign = lanes_select(moves, -sign, sign);
        best = lanes_select(moves, lanes_all(k), best);
    }
    return sign;
}

/* Gauss-Jordan elimination in place, which leaves the inverse with its rows in another order. */
static void invert(wide *determinants, batch *self)
{
    const int n = self->size;
    for (int lane = 0; lane < LANES; lane++)
        determinants[lane] = 1;
    for (int k = 0; k < n; k++) {
        const lanes sign = pivot(self, k);
        pair *top = self->matrix[k];
        const pair head = top[k];
        for (int lane = 0; lane < LANES; lane++)
            determinants[lane] =
                wide_mul(determinants[lane],
                         wide_make(sign[lane] * head.re[lane], sign[lane] * head.im[lane]));
        const lanes over_norm = 1 / (head.re * head.re + head.im * head.im);
        const pair inverse = {head.re * over_norm, -head.im * over_norm};
        top[k] = in_all(1);
        for (int j = 0; j < n; j++)
            top[j] = times(top[j], inverse);
        for (int i = 0; i < n; i++) {
            pair *row = self->matrix[i];
            const pair multiple = {-row[k].re, -row[k].im};
            if (i == k)
                continue;
            row[k] = in_all(0);
            for (int j = 0; j < n; j++)
                add_product(row + j, multiple, top[j]);
        }
    }
}

static void determinants(wide *out, double *errors, const balanced_rows *rows,
                         const balanced_interior *interior, const decaying *at)
{
    batch all;
    all.size = rows->size;
    for (int first = 0; first < PANEL_POINTS; first += LANES) {
        assemble(&all, rows, interior->r * interior->size, at + first);
        invert(out + first, &all);
        lanes sum = lanes_all(0);
        for (int i = 0; i < all.size; i++) {
            lanes largest = lanes_all(0);
            for (int j = 0; j < all.size; j++)
                largest = lanes_max(largest, size_of(all.matrix[j][i]));
            sum += largest * all.terms[i];
        }
        lanes_store(errors + first, sum);
    }
}

const small_blocks_kernel LANES_NAME(small_blocks) = {determinants};
