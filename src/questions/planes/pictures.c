#include "questions/planes/pictures.h"

#include "plane/lattice.h"
#include "questions/linear/describe.h"
#include "questions/planes/words.h"
#include "scheme/time/integrator.h"
#include "scheme/time/time_factor.h"

enum {
    HALF_SIDE = 10, /* in nodes, of the piece of grid that is drawn */
    SIDE = 2 * HALF_SIDE + 1,
    INWARD = 4,   /* cells from the boundary to the middle of that piece */
    ANGLES = 361, /* of the Fourier modes */
    PIXELS = 161, /* along a side of the stability region */
};

/* In mu = dt s: where an explicit method's region lies, and the room round what is drawn. */
static const double region_reach = 2.8, window_margin = 0.3;

/* A data block of the figure, whose rows are kept in the array of the same name. */
typedef struct {
    plot *figure;
    double *next;
} block;

static block block_begin(result *out, const char *name, int numbers)
{
    plot_begin(&out->figure, name);
    return (block){&out->figure, result_array(out, name, numbers)};
}

static void block_row(block *self, const double *values, int count)
{
    plot_row(self->figure, values, count);
    for (int k = 0; self->next && k < count; k++)
        *self->next++ = values[k];
}

#define BLOCK_ROW(self, ...)                                                                       \
    block_row(self, (const double[]){__VA_ARGS__}, COUNT(((const double[]){__VA_ARGS__})))

/* The unknown that is largest anywhere, and in `size` how large. */
static int leading_unknown(double *size, const plane_node *nodes)
{
    int leading = 0;
    *size = DBL_MIN;
    for (int k = 0; k < SIDE * SIDE * PLANE_MAX_SIZE; k++) {
        const silw_complex u = nodes[k / PLANE_MAX_SIZE].values[k % PLANE_MAX_SIZE];
        leading = hypot(u.re, u.im) > *size ? k % PLANE_MAX_SIZE : leading;
        *size = fmax(*size, hypot(u.re, u.im));
    }
    return leading;
}

static void list_shape(result *out, const plane_equation *equation, const plane_node *nodes,
                       bool has_mode)
{
    static const column columns[] = {{.key = "i"},
                                     {.key = "j"},
                                     {"depth", "depth", NULL, CELL_DECIMALS, 4},
                                     {.key = "unknown"},
                                     {"real", "Re", NULL, CELL_SCIENTIFIC, 5},
                                     {"imag", "Im", NULL, CELL_SCIENTIFIC, 5}};
    result_set_table(out, "shape", columns, COUNT(columns));
    for (const plane_node *n = nodes; has_mode && n < nodes + SIDE * SIDE; n++)
        for (int c = 0; n->kind == SILW_NODE_INTERIOR && c < equation->size; c++)
            result_add_row(out, json_pack("{si si sf ss so so}", "i", n->i, "j", n->j, "depth",
                                          n->depth, "unknown", equation->unknowns[c], "real",
                                          value_number(n->values[c].re), "imag",
                                          value_number(n->values[c].im)));
}

silw_status picture_plane_mode(result *out, const halfplane *about, const plane_finding *found,
                               bool as_rows, silw_error *error)
{
    const plane_setting *setting = &about->setting;
    const plane_place *place = &found->place;
    const lattice grid = lattice_of(place->normal, place->offset, setting->aspect);
    const bool has_mode = !isnan(finding_gain(found));
    plane_node *nodes = result_allocate(out, SIDE * SIDE, sizeof *nodes);
    if (!nodes)
        return NO_MEMORY(error);
    for (int k = 0; k < SIDE * SIDE; k++)
        nodes[k] = (plane_node){.i = k % SIDE - HALF_SIDE + (int)lround(INWARD * grid.inward.x),
                                .j = k / SIDE - HALF_SIDE + (int)lround(INWARD * grid.inward.y)};
    const silw_complex s = has_mode ? found->s : (silw_complex){NAN, NAN};
    SILW_TRY(plane_mode_on_lattice(nodes, SIDE * SIDE, setting, place, s, error));
    if (as_rows)
        list_shape(out, setting->equation, nodes, has_mode);
    double size;
    const int leading = leading_unknown(&size, nodes);
    result_set(out, "drawn_unknown", value_string(setting->equation->unknowns[leading]));
    out->figure = (plot){.width = 9.6, .height = 5.6};
    draw_titled(&out->figure, "plane_mode", about->title, false);
    plot_string(&out->figure, "where", words_case(setting, place).words);
    plot_string(&out->figure, "mode",
                has_mode ? phrase_of("Re %s,  phase %.4f,  |z| = %.20s",
                                     setting->equation->unknowns[leading], place->phase,
                                     describe_gain(found->gain).words)
                               .words
                         : "No boundary mode was found");
    block rows = block_begin(out, "nodes", 4 * SIDE * SIDE);
    for (const plane_node *n = nodes; n < nodes + SIDE * SIDE; n++) {
        const bool is_inside = n->kind == SILW_NODE_INTERIOR;
        BLOCK_ROW(&rows, n->point.x, n->point.y, is_inside ? 2 : n->kind == SILW_NODE_GHOST,
                  has_mode && is_inside ? n->values[leading].re / size : NAN);
    }
    plot_end(&out->figure);
    const silw_point flow = stream_at(setting, place->normal, place->flow_angle).velocity;
    const double depth = lattice_depth(&grid, 0), speed = fmax(hypot(flow.x, flow.y), DBL_MIN);
    rows = block_begin(out, "boundary", 7);
    BLOCK_ROW(&rows, -depth * grid.inward.x, -depth * grid.inward.y, grid.inward.x, grid.inward.y,
              flow.x / speed, flow.y / speed, setting->aspect);
    plot_end(&out->figure);
    return SILW_OK;
}

