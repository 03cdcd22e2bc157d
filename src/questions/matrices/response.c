/* silw response --matrix: what each end reflects. */
#include <float.h>
#include <math.h>

#include "questions/linear/describe.h"
#include "questions/linear/response_table.h"
#include "questions/matrices/answers.h"
#include "questions/matrices/reflection.h"
#include "questions/matrices/words.h"

static silw_status add_end(response_table *table, const matrix_operand *about, int place,
                           silw_error *error)
{
    wave_count carried;
    place_verdict judged;
    SILW_TRY(reflection_of_end(table->waves, table->count, &carried, about, place, error));
    SILW_TRY(judge_place(&judged, &about->study, place, &about->stepping, JUDGE_COUNT, error));
    const silw_outcome outcome = judged.found.verdict.outcome;
    response_table_add(table,
                       &(response_curve){.name = words_kind(about->study.structure.places + place),
                                         .verdict = silw_outcome_name(outcome),
                                         .alpha = NAN,
                                         .is_stable = outcome == SILW_STABLE});
    text_add(&table->out->summary, "Long waves at %s: %d entering, %d leaving.\n",
             words_place(about, place).words, carried.entering, carried.leaving);
    return SILW_OK;
}

static silw_status respond(result *out, const matrix_operand *about, const request *in,
                           silw_error *error)
{
    const matrix_structure *structure = &about->study.structure;
    response_table table;
    bool has_joint = false;
    text_add(&out->summary, "%s\n", about->title.words);
    draw_titled(&out->figure, "response", about->title.words, true);
    SILW_TRY(response_table_begin(&table, out, in->args, error));
    for (int place = structure->interior_count; place < structure->place_count; place++) {
        has_joint |= structure->places[place].kind == PLACE_JOINT;
        if (structure->places[place].kind != PLACE_JOINT)
            SILW_TRY(add_end(&table, about, place, error));
    }
    if (!table.curves)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "the matrix is periodic, so it has no end to reflect");
    response_table_end(&table);
    result_caveat(
        out, &out->notes,
        "A matrix holds no boundary data, so the error of a wave that enters is not "
        "defined. The reflection includes any that the equation itself has, as at a wall.");
    result_caveat(out, &out->notes, "Figures near the rounding of the entries, %.0e, are noise.",
                  fmax(about->study.rounding, DBL_EPSILON));
    if (has_joint)
        result_caveat(out, &out->notes, "What a joint reflects is not measured.");
    return SILW_OK;
}

static silw_status run(result *out, const request *in, silw_error *error)
{
    return operand_ask(respond, false, out, in, error);
}

const other_answer matrix_response = {
    .named_by = OPTIONS(&option_matrix),
    .options = OPTIONS(MATRIX_OPTIONS, &option_dt, &option_step, &option_wavelengths, &option_plot),
    .run = run,
};
