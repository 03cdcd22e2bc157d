/* The scheme of arXiv:2402.10152 with linear weights. Along each axis the flux is split at the
 * fastest speed, and each part has the upwind stencil. Each ghost has its own foot and fit P, and
 * the value P(x) + sum_k h_k(x) (b_k - P^(k)(0)) of <silw/closure.h>. */
#include "plane/kinds/closures.h"
#include "plane/kinds/ilw.h"
#include "plane/kinds/plain_fit.h"

/* What is left of weights of order 1 that cancel. */
static const double rounding_noise = 1e-15;

/* The ghosts of one level. */
typedef struct {
    plain_fit fit;
    double correction[SILW_MAX_ORDER]; /* h_k */
    small_matrix *weights;             /* of each node of the fit, at the flow angle in hand */
} ghost_level;

typedef struct {
    const plane_setting *setting;
    lattice grid;
    double stencil[SILW_MAX_WIDTH];
    int first, last;
    int depth;           /* levels of ghosts */
    ghost_level *ghosts; /* level -1 first */
    arena memory;
} builder;

static silw_status prepare(builder *b, silw_error *error)
{
    silw_stencil *stencil;
    SILW_TRY(silw_stencil_create(&stencil, SILW_FAMILY_UPWIND, b->setting->order, SILW_DEFAULT_BIAS,
                                 error));
    b->first = silw_stencil_first(stencil);
    b->last = silw_stencil_last(stencil);
    silw_stencil_weights(b->stencil, stencil, b->setting->cfl);
    silw_stencil_destroy(stencil);

    const silw_closure closure = plane_line_closure(b->setting);
    b->depth = -b->first * normal_size(b->grid.normal);
    b->ghosts = arena_take(&b->memory, (size_t)b->depth, sizeof *b->ghosts);
    for (int k = 0; k < b->depth && !b->memory.failed; k++) {
        ghost_level *g = &b->ghosts[k];
        SILW_TRY(plain_fit_init(&g->fit, &b->memory, &b->grid, -1 - k, b->setting, error));
        SILW_TRY(silw_closure_correction(g->correction, &closure, g->fit.x, error));
        g->weights = arena_take(&b->memory, (size_t)g->fit.count, sizeof *g->weights);
    }
    return b->memory.failed ? FAIL_PLANE_MEMORY(error) : SILW_OK;
}

static small_matrix node_weight(const ghost_level *g, int node, const ilw_map *ilw,
                                const plane_setting *setting)
{
    const int size = setting->equation->size, count = g->fit.count;
    const double *weights = g->fit.weights + node;
    double value = 0;
    for (int a = setting->order - 1; a >= 0; a--)
        value = value * g->fit.x / (a + 1) + weights[fit_term(a, 0) * count];
    small_matrix out = {{{0}}};
    for (int i = 0; i < size; i++)
        out.at[i][i] = value;
    for (int k = 0; k < setting->kd; k++) {
        for (int b = 0; b <= k; b++) {
            const double factor = g->correction[k] * weights[fit_term(k - b, b) * count];
            for (int entry = 0; entry < size * size; entry++)
                out.at[entry / size][entry % size] +=
                    factor * ilw->changes[k][b].at[entry / size][entry % size];
        }
    }
    return out;
}

/* The scheme's weight of the node `steps` along an axis. */
static small_matrix stencil_weight(const builder *b, const stream *flow, int axis, int steps)
{
    const small_matrix jacobian =
        jacobian_along(b->setting->equation, flow->velocity, (silw_point){!axis, axis});
    const double forward = steps >= b->first && steps <= b->last ? b->stencil[steps - b->first] : 0;
    const double backward =
        -steps >= b->first && -steps <= b->last ? -b->stencil[-steps - b->first] : 0;
    const double spacing = axis ? b->grid.aspect : 1;
    small_matrix out;
    for (int i = 0; i < PLANE_MAX_SIZE; i++) {
        for (int j = 0; j < PLANE_MAX_SIZE; j++) {
            const double speed = i == j ? flow->fastest[axis] : 0, a = jacobian.at[i][j];
            out.at[i][j] = -(forward * (a + speed) + backward * (a - speed)) / (2 * spacing);
        }
    }
    return out;
}

static void add_block(couplings *list, int size, int row, int column, int shift,
                      const small_matrix *block)
{
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++)
            couplings_add(list,
                          (coupling){row * size + i, column * size + j, shift, block->at[i][j]});
}

static void add_ghost(plane_scheme *out, int row, int shift, const small_matrix *weight,
                      const ghost_level *g)
{
    for (int node = 0; node < g->fit.count; node++) {
        small_matrix product = {{{0}}};
        for (int i = 0; i < out->size; i++)
            for (int j = 0; j < out->size; j++)
                for (int k = 0; k < out->size; k++)
                    product.at[i][j] += weight->at[i][k] * g->weights[node].at[k][j];
        add_block(&out->rows, out->size, row, g->fit.levels[node], shift + g->fit.shifts[node],
                  &product);
    }
}

static silw_status build_one(plane_scheme *out, const builder *b, silw_error *error)
{
    const stream flow = stream_at(b->setting, b->grid.normal, out->place.flow_angle);
    ilw_map ilw;
    SILW_TRY(ilw_map_init(&ilw, b->setting, &flow, b->grid.inward, error));
    for (const ghost_level *g = b->ghosts; g < b->ghosts + b->depth; g++)
        for (int node = 0; node < g->fit.count; node++)
            g->weights[node] = node_weight(g, node, &ilw, b->setting);
    out->nodes = b->depth + 1;
    out->noise = rounding_noise;
    for (int axis = 0; axis < 2; axis++) {
        for (int steps = b->first; steps <= -b->first; steps++) {
            const small_matrix weight = stencil_weight(b, &flow, axis, steps);
            const lattice_node move = {axis ? 0 : steps, axis ? steps : 0};
            const int rise = lattice_level(&b->grid, move), shift = lattice_place(&b->grid, move);
            add_block(&out->interior, out->size, 0, rise, shift, &weight);
            for (int row = 0; row < out->nodes; row++) {
                if (row + rise >= 0)
                    add_block(&out->rows, out->size, row, row + rise, shift, &weight);
                else
                    add_ghost(out, row, shift, &weight, &b->ghosts[-1 - row - rise]);
            }
        }
    }
    return SILW_OK;
}

silw_status paper_closure_build(plane_scheme *schemes, int count, const plane_setting *setting,
                                silw_error *error)
{
    builder b = {.setting = setting,
                 .grid = lattice_of(schemes->place.normal, schemes->place.offset, setting->aspect)};
    silw_status status = prepare(&b, error);
    for (int k = 0; k < count && status == SILW_OK; k++)
        status = build_one(&schemes[k], &b, error);
    arena_clear(&b.memory);
    return status;
}
