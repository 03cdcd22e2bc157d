#include "support/blocks.h"

#include <lapacke.h>
#include <string.h>

#include "support/testing.h"

enum { SQUARE = DRAWN_SIZE * DRAWN_SIZE, PENCIL = 2 * DRAWN_REACH * DRAWN_SIZE };

static double complex draw(uint64_t *seed, bool is_real)
{
    const double re = random_uniform(seed, -1, 1);
    return is_real ? re : re + I * random_uniform(seed, -1, 1);
}

static double complex *entry(double complex *blocks, const drawn_problem *self, int k, int i, int j)
{
    return blocks + ((k + self->r) * self->size + i) * self->size + j;
}

/* Fields lo ... hi - 1. The symbol is skew-Hermitian, less c c* (2 - 2 cos theta). Half of the time
 * the outer blocks are strictly triangular, as on a staggered grid. */
static void draw_waves(drawn_problem *self, uint64_t *seed, int lo, int hi, double damping)
{
    const bool is_staggered = hi - lo > 1 && random_integer(seed, 0, 1);
    const bool is_consistent = random_integer(seed, 0, 2) > 0;
    double complex c[DRAWN_SIZE];
    for (int i = lo; i < hi; i++)
        c[i] = damping * draw(seed, self->is_real);
    for (int i = lo; i < hi; i++)
        for (int j = lo; j < hi; j++) {
            for (int k = 1; k <= self->r; k++) {
                const double complex a = is_staggered && j <= i ? 0 : draw(seed, self->is_real) / k;
                *entry(self->right, self, k, i, j) += a;
                *entry(self->right, self, -k, j, i) -= conj(a);
                *entry(self->right, self, 0, i, j) -= is_consistent ? a : 0;
                *entry(self->right, self, 0, j, i) += is_consistent ? conj(a) : 0;
            }
            for (int k = -1; k <= 1; k++)
                *entry(self->right, self, k, i, j) += (k ? 1 : -2) * c[i] * conj(c[j]);
        }
}

/* Unknown i gains a multiple of unknown j, and the equations likewise. */
static void skew(drawn_problem *self, int i, int j, double complex by)
{
    for (int side = 0; side < 2; side++)
        for (int k = -self->r; k <= self->reach; k++) {
            double complex *blocks = side ? self->left : self->right;
            for (int n = 0; n < self->size; n++)
                *entry(blocks, self, k, i, n) += by * *entry(blocks, self, k, j, n);
            for (int n = 0; n < self->size; n++)
                *entry(blocks, self, k, n, j) -= by * *entry(blocks, self, k, n, i);
        }
}

static void draw_side(drawn_problem *self, uint64_t *seed, drawn_kind kind, int lo, int hi)
{
    for (int i = lo; i < hi; i++)
        for (int k = -1; k <= 1; k++)
            *entry(self->left, self, k, i, i) = k == 0 ? 1 : self->has_mass ? 0.25 : 0;
    for (int n = 0; n < (hi - lo) * (hi - lo) && kind == DRAWN_ARBITRARY; n++)
        for (int k = -self->r; k <= self->reach; k++)
            *entry(self->right, self, k, lo + n / (hi - lo), lo + n % (hi - lo)) =
                draw(seed, self->is_real);
    if (kind != DRAWN_ARBITRARY)
        draw_waves(self, seed, lo, hi, kind == DRAWN_DAMPED ? 0.6 : 0);
    for (int i = lo; i + 1 < hi && random_integer(seed, 0, 1); i++)
        skew(self, i + 1, i, draw(seed, self->is_real));
}

static void shift_left(drawn_problem *self, uint64_t *seed)
{
    const block_interior interior = drawn_interior(self);
    double complex s[DRAWN_SIZE];
    double rightmost = -INFINITY;
    for (int i = 0; i < 256; i++) {
        assert_ok(fourier_eigenvalues(s, &interior, i * M_PI / 128, &error));
        for (int j = 0; j < self->size; j++)
            rightmost = fmax(rightmost, creal(s[j]));
    }
    rightmost += random_uniform(seed, 0.02, 0.1);
    for (int i = 0; i < (self->r + self->reach + 1) * self->size * self->size; i++)
        self->right[i] -= rightmost * self->left[i];
}

static void cut_rows(drawn_problem *self)
{
    const int m = self->size, length = (self->nodes + self->reach) * m;
    for (int row = 0; row < self->nodes * m; row++)
        for (int j = 0; j < length; j++) {
            const int k = j / m - row / m, at = row * length + j;
            if (-self->r <= k && k <= self->reach) {
                self->rows_left[at] = *entry(self->left, self, k, row % m, j % m);
                self->rows_right[at] = *entry(self->right, self, k, row % m, j % m);
            }
        }
}

void drawn_disorder(drawn_problem *self, uint64_t *seed, double disorder)
{
    for (int i = 0; i < self->size * (self->nodes + self->reach) * self->size; i++)
        self->rows_right[i] += disorder * draw(seed, self->is_real);
}

