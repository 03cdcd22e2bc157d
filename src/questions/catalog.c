#include "questions/catalog.h"

#include <string.h>

extern const question question_table, question_scan, question_cfl, question_map, question_check,
    question_gain, question_spectrum, question_verify, question_prove, question_design,
    question_ghosts, question_matrix, question_solve, question_converge, question_growth,
    question_response, question_verdict, question_verify_contours, question_verify_weno;

static const question *const commands[] = {
    &question_table,  &question_scan,  &question_cfl,      &question_map,
    &question_check,  &question_gain,  &question_spectrum, &question_response,
    &question_verify, &question_prove, &question_design,   &question_ghosts,
    &question_matrix, &question_solve, &question_converge, &question_growth};
static const question *const parts[] = {&question_verdict, &question_verify_contours,
                                        &question_verify_weno};

const question *catalog_command(int index)
{
    return index < COUNT(commands) ? commands[index] : NULL;
}

const question *catalog_question(int index)
{
    const int part = index - COUNT(commands);
    return part >= 0 && part < COUNT(parts) ? parts[part] : catalog_command(index);
}

silw_status catalog_find(const question **out, const question *(*list)(int index), const char *name,
                         silw_error *error)
{
    for (int i = 0; (*out = list(i)); i++)
        if (strcmp((*out)->name, name) == 0)
            return SILW_OK;
    text known = {0};
    for (int i = 0; list(i); i++)
        text_add_item(&known, list(i)->name);
    return REFUSE_WITH_LIST(&known, error, "there is no command '%.60s'; choose from %s", name,
                            text_string(&known));
}
