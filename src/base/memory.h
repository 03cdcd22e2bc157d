/* Allocation deep inside a computation, where there is no status to return. The failure is noted,
 * from any thread, and the public function reports it at its end. */
#ifndef SILW_BASE_MEMORY_H
#define SILW_BASE_MEMORY_H

#include <stdatomic.h>
#include <stdlib.h>

enum { MEMORY_ALIGNMENT = 64 }; /* that of the widest vector */

typedef struct {
    atomic_bool ran_out;
} memory_watch;

/* Not zeroed; for free(). NULL on failure. */
static inline void *memory_take(memory_watch *watch, size_t size)
{
    void *block = aligned_alloc(MEMORY_ALIGNMENT, (size / MEMORY_ALIGNMENT + 1) * MEMORY_ALIGNMENT);
    if (!block)
        watch->ran_out = 1;
    return block;
}

/* For an object that any thread makes when it first needs it. Stores `fresh` in the atomic `slot`;
 * or destroys it, if another thread was quicker. */
#define MEMORY_PUBLISH(slot, fresh, destroy)                                                       \
    (atomic_compare_exchange_strong(slot, &(__typeof__(fresh)){NULL}, fresh) ? (void)0             \
                                                                             : destroy(fresh))

#endif
