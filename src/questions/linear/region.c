#include "questions/linear/region.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include <silw/pseudospectrum.h>
#include <silw/spectrum.h>

#include "questions/request/subject.h"

enum { STRIPS = 150, SAMPLES = 40, BISECTIONS = 10 }; /* above the real axis; along each strip */

/* That of silw_spectrum_window, for the eigenvalues in found->rows. */
static silw_status region_window(silw_window *out, result *found, const subject *about,
                                 silw_error *error)
{
    const int count = (int)json_array_size(found->rows);
    silw_complex *s = result_allocate(found, count, sizeof *s);
    if (!s)
        return NO_MEMORY(error);
    for (int i = 0; i < count; i++) {
        const json_t *row = json_array_get(found->rows, (size_t)i);
        s[i] = (silw_complex){json_number_value(json_object_get(row, "s_real")),
                              json_number_value(json_object_get(row, "s_imag"))};
    }
    return silw_spectrum_window(out, &about->scheme, s, count, error);
}

enum { REGION_ACROSS = 160, REGION_UP = 100 };

static bool is_inside(const subject *about, double re, double im)
{
    return silw_spectrum_gain(&about->scheme, (silw_complex){re, im}) < 1;
}

/* Where the strip crosses the edge, between two points on either side of it. */
static double crossing(const subject *about, double lo, double hi, double im)
{
    const bool starts_inside = is_inside(about, lo, im);
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (lo + hi) / 2;
        if (is_inside(about, middle, im) == starts_inside)
            lo = middle;
        else
            hi = middle;
    }
    return (lo + hi) / 2;
}

static void shade_strip(plot *figure, const subject *about, const silw_window *view, int strip)
{
    const double height = view->top / STRIPS, im = (strip + 0.5) * height;
    const double step = (view->right - view->left) / SAMPLES;
    double start = view->left;
    bool inside = is_inside(about, start, im);
    for (int i = 1; i <= SAMPLES; i++) {
        const double re = view->left + i * step;
        if (is_inside(about, re, im) == inside)
            continue;
        const double edge = crossing(about, re - step, re, im);
        if (inside)
            PLOT_ROW(figure, start, edge, im - height, im + height);
        start = edge;
        inside = !inside;
    }
    if (inside)
        PLOT_ROW(figure, start, view->right, im - height, im + height);
}

silw_status region_sample(result *out, const subject *about, silw_error *error)
{
    silw_window view;
    SILW_TRY(region_window(&view, out, about, error));
    const int count = REGION_ACROSS * REGION_UP;
    silw_complex *s = (silw_complex *)result_array(out, "grid", 2 * count);
    double *gains = result_array(out, "gains", count);
    if (!s || !gains)
        return NO_MEMORY(error);
    silw_window_points(s, &view, REGION_ACROSS, REGION_UP);
    for (int i = 0; i < count; i++)
        gains[i] = silw_spectrum_gain(&about->scheme, s[i]);
    return SILW_OK;
}

silw_status region_draw(result *out, const subject *about, bool in_window, silw_error *error)
{
    double z[SILW_MAX_STAGES + 1];
    const bool has_window = in_window || silw_integrator_polynomial(z, about->integrator) < 0;
    plot_number(&out->figure, "has_window", has_window);
    silw_window view = {0};
    if (has_window)
        SILW_TRY(region_window(&view, out, about, error));
    plot_number(&out->figure, "window_left", view.left);
    plot_number(&out->figure, "window_right", view.right);
    plot_number(&out->figure, "window_top", view.top);
    plot_begin(&out->figure, "region");
    for (int strip = 0; strip < STRIPS && has_window; strip++)
        shade_strip(&out->figure, about, &view, strip);
    plot_end(&out->figure);
    return SILW_OK;
}

enum { ACROSS = 81, UP = 61 }; /* points; the lower half is the mirror image */

static void record(result *out, double cfl, const silw_complex *s, const double *values)
{
    json_t *re = json_array(), *im = json_array(), *rows = json_array();
    for (int i = 0; i < ACROSS; i++)
        json_array_append_new(re, value_number(cfl * s[i].re));
    for (int j = 0; j < UP; j++) {
        json_t *row = json_array();
        for (int i = 0; i < ACROSS; i++)
            json_array_append_new(row, value_number(cfl * values[j * ACROSS + i]));
        json_array_append_new(rows, row);
        json_array_append_new(im, value_number(cfl * s[j * ACROSS].im));
    }
    result_set(out, "pseudospectra",
               json_pack("{so so so}", "mu_real", re, "mu_imag", im, "epsilon", rows));
    plot_begin(&out->figure, "pseudospectra");
    for (int j = 1 - UP; j < UP; j++) {
        for (int k = abs(j) * ACROSS; k < (abs(j) + 1) * ACROSS; k++)
            PLOT_ROW(&out->figure, cfl * s[k].re, cfl * copysign(s[k].im, j),
                     log10(fmax(cfl * values[k], DBL_EPSILON)));
        plot_break(&out->figure);
    }
    plot_end(&out->figure);
}

silw_status pseudospectra_add(result *out, const subject *about, int n,
                              const silw_execution *execution, silw_error *error)
{
    const int size = silw_spectrum_size(&about->scheme, n);
    if (size > SILW_MAX_PSEUDOSPECTRUM)
        return SILW_FAIL(
            error, SILW_ELIMIT,
            "pseudospectra are of the first --size, which has %d unknowns; the limit is %d", size,
            SILW_MAX_PSEUDOSPECTRUM);
    silw_window view;
    SILW_TRY(region_window(&view, out, about, error));
    silw_complex *s = result_allocate(out, ACROSS * UP, sizeof *s);
    double *values = result_allocate(out, ACROSS * UP, sizeof *values);
    double *q = result_allocate(out, size * size, sizeof *q);
    if (!s || !values || !q)
        return NO_MEMORY(error);
    silw_window_points(s, &view, ACROSS, UP);
    SILW_TRY(silw_spectrum_matrix(q, n, &about->scheme, about->offset, error));
    SILW_TRY(silw_pseudospectrum_values(values, q, size, s, ACROSS * UP, execution, error));
    record(out, about->scheme.cfl, s, values);
    return SILW_OK;
}
