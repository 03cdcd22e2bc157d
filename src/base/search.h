/* Golden-section search for a maximum, turned inside out so that the caller keeps its own loop:
 *     for (search s = search_start(lo, hi); s.hi - s.lo > tolerance;)
 *         search_tell(&s, f(s.next));                                                          */
#ifndef SILW_BASE_SEARCH_H
#define SILW_BASE_SEARCH_H

#include <math.h>

typedef struct {
    double lo, hi;      /* the bracket */
    double best, value; /* the best point so far */
    double next;        /* where the function is wanted */
} search;

#define SEARCH_GOLDEN 0.3819660112501051

static inline search search_start(double lo, double hi)
{
    const double first = lo + SEARCH_GOLDEN * (hi - lo);
    return (search){.lo = lo, .hi = hi, .best = first, .value = -INFINITY, .next = first};
}

static inline void search_tell(search *s, double value)
{
    double loser = s->next;
    if (value > s->value) {
        loser = s->best;
        s->best = s->next;
        s->value = value;
    }
    if (loser < s->best)
        s->lo = loser;
    else if (loser > s->best)
        s->hi = loser;
    const double far = s->hi - s->best > s->best - s->lo ? s->hi : s->lo;
    s->next = s->best + SEARCH_GOLDEN * (far - s->best);
}

#endif
