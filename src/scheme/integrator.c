#include "scheme/parts.h"

#include <math.h>
#include <stdlib.h>

/* There are 200 rooted trees with up to 8 nodes. */
enum { MAX_CHECKED_ORDER = 8, MAX_TREES = 200 };

/* A rooted tree's order condition: b . phi = 1 / density. */
typedef struct {
    int order;
    int last_child; /* children are attached by rising index, so each tree is built once */
    double density;
    double phi[SILW_MAX_STAGES];
} tree;

/* `trunk` with `child` attached to its root. */
static tree graft(const tree *trunk, const tree *child, int child_index, const fmpq_mat_t a)
{
    tree grown = {.order = trunk->order + child->order, .last_child = child_index};
    grown.density = trunk->density / trunk->order * grown.order * child->density;
    for (int i = 0; i < fmpq_mat_nrows(a); i++)
        for (int j = 0; j < i; j++)
            grown.phi[i] += trunk->phi[i] * fmpq_get_d(fmpq_mat_entry(a, i, j)) * child->phi[j];
    return grown;
}

static bool meets_condition(const tree *t, const fmpq *b, int stages)
{
    double sum = 0, size = 1;
    for (int i = 0; i < stages; i++) {
        const double term = fmpq_get_d(b + i) * t->phi[i];
        sum += term;
        size += fabs(term);
    }
    return fabs(sum - 1 / t->density) <= EXACT_AS_MEANT * size;
}

/* The caller checks the first condition, sum b = 1. */
static int tableau_order(const fmpq_mat_t a, const fmpq *b)
{
    const int stages = (int)fmpq_mat_nrows(a);
    tree trees[MAX_TREES] = {{.order = 1, .density = 1}};
    for (int i = 0; i < stages; i++)
        trees[0].phi[i] = 1;
    int count = 1;
    for (int order = 2; order <= MAX_CHECKED_ORDER; order++) {
        const int smaller = count;
        for (int u = 0; u < smaller; u++)
            for (int v = trees[u].last_child; v < smaller; v++) {
                if (trees[u].order + trees[v].order != order)
                    continue;
                trees[count] = graft(trees + u, trees + v, v, a);
                if (!meets_condition(trees + count++, b, stages))
                    return order - 1;
            }
    }
    return MAX_CHECKED_ORDER;
}

/* Sets `taylor` to 1/k!, and returns k! times the k-th coefficient's distance from it. */
static double taylor_defect(fmpq_t taylor, const fmpq_poly_t polynomial, int k)
{
    fmpq_t defect;
    fmpq_init(defect);
    fmpq_one(taylor);
    fmpz_fac_ui(fmpq_denref(taylor), (ulong)k);
    fmpq_poly_get_coeff_fmpq(defect, polynomial, k);
    fmpq_div(defect, defect, taylor);
    fmpq_sub_si(defect, defect, 1);
    const double size = fabs(fmpq_get_d(defect));
    fmpq_clear(defect);
    return size;
}

/* Makes exact the leading coefficients that are meant to be 1/k!, and returns the last such k. */
static int snap_to_exponential(fmpq_poly_t polynomial)
{
    fmpq_t taylor;
    fmpq_init(taylor);
    int k = 0;
    /* Decimals are often cut at a fixed place, which costs small coefficients relative digits. */
    for (; k <= fmpq_poly_degree(polynomial); k++) {
        if (taylor_defect(taylor, polynomial, k) > EXACT_AS_MEANT * fmin(tgamma(k + 1), 1e3))
            break;
        fmpq_poly_set_coeff_fmpq(polynomial, k, taylor);
    }
    fmpq_clear(taylor);
    return k - 1;
}

silw_status integrator_from_polynomial(silw_integrator **out, const fmpq_poly_t polynomial,
                                       silw_error *error)
{
    if (fmpq_poly_degree(polynomial) > SILW_MAX_STAGES)
        return SILW_FAIL(error, SILW_ELIMIT,
                         "the stability polynomial has degree %d; the limit is %d",
                         (int)fmpq_poly_degree(polynomial), SILW_MAX_STAGES);
    silw_integrator *integrator = calloc(1, sizeof *integrator);
    if (!integrator)
        return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
    fmpq_poly_init(integrator->polynomial);
    fmpq_poly_set(integrator->polynomial, polynomial);
    integrator->linear_order = snap_to_exponential(integrator->polynomial);
    if (integrator->linear_order < 1) {
        silw_integrator_destroy(integrator);
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "the time integrator is inconsistent: z(mu) must begin 1 + mu, which "
                         "for a tableau means that the weights b sum to 1");
    }
    *out = integrator;
    return SILW_OK;
}

/* z(mu) = 1 + sum_k mu^k b . A^(k-1) 1 */
static void tableau_polynomial(fmpq_poly_t out, const fmpq_mat_t a, const fmpq *b)
{
    const slong stages = fmpq_mat_nrows(a);
    fmpq *power = _fmpq_vec_init(stages);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong i = 0; i < stages; i++)
        fmpq_one(power + i);
    fmpq_poly_one(out);
    for (slong k = 1; k <= stages; k++) {
        _fmpq_vec_dot(coefficient, b, power, stages);
        fmpq_poly_set_coeff_fmpq(out, k, coefficient);
        for (slong i = stages - 1; i >= 0; i--) {
            _fmpq_vec_dot(coefficient, fmpq_mat_entry(a, i, 0), power, i);
            fmpq_set(power + i, coefficient);
        }
    }
    fmpq_clear(coefficient);
    _fmpq_vec_clear(power, stages);
}

silw_status integrator_from_tableau(silw_integrator **out, const fmpq_mat_t a, const fmpq *b,
                                    silw_error *error)
{
    if (fmpq_mat_nrows(a) > SILW_MAX_STAGES)
        return SILW_FAIL(error, SILW_ELIMIT, "the tableau has %d stages; the limit is %d",
                         (int)fmpq_mat_nrows(a), SILW_MAX_STAGES);
    fmpq_poly_t polynomial;
    fmpq_poly_init(polynomial);
    tableau_polynomial(polynomial, a, b);
    const silw_status status = integrator_from_polynomial(out, polynomial, error);
    fmpq_poly_clear(polynomial);
    if (status == SILW_OK)
        (*out)->order = tableau_order(a, b);
    return status;
}

void silw_integrator_destroy(silw_integrator *integrator)
{
    if (!integrator)
        return;
    fmpq_poly_clear(integrator->polynomial);
    free(integrator);
}

int silw_integrator_linear_order(const silw_integrator *integrator)
{
    return integrator->linear_order;
}

int silw_integrator_order(const silw_integrator *integrator)
{
    return integrator->order;
}

int integrator_precise_polynomial(long double out[SILW_MAX_STAGES + 1],
                                  const silw_integrator *integrator)
{
    const int degree = (int)fmpq_poly_degree(integrator->polynomial);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (int k = 0; k <= degree; k++) {
        fmpq_poly_get_coeff_fmpq(coefficient, integrator->polynomial, k);
        out[k] = exact_to_long_double(coefficient);
    }
    fmpq_clear(coefficient);
    return degree;
}

int silw_integrator_polynomial(double out[SILW_MAX_STAGES + 1], const silw_integrator *integrator)
{
    long double precise[SILW_MAX_STAGES + 1];
    const int degree = integrator_precise_polynomial(precise, integrator);
    for (int k = 0; k <= degree; k++)
        out[k] = (double)precise[k];
    return degree;
}
