#include <silw/number.h>

#include "cli/subject.h"
#include "export/source.h"

static const option option_one_offset = {
    "ca", 0, "C", "offset of the first node; without it, source code is a function of C_a"};
static const option option_rows = {"ghosts", 0, "N",
                                   "number of ghost points (default: as the stencil reaches)"};
static const option option_name = {"name", 0, "PREFIX",
                                   "start of the names in source code (default: ghost)"};

static const column columns[] = {
    {.key = "ghost", .heading = "ghost"},
    {.key = "term", .heading = "term"},
    {.key = "weight", .heading = "weight"},
    {.key = "value", .heading = "value", .digits = 10},
};

/* Adds one ghost's weights on u_j or on b_k to the table, and returns them for the JSON. */
static json_t *add_weights(result *out, int p, char symbol, char *const *exact,
                           const double *rounded, int count)
{
    json_t *fractions = json_array();
    for (int i = 0; i < count; i++) {
        json_array_append_new(fractions, value_string(exact[i]));
        result_add_row(out, json_pack("{s:o, s:o, s:s, s:o}", "ghost", json_sprintf("u[%d]", -p),
                                      "term", json_sprintf("%c[%d]", symbol, i), "weight", exact[i],
                                      "value", value_number(rounded[i])));
    }
    return fractions;
}

/* Says which fraction a parameter was taken for. */
static void add_parameter(result *out, const char *key, const char *symbol, double value)
{
    char fraction[SILW_FRACTION_SIZE];
    silw_number_fraction(fraction, value);
    result_set(out, key, value_string(fraction));
    text_add(&out->notes, "%s is exactly %s.\n", symbol, fraction);
}

static void tabulate(result *out, const subject *about, const silw_fractions *exact,
                     const silw_weights *rounded)
{
    json_t *interior = json_array(), *boundary = json_array();
    for (int p = 0; p < exact->ghosts; p++) {
        json_array_append_new(interior, add_weights(out, p + 1, 'u', exact->interior[p],
                                                    rounded->interior[p], exact->nodes));
        json_array_append_new(boundary, add_weights(out, p + 1, 'b', exact->boundary[p],
                                                    rounded->boundary[p], exact->derivatives));
    }
    result_set(out, "interior", interior);
    result_set(out, "boundary", boundary);
    result_add_columns(out, columns, COUNT(columns));
    text_add(&out->summary, "Ghost-point weights: %s\n", about->title);
    text_add(&out->notes, "A ghost is the sum of its weights times their terms. u[j] is at "
                          "x = (C_a + j) dx.\n");
    if (exact->derivatives)
        text_add(&out->notes, "b[k] is dx^k (d/dx)^k u at the boundary x = 0.\n");
    if (about->has_offset)
        add_parameter(out, "ca", "C_a", about->offset);
    if (about->scheme.closure.kind == SILW_CLOSURE_NEW)
        add_parameter(out, "alpha", "alpha", about->scheme.closure.alpha);
}

static silw_status write_constants(result *out, const subject *about, const silw_closure *closure,
                                   const source_style *style, silw_error *error)
{
    silw_weights rounded;
    silw_fractions exact;
    SILW_TRY(silw_closure_weights(&rounded, closure, about->offset, error));
    SILW_TRY(silw_fractions_create(&exact, closure, about->offset, error));
    if (style->in)
        source_constants(&out->verbatim, style, &exact, &rounded);
    else
        tabulate(out, about, &exact, &rounded);
    silw_fractions_clear(&exact);
    return SILW_OK;
}

static silw_status write_function(result *out, const silw_closure *closure,
                                  const source_style *style, silw_error *error)
{
    if (!style->in)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "--ca is needed: one offset in [0, 1); or, for a function of C_a, "
                         "--format c, fortran, python, julia or matlab");
    silw_polynomials polynomials;
    SILW_TRY(silw_polynomials_create(&polynomials, closure, error));
    source_function(&out->verbatim, style, &polynomials);
    silw_polynomials_clear(&polynomials);
    return SILW_OK;
}

static silw_status answer(result *out, const subject *about, const request *in, silw_error *error)
{
    const char *prefix = arguments_text(in->args, &option_name);
    const source_style style = {language_find(in->format), prefix ? prefix : "ghost", about->title};
    SILW_TRY(source_check_prefix(style.prefix, error));
    silw_closure closure = about->scheme.closure;
    SILW_TRY(arguments_integer(&closure.ghosts, in->args, &option_rows, 1, SILW_MAX_GHOSTS, error));
    result_setting(out, "ghosts", json_integer(closure.ghosts));
    /* Unlike stability, the weights on the boundary data vary with the offset for ilw too. */
    const bool is_constant = about->has_offset || closure.kd == 0 || closure.order == 1;
    return is_constant ? write_constants(out, about, &closure, &style, error)
                       : write_function(out, &closure, &style, error);
}

static silw_status run(result *out, const request *in, silw_error *error)
{
    return subject_ask(answer, out, in, VARIES_CFL, error);
}

const command command_ghosts = {
    .name = "ghosts",
    .summary = "ghost-point weights, as exact fractions or as source code",
    .description = "The weights that give each ghost point from the interior nodes and from the\n"
                   "derivatives at the boundary: exact fractions, or source code for your own\n"
                   "solver. They are the weights that the other commands analyse.",
    .examples =
        (const char *const[]){"silw ghosts -d 3 -k 2 -a 1 --ca 1/2",
                              "silw ghosts -d 5 -k 2 -a 2 --format c -o ghost.h",
                              "silw ghosts -d 5 --side outflow --format fortran --name out", NULL},
    .options = (const option *const[]){&option_order, &option_kd, &option_alpha, &option_one_offset,
                                       &option_closure, &option_closure_order, &option_family,
                                       &option_bias, &option_side, &option_scheme, &option_rows,
                                       &option_name, NULL},
    .formats = (const char *const[]){"text", "csv", "json", "latex", "markdown", "c", "fortran",
                                     "python", "julia", "matlab", NULL},
    .run = run,
};
