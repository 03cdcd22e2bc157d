/* The functions of verdict.h that look at given phases. */
#include "plane/analysis/verdict.h"

#include "base/control.h"
#include "base/lock.h"
#include "base/parallel.h"
#include "halfline/blocks/finite.h"
#include "plane/analysis/store.h"
#include "plane/kinds/closures.h"

typedef struct {
    plane_setting setting;
    plane_scheme scheme;
} built;

/* The half-line problem at one phase. */
typedef struct {
    block_analyser *analyser;
    block_rows rows;
    double complex *entries;
} wave;

/* Clear the scheme whatever the status. */
static silw_status build(built *out, const plane_setting *setting, const plane_place *place,
                         silw_error *error)
{
    out->scheme = (plane_scheme){0};
    SILW_TRY(plane_setting_resolve(&out->setting, setting, error));
    SILW_TRY(plane_place_check(&out->setting, place, error));
    return plane_build(&out->scheme, &out->setting, place, &place->flow_angle, 1, error);
}

static silw_status wave_init(wave *out, const built *of, double phase,
                             const silw_execution *execution, silw_error *error)
{
    out->rows = plane_rows_at(&out->entries, &of->scheme, phase);
    if (!out->entries)
        return FAIL_PLANE_MEMORY(error);
    return plane_analyser_create(&out->analyser, &of->setting, &of->scheme, phase, execution,
                                 error);
}

static void wave_clear(wave *self)
{
    if (self->analyser)
        block_analyser_destroy(self->analyser);
    free(self->entries);
}

static silw_status find_modes(silw_modes *out, const built *of, double phase,
                              const silw_execution *execution, silw_error *error)
{
    wave w = {0};
    silw_status status = wave_init(&w, of, phase, execution, error);
    if (status == SILW_OK)
        status = block_analyser_modes(out, NULL, w.analyser, &w.rows, error);
    out->verdict.offset = of->scheme.place.offset;
    wave_clear(&w);
    return status;
}

silw_status plane_modes(silw_modes *out, double *dt, const plane_setting *setting,
                        const plane_place *place, const silw_execution *execution,
                        silw_error *error)
{
    built b;
    silw_status status = build(&b, setting, place, error);
    if (status == SILW_OK)
        status = find_modes(out, &b, place->phase, execution, error);
    if (dt)
        *dt = b.scheme.dt;
    plane_scheme_clear(&b.scheme);
    return status;
}

typedef struct {
    parallel_loop loop;
    built of;
    silw_execution alone;
    plane_gain *points;
    int failed; /* the first point that did */
    silw_status status;
    silw_error error;
} curve_work;

static silw_status find_gain(plane_gain *point, const curve_work *work, silw_error *error)
{
    plane_place place = work->of.scheme.place;
    place.phase = point->phase;
    silw_modes modes;
    fourier_survey survey;
    SILW_TRY(plane_place_check(&work->of.setting, &place, error));
    SILW_TRY(find_modes(&modes, &work->of, place.phase, &work->alone, error));
    SILW_TRY(
        plane_interior_examine(&survey, &work->of.setting, &work->of.scheme, place.phase, error));
    point->outcome = modes.verdict.outcome;
    point->gain = modes.count && modes.complete ? modes.modes[0].gain : NAN;
    point->interior_gain = survey.gain;
    return SILW_OK;
}

static void run_point(parallel_loop *loop, int index)
{
    curve_work *work = (curve_work *)loop;
    silw_error error;
    const silw_status status = find_gain(&work->points[index], work, &error);
    lock_take(LOCK_MERGE);
    if (status != SILW_OK && index < work->failed) {
        work->failed = index;
        work->status = status;
        work->error = error;
    }
    lock_release(LOCK_MERGE);
}

silw_status plane_gain_curve(plane_gain *points, int count, const plane_setting *setting,
                             const plane_place *place, const silw_execution *execution,
                             silw_error *error)
{
    silw_control part;
    curve_work work = {
        .loop = {run_point}, .alone = control_silent(&part, execution), .failed = count};
    work.points = points;
    work.alone.threads = 1;
    plane_place at = *place;
    at.phase = 0;
    silw_status status = build(&work.of, setting, &at, error);
    if (status == SILW_OK)
        status = parallel_run(&work.loop, count, execution, 0, 1, error);
    if (status == SILW_OK && work.status != SILW_OK)
        status = SILW_FAIL(error, work.status, "%s", work.error.message);
    plane_scheme_clear(&work.of.scheme);
    return status;
}

static silw_status fill_symbol(silw_complex *out, int count, const block_interior *interior,
                               silw_error *error)
{
    for (int k = 0; k < count; k++) {
        double complex s[PLANE_MAX_SIZE];
        const double theta = M_PI * (2.0 * k / fmax(count - 1, 1) - 1);
        SILW_TRY(fourier_eigenvalues(s, interior, theta, error));
        for (int c = 0; c < interior->size; c++)
            out[k * interior->size + c] = (silw_complex){creal(s[c]), cimag(s[c])};
    }
    return SILW_OK;
}

