#include "stability/contour/edge.h"

#include <math.h>
#include <string.h>

#define LONGEST_STEP  0.2L   /* in phi */
#define SHORTEST_STEP 1e-7L  /* needed only where z' nearly vanishes on the edge */
#define SAME_POINT    1e-9   /* relative */
#define LAST_MISS     1e-11L /* in z: after one more of Newton's steps only rounding is left */

/* Where z' vanishes with |z| this near the level, two parts of the edge as good as meet. */
#define TOUCHING 1e-5L

/* The axis is s = i sinh(sinh(AXIS_PACE phi)). It ends at 1e221, past any eigenvalue that weights
 * within the limits can have. */
#define AXIS_PACE 2.205L

/* rho and cfl sigma may change by this share of their size on a direct step. */
#define DIRECT_CHANGE 0.25L

static bool is_multistep(const edge *self)
{
    return self->shape.kind == EDGE_OF_REGION && self->time->degree == 1;
}

/* The angle is reduced here, since the C library does that slowly for a long double. */
static wide on_circle(const edge *self, long double phi)
{
    static const signed char cosines[] = {1, 0, -1, 0}, sines[] = {0, 1, 0, -1};
    const long quarters = lround((double)phi / M_PI_2);
    const long double rest = phi - (long double)quarters * (EDGE_PI / 2);
    return self->modulus * wide_mul(wide_make(cosines[quarters & 3], sines[quarters & 3]),
                                    wide_make(cosl(rest), sinl(rest)));
}

static wide quotient(wide above, wide below)
{
    const bool is_finite =
        wide_norm(below) * POLYNOMIAL_INFINITY * POLYNOMIAL_INFINITY > wide_norm(above);
    return is_finite ? wide_div(above, below) : POLYNOMIAL_INFINITY;
}

/* rho(z) and cfl sigma(z), and z times their derivatives. */
typedef struct {
    wide rho, sigma, rho_slope, sigma_slope;
} multistep;

static multistep multistep_at(const edge *self, long double phi)
{
    const wide z = on_circle(self, phi);
    multistep at = {0};
    for (int i = self->time->steps; i >= 0; i--) {
        const long double *level = self->time->levels[i];
        at.rho = wide_mul(at.rho, z) + level[0];
        at.sigma = wide_mul(at.sigma, z) - level[1];
        at.rho_slope = wide_mul(at.rho_slope, z) + i * level[0];
        at.sigma_slope = wide_mul(at.sigma_slope, z) - i * level[1];
    }
    return at;
}

/* z = above / below of a Runge-Kutta method, and their derivatives. Far out on an implicit one's
 * edge the variable is 1 / s, in which infinity is a point like any other. */
typedef struct {
    bool is_inverted;
    wide x, above, below, above_slope, below_slope;
} runge_kutta;

static runge_kutta runge_kutta_at(const time_factor *time, wide s, bool is_inverted)
{
    const wide x = is_inverted ? wide_div(1, s) : s;
    wide values[2], slopes[2];
    time_factor_levels_at(values, slopes, time, x, is_inverted);
    return (runge_kutta){is_inverted, x, -values[0], values[1], -slopes[0], slopes[1]};
}

static bool is_far(const time_factor *time, wide s)
{
    return !time->is_polynomial && wide_abs(s) * time->cfl > time->degree;
}

/* Newton's method to the point at `phi`. It must contract quickly, or it may be changing arcs. */
static bool step_to(edge_point *point, const edge *self, long double phi)
{
    const wide z = on_circle(self, phi);
    const bool is_inverted = is_far(self->time, point->s);
    wide s = point->s;
    long double previous = INFINITY;
    for (int i = 0; i < 8; i++) {
        const runge_kutta at = runge_kutta_at(self->time, s, is_inverted);
        const wide miss = at.above - wide_mul(z, at.below);
        const wide step = wide_div(miss, at.above_slope - wide_mul(z, at.below_slope));
        s = is_inverted ? quotient(1, at.x - step) : s - step;
        if (wide_norm(miss) < LAST_MISS * LAST_MISS * wide_norm(at.below)) {
            *point = (edge_point){s, phi};
            return true;
        }
        if (!(wide_norm(step) < previous / 25))
            return false;
        previous = wide_norm(step);
    }
    return false;
}

