#include "study/compare.h"

#include "output/resource.h"

static json_t *row_for(const json_t *tables, const json_t *order)
{
    for (size_t i = 0; i < json_array_size(tables); i++)
        if (json_equal(json_object_get(json_array_get(tables, i), "d"), order))
            return json_array_get(tables, i);
    return NULL;
}

/* Returns whether the published value is the computed one. */
static bool set_beside(json_t *row, const char *key, const char *published_key, json_t *value)
{
    json_object_set(row, published_key, value ? value : json_null());
    return json_equal(json_object_get(row, key), value);
}

void compare_table(result *out, silw_closure_kind kind)
{
    static const column columns[] = {
        {"paper_cfl", "paper: CFL", NULL, CELL_FIXED, 2},
        {"paper_kd_min", "paper: k_d", "paper: $k_d$", CELL_GENERAL, 0},
        {"paper_alpha", "paper: alpha", "paper: $\\alpha$", CELL_FIXED, 2},
        {"differs", "differs", NULL, CELL_GENERAL, 0},
    };
    const bool has_alpha = kind == SILW_CLOSURE_NEW;
    result_add_columns(out, columns, has_alpha ? 3 : 2);
    result_add_columns(out, columns + 3, 1);
    json_t *paper = resource_json("data/paper.json");
    int compared = 0, different = 0;
    for (size_t i = 0; i < json_array_size(out->rows); i++) {
        json_t *row = json_array_get(out->rows, i);
        const json_t *theirs = row_for(json_object_get(paper, "tables"), json_object_get(row, "d"));
        json_t *kd = json_object_get(theirs, silw_closure_name(kind));
        bool same = set_beside(row, "cfl", "paper_cfl", kd ? json_object_get(theirs, "cfl") : NULL);
        same &= set_beside(row, "kd_min", "paper_kd_min", kd);
        if (has_alpha)
            same &= set_beside(row, "alpha", "paper_alpha", json_object_get(theirs, "alpha"));
        json_object_set_new(row, "differs", kd ? json_boolean(!same) : json_null());
        compared += kd != NULL;
        different += kd && !same;
    }
    json_decref(paper);
    text_add(&out->notes,
             "Rows that differ from arXiv:2402.10152 (upwind, rk3, the cut CFL limit): %d of %d.\n",
             different, compared);
}
