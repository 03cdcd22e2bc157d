/* The scheme under study, put together from the options and a scheme file. */
#ifndef SILW_QUESTIONS_REQUEST_SUBJECT_H
#define SILW_QUESTIONS_REQUEST_SUBJECT_H

#include <silw/assembly.h>

#include "questions/request/equation.h"
#include "questions/request/parts_cache.h"
#include "questions/request/question.h"
#include "scheme/closure/closure.h"

/* All that describes a scheme but for k_d, alpha and the order, which some commands vary. */
#define SCHEME_OPTIONS                                                                             \
    &option_closure, &option_closure_order, &option_family, &option_bias, &option_time,            \
        &option_cfl, &option_side, &option_scheme, &option_as_typed, &equation_options

/* What a command varies itself, or can do without, and so need not be given. */
typedef enum {
    VARIES_NOTHING = 0,
    VARIES_KD = 1,
    VARIES_ALPHA = 2,
    VARIES_CFL = 4,
    LISTS_ALPHA = 8 | VARIES_ALPHA, /* the command reads -a itself */
    NEEDS_EXACT = 16, /* refuse an alpha, C_a or CFL number that a double cannot stand for */
    IGNORES_CLOSURE = 32 | VARIES_KD | VARIES_ALPHA, /* the command makes its own */
    VARIES_PECLET = 64,
    SKIPS_LIMIT = 128, /* a given CFL number spares the Cauchy limit, which is then NaN */
} varies;

enum { SUBJECT_TITLE_SIZE = 512 };

struct subject {
    silw_scheme scheme;     /* resolved; what is varied and not given holds a placeholder */
    bool has_kd, has_alpha; /* given, or of no use to this closure */
    bool names_closure;     /* anything at all was said about the closure */
    bool has_offset;        /* otherwise all of [0, 1) is meant */
    double offset;
    double cfl_limit;               /* the Cauchy limit */
    char title[SUBJECT_TITLE_SIZE]; /* one line of plain text */
    bool names_file;                /* the title starts with the name of a scheme file */
    bool all_peclets;               /* convection-diffusion, with no Peclet number given */
    bool at_limits;                 /* and each of them at its own Cauchy limit */
    bool has_roots;                 /* the file has irrational square roots */

    kept_parts *kept, own; /* in the cache of the request, or else `own` */
    const silw_model *equation;
    const silw_stencil *stencil;
    const silw_integrator *integrator;
    double tolerance;          /* of --tolerance, or 0 */
    silw_integrator *tolerant; /* with a tolerance: the integrator, which carries it */
};

/* Reads -d, -k, -a, --ca and SCHEME_OPTIONS, as far as the command takes them, and records them in
 * the settings of `out`. A positive `order` stands in for -d. `varied` is a sum of `varies`.
 * Clear the subject whatever the status. */
silw_status subject_read(subject *self, result *out, const arguments *args, int order,
                         unsigned varied, silw_error *error);
void subject_clear(subject *self);

/* An item of the JSON list `adjusted`. */
json_t *subject_move(const silw_remark *move);

/* Whether all offsets are asked for, and the closure is not the same at each. */
bool subject_varies_offset(const subject *self);

/* Takes the CFL number out of the title, for a command that turns out to vary it. */
void subject_drop_cfl(subject *self);

/* For a command that reads the subject more than once: fails if --scheme names a pipe. */
silw_status subject_require_rereadable(const arguments *args, silw_error *error);

/* What can be told before the order is known. */
typedef struct {
    bool has_unit_speed;                        /* see OFFERS_UNIT_SPEED */
    int orders[SILW_MAX_DEFAULT_ORDERS], count; /* of a table, as silw_default_orders has them */
} subject_preview;
subject_preview subject_peek(const arguments *args);

/* For a command that needs one offset. Some closures are the same at any. */
silw_status subject_require_offset(const subject *self, silw_error *error);

/* The whole of most commands: read the subject, put one question to it, and clear it. */
silw_status subject_ask(subject_question *answer, result *out, const request *in, unsigned varied,
                        silw_error *error);

#endif
