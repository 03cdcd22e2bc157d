/* A profile, over the exact solution or the reference. */
#include <math.h>

#include "questions/flows/figure.h"

enum { TRUTH_POINTS = 2000 }; /* finer than a picture can show */

void figure_of_line(result *out, const readings *of, const view *how)
{
    const bool has_truth = of->truth && how->shown != QUANTITY_ERROR;
    const char *truth = of->by_reference ? "reference" : "exact";
    const column columns[] = {{.key = "x"}, {.key = how->name}, {.key = truth}};
    result_add_columns(out, columns, has_truth ? 3 : 2);

    plot *figure = &out->figure;
    figure->script = "profile";
    figure_begin(figure, of, how);
    plot_begin(figure, "nodes");
    FOR_INTERIOR(index, of->mesh)
    {
        const silw_point place = silw_mesh_point(of->mesh, index);
        const double value = reading_at(of, how->shown, index);
        if (place.x < how->window[0] || place.x > how->window[1])
            continue;
        PLOT_ROW(figure, place.x, value);
        result_add_row(
            out,
            json_pack("{sf so so}", "x", place.x, how->name, value_number(value), truth,
                      value_number(has_truth ? reading_of_truth(of, how->shown, place) : NAN)));
    }
    plot_end(figure);
    plot_number(figure, "count", (double)json_array_size(out->rows));

    plot_string(figure, "truth", has_truth ? truth : "");
    plot_begin(figure, "truth");
    for (int k = 0; has_truth && k <= TRUTH_POINTS; k++) {
        const double x = how->window[0] + (how->window[1] - how->window[0]) * k / TRUTH_POINTS;
        PLOT_ROW(figure, x, reading_of_truth(of, how->shown, (silw_point){x, 0}));
    }
    plot_end(figure);
}
