/* The part of the fast route's determinant that depends on s alone, in pairs of doubles: see
 * kernels.h. */
#define REALS_TWOFOLD
#include <float.h>
#include <math.h>

#include "base/reals.h"
#include "stability/fast/kernels.h"

/* A root nearer to 1 than this is kept apart in the border. Further away its pole is mild. */
#define NEAR_ONE 0.9

/* The error of an entry is a few units of rounding times its value and this share of its terms. */
#define TERMS_SHARE 0x1p-7

/* That unit, in pairs of doubles. It leaves 13 bits for the roots and the recurrences. */
#define TWOFOLD_EPSILON 0x1p-91

/* The roots come in long double. One that Newton's method moves by more than this is nearly
 * multiple: it stays as it is, and its point is good for doubles only. */
#define LONGEST_CORRECTION 1e-12

/* The last of Newton's steps, times this, counts as rounding. */
#define STEP_MARGIN 16

typedef enum { BLOCK_BORDERED, BLOCK_PLAIN, BLOCK_FAR, BLOCK_KINDS } block_kind;

/* One field's block, in one vector of points. The root nearest to 1 is the last. */
typedef struct {
    panel *points;
    const symbol_field *field;
    int first, lane;
    pair s, roots[SILW_MAX_GHOSTS];
    lanes kinds;
    lanes_mask wanted; /* the lanes of the kind being tabulated */
} block;

static void set_lane(pair *out, int lane, wide value)
{
    const split re = split_of_long(creall(value)), im = split_of_long(cimagl(value));
    out->re.lead[lane] = re.lead;
    out->re.rest[lane] = re.rest;
    out->im.lead[lane] = im.lead;
    out->im.rest[lane] = im.rest;
}

/* Lanes past the panel's last point repeat it. */
static const symbol_point *point_in(const panel *points, int lane)
{
    return points->points + (lane < points->count ? lane : points->count - 1);
}

static void gather(block *self)
{
    const int r = self->field->r;
    for (int lane = 0; lane < LANES; lane++) {
        const symbol_point *point = point_in(self->points, self->lane + lane);
        const wide *roots = point->roots + self->field->first_root;
        int apart = 0;
        for (int i = 1; i < r; i++)
            apart = wide_norm(roots[i] - 1) < wide_norm(roots[apart] - 1) ? i : apart;
        for (int i = 0; i < r; i++)
            set_lane(self->roots + i, lane, roots[i == r - 1 ? apart : i + (i >= apart)]);
        set_lane(&self->s, lane, point->s);
        self->kinds[lane] = wide_norm(roots[apart] - 1) < NEAR_ONE * NEAR_ONE ? BLOCK_BORDERED
                            : wide_norm(point->s) > self->field->far * self->field->far
                                ? BLOCK_FAR
                                : BLOCK_PLAIN;
    }
}

/* Of kappa^i in kappa^r (s - A). */
static inline pair coefficient(const block *self, int i)
{
    const pair own = {real_neg(real_of_split(self->field->split_right[i])), real_all(0)};
    return i == self->field->r ? pair_add(own, self->s) : own;
}

/* One of Newton's steps for every root. Returns the longest, relative to its root. */
static lanes correct_roots(block *self)
{
    const symbol_field *field = self->field;
    const int r = field->r;
    pair values[SILW_MAX_GHOSTS];
    lanes slope_re[SILW_MAX_GHOSTS], slope_im[SILW_MAX_GHOSTS], longest = lanes_all(0);
    for (int i = 0; i < r; i++) {
        values[i] = coefficient(self, field->highest);
        slope_re[i] = slope_im[i] = lanes_all(0);
    }
    for (int k = field->highest - 1; k >= field->lowest; k--) {
        const pair constant = coefficient(self, k);
        for (int i = 0; i < r; i++) {
            const lanes x = self->roots[i].re.lead, y = self->roots[i].im.lead, re = slope_re[i];
            slope_re[i] = re * x - slope_im[i] * y + values[i].re.lead;
            slope_im[i] = re * y + slope_im[i] * x + values[i].im.lead;
            values[i] = pair_add_product(constant, values[i], self->roots[i]);
        }
    }
    for (int i = 0; i < r; i++) {
        const lanes scale = 1 / (lanes_abs(slope_re[i]) + lanes_abs(slope_im[i]));
        const lanes a = slope_re[i] * scale, b = slope_im[i] * scale, zero = lanes_all(0);
        const lanes over = scale / (a * a + b * b), size = pair_size(self->roots[i]);
        const lanes re = (values[i].re.lead * a + values[i].im.lead * b) * over;
        const lanes im = (values[i].im.lead * a - values[i].re.lead * b) * over;
        const lanes length = (lanes_abs(re) + lanes_abs(im)) / size;
        const lanes_mask moves = (lanes_mask)(length < LONGEST_CORRECTION);
        self->roots[i] = pair_sub(self->roots[i], (pair){{lanes_select(moves, re, zero), zero},
                                                         {lanes_select(moves, im, zero), zero}});
        const lanes_mask is_exact = (lanes_mask)(size == 0);
        longest =
            lanes_max(longest, lanes_select(moves, length, lanes_select(is_exact, zero, zero + 1)));
    }
    return longest;
}