silw_status plane_symbol(silw_complex *out, int count, const plane_setting *setting,
                         const plane_place *place, silw_error *error)
{
    built b;
    double complex *entries = NULL;
    silw_status status = build(&b, setting, place, error);
    if (status == SILW_OK) {
        const block_interior interior = plane_interior_at(&entries, &b.scheme, place->phase);
        status = entries ? fill_symbol(out, count, &interior, error) : FAIL_PLANE_MEMORY(error);
    }
    free(entries);
    plane_scheme_clear(&b.scheme);
    return status;
}

static silw_status solve_piece(silw_complex *out, int levels, const block_interior *interior,
                               const block_rows *rows, silw_error *error)
{
    if (levels < rows->width)
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "the boundary rows span %d levels, so the matrix needs more than %d",
                         rows->width, levels);
    balanced_interior balanced;
    balanced_rows own = {0};
    memory_watch memory = {0};
    silw_status status = balanced_init(&balanced, interior, rows->width - rows->nodes, error);
    if (status == SILW_OK)
        status = balanced_rows_init(&own, rows, &balanced, error);
    const finite_piece piece = {.interior = &balanced, .rows = &own, .memory = &memory};
    if (status == SILW_OK && !finite_eigenvalues(out, &piece, levels, false))
        status = memory.ran_out ? FAIL_PLANE_MEMORY(error)
                                : SILW_FAIL(error, SILW_ENUMERIC, "LAPACK found no eigenvalues");
    for (int k = 0; status == SILW_OK && k < levels * interior->size; k++)
        out[k] = (silw_complex){out[k].re * balanced.unit, out[k].im * balanced.unit};
    balanced_rows_clear(&own);
    balanced_clear(&balanced);
    return status;
}

silw_status plane_eigenvalues(silw_complex *out, int levels, const plane_setting *setting,
                              const plane_place *place, silw_error *error)
{
    built b;
    double complex *entries[2] = {NULL, NULL};
    silw_status status = build(&b, setting, place, error);
    if (status == SILW_OK) {
        const block_interior interior = plane_interior_at(&entries[0], &b.scheme, place->phase);
        const block_rows rows = plane_rows_at(&entries[1], &b.scheme, place->phase);
        status = entries[0] && entries[1] ? solve_piece(out, levels, &interior, &rows, error)
                                          : FAIL_PLANE_MEMORY(error);
    }
    free(entries[0]);
    free(entries[1]);
    plane_scheme_clear(&b.scheme);
    return status;
}

/* `shape` holds the unknowns of each level. */
static void fill_node(plane_node *node, const built *of, double phase, const double complex *shape)
{
    const plane_place *place = &of->scheme.place;
    const lattice grid = lattice_of(place->normal, place->offset, of->setting.aspect);
    const lattice_node at = {node->i, node->j};
    const int level = lattice_level(&grid, at), size = of->scheme.size;
    const int ghosts = (of->setting.order / 2 + 1) * normal_size(place->normal);
    *node = (plane_node){at.i, at.j, lattice_point(&grid, at), lattice_depth(&grid, level),
                         .kind = level >= 0         ? SILW_NODE_INTERIOR
                                 : level >= -ghosts ? SILW_NODE_GHOST
                                                    : SILW_NODE_UNUSED};
    const double complex factor =
        cexp(I * phase * lattice_place(&grid, at) / normal_period(place->normal));
    for (int c = 0; c < size && level >= 0; c++) {
        const double complex value = factor * shape[level * size + c];
        node->values[c] = (silw_complex){creal(value), cimag(value)};
    }
}

static silw_status fill_nodes(plane_node *nodes, int count, const built *of, double phase,
                              silw_complex s, silw_error *error)
{
    const plane_normal normal = of->scheme.place.normal;
    int levels = of->scheme.width;
    for (const plane_node *n = nodes; n < nodes + count; n++) {
        if (fmax(fabs((double)n->i), fabs((double)n->j)) > PLANE_MAX_INDEX)
            return SILW_FAIL(error, SILW_ELIMIT, "the indices of a node are limited to %d",
                             PLANE_MAX_INDEX);
        const int level = normal.p * n->i + normal.q * n->j;
        levels = level >= levels ? level + 1 : levels;
    }
    double complex *shape = calloc((size_t)levels * (size_t)of->scheme.size, sizeof *shape);
    wave w = {0};
    silw_status status = shape ? wave_init(&w, of, phase, NULL, error) : FAIL_PLANE_MEMORY(error);
    if (status == SILW_OK && !isnan(s.re))
        status = block_analyser_shape(shape, levels, w.analyser, &w.rows, s, error);
    for (int k = 0; shape && status == SILW_OK && k < count; k++)
        fill_node(&nodes[k], of, phase, shape);
    wave_clear(&w);
    free(shape);
    return status;
}

silw_status plane_mode_on_lattice(plane_node *nodes, int count, const plane_setting *setting,
                                  const plane_place *place, silw_complex s, silw_error *error)
{
    built b;
    silw_status status = build(&b, setting, place, error);
    if (status == SILW_OK)
        status = fill_nodes(nodes, count, &b, place->phase, s, error);
    plane_scheme_clear(&b.scheme);
    return status;
}
