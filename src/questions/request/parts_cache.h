/* The stencils and time methods of recent requests, with their Cauchy limits, so that a loop over
 * closures builds them once. One thread at a time may use a cache. */
#ifndef SILW_QUESTIONS_REQUEST_PARTS_CACHE_H
#define SILW_QUESTIONS_REQUEST_PARTS_CACHE_H

#include <silw/assembly.h>

#include "questions/result/text.h"

enum { KEPT_PARTS = 64 };

typedef struct {
    text key; /* all that the parts were made from */
    silw_parts *parts;
    double cauchy_limit; /* NaN until it is needed */
} kept_parts;

/* Starts as {0}. */
typedef struct parts_cache {
    kept_parts entries[KEPT_PARTS];
    int oldest;
} parts_cache;

/* The entry with this key, or else the oldest, emptied. It takes over the key. */
kept_parts *parts_cache_entry(parts_cache *self, text *key);

void kept_parts_clear(kept_parts *self);

#endif
