#include "scheme/meant.h"

#include <math.h>

#include <flint/fmpz.h>

/* Simple enough that an arbitrary number seldom lies within a rounding error of one. */
enum { MAX_MEANT_DENOMINATOR = 1000, MAX_MEANT_DECIMALS = 8 };

/* The even moments up to here decide whether the widest stencil is antisymmetric. */
enum { LAST_MOMENT = 2 * SILW_MAX_REACH };

double meant_number(double value, double tolerance)
{
    for (int denominator = 1; denominator <= MAX_MEANT_DENOMINATOR; denominator++) {
        const double fraction = round(value * denominator) / denominator;
        if (fabs(fraction - value) <= tolerance)
            return fraction;
    }
    const double scale = pow(10, MAX_MEANT_DECIMALS), decimal = round(value * scale) / scale;
    return fabs(decimal - value) <= tolerance ? decimal : value;
}

/* out_k = k^n where the weight is not zero, else 0 */
static void fill_powers(fmpq *out, node_weights given, int n)
{
    for (int i = 0; i < given.count; i++) {
        fmpq_set_si(out + i, given.first + i, 1);
        fmpq_pow_si(out + i, out + i, n);
        if (fmpq_is_zero(given.weights + i))
            fmpq_zero(out + i);
    }
}

void meant_moment(fmpq_t out, node_weights given, int n)
{
    fmpq *powers = _fmpq_vec_init(given.count);
    fill_powers(powers, given, n);
    _fmpq_vec_dot(out, powers, given.weights, given.count);
    _fmpq_vec_clear(powers, given.count);
}

/* Gram-Schmidt on the conditions: a step along a new direction leaves the earlier ones met. */
typedef struct {
    node_weights typed;
    double tolerance;
    fmpq *change;
    fmpq_mat_t directions; /* the first `rank` rows are orthogonal */
    fmpq *squares;         /* of their lengths */
    int rank;
} projection;

/* Takes from `direction` its parts along the earlier ones. */
static void orthogonalise(fmpq *direction, const projection *p)
{
    fmpq_t share;
    fmpq_init(share);
    for (int r = 0; r < p->rank; r++) {
        const fmpq *earlier = fmpq_mat_entry(p->directions, r, 0);
        _fmpq_vec_dot(share, direction, earlier, p->typed.count);
        fmpq_div(share, share, p->squares + r);
        for (int i = 0; i < p->typed.count; i++)
            fmpq_submul(direction + i, share, earlier + i);
    }
    fmpq_clear(share);
}

/* Adds step * direction to the change, unless that moves a weight too far. */
static bool take_step(projection *p, const fmpq_t step, const fmpq *direction)
{
    for (int i = 0; i < p->typed.count; i++) {
        const double moved = fmpq_get_d(step) * fmpq_get_d(direction + i);
        if (!(fabs(fmpq_get_d(p->change + i) + moved) <= p->tolerance))
            return false;
    }
    for (int i = 0; i < p->typed.count; i++)
        fmpq_addmul(p->change + i, step, direction + i);
    p->rank++;
    return true;
}

static bool meet_condition(projection *p, int n, const fmpq_t target)
{
    const int count = p->typed.count;
    fmpq *direction = fmpq_mat_entry(p->directions, p->rank, 0), *square = p->squares + p->rank;
    fmpq_t defect;
    fmpq_init(defect);
    fmpq_set(defect, target);
    fill_powers(direction, p->typed, n);
    for (int i = 0; i < count; i++) {
        fmpq_submul(defect, direction + i, p->typed.weights + i);
        fmpq_submul(defect, direction + i, p->change + i);
    }
    orthogonalise(direction, p);
    _fmpq_vec_dot(square, direction, direction, count);
    bool met = fmpq_is_zero(defect);
    if (!fmpq_is_zero(square)) {
        fmpq_div(defect, defect, square);
        met = take_step(p, defect, direction);
    }
    fmpq_clear(defect);
    return met;
}

int meant_weights(node_weights given, const fmpq *point)
{
    projection p = {.typed = given, .tolerance = EXACT_AS_MEANT};
    for (int i = 0; i < given.count; i++)
        p.tolerance = fmax(p.tolerance, EXACT_AS_MEANT * fabs(fmpq_get_d(given.weights + i)));
    p.change = _fmpq_vec_init(given.count);
    p.squares = _fmpq_vec_init(given.count + 1);
    fmpq_mat_init(p.directions, given.count + 1, given.count);
    fmpq_t target;
    fmpq_init(target);

    int unmet[2] = {LAST_MOMENT + 1, LAST_MOMENT + 1}; /* the first even n, and the first odd */
    for (int n = 0; n <= LAST_MOMENT; n++) {
        if (point)
            fmpq_pow_si(target, point, n);
        else
            fmpq_set_si(target, n == 1, 1);
        if (n < unmet[n % 2] && !meet_condition(&p, n, target))
            unmet[n % 2] = n;
    }
    for (int i = 0; i < given.count; i++)
        fmpq_add(given.weights + i, given.weights + i, p.change + i);

    fmpq_clear(target);
    fmpq_mat_clear(p.directions);
    _fmpq_vec_clear(p.squares, given.count + 1);
    _fmpq_vec_clear(p.change, given.count);
    return FLINT_MIN(unmet[0], unmet[1]);
}
