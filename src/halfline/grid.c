#include "halfline/grid.h"

#include <string.h>

static int injected(const halfline_boundary *end)
{
    return end ? end->injected : 0;
}

int grid_least_nodes(const grid *self)
{
    const int m = self->interior->fields;
    if (!self->near)
        return halfline_interior_r(self->interior) + halfline_interior_reach(self->interior) + 1;
    const int near = halfline_boundary_width(self->near, m) + 1;
    if (!self->far)
        return near;
    return FLINT_MAX(FLINT_MAX(near, halfline_boundary_width(self->far, m) + 1),
                     self->near->nodes + self->far->nodes);
}

int grid_size(const grid *self)
{
    return self->nodes * self->interior->fields - injected(self->near) - injected(self->far);
}

int grid_unknown(const grid *self, int node, int field)
{
    const int m = self->interior->fields, last = self->nodes - 1;
    if (!self->near)
        return (2 * node <= last ? 2 * node : 2 * (last - node) + 1) * m + field;
    const int missing = node == last ? injected(self->far) : 0;
    if (field < (node == 0 ? injected(self->near) : missing))
        return -1;
    return node * m + field - injected(self->near) - missing;
}

int grid_far_unknown(const grid *self, int i)
{
    const int m = self->interior->fields, whole = i + self->far->injected;
    return grid_unknown(self, self->nodes - 1 - whole / m, whole % m);
}

static int boundary_row(grid_entry *out, const grid *self, const halfline_boundary *end,
                        grid_side side, int row)
{
    const poly_matrix *matrix = side == GRID_LEFT ? &end->left : &end->right;
    int count = 0;
    for (int j = 0; j < matrix->columns; j++) {
        const fmpq_poly_struct *entry = poly_matrix_entry(matrix, row - end->injected, j);
        if (!fmpq_poly_is_zero(entry))
            out[count++] = (grid_entry){end == self->far ? grid_far_unknown(self, j) : j,
                                        entry->coeffs, entry->den};
    }
    return count;
}

int grid_row(grid_entry out[GRID_ROW_SIZE], const grid *self, grid_side side, int node, int field)
{
    const int m = self->interior->fields, from_far = self->nodes - 1 - node;
    if (self->near && node < self->near->nodes)
        return boundary_row(out, self, self->near, side, node * m + field);
    if (self->far && from_far < self->far->nodes)
        return boundary_row(out, self, self->far, side, from_far * m + field);
    const halfline_field *stencil = self->interior->field + field;
    const fmpq *weights = (side == GRID_LEFT ? stencil->left : stencil->right) + stencil->r;
    int count = 0;
    for (int k = -stencil->r; k <= stencil->reach; k++)
        if (!fmpq_is_zero(weights + k) && (!self->near || k <= from_far))
            out[count++] =
                (grid_entry){grid_unknown(self, (node + k + self->nodes) % self->nodes, field),
                             fmpq_numref(weights + k), fmpq_denref(weights + k)};
    return count;
}

void grid_fill(double *out, const grid *self, grid_side side)
{
    const int size = grid_size(self), m = self->interior->fields;
    grid_entry entries[GRID_ROW_SIZE];
    memset(out, 0, (size_t)size * (size_t)size * sizeof *out);
    for (int i = 0; i < self->nodes * m; i++) {
        const int row = grid_unknown(self, i / m, i % m);
        for (int k = row < 0 ? 0 : grid_row(entries, self, side, i / m, i % m); k-- > 0;)
            out[row * size + entries[k].column] =
                exact_ratio_to_double(entries[k].numerator, entries[k].denominator);
    }
}

bool grid_is_explicit(const grid *self)
{
    const halfline_boundary none = {0};
    return halfline_is_explicit(self->interior, self->near ? self->near : &none) &&
           halfline_is_explicit(self->interior, self->far ? self->far : &none);
}
