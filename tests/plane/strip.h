/* The paper's scheme on a strip of the true lattice, as one real matrix. The strip closes on itself
 * along the boundary, and has zeros past its far side. Nothing here comes from the library but the
 * numbers of a setting: no waves, no blocks, and its own fit, stencil and closure. */
#ifndef SILW_TESTS_STRIP_H
#define SILW_TESTS_STRIP_H

#include <complex.h>
#include <string.h>

#include <lapacke.h>

#include "planes.h"

enum { MOST_FIT = 160, MOST_TERMS = 28, MOST_ORDER = 7 };

/* The unknowns of a gas are (p, u, v, rho - p). */
typedef struct {
    plane_setting setting;
    plane_place place;
    int periods, levels, size;
    double n[2], velocity[2], sound, inward;
    int count;
    int (*nodes)[2];
    double *matrix;
} strip;

static int level_in(const strip *s, int i, int j)
{
    return s->place.normal.p * i + s->place.normal.q * j;
}

/* The strip repeats after `periods` steps of (-q, p). -1 past its far side. */
static int strip_index(const strip *s, int i, int j)
{
    const int di = -s->place.normal.q * s->periods, dj = s->place.normal.p * s->periods;
    const int turns = (int)floor((double)(i * di + j * dj) / (di * di + dj * dj));
    for (int k = 0; k < s->count; k++)
        if (s->nodes[k][0] == i - turns * di && s->nodes[k][1] == j - turns * dj)
            return k;
    return -1;
}

/* The derivative at 0 of the Lagrange polynomial of node k, among -(d + 1) / 2 ... (d - 1) / 2. */
static double upwind_weight(int d, int k)
{
    const int first = -(d + 1) / 2, last = first + d;
    double product = 1.0 / (k ? k : 1), sum = 0;
    for (int m = first; m <= last; m++) {
        product *= m && m != k ? (double)m / (m - k) : 1;
        sum -= m ? 1.0 / m : 0;
    }
    return k < first || k > last ? 0 : k ? product : sum;
}

/* The Jacobian along (x, y), for the stream's speed `u` that way. */
static double flux_entry(const strip *s, double x, double y, double u, int row, int column)
{
    const double along[] = {0, x, y, 0};
    return (row == column) * u +
           s->sound * ((row == 0) * along[column] + (column == 0) * along[row]);
}

/* Replaces `w`, in the frame of the boundary, by the state that has its waves that do not enter,
 * and the given variables of A^k w + rest at 0. */
static void impose(const strip *s, double w[4], int k, const double rest[4])
{
    static const double left[4][4] = {{1, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}, {1, -1, 0, 0}};
    static const double inflow[3][4] = {{0, 1, 0, 0}, {0, 0, 1, 0}, {1, 0, 0, 1}},
                        pressure[4] = {1};
    const double speeds[] = {s->inward + 1, s->inward, s->inward, s->inward - 1};
    const char kind = s->setting.condition->name[0];
    double matrix[4][4] = {{0}}, right[4] = {0};
    for (int m = 0; m < 4; m++) {
        const bool is_partial = kind == 'w' || (kind == 'i' && s->inward > 0 && s->inward < 1);
        const double *given = kind == 'o' ? pressure : is_partial && m < 3 ? inflow[m] : left[m];
        for (int c = 0; c < 4; c++) {
            if (speeds[m] <= 0) {
                matrix[m][c] = left[m][c];
                right[m] += left[m][c] * w[c];
                continue;
            }
            right[m] -= given[c] * rest[c];
            for (int r = 0; r < 4; r++)
                matrix[m][c] += given[r] * (k ? flux_entry(s, 1, 0, s->inward, r, c) : r == c);
        }
    }
    lapack_int pivots[4];
    assert_int_equal(LAPACKE_dgesv(LAPACK_ROW_MAJOR, 4, 1, matrix[0], 4, pivots, right, 1), 0);
    memcpy(w, right, sizeof right);
}

/* The coefficients b_k / k! that the ILW procedure gives, for a P that is c[a][b] x^a y^b times the
 * vector `unit`. A gas has k_d <= 2. */