static inline void store_lanes(double *to, lanes_mask where, lanes value)
{
    lanes_store(to, lanes_select(where, value, lanes_load(to)));
}

/* `terms` is the size of what was summed to get `value`. */
static inline void store(const block *self, int index, pair value, lanes terms)
{
    panel_entry *lead = self->points->table + self->first + index;
    panel_rest *rest = self->points->rests + self->first + index;
    store_lanes(lead->re + self->lane, self->wanted, value.re.lead);
    store_lanes(lead->im + self->lane, self->wanted, value.im.lead);
    store_lanes(lead->size + self->lane, self->wanted, pair_size(value) + TERMS_SHARE * terms);
    store_lanes(rest->re + self->lane, self->wanted, value.re.rest);
    store_lanes(rest->im + self->lane, self->wanted, value.im.rest);
}

static void store_row(const block *self, int row, const pair *weights, int count)
{
    const int r = self->field->r;
    for (int p = 0; p < r; p++)
        store(self, row * (r + 1) + p, p < count ? weights[p] : pair_all(0), lanes_all(0));
}

/* The monic polynomial with these roots. */
static void multiply_out(pair *out, const pair *roots, int count)
{
    out[0] = pair_all(1);
    for (int i = 0; i < count; i++) {
        out[i + 1] = pair_all(1);
        for (int k = i; k >= 0; k--)
            out[k] = pair_add_product(k ? out[k - 1] : pair_all(0), pair_neg(roots[i]), out[k]);
    }
}

/* The far field's correction, as in symbol_factorise. */
static void correct_far(pair *inner, const block *self)
{
    const int r = self->field->r, reach = self->field->reach;
    pair outer[SILW_MAX_REACH + 1];
    for (int j = reach; j >= 0; j--) {
        outer[j] = coefficient(self, r + j);
        for (int i = 1; i <= r && j + i <= reach; i++)
            outer[j] = pair_add_product(outer[j], pair_neg(inner[r - i]), outer[j + i]);
    }
    const pair scale = {{1 / pair_size(outer[0]), lanes_all(0)}, real_all(0)};
    const pair inverse = pair_mul(pair_inverse(pair_mul(outer[0], scale)), scale);
    for (int k = 0; k < r; k++) {
        inner[k] = coefficient(self, k);
        for (int i = 1; i <= k && i <= reach; i++)
            inner[k] = pair_add_product(inner[k], pair_neg(outer[i]), inner[k - i]);
        inner[k] = pair_mul(inner[k], inverse);
    }
}

static pair sum_of(const pair *values, int count)
{
    pair sum = pair_all(0);
    for (int k = 0; k < count; k++)
        sum = pair_add(sum, values[k]);
    return sum;
}

/* x becomes x / (kappa - 1) modulo the monic p. Returns the multiple of p that was taken off. */
static pair divide_by_step(pair *x, const pair *p, int degree, pair over_p_at_one)
{
    const pair multiple = pair_mul(sum_of(x, degree), over_p_at_one);
    /* From the constant term up: the coefficients grow that way, so the small ones stay exact. */
    pair carry = pair_all(0);
    for (int k = 0; k < degree; k++)
        x[k] = carry = pair_add(carry, pair_add_product(pair_neg(x[k]), multiple, p[k]));
    return multiple;
}

/* A decaying solution is a linear functional on polynomials modulo P = prod (kappa - kappa_i), and
 * row n of the response is kappa^r (kappa - 1)^(n - m) modulo P. With the root 1 + eta set apart,
 * P = (kappa - 1 - eta) p, that row is x + y eta^(n - m) p, with x and y free of the pole.
 * Returns the block's factor. */
