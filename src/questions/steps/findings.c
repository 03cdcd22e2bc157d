#include <silw/findings.h>

#include <math.h>

#include <silw/ends.h>

#include "scheme/closure/closure.h"

/* A slow mode's eigenvalue at small N can be this far from its limit, relative to max(1, |s|).
 * Further away, the nearest eigenvalue is another one. */
#define NEAR_ITS_LIMIT 1e-2

#define MARGIN    0.08 /* of a window, on each side */
#define NARROWEST 0.6  /* width of a window, over its height */
#define NEAR_EDGE 4.0  /* a bounded region is shown whole if it is within this many windows */

silw_outcome silw_both_ends_outcome(silw_outcome halfline, const silw_both_ends *sizes, int count)
{
    silw_outcome outcome = halfline;
    for (const silw_both_ends *each = sizes; each < sizes + count; each++)
        if ((outcome == SILW_STABLE && each->outcome != SILW_MARGINAL) ||
            (each->outcome == SILW_UNSTABLE && outcome != SILW_INTERIOR_UNSTABLE))
            outcome = each->outcome;
    return outcome;
}

int silw_merit_alphas(double out[SILW_MERIT_ALPHAS], const silw_interval *interval, double step)
{
    const int last = SILW_MERIT_ALPHAS - 1;
    double ends[2];
    silw_interval_ends(ends, interval, step);
    int count = 0;
    for (int i = 0; i <= last; i++) {
        const double near = ends[0] * pow(ends[1] / ends[0], (double)i / last);
        const double alpha = i == 0 ? ends[0] : i == last ? ends[1] : round(100 * near) / 100;
        if (count == 0 || (alpha > out[count - 1] && alpha <= ends[1]))
            out[count++] = alpha;
    }
    return count;
}

void silw_spectrum_mark_fixed(bool *fixed, const silw_complex *s, int count,
                              const silw_modes *found)
{
    for (int i = 0; i < count; i++)
        fixed[i] = false;
    for (int m = 0; m < found->count; m++) {
        const silw_complex limit = found->modes[m].s;
        double least = NEAR_ITS_LIMIT * fmax(1, hypot(limit.re, limit.im));
        int nearest = -1;
        for (int i = 0; i < count; i++) {
            const double gap = hypot(s[i].re - limit.re, s[i].im - limit.im);
            nearest = gap < least ? i : nearest;
            least = fmin(gap, least);
        }
        if (nearest >= 0)
            fixed[nearest] = true;
    }
}

bool silw_spectrum_injects(const silw_scheme *scheme, int n)
{
    const int size = silw_spectrum_size(scheme, n);
    const int per_node = size - silw_spectrum_size(scheme, n - 1);
    return size < (n + 1) * per_node;
}

static void include(silw_window *self, silw_complex s)
{
    self->left = fmin(self->left, s.re);
    self->right = fmax(self->right, s.re);
    self->top = fmax(self->top, fabs(s.im));
}

static silw_status include_curve(silw_window *self, silw_curve_kind kind, const silw_scheme *scheme,
                                 silw_error *error)
{
    silw_curve curve;
    SILW_TRY(silw_spectrum_curve(&curve, kind, scheme, 0, error));
    for (int i = 0; i < curve.count; i++)
        include(self, curve.points[i].s);
    silw_curve_clear(&curve);
    return SILW_OK;
}

silw_status silw_spectrum_window(silw_window *out, const silw_scheme *scheme, const silw_complex *s,
                                 int count, silw_error *error)
{
    *out = (silw_window){0};
    for (int i = 0; i < count; i++)
        include(out, s[i]);
    SILW_TRY(include_curve(out, SILW_CURVE_SYMBOL, scheme, error));
    silw_window wider = *out;
    SILW_TRY(include_curve(&wider, SILW_CURVE_EDGE, scheme, error));
    if (wider.top + wider.right - wider.left < NEAR_EDGE * (out->top + out->right - out->left))
        *out = wider;
    const double width = out->right - out->left, size = fmax(width, 2 * out->top);
    const double spare = MARGIN * size + fmax(0, NARROWEST * size - width) / 2;
    *out = (silw_window){out->left - spare, out->right + spare,
                         fmax(out->top, NARROWEST * size / 2) + MARGIN * size};
    return SILW_OK;
}

void silw_window_points(silw_complex *out, const silw_window *window, int across, int up)
{
    for (int j = 0; j < up; j++)
        for (int i = 0; i < across; i++)
            out[j * across + i] =
                (silw_complex){window->left + (window->right - window->left) * i / (across - 1),
                               window->top * j / (up - 1)};
}

void silw_default_axes(int *x, int *y, const silw_map_freedom *freedom)
{
    const bool alpha_varies = closure_has_alpha(freedom->closure) && !freedom->has_alpha;
    if (*y < 0 && *x != SILW_AXIS_PECLET && freedom->all_peclets)
        *y = SILW_AXIS_PECLET;
    if (*x < 0 && alpha_varies && *y != SILW_AXIS_ALPHA)
        *x = SILW_AXIS_ALPHA;
    if (*x < 0)
        *x = *y != SILW_AXIS_CFL ? SILW_AXIS_CFL : SILW_AXIS_OFFSET;
    if (*y < 0)
        *y = *x != SILW_AXIS_OFFSET && (*x == SILW_AXIS_CFL || !freedom->has_offset)
                 ? SILW_AXIS_OFFSET
                 : SILW_AXIS_CFL;
}

void silw_default_map_size(int out[2], silw_axis x, silw_axis y)
{
    /* With both the CFL and the Peclet number, every sample needs tables of its own. */
    const bool is_costly = x >= SILW_AXIS_CFL && y >= SILW_AXIS_CFL;
    out[0] = is_costly ? 81 : 200;
    out[1] = is_costly ? 41 : 101;
}
