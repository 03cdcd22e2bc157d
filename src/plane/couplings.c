#include "plane/couplings.h"

#include <math.h>
#include <stdlib.h>

enum { FIRST_ROOM = 256 };

void couplings_add(couplings *self, coupling item)
{
    if (item.weight == 0 || self->failed)
        return;
    if (self->count == self->room) {
        const int room = self->room ? 2 * self->room : FIRST_ROOM;
        coupling *items = realloc(self->items, (size_t)room * sizeof *items);
        self->failed = !items;
        if (!items)
            return;
        self->items = items;
        self->room = room;
    }
    self->items[self->count++] = item;
}

void couplings_clear(couplings *self)
{
    free(self->items);
    *self = (couplings){0};
}

static int by_position(const void *left, const void *right)
{
    const coupling *a = left, *b = right;
    if (a->row != b->row)
        return a->row - b->row;
    return a->column != b->column ? a->column - b->column : a->shift - b->shift;
}

void couplings_merge(couplings *self, double noise)
{
    if (!self->count)
        return;
    qsort(self->items, (size_t)self->count, sizeof *self->items, by_position);
    int kept = 0;
    for (int k = 0; k < self->count;) {
        coupling sum = self->items[k++];
        while (k < self->count && !by_position(&sum, &self->items[k]))
            sum.weight += self->items[k++].weight;
        if (!(fabs(sum.weight) <= noise))
            self->items[kept++] = sum;
    }
    self->count = kept;
    coupling *fewer = realloc(self->items, (size_t)(kept + 1) * sizeof *fewer);
    self->items = fewer ? fewer : self->items;
    self->room = fewer ? kept + 1 : self->room;
}

bool couplings_agree(const couplings *a, const couplings *b, double noise)
{
    for (int i = 0, j = 0; i < a->count || j < b->count;) {
        const int order = i == a->count   ? 1
                          : j == b->count ? -1
                                          : by_position(&a->items[i], &b->items[j]);
        const double in_a = order <= 0 ? a->items[i++].weight : 0;
        const double in_b = order >= 0 ? b->items[j++].weight : 0;
        if (!(fabs(in_a - in_b) <= noise))
            return false;
    }
    return true;
}

double couplings_weight(const couplings *self, const coupling *position)
{
    const coupling *found = self->count ? bsearch(position, self->items, (size_t)self->count,
                                                  sizeof *self->items, by_position)
                                        : NULL;
    return found ? found->weight : 0;
}

int couplings_widest_shift(const couplings *self)
{
    int widest = 0;
    for (int k = 0; k < self->count; k++)
        if (abs(self->items[k].shift) > widest)
            widest = abs(self->items[k].shift);
    return widest;
}