/* Up the axis in steps that grow with |s|; and for a half disc, then round a quarter circle. */
static wide axis_at(const edge_shape *shape, long double phi)
{
    const long double shift = shape->level - 1;
    if (shape->kind == EDGE_OF_HALF_PLANE) {
        const long double height = sinhl(sinhl(AXIS_PACE * phi));
        return wide_make(shift * (1 + height), height);
    }
    if (phi <= EDGE_PI)
        return wide_make(shift, sinhl(phi / EDGE_PI * asinhl(shape->radius)));
    return shift + shape->radius * wide_make(cosl(phi / 2), sinl(phi / 2));
}

/* s is one smooth function of z as far as the nearest critical value. A longer step could cut off
 * a sharp turn of the edge, or cross a narrow neck of the region to another arc. */
static long double safe_step(const edge *self, long double phi)
{
    const wide z = (double)self->modulus * cexp(I * (double)phi);
    long double nearest = INFINITY;
    for (int i = 0; i < self->critical_count; i++)
        nearest = fminl(nearest, wide_norm(z - self->critical_values[i]));
    return sqrtl(nearest) / (2 * self->modulus);
}

bool edge_advance(edge_point *point, const edge *self, long double phi)
{
    if (self->shape.kind != EDGE_OF_REGION) {
        *point = (edge_point){axis_at(&self->shape, phi) + self->shift, phi};
    } else if (is_multistep(self)) {
        const multistep at = multistep_at(self, phi);
        *point = (edge_point){quotient(at.rho, at.sigma), phi};
    }
    for (long double step = LONGEST_STEP; point->phi != phi;) {
        const long double left = phi - point->phi;
        step = fminl(step, safe_step(self, point->phi));
        if (step < SHORTEST_STEP)
            return false;
        const long double next = fabsl(left) <= step ? phi : point->phi + copysignl(step, left);
        step = step_to(point, self, next) ? fminl(2 * step, LONGEST_STEP) : step / 4;
    }
    return true;
}

/* z ds / dz */
wide edge_outward(const edge *self, edge_point at)
{
    if (self->shape.kind != EDGE_OF_REGION)
        return creall(at.s) >= 0 ? 1 : at.s;
    if (is_multistep(self)) {
        const multistep m = multistep_at(self, at.phi);
        return quotient(m.rho_slope - wide_mul(at.s, m.sigma_slope), m.sigma);
    }
    const runge_kutta r = runge_kutta_at(self->time, at.s, is_far(self->time, at.s));
    const wide change = wide_mul(r.above_slope, r.below) - wide_mul(r.above, r.below_slope);
    const wide outward = wide_div(wide_mul(r.above, r.below), change);
    return r.is_inverted ? -wide_mul(outward, wide_mul(at.s, at.s)) : outward;
}

bool edge_is_direct(const edge *self, long double from, long double to)
{
    if (!is_multistep(self))
        return self->critical_count == 0 || to - from <= safe_step(self, from);
    if (self->time->steps == 1)
        return true;
    const multistep a = multistep_at(self, from), b = multistep_at(self, to);
    const long double size =
        fminl(wide_norm(a.rho) + wide_norm(a.sigma), wide_norm(b.rho) + wide_norm(b.sigma));
    return wide_norm(a.rho - b.rho) + wide_norm(a.sigma - b.sigma) <
           DIRECT_CHANGE * DIRECT_CHANGE * size;
}

static bool find_critical_points(edge *self)
{
    const time_factor *time = self->time;
    polynomial slope = {.degree = 2 * time->degree - 2};
    for (int i = 0; i <= time->degree; i++)
        for (int j = 0; j <= time->degree; j++)
            if (i != j)
                slope.c[i + j - 1] += (i - j) * time->levels[0][i] * time->levels[1][j];
    self->critical_count = polynomial_nonzero_roots(self->critical_points, &slope);
    for (int i = 0; i < self->critical_count; i++) {
        const runge_kutta at = runge_kutta_at(time, self->critical_points[i], false);
        self->critical_values[i] = quotient(at.above, at.below);
    }
    return self->critical_count >= 0;
}

/* The ends of the arcs: the roots of z = level, and then those of z = -level. */
static bool find_nodes(edge_point *nodes, const edge *self)
{
    const time_factor *time = self->time;
    for (int half = 0; half < 2; half++) {
        const long double z = half ? -self->modulus : self->modulus;
        polynomial p = {.degree = time->degree};
        wide roots[SILW_MAX_WIDTH];
        for (int k = 0; k <= p.degree; k++)
            p.c[k] = time->levels[0][k] + z * time->levels[1][k];
        if (!polynomial_all_roots(roots, &p))
            return false;
        for (int i = 0; i < p.degree; i++) {
            /* The roots are only as good as the rounded coefficients, and this step is better. */
            edge_point node = {roots[i], half * EDGE_PI};
            if (roots[i] != POLYNOMIAL_INFINITY)
                step_to(&node, self, node.phi);
            if (fabsl(cimagl(node.s)) <= SAME_POINT * wide_abs(node.s))
                node.s = creall(node.s);
            nodes[half * p.degree + i] = node;
        }
    }
    return true;
}

