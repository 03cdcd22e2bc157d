#include "questions/request/parts_cache.h"

#include <string.h>

kept_parts *parts_cache_entry(parts_cache *self, text *key)
{
    for (kept_parts *each = self->entries; each < self->entries + KEPT_PARTS; each++)
        if (each->parts && !key->failed && !each->key.failed && each->key.length == key->length &&
            memcmp(each->key.data, key->data, key->length) == 0) {
            text_clear(key);
            return each;
        }
    kept_parts *entry = self->entries + self->oldest;
    self->oldest = (self->oldest + 1) % KEPT_PARTS;
    kept_parts_clear(entry);
    entry->key = *key;
    return entry;
}

void kept_parts_clear(kept_parts *self)
{
    text_clear(&self->key);
    silw_parts_destroy(self->parts);
    self->parts = NULL;
}