static void boundary_terms(double out[MOST_ORDER][4], const strip *s,
                           double c[MOST_ORDER][MOST_ORDER], const double unit[4])
{
    const double along = s->n[0] * s->velocity[1] - s->n[1] * s->velocity[0];
    const bool from_data = s->setting.tangential == TANGENTIAL_DATA;
    for (int k = 0; k < s->setting.kd && s->size == 1; k++) {
        out[k][0] = s->inward > 0 ? 0 : c[k][0];
        for (int b = 1; b <= k && s->inward > 0 && !from_data; b++)
            out[k][0] -= pow(along / s->inward, b) * c[k - b][b];
    }
    if (s->size == 1)
        return;
    double slope[4], rest[4] = {0};
    for (int v = 0; v < 4; v++) {
        out[0][v] = c[0][0] * unit[v];
        out[1][v] = c[1][0] * unit[v];
        slope[v] = c[0][1] * unit[v];
    }
    impose(s, out[0], 0, rest);
    if (from_data)
        impose(s, slope, 0, rest);
    for (int entry = 0; entry < 16; entry++)
        rest[entry / 4] += flux_entry(s, 0, 1, along, entry / 4, entry % 4) * slope[entry % 4];
    impose(s, out[1], 1, rest);
}

/* Algorithm 2: the polynomial with the first k_d coefficients `b`, that meets P at the auxiliary
 * points; at x. */
static double hermite_value(const strip *s, const double *b, const double *on_normal, double x)
{
    const int d = s->setting.order, kd = s->setting.kd;
    const double spacing = s->setting.alpha * hypot(1, s->setting.aspect);
    double value = 0;
    for (int k = 0; k < d; k++)
        value += (k < kd ? b[k] : 0) * pow(x, k);
    for (int m = 1; m <= d - kd; m++) {
        double gap = 0, basis = pow(x / (m * spacing), kd);
        for (int k = 0; k < d; k++)
            gap += (on_normal[k] - (k < kd ? b[k] : 0)) * pow(m * spacing, k);
        for (int other = 1; other <= d - kd; other++)
            basis *= other == m ? 1 : (x / spacing - other) / (m - other);
        value += gap * basis;
    }
    return value;
}

/* The ghost at depth x that a unit value of unknown `column` at one node gives, if P is then `c`.
 */
static void ghost_of(double out[4], const strip *s, double c[MOST_ORDER][MOST_ORDER], int column,
                     double x)
{
    const double *n = s->n;
    const double units[4][4] = {{1}, {0, n[0], -n[1]}, {0, n[1], n[0]}, {0, 0, 0, 1}};
    double terms[MOST_ORDER][4] = {{0}}, turned[4];
    boundary_terms(terms, s, c, units[column]);
    for (int v = 0; v < 4; v++) {
        double b[MOST_ORDER], on_normal[MOST_ORDER];
        for (int k = 0; k < MOST_ORDER; k++) {
            b[k] = terms[k][v];
            on_normal[k] = c[k][0] * units[column][v];
        }
        turned[v] = v < s->size ? hermite_value(s, b, on_normal, x) : 0;
    }
    for (int v = 0; v < 4; v++)
        out[v] = units[v][0] * turned[0] + units[v][1] * turned[1] + units[v][2] * turned[2] +
                 units[v][3] * turned[3];
}

/* Least squares about the foot (x, y). Row t of `inverse` gets the weights of term t. */
static int fit_at(double inverse[MOST_FIT][MOST_FIT], int indices[MOST_FIT], const strip *s,
                  double x, double y)
{
    static double matrix[MOST_FIT][MOST_TERMS];
    const double aspect = s->setting.aspect;
    int count = 0, terms = 0;
    memset(inverse, 0, sizeof(double[MOST_FIT][MOST_FIT]));
    for (int j = (int)(y / aspect) - 10; j <= (int)(y / aspect) + 10; j++) {
        for (int i = (int)x - 10; i <= (int)x + 10; i++) {
            if (level_in(s, i, j) < 0 || hypot(i - x, j - y / aspect) > s->setting.fit_radius)
                continue;
            const double dx = i - x, dy = j * aspect - y;
            terms = 0;
            for (int a = 0; a < s->setting.order; a++)
                for (int b = 0; a + b < s->setting.order; b++)
                    matrix[count][terms++] =
                        pow(s->n[0] * dx + s->n[1] * dy, a) * pow(s->n[0] * dy - s->n[1] * dx, b);
            inverse[count][count] = 1;
            indices[count++] = strip_index(s, i, j);
        }
    }
    assert_int_equal(LAPACKE_dgels(LAPACK_ROW_MAJOR, 'N', count, terms, count, matrix[0],
                                   MOST_TERMS, inverse[0], MOST_FIT),
                     0);
    return count;
}

