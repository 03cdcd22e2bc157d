/* The core of the library: ask any command of the program, and read its result.
 *
 * An option has the keyword that it has in Python (d, kd, alpha, n, alpha_range, case), and its
 * value is text, as on the command line. A result holds what the command's JSON does. `silw COMMAND
 * --help` lists the options. Threads may share a request that none of them changes. */
#ifndef SILW_INCLUDE_SILW_QUESTION_H
#define SILW_INCLUDE_SILW_QUESTION_H

#include <stddef.h>

#include <silw/execution.h>

typedef struct silw_request silw_request;
typedef struct silw_result silw_result;

/* `name` is a command other than report; or "verdict", which is check without its modes; or
 * "verify_contours" or "verify_weno". No option is set. */
silw_status silw_request_create(silw_request **out, const char *name, silw_error *error);
void silw_request_destroy(silw_request *self);

/* Keeps a copy of `value`: "5", "1/3", "3,5,7", "0:4", or for a flag "true" or "false". NULL unsets
 * the option. An unknown keyword is refused here, and a bad value by silw_ask. */
silw_status silw_request_set(silw_request *self, const char *keyword, const char *value,
                             silw_error *error);

/* An unstable scheme is a result, not a failure. After a failure `out` is NULL. The result does not
 * depend on the request any more. */
silw_status silw_ask(silw_result **out, const silw_request *asked, const silw_execution *execution,
                     silw_error *error);
void silw_result_destroy(silw_result *self);

/* One value of the JSON, by keys and indices from 0: "max_gain", "rows.0.alpha.0.1". True and false
 * are 1 and 0, and an unbounded figure is infinite. NaN, or NULL, if there is no such value. */
double silw_result_number(const silw_result *self, const char *path);
const char *silw_result_string(const silw_result *self, const char *path);

/* What the program would print: with `as_json` the JSON, and else in the option "format", which is
 * text by default. `size`, unless NULL, gets its length. It lasts until the next call for this
 * result, and is NULL if memory runs out. */
const char *silw_result_text(silw_result *self, bool as_json, size_t *size);

#endif
