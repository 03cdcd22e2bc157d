/* The curves of a picture: the symbol, the edge of the stability region, and the determinant. */
#include <silw/spectrum.h>

#include <math.h>
#include <stdlib.h>

#include "stability/determinant/evaluator.h"

enum { SYMBOL_POINTS = 400, ARC_POINTS = 100, LEAST_HALVINGS = 1, MOST_HALVINGS = 10 };

/* The determinant's curve is drawn in steps that change it by less than this share. */
#define SMOOTH_STEP 0.15

#define DRAWN_ACCURACY 1e-6 /* relative: far below a pixel */

/* An edge that goes to infinity is cut off here. */
#define FURTHEST_MU 1e6

/* Where another root of a multistep method is larger by this, the curve is not the region's edge.
 */
#define OFF_THE_EDGE 1e-6

typedef struct {
    silw_curve *curve;
    int capacity;
    bool failed;
    memory_watch *memory;
} pen;

static void draw(pen *self, wide s, wide value, bool starts)
{
    silw_curve *curve = self->curve;
    if (curve->count == self->capacity) {
        silw_curve_point *grown =
            realloc(curve->points, (size_t)(2 * self->capacity + 512) * sizeof *grown);
        if (!grown) {
            self->memory->ran_out = true;
            return;
        }
        curve->points = grown;
        self->capacity = 2 * self->capacity + 512;
    }
    curve->points[curve->count++] =
        (silw_curve_point){wide_rounded(s), wide_rounded(value), starts};
}

static void draw_symbol(pen *self, const symbol *interior)
{
    for (int f = 0; f < interior->fields; f++)
        for (int i = 0; i <= SYMBOL_POINTS; i++)
            draw(self, symbol_at(interior->field + f, cexpl(-I * EDGE_PI * i / SYMBOL_POINTS)), 0,
                 i == 0);
}

static void draw_edge(pen *self, const symbol *interior)
{
    edge path;
    bool starts = true;
    /* A hair outside, where an edge that crosses itself has come apart. */
    self->failed |= edge_trace(&path, &interior->time, (edge_shape){.level = 1}) &&
                    edge_trace(&path, &interior->time, (edge_shape){.level = 1.001});
    for (int arc = 0; arc < path.count && !self->failed; arc++) {
        edge_point at = path.arcs[arc];
        for (int i = 0; i <= ARC_POINTS; i++) {
            const long double phi = path.arcs[arc].phi + EDGE_PI * i / ARC_POINTS;
            self->failed |= !edge_advance(&at, &path, phi);
            const bool is_edge = wide_abs(at.s) * interior->time.cfl < FURTHEST_MU &&
                                 symbol_gain(interior, at.s, NULL) < path.modulus + OFF_THE_EDGE;
            starts |= !is_edge || (i == 0 && path.starts_curve[arc]);
            if (is_edge)
                draw(self, at.s, 0, starts);
            starts = !is_edge;
        }
    }
}

static void draw_panel(pen *self, evaluator *closure, panel *points, int depth, bool starts)
{
    panel_values values;
    evaluate_within(&values, closure, points, DRAWN_ACCURACY);
    bool smooth = depth >= LEAST_HALVINGS;
    for (int i = 0; i < PANEL_SEGMENTS; i++)
        smooth &= hypot(values.re[i + 1] - values.re[i], values.im[i + 1] - values.im[i]) <=
                  SMOOTH_STEP * hypot(values.re[i], values.im[i]);
    if (smooth || depth == MOST_HALVINGS) {
        const long double scale = 1 / closure->weight;
        for (int i = !starts; i < PANEL_POINTS; i++)
            draw(self, points->points[i].s, scale * wide_make(values.re[i], values.im[i]), i == 0);
        return;
    }
    for (int which = 0; which < 2; which++) {
        panel *half = contour_half(closure->owner->halfline->edge, points, which);
        self->failed |= !half;
        if (half)
            draw_panel(self, closure, half, depth + 1, starts && which == 0);
    }
}

static void draw_determinant(pen *self, const solver *owner, double offset)
{
    const contour *path = owner->halfline->edge;
    evaluator closure;
    evaluator_init(&closure, owner, &(placement){owner->problem.scheme.closure, offset});
    for (int i = 0; i < path->count; i++) {
        const bool starts =
            i == 0 || wide_abs(path->panels[i]->points[0].s -
                               path->panels[i - 1]->points[PANEL_SEGMENTS].s) > 1e-9;
        draw_panel(self, &closure, path->panels[i], 0, starts);
    }
    evaluator_clear(&closure);
}

silw_status silw_spectrum_curve(silw_curve *out, silw_curve_kind kind, const silw_scheme *scheme,
                                double offset, silw_error *error)
{
    *out = (silw_curve){0};
    SILW_TRY(closure_check_offset(offset, error));
    solver owner;
    SILW_TRY(solver_init_scheme(&owner, scheme, offset, SILW_METHOD_HALFLINE, NULL, error));
    pen self = {.curve = out, .memory = owner.problem.memory};
    const char *obstacle = NULL;
    if (kind == SILW_CURVE_SYMBOL)
        draw_symbol(&self, &owner.problem.interior);
    else if (kind == SILW_CURVE_EDGE)
        draw_edge(&self, &owner.problem.interior);
    else if (!(obstacle = owner.interior_stable ? owner.obstacle : "the interior is unstable"))
        draw_determinant(&self, &owner, offset);
    const silw_status status = solver_finish(&owner, SILW_OK, error);
    if (status == SILW_OK && !self.failed && !obstacle)
        return SILW_OK;
    silw_curve_clear(out);
    SILW_TRY(status);
    return SILW_FAIL(error, SILW_ENUMERIC, "cannot draw the curve: %s",
                     obstacle ? obstacle : "the edge of the stability region cannot be followed");
}

void silw_curve_clear(silw_curve *curve)
{
    free(curve->points);
    *curve = (silw_curve){0};
}
