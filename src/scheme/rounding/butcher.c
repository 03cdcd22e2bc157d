#include "scheme/rounding/butcher.h"

#include <math.h>

#include <flint/fmpz.h>

#include "scheme/rounding/rounding.h"

enum {
    MAX_CHECKED_ORDER = 8,
    MAX_TREES = 200,  /* the rooted trees with up to 8 nodes */
    MOVED_DIGITS = 3, /* of its allowance, that a moved entry keeps */
};

static int count_entries(const butcher *method)
{
    return butcher_index(method->stages + 1, 0);
}

void butcher_init(butcher *method, int stages)
{
    *method = (butcher){.stages = stages};
    method->entries = _fmpq_vec_init(count_entries(method));
}

void butcher_clear(butcher *method)
{
    _fmpq_vec_clear(method->entries, count_entries(method));
}

void taylor_term(fmpq_t out, int k)
{
    fmpq_one(out);
    fmpz_fac_ui(fmpq_denref(out), (ulong)k);
}

/* With M the whole triangle, b included, the coefficient of mu^k is the last entry of M^k 1. */
void butcher_polynomial(fmpq *out, const butcher *method)
{
    const int stages = method->stages;
    fmpq *power = _fmpq_vec_init(stages + 1);
    for (int i = 0; i <= stages; i++)
        fmpq_one(power + i);
    for (int k = 0; k <= stages; k++) {
        fmpq_set(out + k, power + stages);
        for (int i = stages; i >= 0; i--)
            _fmpq_vec_dot(power + i, method->entries + butcher_index(i, 0), power, i);
    }
    _fmpq_vec_clear(power, stages + 1);
}

/* M^k 1, and the last row of M^k. */
typedef struct {
    double right[SILW_MAX_STAGES][SILW_MAX_STAGES + 1], left[SILW_MAX_STAGES][SILW_MAX_STAGES + 1];
} powers;

static powers find_powers(const butcher *method)
{
    const int stages = method->stages;
    powers p = {0};
    for (int i = 0; i <= stages; i++)
        p.right[0][i] = 1;
    p.left[0][stages] = 1;
    for (int i = 1; i <= stages; i++)
        for (int j = 0; j < i; j++) {
            const double entry = fmpq_get_d(method->entries + butcher_index(i, j));
            for (int k = 1; k < stages; k++)
                p.right[k][i] += entry * p.right[k - 1][j];
        }
    for (int i = stages; i >= 1; i--)
        for (int j = 0; j < i; j++) {
            const double entry = fmpq_get_d(method->entries + butcher_index(i, j));
            for (int k = 1; k < stages; k++)
                p.left[k][j] += entry * p.left[k - 1][i];
        }
    return p;
}

/* Row k - 1 asks that the coefficient of mu^k be 1/k!, to first order in the moves. */
static void linearise(fmpq_mat_t conditions, const butcher *method)
{
    const int stages = method->stages, count = count_entries(method);
    const powers p = find_powers(method);
    fmpq *z = _fmpq_vec_init(stages + 1);
    butcher_polynomial(z, method);
    fmpq_mat_init(conditions, stages, count + 1);
    for (int k = 1; k <= stages; k++) {
        fmpq *row = fmpq_mat_entry(conditions, k - 1, 0), *target = row + count;
        taylor_term(target, k);
        fmpq_sub(target, target, z + k);
        for (int i = 1; i <= stages; i++)
            for (int j = 0, at = butcher_index(i, 0); j < i; j++, at++) {
                double slope = 0;
                for (int m = 0; m < k; m++)
                    slope += p.left[m][i] * p.right[k - 1 - m][j];
                if (method->allowances[at] > 0 && isfinite(slope))
                    exact_from_double(row + at, slope);
            }
    }
    _fmpq_vec_clear(z, stages + 1);
}

