/* The leading mode of a flow, and its spectrum. */
#include "flows/figure.h"

#include <math.h>

static const double faintest = 0.02; /* nodes where the mode is smaller are left white */

void figure_of_growth(plot *figure, const readings *of, const view *how,
                      const silw_flow_growth *found)
{
    const silw_mesh *mesh = of->mesh;
    figure->script = "growth";
    figure->width = 9.6;
    figure->height = 5.4;
    figure_begin(figure, of, how);
    plot_number(figure, "plane", mesh->dimensions == 2);
    plot_number(figure, "gain", found->max_gain);
    plot_number(figure, "resolution", found->resolution);
    plot_number(figure, "unstable", found->verdict == SILW_GROWTH_UNSTABLE);
    plot_number(figure, "dx", mesh->dx);
    plot_number(figure, "dy", mesh->dy);
    if (mesh->dimensions == 2)
        figure_add_outline(figure, &of->run->problem->problem, how);
    plot_begin(figure, "mode");
    FOR_INTERIOR(index, mesh)
    {
        const silw_point p = silw_mesh_point(mesh, index);
        if (mesh->dimensions == 1 || found->mode[index] >= faintest)
            PLOT_ROW(figure, p.x, p.y, found->mode[index]);
    }
    plot_end(figure);
    plot_begin(figure, "gains");
    for (int k = 0; k < found->gain_count; k++) {
        const silw_step_gain z = found->gains[k];
        const bool grows =
            found->verdict == SILW_GROWTH_UNSTABLE && hypot(z.re, z.im) > 1 + SILW_NEUTRAL_GROWTH;
        PLOT_ROW(figure, z.re, z.im, hypot(z.re, z.im) - 1, grows);
    }
    plot_end(figure);
}
