/* Blocks of memory that are freed together. An arena starts as {0}. */
#ifndef SILW_BASE_ARENA_H
#define SILW_BASE_ARENA_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

enum { ARENA_ALIGNMENT = 64 }; /* of the widest vector */

typedef struct {
    void **newest; /* each block starts with a pointer to the one before it */
    bool failed;   /* memory has run out, so that several requests need one check */
} arena;

/* `count` items of `size` bytes, aligned and filled with zeros; or NULL. */
static inline void *arena_take(arena *self, size_t count, size_t size)
{
    void **block = calloc(1, count * size + ARENA_ALIGNMENT);
    self->failed |= !block;
    if (!block)
        return NULL;
    *block = (void *)self->newest;
    self->newest = block;
    return (char *)block + (ARENA_ALIGNMENT - (uintptr_t)block % ARENA_ALIGNMENT);
}

static inline void arena_clear(arena *self)
{
    while (self->newest) {
        void **block = self->newest;
        self->newest = (void **)*block;
        free((void *)block);
    }
}

#endif
