/* silw check --matrix, and its verdict alone. */
#include <math.h>
#include <string.h>

#include "questions/linear/both_ends.h"
#include "questions/linear/describe.h"
#include "questions/linear/merit.h"
#include "questions/matrices/answers.h"
#include "questions/matrices/growth.h"
#include "questions/matrices/pictures.h"
#include "questions/matrices/reflection.h"

enum { SHAPE_NODES = 40 }; /* past the rows of the place */

typedef enum { SHOW_MODES, SHOW_SHAPE, SHOW_GROWTH } view;

/* The question's own declaration gives its help. */
static const option option_show = {"show", .usual = "modes",
                                   .choices = WORDS("modes", "shape", "growth")};

static void show_modes(result *out, const matrix_operand *about)
{
    static const column as_s[] = {{"s_real", "Re s", "Re $s$", CELL_GENERAL, 12},
                                  {"s_imag", "Im s", "Im $s$", CELL_GENERAL, 12}};
    static const column as_z[] = {{"z_real", "Re z", "Re $z$", CELL_GENERAL, 12},
                                  {"z_imag", "Im z", "Im $z$", CELL_GENERAL, 12}};
    static const column others[] = {{"gain", "|z|", "$|z|$", CELL_DECIMALS, 8},
                                    {"decay", "decay per cell", NULL, CELL_GENERAL, 5},
                                    {"row", "peak at row", NULL, CELL_GENERAL, 12}};
    result_add_columns(out, &(column){.key = "place"}, 1);
    result_add_columns(out, about->pencil.is_step ? as_z : as_s, COUNT(as_s));
    result_add_columns(out, others, COUNT(others));
    const json_t *places = json_object_get(out->json, "places");
    for (size_t p = 0; p < json_array_size(places); p++)
        json_array_extend(out->rows, json_object_get(json_array_get(places, p), "modes"));
}

/* CSV has no prose to carry the verdict. */
static void show_verdict(result *out)
{
    static const char *const keys[] = {"stable",         "verdict",        "max_gain",
                                       "worst_place",    "unstable_modes", "transient_growth",
                                       "kreiss_constant"};
    for (int i = 0; i < COUNT(keys) && json_object_get(out->json, keys[i]); i++)
        result_add_columns(out, &(column){.key = keys[i]}, 1);
    result_add_row(out, json_copy(out->json));
}

/* In order along the line, from the far end of the left arm. */
static void list_shape(result *out, const matrix_operand *about, int place, const double complex *u,
                       int nodes)
{
    const matrix_structure *structure = &about->study.structure;
    const folded_place *fold = about->study.folds + place;
    const int count = nodes * fold->interior.size;
    plot_begin(&out->figure, "shape");
    for (int step = -count; step < count; step++) {
        const int k = step < 0 ? -step - 1 : step, position = fold_position(fold, k);
        if ((position < fold->cut) != (step < 0) ||
            !judge_covers(structure->places + place, position))
            continue;
        const int row = structure_rows(structure, position, position + 1).first[0];
        PLOT_ROW(&out->figure, row, creal(u[k]), cimag(u[k]));
        result_add_row(out, json_pack("{si so so}", "row", row, "real", value_number(creal(u[k])),
                                      "imag", value_number(cimag(u[k]))));
    }
    plot_end(&out->figure);
}

