/* The picture of one flow: a profile on a line; contours or the mesh in the plane. The rows of the
 * result get the numbers that are drawn. */
#ifndef SILW_QUESTIONS_FLOWS_FIGURE_H
#define SILW_QUESTIONS_FLOWS_FIGURE_H

#include "questions/flows/quantity.h"

extern const option option_field, option_window, option_rotate, option_contours,
    option_contour_range, option_streamlines;

#define FIGURE_OPTIONS                                                                             \
    &option_plot, &option_field, &option_window, &option_rotate, &option_contours,                 \
        &option_contour_range, &option_streamlines

typedef struct {
    bool wanted;            /* one of FIGURE_OPTIONS is given */
    bool mesh;              /* the nodes are drawn, and no quantity */
    bool marks_fallback;    /* the boundary is marked where it fell back, over the density */
    const double *fallback; /* by cut, as from flow_fallback */
    quantity shown;
    const char *name;
    silw_point axis;  /* the picture's first axis, in the plane of the flow */
    double window[4]; /* left, right, bottom, top, along the picture's axes */
    int contours, streamlines;
    double levels[2]; /* the first and last; NaN to span the values */
} view;

silw_status view_read(view *out, const readings *of, const arguments *args, silw_error *error);

/* `place` along the axes of the picture. */
silw_point view_place(const view *self, silw_point place);

void figure_of_line(result *out, const readings *of, const view *how);
void figure_of_plane(result *out, const readings *of, const view *how);

/* For a picture in the plane: the variables `bottom` and `top`, the polygons $outside that cover
 * what is not flow, and the curves $boundary. */
void figure_add_outline(plot *figure, const silw_problem *problem, const view *how);

/* What all share: the variables `heading`, `name`, `left` and `right`. */
void figure_begin(plot *figure, const readings *of, const view *how);

#endif
