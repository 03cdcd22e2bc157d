#include "stability/contour/panel.h"

#include <stdlib.h>
#include <string.h>

#include "halfline/blocks/decaying.h"

int panel_blocks(const symbol *interior)
{
    int count = 0;
    for (int f = 0; f < interior->fields; f++)
        count += !interior->field[f].is_outgoing;
    return count;
}

int panel_r(const symbol *interior)
{
    int r = 0;
    for (const symbol_field *field = interior->field; field < interior->field + interior->fields;
         field++) {
        if (!field->is_outgoing && r && field->r != r)
            return 0;
        r = field->is_outgoing ? r : field->r;
    }
    return r ? r : 1;
}

panel *panel_create(int order, const symbol *interior, memory_watch *memory)
{
    const int r = panel_r(interior), blocks = panel_blocks(interior);
    const size_t entries = order ? (size_t)(blocks * (order + 1) * (r + 1) + 1) : 0;
    const size_t size = sizeof(panel) + entries * (sizeof(panel_entry) + sizeof(panel_rest));
    panel *self = memory_take(memory, size);
    if (!self)
        return NULL;
    memset(self, 0, size);
    self->order = order;
    self->r = r;
    self->blocks = blocks;
    self->count = PANEL_POINTS;
    self->rests = (panel_rest *)(self->table + entries);
    if (interior->blocks &&
        !(self->solutions = decaying_create(PANEL_POINTS, interior->blocks, memory))) {
        free(self);
        return NULL;
    }
    return self;
}

bool panel_place(panel *self, int i, const symbol *interior, wide s, wide outward,
                 const symbol_point *nearby)
{
    if (!interior->blocks)
        return symbol_solve(self->points + i, interior, s, outward, nearby);
    if (!decaying_solve(self->solutions + i, interior->blocks, s, nearby ? nearby->solutions : NULL,
                        DECAYING_SMALLEST))
        return false;
    symbol_adopt(self->points + i, s, self->solutions + i);
    return true;
}

void panel_kin_destroy(panel_kin *self)
{
    while (self) {
        panel_kin *next = self->next;
        free(self->solutions);
        free(self);
        self = next;
    }
}

void panel_destroy(panel *self)
{
    if (!self)
        return;
    panel_destroy(self->halves[0]);
    panel_destroy(self->halves[1]);
    panel_destroy(self->twins[0]);
    panel_destroy(self->twins[1]);
    panel_kin_destroy(self->kin);
    free(self->solutions);
    free(self);
}

wide panel_outside(const symbol *interior, const symbol_point *point, int order)
{
    const long double root = interior->divided_root;
    wide product = root > 0 ? wide_div(1, symbol_inner_at(interior->field, point, root)) : 1;
    for (int f = 0; f < interior->fields; f++) {
        if (!interior->field[f].is_outgoing)
            continue;
        const wide at_one = symbol_inner_at(interior->field + f, point, 1);
        for (int n = 0; n < order; n++)
            product = wide_mul(product, at_one);
    }
    return product;
}