/* On the Riemann sphere, squared, and but for a factor that depends on b alone. */
static long double separation(const edge *self, wide a, wide b)
{
    return wide_norm(a - b) / (1 + wide_norm(a * self->time->cfl));
}

/* Follows arcs from one node until the curve closes or meets the real axis. */
static bool trace_curve(edge *self, const edge_point *nodes, bool *visited, int start)
{
    const int degree = self->time->degree;
    int at = start;
    do {
        if (self->count + self->speck_count == degree)
            return false;
        visited[at] = true;
        self->starts_curve[self->count] = at == start;
        edge_point end = self->arcs[self->count++] = nodes[at];
        if (!edge_advance(&end, self, end.phi + EDGE_PI))
            return false;
        for (int i = 0; i < 2 * degree; i++)
            if (separation(self, nodes[i].s, end.s) < separation(self, nodes[at].s, end.s))
                at = i;
    } while (at != start && cimagl(nodes[at].s) != 0);
    return true;
}

const char *edge_obstacle(const edge *self)
{
    for (int i = 0; i < self->critical_count; i++)
        if (fabsl(wide_modulus(self->critical_values[i]) / self->modulus - 1) < TOUCHING)
            return "the edge of the stability region crosses itself, so the half-line method "
                   "cannot follow it; try the dense method";
    return "the half-line method cannot follow the edge of this stability region in its "
           "arithmetic; try the dense method";
}

/* A speck has z = level and z = -level at nearly one point. Their nodes count as visited. Returns
 * false for such a curve round a pole: it is a hole in the region, which may not be left out. */
static bool set_specks_aside(edge *self, const edge_point *nodes, bool *visited)
{
    const int degree = self->time->degree;
    for (int i = 0; i < degree; i++)
        for (int j = degree; j < 2 * degree && !visited[i]; j++) {
            const wide centre = (nodes[i].s + nodes[j].s) / 2;
            if (visited[j] || !(wide_abs(nodes[i].s - centre) < EDGE_SPECK * wide_abs(centre)))
                continue;
            if (time_factor_gain(self->time, centre * (1 + EDGE_SPECK_REACH), NULL) < self->modulus)
                return false;
            self->specks[self->speck_count++] = centre;
            visited[i] = visited[j] = true;
        }
    return true;
}

static const char *trace_curves(edge *self)
{
    const int degree = self->time->degree;
    edge_point nodes[2 * SILW_MAX_STAGES] = {0};
    bool visited[2 * SILW_MAX_STAGES] = {false}, is_speck[2 * SILW_MAX_STAGES];
    if (!find_critical_points(self) || !find_nodes(nodes, self))
        return "LAPACK cannot find the points where z = 1, z = -1 or z' = 0";
    if (!set_specks_aside(self, nodes, visited))
        return "round a pole of z the stability region has a hole that is too small to follow";
    memcpy(is_speck, visited, sizeof is_speck);
    for (int i = 0; i < 2 * degree; i++) {
        const bool rises = cimagl(nodes[i].s) == 0 && creall(edge_outward(self, nodes[i])) > 0;
        if (rises && !is_speck[i] && !trace_curve(self, nodes, visited, i))
            return edge_obstacle(self);
    }
    for (int i = 0; i < 2 * degree; i++)
        if (!visited[i] && cimagl(nodes[i].s) > 0 && !trace_curve(self, nodes, visited, i))
            return edge_obstacle(self);
    return self->count + self->speck_count == degree ? NULL : edge_obstacle(self);
}

const char *edge_trace(edge *self, const time_factor *time, edge_shape shape)
{
    *self = (edge){.shape = shape, .time = time, .modulus = shape.level * (1.0L + time->tolerance)};
    if (time->is_exponential && shape.kind == EDGE_OF_REGION) {
        self->shape.kind = EDGE_OF_HALF_PLANE;
        self->shift = log1p(time->tolerance) / time->cfl;
    }
    if (self->shape.kind == EDGE_OF_REGION && !is_multistep(self))
        return trace_curves(self);
    self->count = shape.kind == EDGE_OF_HALF_DISC ? 2 : 1;
    self->starts_curve[0] = true;
    for (int arc = 0; arc < self->count; arc++)
        edge_advance(self->arcs + arc, self, arc * EDGE_PI);
    return NULL;
}
