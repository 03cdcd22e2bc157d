#include "assembled/verdict/transient.h"

#include <math.h>

#include "assembled/verdict/own_size.h"
#include "stability/merit/measure.h"

enum { LEAST_NODES = 48, MOST_UNKNOWNS = 512, LARGEST_SECTION = 2048 };

/* One side on the first nodes, with zeros past them. */
static void fill_side(double complex *out, const folded_place *fold, const double complex *rows,
                      const double complex *blocks, int nodes)
{
    const block_interior *interior = &fold->interior;
    const int m = interior->size, n = nodes * m, width = fold->rows.width * m;
    for (int i = 0; i < fold->rows.nodes * m; i++)
        for (int j = 0; j < width; j++)
            out[i * n + j] = rows[i * width + j];
    for (int i = fold->rows.nodes * m; i < n; i++)
        for (int k = -interior->r; k <= interior->reach && i / m + k < nodes; k++)
            for (int j = 0; j < m; j++)
                out[i * n + (i / m + k) * m + j] = blocks[((k + interior->r) * m + i % m) * m + j];
}

/* A complex unknown becomes two real ones, which changes no norm. */
static silw_status make_step(step_matrix *out, const folded_place *fold,
                             const matrix_stepping *stepping, int nodes, arena *memory,
                             silw_error *error)
{
    const int n = nodes * fold->interior.size, parts = fold->is_real ? 1 : 2, size = parts * n;
    double complex *q = arena_take(memory, (size_t)n * (size_t)n, sizeof *q);
    double complex *mass = arena_take(memory, (size_t)n * (size_t)n, sizeof *mass);
    double *real = arena_take(memory, (size_t)size * (size_t)size, sizeof *real);
    if (!q || !mass || !real)
        return measure_explain(SILW_ENOMEM, error);
    fill_side(q, fold, fold->rows.right, fold->interior.right, nodes);
    if (fold->interior.left) {
        fill_side(mass, fold, fold->rows.left, fold->interior.left, nodes);
        SILW_TRY(own_size_divide(q, mass, n, error));
    }
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++) {
            const double complex entry = stepping->dt * q[i / parts * n + j / parts];
            const int turn = i % parts - j % parts;
            real[i * size + j] = turn ? turn * cimag(entry) : creal(entry);
        }
    return measure_explain(step_matrix_of(out, real, nodes, size / nodes, stepping->time), error);
}

static silw_status measure_both(measure found[2], silw_powers *seen, const folded_place *fold,
                                const matrix_stepping *stepping, int nodes, bool is_unstable,
                                silw_error *error)
{
    arena memory = {0};
    step_matrix step = {0};
    silw_status status = make_step(&step, fold, stepping, nodes, &memory, error);
    arena_clear(&memory);
    if (status == SILW_OK)
        status = measure_explain(measure_growth(found, seen, &step), error);
    found[1] = found[0];
    if (status == SILW_OK && !is_unstable && found[0].prospect > 1)
        status =
            measure_explain(measure_kreiss(found + 1, &step, seen->steps[seen->count - 1]), error);
    step_matrix_clear(&step);
    return status;
}

silw_status transient_measure(place_transient *out, const folded_place *fold,
                              const matrix_stepping *stepping, bool is_unstable, silw_error *error)
{
    const int each = fold->interior.size * (fold->is_real ? 1 : 2) * stepping->time->steps;
    const int usual = each * LEAST_NODES > MOST_UNKNOWNS ? LEAST_NODES / 3 : LEAST_NODES;
    const int least = 3 * fold->rows.width > usual ? 3 * fold->rows.width : usual;
    if (least * each > LARGEST_SECTION)
        return SILW_FAIL(error, SILW_ELIMIT,
                         "figures of merit would need a section of %d unknowns; the limit is %d",
                         least * each, LARGEST_SECTION);
    silw_merit *const figures[] = {&out->growth, &out->kreiss};
    out->growth = out->kreiss = (silw_merit){.value = INFINITY, .settled = is_unstable};
    int nodes = least;
    do {
        measure found[2] = {0};
        SILW_TRY(measure_both(found, &out->powers, fold, stepping, nodes, is_unstable, error));
        for (int i = 0; i < 2 && !is_unstable; i++) {
            const double value = found[i].merit.value, change = fabs(value - figures[i]->value);
            *figures[i] = found[i].merit;
            figures[i]->nodes = nodes;
            figures[i]->settled =
                fmax(found[i].prospect, value + change) <= (1 + SILW_MERIT_TOLERANCE) * value;
        }
        nodes *= 2;
    } while (!(out->growth.settled && out->kreiss.settled) && nodes * each <= MOST_UNKNOWNS);
    return SILW_OK;
}