/* Returns the order. Fills `moves`, which starts as zeros, if it is given. */
static int find_moves(fmpq *moves, const butcher *method)
{
    const int count = count_entries(method);
    fmpq *zeros = _fmpq_vec_init(count);
    fmpq_mat_t conditions;
    linearise(conditions, method);
    const uncertain_list list = {moves ? moves : zeros, method->allowances, count};
    const int order = rounding_fit(list, conditions, 1, moves != NULL);
    fmpq_mat_clear(conditions);
    _fmpq_vec_clear(zeros, count);
    return order;
}

int butcher_reach(const butcher *method)
{
    return find_moves(NULL, method);
}

/* The entries are moved, not just the first coefficients, so that the later ones follow. */
static void adjusted_polynomial(fmpq *z, const butcher *method)
{
    butcher moved;
    butcher_init(&moved, method->stages);
    const int order = find_moves(moved.entries, method);
    for (int at = 0; at < count_entries(method); at++) {
        if (method->allowances[at] > 0)
            exact_round(moved.entries + at,
                        (int)floor(log10(method->allowances[at])) - MOVED_DIGITS);
        fmpq_add(moved.entries + at, moved.entries + at, method->entries + at);
    }
    butcher_polynomial(z, &moved);
    for (int k = 0; k <= order; k++)
        taylor_term(z + k, k);
    butcher_clear(&moved);
}

/* A number, and how far it may be off. */
typedef struct {
    double value, error;
} estimate;

/* A rooted tree's order condition: b . phi = 1 / density. */
typedef struct {
    int order;
    int last_child; /* children are attached by rising index, so each tree is built once */
    double density;
    estimate phi[SILW_MAX_STAGES];
} tree;

static estimate times(estimate a, estimate b)
{
    return (estimate){a.value * b.value, fabs(a.value) * b.error + fabs(b.value) * a.error};
}

static estimate row_times(const butcher *method, int i, const estimate *phi)
{
    estimate sum = {0};
    for (int j = 0, at = butcher_index(i, 0); j < i; j++, at++) {
        const double entry = fmpq_get_d(method->entries + at);
        const double error = method->allowances[at] + EXACT_TO_ROUNDING * fabs(entry);
        const estimate term = times((estimate){entry, error}, phi[j]);
        sum.value += term.value;
        sum.error += term.error;
    }
    return sum;
}

/* `trunk` with `child` attached to its root. */
static tree graft(const tree *trunk, const tree *child, int child_index, const butcher *method)
{
    tree grown = {.order = trunk->order + child->order, .last_child = child_index};
    grown.density = trunk->density / trunk->order * grown.order * child->density;
    for (int i = 0; i < method->stages; i++)
        grown.phi[i] = times(trunk->phi[i], row_times(method, i, child->phi));
    return grown;
}

/* The order on any problem, which is at most the linear order. */
static int nonlinear_order(const butcher *method, int linear_order)
{
    const int highest = FLINT_MIN(linear_order, MAX_CHECKED_ORDER);
    tree trees[MAX_TREES] = {{.order = 1, .density = 1}};
    for (int i = 0; i < method->stages; i++)
        trees[0].phi[i].value = 1;
    int count = 1;
    for (int order = 2; order <= highest; order++) {
        const int smaller = count;
        for (int u = 0; u < smaller; u++)
            for (int v = trees[u].last_child; v < smaller; v++) {
                if (trees[u].order + trees[v].order != order)
                    continue;
                trees[count] = graft(trees + u, trees + v, v, method);
                const estimate sum = row_times(method, method->stages, trees[count].phi);
                if (!(fabs(sum.value - 1 / trees[count++].density) <= sum.error))
                    return order - 1;
            }
    }
    return highest;
}

silw_status butcher_integrator(silw_integrator **out, const butcher *method, silw_error *error)
{
    fmpq *z = _fmpq_vec_init(method->stages + 1);
    adjusted_polynomial(z, method);
    const silw_status status = integrator_from_polynomial(out, z, method->stages + 1, error);
    _fmpq_vec_clear(z, method->stages + 1);
    if (status == SILW_OK)
        (*out)->order = nonlinear_order(method, (*out)->linear_order);
    return status;
}
