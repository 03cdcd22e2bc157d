/* A table of text: the whole matrix, perhaps with a row and a column of labels; or one entry a
 * line, as row, column and value. */
#include <math.h>
#include <string.h>

#include "input/matrix/cell.h"

enum { INDEX_COLUMNS = 2 };

/* The first row or the first column, past its first cell, may only count: 0, 1, ... or 1, 2, ... */
typedef struct {
    double last;
    int count;
    bool is_broken;
} numbering;

typedef struct {
    table_style style;
    int rows, columns;
    bool has_heading;  /* a first line of words, which is not among the rows */
    const char *label; /* the first words in that line, or else in the first column */
    long label_line;
    int labelled_rows;        /* those that start with words */
    double corner;            /* the first cell, or NaN if it is no number */
    bool last_column_is_used; /* otherwise each line merely ends with a separator */
    numbering across, down;
    shown_digits shown[INDEX_COLUMNS + 1]; /* of the first columns, and of all the others */
} table;

static void follow(numbering *self, const table_cell *cell)
{
    const bool fits = self->count++ ? cell->re == self->last + 1
                                    : cell->re == 0 || cell->re == 1 || cell->re == 2;
    self->is_broken |= !fits || cell->kind != CELL_IS_NUMBER;
    self->last = cell->re;
}

static bool counts(const numbering *self)
{
    return !self->is_broken && self->count > 1;
}

static void note_label(table *t, const matrix_source *self, const table_cell *cell)
{
    t->label_line = t->label ? t->label_line : self->line;
    t->label = t->label ? t->label : cell->start;
}

/* The style comes from the second line, if there is one: the first may be words. */
static void read_heading(table *t, matrix_source *self)
{
    matrix_source ahead = {.at = self->at, .end = self->end};
    scan_next_line(&ahead);
    t->style = cell_style_of(scan_to_content(&ahead) ? ahead.at : self->at);
    table_cell cell = {0};
    const char *at = self->at;
    for (bool is_first = true; !cell.is_last && !t->has_heading; is_first = false) {
        at = cell_read(&cell, NULL, at, t->style);
        t->has_heading = cell.kind == CELL_IS_WORDS && (!is_first || cell.is_last);
    }
    if (!t->has_heading)
        return;
    note_label(t, self, &cell);
    scan_next_line(self);
}

static silw_status read_row(table *t, matrix_source *self, silw_error *error)
{
    table_cell cell = {0};
    int column = 0;
    for (; !cell.is_last; column++) {
        if (column > MATRIX_MAX_ROWS || t->rows == MATRIX_MAX_ENTRIES)
            return SILW_FAIL(error, SILW_ELIMIT, "a matrix has at most %d rows and %d entries",
                             MATRIX_MAX_ROWS, MATRIX_MAX_ENTRIES);
        shown_digits *shown = t->shown + (column < INDEX_COLUMNS ? column : INDEX_COLUMNS);
        self->at = cell_read(&cell, shown, self->at, t->style);
        if (cell.kind == CELL_IS_WORDS && (column > 0 || t->labelled_rows < t->rows - 1))
            return scan_refuse(cell.start, "a finite number", error);
        if (cell.kind == CELL_IS_WORDS)
            note_label(t, self, &cell);
        t->labelled_rows += cell.kind == CELL_IS_WORDS;
        if (!t->rows && !column)
            t->corner = cell.kind == CELL_IS_NUMBER ? cell.re : NAN;
        if (!t->rows != !column && !(cell.is_last && cell.kind == CELL_IS_EMPTY))
            follow(t->rows ? &t->down : &t->across, &cell);
        SILW_TRY(entries_add(&self->entries, t->rows, column, cell.re, cell.im, error));
    }
    t->last_column_is_used |= cell.kind != CELL_IS_EMPTY;
    if (t->rows++ && column != t->columns)
        return SILW_FAIL(error, SILW_EFORMAT, "this row has %d entries, and those before it %d",
                         column, t->columns);
    t->columns = column;
    return SILW_OK;
}

