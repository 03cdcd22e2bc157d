#include "support/planted.h"

#include <stdio.h>

#include "support/testing.h"

#define LEAST_GROWTH 1e-9
#define LEAST_CFL    0.01
#define MOST_CFL     20 /* where every number is stable */

static double random_size(uint64_t *seed, double lo, double hi)
{
    return exp(random_uniform(seed, log(lo), log(hi)));
}

static void set_exactly(fmpq_t out, long double value)
{
    mpq_t high, low;
    mpq_init(high);
    mpq_init(low);
    mpq_set_d(high, (double)value);
    mpq_set_d(low, (double)(value - (double)value));
    mpq_add(high, high, low);
    fmpq_set_mpq(out, high);
    mpq_clear(high);
    mpq_clear(low);
}

/* Column j holds Re and Im of kappa^(first + step j); only Re, if there is one row. */
static void fill_powers(fmpq_mat_t out, wide kappa, int first, int step)
{
    fmpq_mat_t times, power;
    fmpq_mat_init(times, 2, 2);
    fmpq_mat_init(power, 2, 2);
    set_exactly(fmpq_mat_entry(times, 0, 0), creall(kappa));
    set_exactly(fmpq_mat_entry(times, 1, 1), creall(kappa));
    set_exactly(fmpq_mat_entry(times, 1, 0), cimagl(kappa));
    set_exactly(fmpq_mat_entry(times, 0, 1), -cimagl(kappa));
    if (step < 0)
        fmpq_mat_inv(times, times);
    fmpq_mat_one(power);
    for (int j = -abs(first); j < fmpq_mat_ncols(out); j++) {
        for (int part = 0; j >= 0 && part < fmpq_mat_nrows(out); part++)
            fmpq_set(fmpq_mat_entry(out, part, j), fmpq_mat_entry(power, part, 0));
        fmpq_mat_mul(power, power, times);
    }
    fmpq_mat_clear(times);
    fmpq_mat_clear(power);
}

/* rows^T = A^T (A A^T)^-1 B, with the powers at the nodes in A and at the ghosts in B. */
void planted_rows(fmpq_mat_t rows, wide kappa)
{
    const slong ghosts = fmpq_mat_nrows(rows), nodes = fmpq_mat_ncols(rows);
    const slong parts = cimagl(kappa) == 0 ? 1 : 2;
    fmpq_mat_t a, across, b, gram, solved, product;
    fmpq_mat_init(a, parts, nodes);
    fmpq_mat_init(across, nodes, parts);
    fmpq_mat_init(b, parts, ghosts);
    fmpq_mat_init(gram, parts, parts);
    fmpq_mat_init(solved, parts, ghosts);
    fmpq_mat_init(product, nodes, ghosts);
    fill_powers(a, kappa, 0, 1);
    fill_powers(b, kappa, -1, -1);
    fmpq_mat_transpose(across, a);
    fmpq_mat_mul(gram, a, across);
    assert_true(fmpq_mat_solve_fraction_free(solved, gram, b));
    fmpq_mat_mul(product, across, solved);
    fmpq_mat_transpose(rows, product);
    fmpq_mat_clear(a);
    fmpq_mat_clear(across);
    fmpq_mat_clear(b);
    fmpq_mat_clear(gram);
    fmpq_mat_clear(solved);
    fmpq_mat_clear(product);
}

static wide glancing_point(const symbol *interior)
{
    double best = 0, step = M_PI / 64;
    for (int round = 0; round < 12; round++, step /= 8) {
        const double centre = round ? best : M_PI / 2;
        double least = INFINITY;
        for (int i = -31; i <= 31; i++) {
            const double speed =
                wide_abs(symbol_slope(interior->field, cexp(I * (centre + i * step))));
            best = speed < least ? centre + i * step : best;
            least = fmin(speed, least);
        }
    }
    return symbol_at(interior->field, cexp(I * best));
}