static pair tabulate_kind(const block *self, block_kind kind)
{
    const int m = self->points->order, r = self->field->r;
    const bool bordered = kind == BLOCK_BORDERED;
    const int degree = r - bordered;
    const pair apart = self->roots[r - 1], zero = pair_all(0);
    pair p[SILW_MAX_GHOSTS + 1], x[SILW_MAX_GHOSTS], eta[SILW_MAX_ORDER + 1];
    multiply_out(p, self->roots, degree);
    if (kind == BLOCK_FAR)
        correct_far(p, self);

    const pair p_at_one = sum_of(p, degree + 1), over_p_at_one = pair_inverse(p_at_one);
    pair factor = pair_all(bordered && m % 2 ? -1 : 1);
    eta[0] = pair_all(1);
    for (int n = 1; n <= m; n++) {
        factor = pair_mul(factor, p_at_one);
        eta[n] = bordered ? pair_mul(eta[n - 1], pair_sub(apart, eta[0])) : zero;
    }

    /* Row m: kappa^r - P, or kappa^r - (kappa - below) p + (kappa_apart - below) p. */
    const pair below = bordered && degree ? p[degree - 1] : zero;
    pair y = pair_sub(apart, below);
    lanes y_terms = pair_size(apart) + pair_size(below);
    for (int k = 0; k < degree; k++)
        x[k] = !bordered ? pair_neg(p[k])
                         : pair_add_product(k ? pair_neg(p[k - 1]) : zero, below, p[k]);
    for (int n = m - 1; n >= 0; n--) {
        const pair term = pair_mul(eta[m - n - 1], divide_by_step(x, p, degree, over_p_at_one));
        y = pair_add(y, term);
        y_terms += pair_size(term);
        store_row(self, n, x, degree);
        store(self, n * (r + 1) + r, bordered ? pair_mul(eta[n], y) : zero,
              bordered ? pair_size(eta[n]) * y_terms : lanes_all(0));
    }
    for (int k = 0; k <= degree; k++)
        p[k] = pair_neg(p[k]);
    store_row(self, m, p, bordered ? r : 0);
    store(self, m * (r + 1) + r, bordered ? eta[m] : eta[0],
          bordered ? m / 16.0 * pair_size(eta[m - 1]) : lanes_all(0));
    return factor;
}

/* Multiplies `factor` by the block's own, and raises `epsilon` to what its roots allow. */
static void tabulate_block(block *self, pair *factor, lanes *epsilon)
{
    gather(self);
    correct_roots(self);
    *epsilon = lanes_max(*epsilon, STEP_MARGIN * correct_roots(self));
    pair own = pair_all(1);
    for (block_kind kind = 0; kind < BLOCK_KINDS; kind++) {
        self->wanted = (lanes_mask)(self->kinds == (double)kind);
        bool occurs = false;
        for (int lane = 0; lane < LANES; lane++)
            occurs |= self->wanted[lane] != 0;
        const pair found = occurs ? tabulate_kind(self, kind) : own;
        own.re.lead = lanes_select(self->wanted, found.re.lead, own.re.lead);
        own.im.lead = lanes_select(self->wanted, found.im.lead, own.im.lead);
    }
    *factor = pair_mul(*factor, own);
}

/* The factor needs no more than the digits of a double. */
static void tabulate(panel *points, const symbol *interior)
{
    for (int lane = 0; lane < points->count; lane += LANES) {
        block self = {.points = points, .lane = lane};
        pair factor = pair_all(1);
        lanes epsilon = lanes_all(TWOFOLD_EPSILON);
        for (int i = 0; i < LANES; i++)
            set_lane(&factor, i,
                     panel_outside(interior, point_in(points, lane + i), points->order));
        for (int f = 0; f < interior->fields; f++) {
            self.field = interior->field + f;
            if (self.field->is_outgoing)
                continue;
            tabulate_block(&self, &factor, &epsilon);
            self.first += (points->order + 1) * (points->r + 1);
        }
        self.wanted = ~(lanes_mask){0};
        store(&self, 0, factor, lanes_all(0));
        lanes_store(points->epsilon + lane, lanes_min(epsilon, lanes_all(DBL_EPSILON)));
    }
}

const table_kernel LANES_NAME(tables) = {tabulate};
