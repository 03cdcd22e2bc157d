#include "assembled/structure/fold.h"

int fold_position(const folded_place *self, int unknown)
{
    const int m = self->interior.size, node = unknown / m, part = unknown % m;
    const int left = self->left_block;
    return part < left ? self->cut - 1 - (node * left + part)
                       : self->cut + node * (m - left) + part - left;
}

/* The inverse of fold_position; -1 on a side that has no arm. */
static int unknown_at(const folded_place *self, int position)
{
    const bool is_left = position < self->cut;
    const int m = self->interior.size, block = is_left ? self->left_block : m - self->left_block;
    const int depth = is_left ? self->cut - 1 - position : position - self->cut;
    return block ? depth / block * m + depth % block + (is_left ? 0 : self->left_block) : -1;
}

typedef struct {
    folded_place *out;
    const ordered_pencil *pencil;
    const matrix_place *place;
} folding;

static int source_row(const folding *f, int position)
{
    const matrix_place *place = f->place;
    if (place->kind == PLACE_INTERIOR || position >= place->end)
        return stretch_model_row(&place->after, f->pencil, position);
    return position < place->first ? stretch_model_row(&place->before, f->pencil, position)
                                   : ordering_wrap(f->pencil, position);
}

/* Raises `lowest` and `highest` to the nodes that the row of an unknown reaches, from its own. */
static void measure_row(int *lowest, int *highest, const folding *f, int unknown)
{
    const int m = f->out->interior.size;
    const int position = fold_position(f->out, unknown), row = source_row(f, position);
    for (int side = 0; side < f->pencil->side_count; side++) {
        const user_matrix *matrix = f->pencil->sides + side;
        for (int k = matrix->starts[row]; k < matrix->starts[row + 1]; k++) {
            const int column = unknown_at(f->out, position + matrix->columns[k]);
            const int away = column < 0 ? 0 : column / m - unknown / m;
            *lowest = -away > *lowest ? -away : *lowest;
            *highest = away > *highest ? away : *highest;
        }
    }
}

/* Adds `factor` times one side of the row of an unknown to `line`, by unknown. With no M that side
 * is the identity. */
static void add_row(double complex *line, double factor, const folding *f, int side, int unknown)
{
    if (side >= f->pencil->side_count) {
        line[unknown] += factor;
        return;
    }
    const user_matrix *matrix = f->pencil->sides + side;
    const int position = fold_position(f->out, unknown), row = source_row(f, position);
    for (int k = matrix->starts[row]; k < matrix->starts[row + 1]; k++) {
        const int column = unknown_at(f->out, position + matrix->columns[k]);
        if (column >= 0)
            line[column] += factor * matrix_entry(matrix, k);
    }
}

/* The rows of `count` unknowns from `first` on, each of `width` entries. */
static double complex *take_rows(const folding *f, int side, int first, int count, int width)
{
    double complex *rows = arena_take(&f->out->memory, (size_t)count * (size_t)width, sizeof *rows);
    for (int i = 0; rows && i < count; i++) {
        add_row(rows + i * width, 1, f, side, first + i);
        if (side == SIDE_RIGHT && f->pencil->is_step)
            add_row(rows + i * width, -1, f, SIDE_LEFT, first + i);
    }
    for (int k = 0; rows && k < count * width; k++)
        f->out->is_real &= cimag(rows[k]) == 0;
    return rows;
}

/* From the rows of a node that is far enough in. */
static double complex *take_blocks(const folding *f, int side, int node)
{
    const block_interior *interior = &f->out->interior;
    const int m = interior->size, count = interior->r + interior->reach + 1;
    const int width = (node + interior->reach + 1) * m;
    const double complex *rows = take_rows(f, side, node * m, m, width);
    double complex *blocks = arena_take(&f->out->memory, (size_t)(count * m * m), sizeof *blocks);
    for (int k = 0; rows && blocks && k < count * m * m; k++)
        blocks[k] = rows[k / m % m * width + (node - interior->r + k / (m * m)) * m + k % m];
    return blocks;
}

static int cells_for(int rows, int block)
{
    return block ? (rows + block - 1) / block : 0;
}

static int larger(int a, int b)
{
    return a > b ? a : b;
}

static void fold_rows(const folding *f, int own_nodes)
{
    block_rows *rows = &f->out->rows;
    const int m = f->out->interior.size;
    rows->width = rows->nodes = larger(larger(own_nodes, 1), f->out->interior.r);
    for (int unknown = 0; unknown < rows->nodes * m; unknown++) {
        int lowest = 0, highest = 0;
        measure_row(&lowest, &highest, f, unknown);
        rows->width = larger(rows->width, unknown / m + highest + 1);
    }
    rows->right = take_rows(f, SIDE_RIGHT, 0, rows->nodes * m, rows->width * m);
    if (f->pencil->side_count > 1)
        rows->left = take_rows(f, SIDE_LEFT, 0, rows->nodes * m, rows->width * m);
}

silw_status fold_place(folded_place *out, const ordered_pencil *pencil, const matrix_place *place,
                       silw_error *error)
{
    const stretch *left = &place->before, *right = &place->after;
    const int m = left->block + right->block;
    const int own = place->kind == PLACE_INTERIOR ? 0 : place->end - place->first;
    const int on_left = own * left->block / m;
    *out = (folded_place){.interior.size = m,
                          .is_real = true,
                          .cut = place->first + on_left,
                          .left_block = left->block};
    const folding f = {out, pencil, place};
    const int own_nodes =
        larger(cells_for(on_left, left->block), cells_for(own - on_left, right->block));
    const int deep =
        own_nodes + 1 +
        larger(cells_for(left->after, left->block), cells_for(right->before, right->block));
    for (int part = 0; part < m; part++)
        measure_row(&out->interior.r, &out->interior.reach, &f, deep * m + part);
    out->interior.right = take_blocks(&f, SIDE_RIGHT, deep);
    if (pencil->side_count > 1)
        out->interior.left = take_blocks(&f, SIDE_LEFT, deep);
    if (place->kind != PLACE_INTERIOR)
        fold_rows(&f, own_nodes);
    if (out->memory.failed)
        return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
    SILW_TRY(blocks_check_interior(&out->interior, error));
    return out->rows.nodes ? blocks_check_rows(&out->rows, &out->interior, error) : SILW_OK;
}

void fold_clear(folded_place *self)
{
    arena_clear(&self->memory);
    *self = (folded_place){0};
}