static wide choose_start(uint64_t *seed, const symbol *interior, planted_place place, double cfl)
{
    const double sign = random_integer(seed, 0, 1) ? 1 : -1;
    switch (place) {
    case PLACE_BESIDE_CURVE:
        return symbol_at(interior->field, cexp(I * random_uniform(seed, 0, M_PI)));
    case PLACE_NEAR_GLANCING:
        return glancing_point(interior) + I * sign * random_size(seed, 1e-10, 0.1);
    case PLACE_NEAR_ZERO:
        return random_integer(seed, 0, 2) ? I * random_size(seed, 1e-6, 0.1) : 0;
    default: {
        const double re = random_uniform(seed, -4, 1);
        return (re + I * (random_integer(seed, 0, 5) ? random_uniform(seed, 0, 3) : 0)) / cfl;
    }
    }
}

/* Along the gradient of |z|. The caller checks where it ends. */
static wide move_to_growth(const symbol *interior, wide s, double growth)
{
    for (int i = 0; i < 40; i++) {
        wide gradient;
        const long double gain = time_factor_gain(&interior->time, s, &gradient);
        s += gradient * ((1 + (long double)growth - gain) / wide_norm(gradient));
    }
    return s;
}

static void choose_interior(specimen *it, uint64_t *seed, planted_kind kind)
{
    static const silw_family families[] = {SILW_FAMILY_UPWIND, SILW_FAMILY_CENTRAL,
                                           SILW_FAMILY_LAX_WENDROFF};
    if (kind <= PLANTED_ONE_STEP)
        *it = specimen_random(seed, families[kind], 10);
    else
        *it = specimen_interior(seed, kind == PLANTED_COMPACT, kind == PLANTED_ANY_TIME);
    const double limit = fmin(it->cfl_limit, MOST_CFL);
    const int choice = random_integer(seed, 0, 7);
    const double cfl = choice == 0  ? limit
                       : choice < 4 ? random_uniform(seed, LEAST_CFL, limit)
                                    : random_size(seed, LEAST_CFL, limit);
    it->scheme.cfl = fmax(floor(1000 * cfl) / 1000, LEAST_CFL);
    it->scheme.side = random_integer(seed, 0, 1) ? SILW_SIDE_OUTFLOW : SILW_SIDE_INFLOW;
    it->scheme.closure = (silw_closure){.kind = SILW_CLOSURE_DIRICHLET};
    it->offset = 0;
}

/* The library's roots are only a guess: s and the growth are computed again from kappa. */
static bool choose_mode(planted *self, uint64_t *seed, const symbol *interior)
{
    const wide start = choose_start(seed, interior, self->place, self->it.scheme.cfl);
    const wide s = move_to_growth(interior, start, random_size(seed, LEAST_GROWTH, 1));
    symbol_point point;
    if (!(wide_abs(s) < 1e6) || !symbol_solve(&point, interior, s, 0, NULL))
        return false;
    wide kappa = point.roots[random_integer(seed, 0, interior->r - 1)];
    const bool slowest = self->place != PLACE_ANYWHERE || random_integer(seed, 0, 1);
    for (int i = 0; i < interior->r && slowest; i++)
        kappa = wide_norm(point.roots[i]) > wide_norm(kappa) ? point.roots[i] : kappa;
    self->kappa = fabsl(cimagl(kappa)) < 1e-15L ? creall(kappa) : kappa;
    if (kappa == 0 || !(wide_norm(kappa) < 1))
        return false;
    self->s = symbol_at(interior->field, self->kappa);
    self->growth = (double)(time_factor_gain(&interior->time, self->s, NULL) - 1);
    return self->growth >= LEAST_GROWTH && self->growth <= 1;
}

/* Row `to` of `out`, `shift` columns further right, gains `factor` times row `from` of `in`. */
static void add_row(poly_matrix *out, int to, int shift, const poly_matrix *in, int from,
                    int factor)
{
    fmpq_poly_t term;
    fmpq_poly_init(term);
    for (int j = 0; j < in->columns; j++) {
        fmpq_poly_scalar_mul_si(term, poly_matrix_entry(in, from, j), factor);
        fmpq_poly_add(poly_matrix_entry(out, to, j + shift), poly_matrix_entry(out, to, j + shift),
                      term);
    }
    fmpq_poly_clear(term);
}

/* The same equations as rows of derivatives. A penalty is taken back out of the weights. For
 * injection they move on by a node, and a multiple of a new row 0 is mixed into the first. */
