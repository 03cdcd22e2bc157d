#include "questions/matrices/pictures.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "questions/linear/describe.h"
#include "scheme/time/time_factor.h"

enum {
    PIXELS = 200, /* along a side of the matrix, and of the stability region */
    MARKED = 200, /* stretches */
    ANGLES = 256,
};

/* Where an explicit method's region lies, in mu = dt s. */
#define REGION_REACH  3.0
#define WINDOW_MARGIN 0.08

/* A block of the figure, and the same numbers as an array. */
static silw_status add_block(result *out, const char *name, const double *values, int rows,
                             int columns, silw_error *error)
{
    double *copy = result_array(out, name, rows * columns);
    if (!copy)
        return NO_MEMORY(error);
    memcpy(copy, values, (size_t)(rows * columns) * sizeof *copy);
    plot_begin(&out->figure, name);
    for (int i = 0; i < rows; i++)
        plot_row(&out->figure, values + i * columns, columns);
    plot_end(&out->figure);
    return SILW_OK;
}

/* $pattern: the column and the row at the centre of each pixel that has an entry. */
static silw_status add_pattern(result *out, const user_matrix *matrix, silw_error *error)
{
    const int side = matrix->size < PIXELS ? matrix->size : PIXELS;
    const double width = (double)matrix->size / side;
    bool *is_used = result_allocate(out, side * side, sizeof *is_used);
    double *points = result_allocate(out, 2 * side * side, sizeof *points);
    if (!is_used || !points)
        return NO_MEMORY(error);
    for (int row = 0; row < matrix->size; row++)
        for (int k = matrix->starts[row]; k < matrix->starts[row + 1]; k++)
            is_used[(int)(row / width) * side + (int)(matrix->columns[k] / width)] = true;
    int count = 0;
    for (int i = 0; i < side; i++)
        for (int j = 0; j < side; j++) {
            points[2 * count] = (j + 0.5) * width + 0.5;
            points[2 * count + 1] = (i + 0.5) * width + 0.5;
            count += is_used[i * side + j] && count + 1 < side * side;
        }
    plot_number(&out->figure, "size", matrix->size);
    plot_number(&out->figure, "pixel", width);
    return add_block(out, "pattern", points, count, 2, error);
}

/* A band is its first and last row, whether it is an end or a joint, and 0 if it is stable, 1 if it
 * is marginal or undecided, and 2 if it is unstable. */
static int add_bands(double *bands, row_ranges rows, bool is_boundary, const place_verdict *verdict)
{
    const silw_outcome outcome = verdict->found.verdict.outcome;
    const int level =
        is_boundary && outcome == SILW_INTERIOR_UNSTABLE ? 1 : (outcome_gravity(outcome) + 1) / 2;
    for (int i = 0; i < rows.count; i++)
        memcpy(bands + 4 * i, (double[]){rows.first[i], rows.last[i], is_boundary, level},
               4 * sizeof *bands);
    return rows.count;
}

silw_status picture_matrix(result *out, const matrix_operand *about, const matrix_findings *found,
                           silw_error *error)
{
    const matrix_structure *structure = &about->study.structure;
    double *bands = result_allocate(out, 4 * (MARKED + MAX_PLACES) * 2 * MAX_FIELDS, sizeof *bands);
    if (!bands)
        return NO_MEMORY(error);
    int count = 0;
    const int stride = structure->stretches.count / MARKED + 1;
    for (int i = 0; i < structure->stretches.count; i += stride) {
        const stretch *each = structure->stretches.each + i;
        count += add_bands(bands + 4 * count, structure_rows(structure, each->first, each->end),
                           false, found->places + each->kind);
    }
    for (int p = structure->interior_count; p < structure->place_count; p++)
        count +=
            add_bands(bands + 4 * count, structure_place_rows(structure, structure->places + p),
                      true, found->places + p);
    out->figure = (plot){.width = 7.2, .height = 5.2};
    draw_titled(&out->figure, "matrix", about->title.words, true);
    SILW_TRY(add_pattern(out, about->files, error));
    return add_block(out, "bands", bands, count, 4, error);
}

/* Points of the picture: mu = dt s; z for a matrix of one step; and s if there is no step. */
typedef struct {
    const matrix_operand *about;
    double *points;
    int count;
    double left, right, bottom, top;
} cloud;