void picture_plane_map(result *out, const halfplane *about, const plane_scan *whole,
                       const plane_scan *by_normal)
{
    const plane_sample *sample = about->sample;
    json_t *list = json_array();
    result_set(out, "by_normal", list);
    out->figure = (plot){.width = 6.8, .height = 5};
    draw_titled(&out->figure, "plane_map", about->title, false);
    plot_number(&out->figure, "lowest", whole->range.lo);
    plot_number(&out->figure, "highest", whole->range.hi);
    plot_begin(&out->figure, "map");
    for (int k = 0; k < sample->count; k++) {
        const plane_normal n = sample->sides[k].normal;
        const double angle = atan2(n.q / about->setting.aspect, n.p) * 180 / M_PI;
        json_array_append_new(list, json_pack("{s[ii] sf so}", "normal", n.p, n.q, "angle", angle,
                                              "alpha", value_intervals(by_normal + k)));
        PLOT_ROW(&out->figure, angle, whole->range.lo, whole->range.hi, 0, n.p, n.q);
        for (int i = 0; i < by_normal[k].count; i++)
            PLOT_ROW(&out->figure, angle, by_normal[k].intervals[i].lo.value,
                     by_normal[k].intervals[i].hi.value, 1, n.p, n.q);
    }
    for (int i = 0; i < whole->count && sample->count > 1; i++)
        PLOT_ROW(&out->figure, NAN, whole->intervals[i].lo.value, whole->intervals[i].hi.value, 2,
                 0, 0);
    plot_end(&out->figure);
}

/* |z| on a grid of mu that holds the region, the Fourier modes and the boundary modes. */
static void add_region(result *out, const plane_setting *setting, silw_point lo, silw_point hi)
{
    time_factor factor;
    time_factor_init(&factor, &setting->integrator->rule, 1);
    block rows = block_begin(out, "region", 3 * PIXELS * PIXELS);
    for (int j = 0; j < PIXELS; j++) {
        for (int i = 0; i < PIXELS; i++) {
            const silw_complex mu = {lo.x + (hi.x - lo.x) * i / (PIXELS - 1),
                                     lo.y + (hi.y - lo.y) * j / (PIXELS - 1)};
            BLOCK_ROW(&rows, mu.re, mu.im,
                      fmin(2, (double)time_factor_gain(&factor, CMPLX(mu.re, mu.im), NULL)));
        }
        plot_break(&out->figure);
    }
    plot_end(&out->figure);
}

silw_status picture_plane_spectrum(result *out, const halfplane *about, const plane_place *place,
                                   const silw_modes *modes, silw_error *error)
{
    const plane_setting *setting = &about->setting;
    const double dt = stream_at(setting, place->normal, place->flow_angle).dt;
    const int count = ANGLES * setting->equation->size;
    silw_complex symbol[ANGLES * PLANE_MAX_SIZE];
    SILW_TRY(plane_symbol(symbol, ANGLES, setting, place, error));
    out->figure = (plot){.width = 6.8, .height = 6.2};
    draw_titled(&out->figure, "plane_spectrum", about->title, false);
    plot_string(&out->figure, "where", words_wave(setting, place).words);
    silw_point lo = {-region_reach, -region_reach}, hi = {window_margin, region_reach};
    block rows = block_begin(out, "marks", 3 * (count + modes->count));
    for (int k = 0; k < count + modes->count; k++) {
        const silw_complex s = k < count ? symbol[k] : modes->modes[k - count].s;
        const silw_point mu = {dt * s.re, dt * s.im};
        lo = (silw_point){fmin(lo.x, mu.x - window_margin), fmin(lo.y, mu.y - window_margin)};
        hi = (silw_point){fmax(hi.x, mu.x + window_margin), fmax(hi.y, mu.y + window_margin)};
        BLOCK_ROW(&rows, mu.x, mu.y, k >= count);
    }
    plot_end(&out->figure);
    plot_begin(&out->figure, "eigenvalues");
    for (size_t k = 0; k < json_array_size(out->rows); k++) {
        const json_t *row = json_array_get(out->rows, k);
        PLOT_ROW(&out->figure, dt * json_number_value(json_object_get(row, "s_real")),
                 dt * json_number_value(json_object_get(row, "s_imag")),
                 json_number_value(json_object_get(row, "n")));
    }
    plot_end(&out->figure);
    const json_t *sizes = json_object_get(out->settings, "n");
    text words = {0};
    for (size_t k = 0; k < json_array_size(sizes); k++)
        text_add(&words, "%g ", json_number_value(json_array_get(sizes, k)));
    plot_string(&out->figure, "sizes", text_string(&words));
    text_clear(&words);
    add_region(out, setting, lo, hi);
    return SILW_OK;
}
