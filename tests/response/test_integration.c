/* The response beside time integration, on seeded schemes of every kind. The run starts from the
 * wave alone, on a grid so long that nothing returns from its far end. A Gaussian window in time
 * then picks out the wave's frequency. SILW_TEST_SCALE multiplies the number of schemes. */
#include "support/equations.h"
#include "support/testing.h"

#include <stdio.h>

#include <lapacke.h>

#include "halfline/symbol.h"
#include "stability/response/response.h"
#include "timestep/stepper.h"

/* A figure below the second is within the rounding of the run. */
#define AGREEMENT  0.01
#define NEGLIGIBLE 1e-10

/* In cells crossed by the slowest wave. The run ends five widths after the centre. */
#define WINDOW_CENTRE 130.0
#define WINDOW_WIDTH  18.0
#define SLOWEST       0.3

enum { WATCHED = 24, MOST = WATCHED * SILW_MAX_FIELDS };

typedef struct {
    resolved_scheme scheme;
    silw_halfline problem;
    int m;
    double speeds[SILW_MAX_FIELDS], viscosity, slowest;

    /* Of one source: */
    wide s, amplitude[SILW_MAX_FIELDS], slope[SILW_MAX_FIELDS], kappa[SILW_MAX_FIELDS];
} experiment;

static double largest_gap;
static int compared;

static void find_speeds(experiment *self)
{
    const double direction = self->scheme.side == SILW_SIDE_INFLOW ? 1 : -1;
    const boundary_data *data = self->scheme.data;
    self->viscosity = data->has_diffusion ? 1 / (1 + data->peclet) : 0;
    self->speeds[0] = 1 - self->viscosity;
    silw_model_speeds(self->speeds, self->scheme.equation);
    self->slowest = 1;
    for (int f = 0; f < self->m; f++) {
        self->speeds[f] *= direction;
        self->slowest = self->viscosity > 0 ? 1 : fmin(self->slowest, fabs(self->speeds[f]));
    }
}

/* Returns the speed of the shortest wave. */
static double set_amplitudes(experiment *self, int source)
{
    const wave_system *system = model_waves(self->scheme.equation);
    double slowest = fabs(self->speeds[source]);
    for (int f = 0; f < self->m; f++) {
        self->amplitude[f] = f == source;
        if (system && self->speeds[source] < 0 && self->speeds[f] > 0)
            self->amplitude[f] = exact_to_double(
                fmpq_mat_entry(system->ends[self->scheme.side].reflection, f, source));
        if (wide_abs(self->amplitude[f]) > 1e-12)
            slowest = fmin(slowest, fabs(self->speeds[f]));
    }
    return slowest;
}

static void set_waves(experiment *self, int source, double points)
{
    const double c = set_amplitudes(self, source), nu = self->viscosity, cfl = self->scheme.cfl;
    const long double xi = 2 * M_PI / points;
    const long double omega = xi * sqrtl(c * c + 4 * nu * nu * xi * xi);
    symbol interior;
    symbol_init(&interior, &self->problem.interior);
    self->s = self->scheme.stencil->one_step ? (cexpl(I * omega * cfl) - 1) / cfl : I * omega;
    for (int f = 0; f < self->m; f++) {
        const long double speed = self->speeds[f];
        const wide root = csqrtl(speed * speed + 4 * I * nu * omega);
        self->slope[f] = -2 * I * omega / (speed + (speed < 0 ? -root : root));
        self->kappa[f] = cexpl(self->slope[f]);
        for (int i = 0; i < 30 && self->amplitude[f] != 0; i++)
            self->kappa[f] -= (symbol_at(interior.field + f, self->kappa[f]) - self->s) /
                              symbol_slope(interior.field + f, self->kappa[f]);
    }
}

static wide wave_at(const experiment *self, int node, int f)
{
    const halfline_boundary *rows = &self->problem.boundary;
    const double shift = node < SILW_MAX_ROW_LENGTH ? rows->shifts[node] : 0;
    return self->amplitude[f] * cexpl(clogl(self->kappa[f]) * (node + shift - rows->boundary_at));
}

static wide unknown_at(const experiment *self, int node, int f)
{
    wide sum = wave_at(self, node, f);
    for (int g = 0; g < self->m && node == 0; g++)
        sum += self->problem.boundary.mixing[f][g] * wave_at(self, 0, g);
    return sum;
}