static void add_point(cloud *self, double complex s)
{
    const double dt = self->about->stepping.dt;
    const double complex at = self->about->pencil.is_step + (dt > 0 ? dt : 1) * s;
    self->points[2 * self->count] = creal(at);
    self->points[2 * self->count++ + 1] = cimag(at);
    self->left = fmin(self->left, creal(at));
    self->right = fmax(self->right, creal(at));
    self->bottom = fmin(self->bottom, cimag(at));
    self->top = fmax(self->top, cimag(at));
}

static silw_status flush(cloud *self, result *out, const char *name, silw_error *error)
{
    const int count = self->count;
    self->count = 0;
    return add_block(out, name, self->points, count, 2, error);
}

static silw_status add_places(cloud *self, result *out, const matrix_findings *found,
                              silw_error *error)
{
    const matrix_study *study = &self->about->study;
    for (int p = 0; found && p < study->structure.interior_count; p++)
        for (int k = 0; k < ANGLES; k++) {
            double complex s[BLOCKS_MAX_SIZE];
            SILW_TRY(
                fourier_eigenvalues(s, &study->folds[p].interior, 2 * M_PI * k / ANGLES, error));
            for (int i = 0; i < study->folds[p].interior.size; i++)
                add_point(self, s[i]);
        }
    SILW_TRY(flush(self, out, "symbol", error));
    for (int p = 0; found && p < study->structure.place_count; p++)
        for (int i = 0; i < found->places[p].found.count; i++) {
            const silw_complex s = found->places[p].found.modes[i].s;
            add_point(self, s.re + I * s.im);
        }
    return flush(self, out, "fixed_points", error);
}

/* $window: left, right, bottom and top. $region: a box for each run of stable pixels in a row. */
static silw_status add_region(cloud *self, result *out, silw_error *error)
{
    const matrix_operand *about = self->about;
    const double span = fmax(fmax(self->right - self->left, self->top - self->bottom), DBL_MIN);
    const double left = self->left - WINDOW_MARGIN * span,
                 right = self->right + WINDOW_MARGIN * span;
    const double margin = fmax(WINDOW_MARGIN * span, (span / 2 - (self->top - self->bottom)) / 2);
    const double bottom = self->bottom - margin, top = self->top + margin;
    const double width = (right - left) / PIXELS, height = (top - bottom) / PIXELS;
    double *boxes = result_allocate(out, 4 * PIXELS * PIXELS, sizeof *boxes);
    if (!boxes)
        return NO_MEMORY(error);
    time_factor factor;
    time_factor_init(&factor, about->stepping.time, 1);
    int count = 0;
    for (int j = 0; j < PIXELS && about->stepping.dt > 0; j++)
        for (int i = 0, start = 0; i <= PIXELS; i++) {
            const double y = bottom + j * height;
            const double complex mu =
                left + (i + 0.5) * width - about->pencil.is_step + I * (y + height / 2);
            if (i < PIXELS && time_factor_gain(&factor, mu, NULL) <= 1)
                continue;
            if (i > start)
                memcpy(boxes + 4 * count++,
                       (double[]){left + start * width, left + i * width, y, y + height},
                       4 * sizeof *boxes);
            start = i + 1;
        }
    SILW_TRY(add_block(out, "window", (double[]){left, right, bottom, top}, 1, 4, error));
    return add_block(out, "region", boxes, count, 4, error);
}

silw_status picture_spectrum(result *out, const matrix_operand *about, const own_spectrum *own,
                             const matrix_findings *found, silw_error *error)
{
    const bool is_step = about->pencil.is_step, has_step = about->stepping.dt > 0;
    const double reach = is_step ? 1 : has_step ? REGION_REACH : 0;
    cloud all = {about, .left = -reach, .right = is_step, .bottom = -reach, .top = reach};
    all.points = result_allocate(out, 2 * (OWN_SIZE_MOST + MAX_PLACES * ANGLES * BLOCKS_MAX_SIZE),
                                 sizeof(double));
    if (!all.points)
        return NO_MEMORY(error);
    out->figure = (plot){.width = 6.8, .height = 5.6};
    draw_titled(&out->figure, "matrix_spectrum", about->title.words, true);
    plot_string(&out->figure, "name", is_step ? "z" : has_step ? "dt s" : "s");
    for (int i = 0; i < own->count; i++)
        add_point(&all, own->s[i]);
    SILW_TRY(flush(&all, out, "eigenvalues", error));
    SILW_TRY(add_places(&all, out, found, error));
    return add_region(&all, out, error);
}