static void turn_into_rows(specimen *it, uint64_t *seed)
{
    const bool is_inflow = it->scheme.side == SILW_SIDE_INFLOW;
    const int shift = is_inflow && random_integer(seed, 0, 1), penalty = random_integer(seed, 0, 3);
    silw_halfline *problem;
    assert_ok(silw_halfline_create(&problem, &it->scheme, 0, &error));
    const halfline_boundary *closed = &problem->boundary;
    silw_ghost_rows *rows = rows_allocate(true, closed->nodes + shift,
                                          closed->right.columns + shift, is_inflow && !shift);
    assert_that(rows, "out of memory");
    rows->is_for_outflow = !is_inflow;
    for (int i = 0; i < closed->nodes; i++) {
        fmpq_poly_zero(poly_matrix_entry(&rows->left, i + shift, i + shift));
        add_row(&rows->left, i + shift, shift, &closed->left, i, 1);
        add_row(&rows->weights, i + shift, shift, &closed->right, i, is_inflow ? -1 : 1);
    }
    if (shift) {
        fmpq_poly_set_si(poly_matrix_entry(&rows->weights, 0, 0), -1);
        fmpq_poly_set_si(poly_matrix_entry(&rows->weights, 0, 1), 1);
        add_row(&rows->left, 1, 0, &rows->left, 0, penalty);
        add_row(&rows->weights, 1, 0, &rows->weights, 0, penalty);
    } else if (is_inflow && !it->stencil->is_compact) {
        fmpq_poly_set_si(rows->penalty.entries, penalty);
        fmpq_poly_sub_si(rows->weights.entries, rows->weights.entries, penalty);
    }
    silw_halfline_destroy(problem);
    silw_ghost_rows_destroy(it->rows);
    it->scheme.closure = (silw_closure){.kind = SILW_CLOSURE_ROWS, .rows = it->rows = rows};
}

static void plant_ghosts(specimen *it, int ghosts, int nodes, wide kappa)
{
    fmpq_mat_t weights;
    fmpq_mat_init(weights, ghosts, nodes);
    planted_rows(weights, kappa);
    it->rows = rows_allocate(false, ghosts, nodes, 0);
    assert_that(it->rows, "out of memory");
    for (int i = 0; i < ghosts * nodes; i++)
        fmpq_poly_set_fmpq(it->rows->weights.entries + i,
                           fmpq_mat_entry(weights, i / nodes, i % nodes));
    fmpq_mat_clear(weights);
    it->scheme.closure = (silw_closure){.kind = SILW_CLOSURE_EXPLICIT, .rows = it->rows};
}

void planted_init(planted *self, planted_kind kind, int number)
{
    uint64_t seed = ((uint64_t)number * PLANTED_KINDS + kind) << 20;
    silw_scheme *scheme = &self->it.scheme;
    *self = (planted){.place = (planted_place)(number % PLACE_COUNT)};
    symbol interior;
    for (;; specimen_clear(&self->it)) {
        resolved_scheme resolved;
        choose_interior(&self->it, &seed, kind);
        assert_ok(scheme_resolve(&resolved, scheme, &error));
        halfline_interior exact;
        halfline_interior_init(&exact, &resolved);
        symbol_init(&interior, &exact);
        halfline_interior_clear(&exact);
        if (silw_cauchy_stable(scheme->stencil, scheme->integrator, scheme->cfl) &&
            choose_mode(self, &seed, &interior))
            break;
    }
    plant_ghosts(&self->it, interior.r, random_integer(&seed, 2, 8), self->kappa);
    if (kind == PLANTED_ROWS || (kind == PLANTED_COMPACT && random_integer(&seed, 0, 2)))
        turn_into_rows(&self->it, &seed);
    snprintf(self->it.words, sizeof self->it.words,
             "planted mode %d of kind %d: order %d, CFL %g, %s, s = %.12Lg%+.12Lgi, "
             "1 - |kappa| = %.3Lg, |z| - 1 = %.3g",
             number, (int)kind, silw_stencil_order(scheme->stencil), scheme->cfl,
             scheme->side == SILW_SIDE_INFLOW ? "inflow" : "outflow", creall(self->s),
             cimagl(self->s), 1 - cabsl(self->kappa), self->growth);
}

void planted_clear(planted *self)
{
    specimen_clear(&self->it);
}
