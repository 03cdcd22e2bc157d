/* What the Python module needs beyond <silw/question.h>. These functions are private: they have a
 * version node of their own, their header is not installed, and any release may change them. */
#ifndef SILW_PYTHON_BRIDGE_H
#define SILW_PYTHON_BRIDGE_H

#include <silw/file.h>
#include <silw/number.h>
#include <silw/question.h>
#include <silw/scheme_file.h>
#include <silw/stability.h>

/* Every question with its options, the keywords of the equations, and the flow cases, as the JSON
 * of a result. NULL if memory runs out. */
silw_result *silwpy_declarations(void);

/* See questions/request/parts_cache.h. */
struct parts_cache *silwpy_cache_create(void);
void silwpy_cache_destroy(struct parts_cache *cache);

/* Lends the request a scheme file, or with `is_time` one with a time method. */
void silwpy_lend(silw_request *asked, bool is_time, const char *name, const char *bytes,
                 size_t size);

/* As handles_ask, with long results as arrays. `draws` adds those that only a picture needs. */
silw_status silwpy_ask(silw_result **out, silw_request *asked, struct parts_cache *cache,
                       bool draws, bool is_serial, const silw_execution *execution,
                       silw_error *error);

/* [the JSON, its warnings spelt with the keywords of `asked`], with no white space. `asked` may be
 * NULL if there are no warnings. */
const char *silwpy_json(silw_result *self, const silw_request *asked);

/* The name of array 0, 1, ... of the result, with its values; NULL past the last. */
const char *silwpy_array(const silw_result *self, int index, const double **values, size_t *count);

#endif