/* Adds `block` times the value at (i, j), a ghost or not, to the rows of node `row`. */
static void strip_add(strip *s, int row, double block[4][4], int i, int j)
{
    const int m = s->size, width = s->count * m;
    double *rows = s->matrix + row * m * width;
    if (level_in(s, i, j) >= 0) {
        const int index = strip_index(s, i, j);
        for (int entry = 0; index >= 0 && entry < m * m; entry++)
            rows[entry / m * width + index * m + entry % m] += block[entry / m][entry % m];
        return;
    }
    static double inverse[MOST_FIT][MOST_FIT];
    int indices[MOST_FIT];
    const double depth = (level_in(s, i, j) + s->place.offset) /
                         hypot(s->place.normal.p, s->place.normal.q / s->setting.aspect);
    const int count =
        fit_at(inverse, indices, s, i - depth * s->n[0], j * s->setting.aspect - depth * s->n[1]);
    for (int k = 0; k < count; k++) {
        double c[MOST_ORDER][MOST_ORDER] = {{0}}, ghost[4];
        for (int a = 0, t = 0; a < s->setting.order; a++)
            for (int b = 0; a + b < s->setting.order; b++)
                c[a][b] = inverse[t++][k];
        assert_true(indices[k] >= 0);
        for (int column = 0; column < m; column++) {
            ghost_of(ghost, s, c, column, depth);
            for (int entry = 0; entry < m * m; entry++)
                rows[entry / m * width + indices[k] * m + column] +=
                    block[entry / m][entry % m] * ghost[entry % m];
        }
    }
}

static void strip_assemble(strip *s)
{
    const int d = s->setting.order, reach = (d + 1) / 2;
    for (int row = 0; row < s->count; row++) {
        for (int pass = 0; pass < 2 * (2 * reach + 1); pass++) {
            const int axis = pass % 2, k = pass / 2 - reach;
            const double u = s->velocity[axis], top = fabs(u) + s->sound;
            double block[4][4], size = 0;
            for (int entry = 0; entry < 16; entry++) {
                const int r = entry / 4, c = entry % 4;
                const double a = flux_entry(s, !axis, axis, u, r, c), split = (r == c) * top;
                block[r][c] =
                    (upwind_weight(d, -k) * (a - split) - upwind_weight(d, k) * (a + split)) /
                    (2 * (axis ? s->setting.aspect : 1));
                size += fabs(block[r][c]);
            }
            if (size > 0)
                strip_add(s, row, block, s->nodes[row][0] + k * !axis, s->nodes[row][1] + k * axis);
        }
    }
}

static void strip_init(strip *s, const plane_setting *setting, plane_place place, int periods,
                       int levels)
{
    *s = (strip){*setting, place, periods, levels, setting->equation->size, .count = 0};
    const int p = place.normal.p, q = place.normal.q, period = p * p + q * q;
    const double turn = atan2(q / setting->aspect, p), angle = place.flow_angle * M_PI / 180;
    const double speed = s->size == 1 ? 1 : setting->mach;
    s->sound = s->size > 1;
    s->inward = fabs(place.flow_angle) == 90 ? 0 : speed * cos(angle);
    for (int axis = 0; axis < 2; axis++) {
        s->n[axis] = cos(turn - axis * M_PI / 2);
        s->velocity[axis] = speed * cos(turn + angle - axis * M_PI / 2);
    }
    s->nodes = calloc((size_t)(periods * levels), sizeof *s->nodes);
    s->matrix = calloc((size_t)pow(periods * levels * s->size, 2), sizeof(double));
    assert_that(s->nodes && s->matrix, "out of memory");
    const int far = levels + 8 * periods;
    for (int k = 0; k < 4 * far * far; k++) {
        const int i = k % (2 * far) - far, j = k / (2 * far) - far, along = p * j - q * i;
        if (level_in(s, i, j) >= 0 && level_in(s, i, j) < levels && along >= 0 &&
            along < periods * period)
            memcpy(s->nodes[s->count++], (int[]){i, j}, sizeof *s->nodes);
    }
    assert_int_equal(s->count, periods * levels);
    strip_assemble(s);
}

/* max |z| under RK3. `setting` is resolved. */
static double strip_gain(const plane_setting *setting, plane_place place, int periods, int levels)
{
    strip s;
    strip_init(&s, setting, place, periods, levels);
    const int n = s.count * s.size;
    double *parts = calloc(2 * (size_t)n + 1, sizeof *parts), gain = 0;
    assert_that(parts && !LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', n, s.matrix, n, parts,
                                        parts + n, NULL, 1, NULL, 1),
                "no eigenvalues");
    const double dt = setting->cfl / (fabs(s.velocity[0]) + s.sound +
                                      (fabs(s.velocity[1]) + s.sound) / setting->aspect);
    for (int k = 0; k < n; k++) {
        const double complex mu = dt * (parts[k] + I * parts[n + k]);
        gain = fmax(gain, cabs(1 + mu * (1 + mu / 2 * (1 + mu / 3))));
    }
    free(parts);
    free(s.matrix);
    free((void *)s.nodes);
    return gain;
}

#endif