/* One wave of evolution.h for each field. All have the amplitude a(t), and u = Im(U a). */
static void start(stepper *time, const experiment *self, const grid *on)
{
    wave waves[MAX_WAVES] = {0};
    for (int f = 0; f < self->m; f++) {
        waves[f].rate = self->s;
        waves[f].ends[0].slope = self->slope[f];
        if (model_has_data(self->scheme.equation, self->scheme.side))
            waves[f].ends[0].value[f] = self->amplitude[f];
    }
    assert_ok(stepper_init(time, on, waves, self->m, &error));
    for (int i = 0; i < on->nodes * self->m; i++)
        if (grid_unknown(on, i / self->m, i % self->m) >= 0)
            stepper_newest(time)[grid_unknown(on, i / self->m, i % self->m)] =
                cimagl(unknown_at(self, i / self->m, i % self->m));
    evolution_set_time(stepper_newest(time), &time->q, 0);
}

/* U less the waves, in the unknowns of the first nodes. */
static void integrate(double complex *out, const experiment *self)
{
    /* A wave that diffuses on its way to the boundary is huge far from it. So that run must end
     * before the rounding errors from there arrive. */
    const double pace = self->speeds[0] < 0 ? self->slowest + 3 * self->viscosity : self->slowest;
    const double length = WINDOW_CENTRE + 5 * WINDOW_WIDTH, end = length / pace;
    /* Above the group speed of any short wave. */
    const double fastest = self->scheme.stencil->is_compact           ? 8
                           : stencil_is_centred(self->scheme.stencil) ? 4
                                                                      : 2.2;
    const grid on = {&self->problem.interior, &self->problem.boundary, NULL,
                     (int)(fastest * length / self->slowest)};
    const int injected = self->problem.boundary.injected;
    stepper time;
    start(&time, self, &on);
    wide waves[MOST], sums[MOST] = {0};
    for (int i = injected; i < WATCHED * self->m; i++)
        waves[i] = unknown_at(self, i / self->m, i % self->m);
    long double total = 0;
    for (int n = 1; n * self->scheme.cfl < end; n++) {
        assert_ok(stepper_step(&time, self->scheme.cfl, &error));
        const long double *u = stepper_newest(&time);
        const wide a = wide_make(u[time.q.size], u[time.q.size + 1]);
        const double x = (n * self->scheme.cfl * pace - WINDOW_CENTRE) / WINDOW_WIDTH;
        total += exp(-x * x / 2);
        for (int i = injected; i < WATCHED * self->m; i++)
            sums[i] += exp(-x * x / 2) * 2 * I * (u[i - injected] - cimagl(waves[i] * a)) / a;
    }
    for (int i = 0; i < WATCHED * self->m; i++)
        out[i] = (double complex)(sums[i] / total);
    stepper_clear(&time);
}

static void to_fields(double complex *node, const experiment *self)
{
    double complex basis[SILW_MAX_FIELDS * SILW_MAX_FIELDS];
    lapack_int pivots[SILW_MAX_FIELDS];
    for (int i = 0; i < self->m * self->m; i++)
        basis[i] = (i / self->m == i % self->m) +
                   (double)self->problem.boundary.mixing[i / self->m][i % self->m];
    assert_int_equal(LAPACKE_zgesv(LAPACK_ROW_MAJOR, self->m, 1, basis, self->m, pivots, node, 1),
                     0);
}

static void measure(double out[RESPONSE_FIGURES], experiment *self, int source, double points)
{
    double complex e[MOST];
    set_waves(self, source, points);
    integrate(e, self);
    to_fields(e, self);
    for (int i = 0; i < WATCHED * self->m && self->speeds[source] >= 0; i++)
        out[RESPONSE_ERROR] = fmax(out[RESPONSE_ERROR], cabs(e[i]));
    for (int f = 0; f < self->m && self->speeds[source] < 0; f++) {
        const double arriving = wide_abs(wave_at(self, 0, source));
        const wide back = e[f] + (f == source ? 0 : wave_at(self, 0, f));
        out[RESPONSE_REFLECTION] = fmax(out[RESPONSE_REFLECTION], wide_abs(back) / arriving);
        out[RESPONSE_SPURIOUS] = fmax(out[RESPONSE_SPURIOUS], cabs(e[f]) / arriving);
    }
}