void drawn_init(drawn_problem *out, uint64_t *seed, drawn_kind kind, bool is_joint, double disorder)
{
    memset(out, 0, sizeof *out);
    out->first_side = is_joint ? random_integer(seed, 1, 2) : 0;
    out->size = out->first_side + random_integer(seed, 1, is_joint ? 2 : 4);
    out->r = out->reach = random_integer(seed, 1, DRAWN_REACH);
    out->nodes = random_integer(seed, out->r, DRAWN_NODES);
    out->is_real = random_integer(seed, 0, 1);
    out->has_mass = random_integer(seed, 0, 3) == 0;
    draw_side(out, seed, kind, 0, out->first_side);
    draw_side(out, seed, kind, out->first_side, out->size);
    if (kind == DRAWN_ARBITRARY)
        shift_left(out, seed);
    cut_rows(out);
    drawn_disorder(out, seed, disorder);
}

block_interior drawn_interior(const drawn_problem *self)
{
    return (block_interior){self->size, self->r, self->reach, self->right,
                            self->has_mass ? self->left : NULL};
}

block_rows drawn_rows(const drawn_problem *self)
{
    return (block_rows){self->nodes, self->nodes + self->reach, self->rows_right,
                        self->has_mass ? self->rows_left : NULL};
}

/* A random sum of the solutions kappa^j v with 0.01 < |kappa| < 1. */
static bool decaying_sum(double complex *u, drawn_problem *self, double complex s, uint64_t *seed)
{
    const int m = self->size, n = (self->r + self->reach) * m, last = n - m;
    double complex a[PENCIL * PENCIL] = {0}, b[PENCIL * PENCIL] = {0}, vectors[PENCIL * PENCIL];
    double complex above[PENCIL], below[PENCIL];
    for (int i = 0; i < last; i++)
        a[i * n + i + m] = b[i * n + i] = 1;
    for (int i = 0; i < m * (n + m); i++) {
        const int row = i % m, j = i / m, k = j / m - self->r;
        const double complex weight =
            s * *entry(self->left, self, k, row, j % m) - *entry(self->right, self, k, row, j % m);
        *(j < n ? a + (last + row) * n + j : b + (last + row) * n + j - m) =
            j < n ? -weight : weight;
    }
    assert_int_equal(
        LAPACKE_zggev(LAPACK_ROW_MAJOR, 'N', 'V', n, a, n, b, n, above, below, NULL, n, vectors, n),
        0);
    bool has_any = false;
    memset(u, 0, (size_t)((self->nodes + self->reach) * m) * sizeof *u);
    for (int i = 0; i < n; i++) {
        if (!(cabs(above[i]) < cabs(below[i]) && cabs(above[i]) > 0.01 * cabs(below[i])))
            continue;
        double complex weight = draw(seed, false);
        for (int j = 0; j < self->nodes + self->reach; j++, weight *= above[i] / below[i])
            for (int f = 0; f < m; f++)
                u[j * m + f] += weight * vectors[f * n + i];
        has_any = true;
    }
    return has_any;
}

/* Each row gains a multiple of conj(u); or, to stay real, of Re u and of Im u. */
bool drawn_plant(double complex *u, drawn_problem *self, double complex s, uint64_t *seed)
{
    const int length = (self->nodes + self->reach) * self->size;
    if (!decaying_sum(u, self, s, seed))
        return false;
    for (int j = 0; j < length && self->is_real && cimag(s) == 0; j++)
        u[j] = creal(u[j]);
    double norm = 0;
    double complex square = 0;
    for (int j = 0; j < length; j++) {
        norm += creal(u[j] * conj(u[j]));
        square += self->is_real && cimag(s) != 0 ? u[j] * u[j] : 0;
    }
    if (!(cabs(square) < 0.999 * norm))
        return false;
    for (int row = 0; row < self->nodes * self->size; row++) {
        double complex *right = self->rows_right + row * length, miss = 0;
        for (int j = 0; j < length; j++)
            miss += (s * self->rows_left[row * length + j] - right[j]) * u[j];
        const double complex c =
            (norm * miss - square * conj(miss)) / (norm * norm - creal(square * conj(square)));
        for (int j = 0; j < length; j++)
            right[j] += !self->is_real  ? c * conj(u[j])
                        : cimag(s) != 0 ? 2 * creal(c * conj(u[j]))
                                        : creal(c * u[j]);
    }
    return true;
}

trial trial_of(block_interior interior, block_rows rows, bool is_real, const char *time, double dt,
               double share)
{
    trial it = {{interior, .nodes = rows.nodes, .width = rows.width, .is_real = is_real},
                .rows = rows};
    assert_ok(silw_integrator_create(&it.time, time, &error));
    it.setting.time = &it.time->rule;
    double theta;
    if (dt == 0)
        assert_ok(fourier_largest_step(&dt, &theta, &interior, it.setting.time, 1e-10, &error));
    it.setting.dt = share > 0 ? share * fmin(dt, 2) : dt;
    assert_ok(fourier_examine(&it.survey, &interior, it.setting.time, it.setting.dt, 0, &error));
    it.setting.tolerance = it.survey.tolerance;
    return it;
}