/* Takes away the first row if `top`, and the first column if `side`. */
static void crop(entry_list *list, bool top, bool side)
{
    int kept = 0;
    for (int k = 0; k < list->count; k++) {
        list->rows[kept] = list->rows[k] - top;
        list->columns[kept] = list->columns[k] - side;
        list->re[kept] = list->re[k];
        if (list->im)
            list->im[kept] = list->im[k];
        kept += list->rows[kept] >= 0 && list->columns[kept] >= 0;
    }
    list->count = kept;
}

/* Row, column, real part and imaginary part, from the cells at *next on. Returns whether the first
 * two are indices. */
static bool take_triplet(double out[4], int *next, const entry_list *cells, int line)
{
    bool is_sound = true;
    memset(out, 0, 4 * sizeof *out);
    for (; *next < cells->count && cells->rows[*next] == line; ++*next) {
        const int column = cells->columns[*next];
        const double im = cells->im ? cells->im[*next] : 0;
        out[column] += cells->re[*next];
        out[3] += im;
        is_sound &= column == INDEX_COLUMNS || im == 0;
    }
    for (int i = 0; i < INDEX_COLUMNS; i++)
        is_sound &= out[i] >= 0 && out[i] == floor(out[i]);
    return is_sound;
}

/* Indices count from 1, unless one is 0. A first line may give the shape and the count. */
static silw_status read_triplets(matrix_source *self, const entry_list *cells, const table *t,
                                 silw_error *error)
{
    double entry[4], first[4], least = 1, most = 0;
    for (int line = 0, next = 0; line < t->rows; line++) {
        if (!take_triplet(entry, &next, cells, line))
            return matrix_check_shape(t->rows, t->columns, error);
        least = fmin(least, fmin(entry[0], entry[1]));
        most = fmax(most, fmax(entry[0], entry[1]));
    }
    take_triplet(first, &(int){0}, cells, 0);
    const bool has_shape = first[0] == most && first[1] == most && first[2] == t->rows - 1;
    const double size = most + 1 - least;
    SILW_TRY(matrix_check_shape(size, size, error));
    self->size = (int)size;
    for (int line = 0, next = 0; line < t->rows; line++) {
        take_triplet(entry, &next, cells, line);
        if (line > 0 || !has_shape)
            SILW_TRY(entries_add(&self->entries, (int)(entry[0] - least), (int)(entry[1] - least),
                                 entry[2], entry[3], error));
    }
    return SILW_OK;
}

static silw_status interpret(table *t, matrix_source *self, silw_error *error)
{
    self->shown = t->shown[INDEX_COLUMNS];
    const bool has_side = t->labelled_rows > (t->rows > 2) || counts(&t->down);
    const bool has_top = !t->has_heading && counts(&t->across);
    t->columns -= !t->last_column_is_used && t->columns > t->rows + (has_side && !has_top);
    const bool has_both = has_top && has_side && (isnan(t->corner) || t->rows > 3);
    const bool top = has_both || (has_top && t->rows == t->columns + 1 &&
                                  t->corner == t->across.last - t->across.count);
    const bool side = has_both || (has_side && t->columns == t->rows + 1);
    const bool is_square = t->rows - top == t->columns - side;
    if (!is_square && !t->labelled_rows && t->rows > 4 && (t->columns == 3 || t->columns == 4)) {
        entry_list cells = self->entries;
        self->entries = (entry_list){0};
        const silw_status status = read_triplets(self, &cells, t, error);
        entries_clear(&cells);
        return status;
    }
    /* Words among numbers are a fault, and no labels. */
    if ((t->labelled_rows && !side) || (t->has_heading && t->rows + 1 == t->columns && !side) ||
        (t->label && !t->rows)) {
        self->line = t->label_line;
        return scan_refuse(t->label, "a finite number", error);
    }
    SILW_TRY(matrix_check_shape(t->rows - top, t->columns - side, error));
    self->size = t->rows - top;
    crop(&self->entries, top, side);
    for (int column = side; column < INDEX_COLUMNS; column++)
        digits_merge(&self->shown, t->shown + column);
    return SILW_OK;
}

silw_status table_read(matrix_source *self, silw_error *error)
{
    table t = {0};
    if (scan_to_content(self))
        read_heading(&t, self);
    for (; scan_to_content(self); scan_next_line(self))
        SILW_TRY(read_row(&t, self, error));
    self->line = 0;
    return interpret(&t, self, error);
}