static void compare(experiment *self, const specimen *it, double points)
{
    double measured[RESPONSE_FIGURES] = {NAN, NAN, NAN};
    response found = {.points = points};
    assert_ok(
        response_find(&found, 1, &(response_query){&self->scheme, .offset = it->offset}, &error));
    for (int f = 0; f < self->m; f++)
        measure(measured, self, f, points);
    for (int k = 0; k < RESPONSE_FIGURES; k++) {
        const double gap = fabs(measured[k] - found.value[k]) / (found.value[k] + NEGLIGIBLE);
        assert_that(gap <= AGREEMENT || (isnan(measured[k]) && isnan(found.value[k])),
                    "%s, C_a = %g, %g points: figure %d is %.6e, and measured %.6e", it->words,
                    it->offset, points, k, found.value[k], measured[k]);
        largest_gap = fmax(largest_gap, gap);
    }
    compared++;
}

/* With RK4, unless it is a one-step scheme. Returns whether it was stable, and so compared. */
static bool confirm(specimen it, double points)
{
    silw_integrator *rk4;
    assert_ok(silw_integrator_create(&rk4, "rk4", &error));
    if (!it.scheme.stencil->one_step) {
        it.scheme.integrator = rk4;
        it.scheme.cfl = 0.4 * silw_cauchy_cut(silw_cauchy_limit(it.scheme.stencil, rk4));
    }
    silw_verdict verdict;
    experiment self;
    assert_ok(
        silw_stability_decide(&verdict, &it.scheme, it.offset, SILW_METHOD_HALFLINE, NULL, &error));
    assert_ok(scheme_resolve(&self.scheme, &it.scheme, &error));
    halfline_init(&self.problem, &self.scheme, it.offset, HALFLINE_WITH_DATA);
    self.m = self.problem.interior.fields;
    find_speeds(&self);
    const bool is_fit = verdict.outcome == SILW_STABLE && self.slowest >= SLOWEST;
    if (is_fit)
        compare(&self, &it, points);
    halfline_clear(&self.problem);
    silw_integrator_destroy(rk4);
    specimen_clear(&it);
    return is_fit;
}

static double some_points(uint64_t *seed)
{
    return random_integer(seed, 10, 16);
}

TEST(ghost_closures_of_every_family)
{
    uint64_t seed = 25;
    static const silw_family families[] = {SILW_FAMILY_UPWIND, SILW_FAMILY_CENTRAL,
                                           SILW_FAMILY_LAX_WENDROFF};
    for (int done = 0; done < cases_to_run(3);) {
        const specimen it = specimen_random(&seed, families[done % 3], 8);
        done += confirm(it, some_points(&seed));
    }
}

TEST(compact_stencils_and_boundary_rows)
{
    uint64_t seed = 26;
    for (int done = 0; done < cases_to_run(3);) {
        const specimen it = specimen_general(&seed);
        done += confirm(it, some_points(&seed));
    }
}

TEST(other_equations)
{
    uint64_t seed = 27;
    for (int done = 0; done < cases_to_run(3);) {
        const specimen it = specimen_equation(&seed, (silw_model_kind)(1 + done % 3));
        done += confirm(it, random_integer(&seed, 10, 12));
    }
}

TEST(walls_and_the_example_files)
{
    static const char *const names[] = {"sbp42", "sbp42-nonuniform", "pade4", "heat-sbp4",
                                        "cut-cell"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        assert_true(confirm(specimen_example(names[i], NULL), 12));
    specimen outflow = specimen_example("sbp42", NULL);
    outflow.scheme.side = SILW_SIDE_OUTFLOW;
    assert_true(confirm(outflow, 12));
    specimen wall = specimen_named((silw_model_choices){.name = "acoustics"}, 3, 2, 1);
    wall.offset = 0.7;
    assert_true(confirm(wall, 12));
    assert_true(
        confirm(specimen_parse("[equation]\nname = acoustics\n[interior]\nfamily = central\n"
                               "order = 2\n[boundary]\nrow0 = -1 1\n",
                               "rk4"),
                12));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ghost_closures_of_every_family),
        cmocka_unit_test(compact_stencils_and_boundary_rows),
        cmocka_unit_test(other_equations),
        cmocka_unit_test(walls_and_the_example_files),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    printf("%d schemes; the largest relative difference is %.1e\n", compared, largest_gap);
    return failures;
}