static silw_status show_shape(result *out, const matrix_operand *about,
                              const matrix_findings *found, silw_error *error)
{
    static const column columns[] = {{"row", "row", NULL, CELL_GENERAL, 12},
                                     {"real", "Re u", "Re $u$", CELL_SCIENTIFIC, 5},
                                     {"imag", "Im u", "Im $u$", CELL_SCIENTIFIC, 5}};
    result_set_table(out, "shape", columns, COUNT(columns));
    int place = -1;
    for (int p = 0; p < about->study.structure.place_count; p++)
        if (found->places[p].found.count &&
            (place < 0 || found->places[p].gain > found->places[place].gain))
            place = p;
    if (place < 0)
        return SILW_OK;
    const folded_place *fold = about->study.folds + place;
    const silw_mode *mode = found->places[place].found.modes;
    const int nodes = fold->rows.nodes + SHAPE_NODES;
    double complex *u = result_allocate(out, nodes * fold->interior.size, sizeof *u);
    if (!u)
        return NO_MEMORY(error);
    SILW_TRY(judge_shape(u, nodes, &about->study, place, &about->stepping, mode->s, error));
    draw_titled(&out->figure, "matrix_mode", about->title.words, true);
    plot_string(&out->figure, "mode",
                phrase_of("%.60s,  |z| = %.20s,  at %.150s", words_eigenvalue(about, mode->s).words,
                          describe_gain(mode->gain).words, words_place(about, place).words)
                    .words);
    plot_number(&out->figure, "is_complex", mode->s.im != 0 || !fold->is_real);
    list_shape(out, about, place, u, nodes);
    return SILW_OK;
}

static silw_status report(matrix_findings *found, result *out, const matrix_operand *about,
                          const request *in, judge_depth depth, silw_error *error)
{
    const bool insists = arguments_has(in->args, &option_both_ends);
    if (insists && about->files->size > OWN_SIZE_MOST)
        return SILW_FAIL(error, SILW_ELIMIT, "--both-ends takes a matrix of up to %d rows, not %d",
                         OWN_SIZE_MOST, about->files->size);
    own_spectrum own;
    silw_status status = findings_own_size(&own, about, &about->stepping,
                                           insists ? OWN_SIZE_MOST : OWN_SIZE_CHEAP, error);
    if (status == SILW_OK)
        status = findings_report(found, out, about, &own, depth, error);
    own_size_clear(&own);
    return status;
}

static silw_status check(result *out, const matrix_operand *about, const request *in,
                         silw_error *error)
{
    int shown = SHOW_MODES;
    SILW_TRY(arguments_choice(&shown, in->args, &option_show, option_show.choices, error));
    matrix_findings found;
    SILW_TRY(report(&found, out, about, in, JUDGE_HOMES, error));
    reflection_report_ends(out, about, found.outcome == SILW_STABLE);
    const bool has_merit = shown == SHOW_GROWTH || arguments_has(in->args, &option_merit);
    const bool draws = arguments_has(in->args, &option_plot),
               chose = arguments_has(in->args, &option_show);
    const bool draws_growth = has_merit && draws && !chose;
    if (has_merit)
        SILW_TRY(growth_report(out, about, &found, draws_growth, shown == SHOW_GROWTH, error));
    if (shown != SHOW_MODES)
        return shown == SHOW_SHAPE ? show_shape(out, about, &found, error) : SILW_OK;
    if (strcmp(in->format, "csv") == 0 && !chose)
        show_verdict(out);
    else
        show_modes(out, about);
    return draws && !draws_growth ? picture_matrix(out, about, &found, error) : SILW_OK;
}

static silw_status decide(result *out, const matrix_operand *about, const request *in,
                          silw_error *error)
{
    matrix_findings found;
    return report(&found, out, about, in, JUDGE_COUNT, error);
}

static silw_status run_check(result *out, const request *in, silw_error *error)
{
    return operand_ask(check, false, out, in, error);
}

static silw_status run_verdict(result *out, const request *in, silw_error *error)
{
    return operand_ask(decide, false, out, in, error);
}

const other_answer matrix_check = {
    .named_by = OPTIONS(&option_matrix),
    .options = OPTIONS(MATRIX_OPTIONS, &option_dt, &option_step, &option_merit, &option_both_ends,
                       &option_show, &option_plot),
    .run = run_check,
};

const other_answer matrix_verdict = {
    .named_by = OPTIONS(&option_matrix),
    .options = OPTIONS(MATRIX_OPTIONS, &option_dt, &option_step),
    .run = run_verdict,
};
