/* A ghost closure as boundary rows.
 *
 * A compact stencil also reaches u' at the ghosts. A named closure takes it from the polynomial
 * that gives the ghost values, through the equation. Explicit rows have no polynomial, and hold for
 * u' as they do for u. If they are quotients in C_a, the rows that reach a ghost are multiplied by
 * their divisor.
 *
 * In a system the outgoing waves are extrapolated. The k-th time derivative of the boundary
 * condition then gives an incoming wave
 *     b_k = sum_o R_io (speed_o / speed_i)^k P_o^(k)(0) + the data. */
#include "halfline/builders.h"

#include <math.h>

#include "base/local.h"
#include "scheme/closure/ghost_weights.h"

typedef struct {
    silw_closure closure;
    ghost_weights values, slopes; /* the second only for a compact stencil and a named closure */
} extension;

/* For node j the row first_row + j stride; in it the columns first_column, and on by `stride`. */
typedef struct {
    poly_matrix *matrix;
    int first_row, first_column, stride;
} target;

/* The first r nodes gain `factor` times the ghosts that the stencil `weights` reaches from them. */
static void add_ghosts(target to, const poly_matrix *ghosts, const fmpq *weights, int r,
                       const fmpq_t factor)
{
    if (to.matrix->columns == 0 || ghosts->columns == 0)
        return;
    poly_matrix reached, sums;
    poly_matrix_init(&reached, r, ghosts->rows);
    for (int node = 0; node < r; node++)
        for (int ghost = 0; node + ghost < r; ghost++) {
            fmpq_poly_struct *entry = poly_matrix_entry(&reached, node, ghost);
            fmpq_poly_set_fmpq(entry, weights + r - node - ghost - 1);
            fmpq_poly_scalar_mul_fmpq(entry, entry, factor);
        }
    poly_matrix_init_product(&sums, &reached, ghosts);
    for (int node = 0; node < r; node++)
        for (int j = 0, column = to.first_column; j < sums.columns && column < to.matrix->columns;
             j++, column += to.stride) {
            fmpq_poly_struct *entry =
                poly_matrix_entry(to.matrix, to.first_row + node * to.stride, column);
            fmpq_poly_add(entry, entry, poly_matrix_entry(&sums, node, j));
        }
    poly_matrix_clear(&reached);
    poly_matrix_clear(&sums);
}

/* Explicit rows leave out the data. It is what makes them exact on x^k, for k < k_d. An outflow has
 * none to add. */
static void complete_rows(ghost_weights *weights, const silw_closure *closure,
                          const boundary_plan *plan)
{
    silw_ghost_accuracy accuracy = {0};
    silw_ghost_rows_accuracy(&accuracy, closure->rows, fmin(plan->at, SILW_LAST_OFFSET), NULL);
    ghost_weights_complete(weights, accuracy.order ? accuracy.kd : 1, plan->offset);
}

static void extension_init(extension *out, const silw_closure *closure, const boundary_plan *plan)
{
    const silw_stencil *stencil = plan->scheme->stencil;
    const boundary_data *data = scheme_closure_data(plan->scheme);
    *out = (extension){.closure = *closure};
    ghost_weights_init(&out->values, closure, data, plan->offset, 0);
    if (!closure_is_given(closure) && stencil->is_compact)
        ghost_weights_init(&out->slopes, closure, data, plan->offset, 1 + stencil->is_second);
    if (closure_is_given(closure) && !data->has_diffusion &&
        (plan->end || (plan->with_data && plan->scheme->side == SILW_SIDE_INFLOW)))
        complete_rows(&out->values, closure, plan);
}

static void extension_clear(extension *self)
{
    ghost_weights_clear(&self->values);
    ghost_weights_clear(&self->slopes);
}

/* Adds the ghosts to the rows of one field. Their weights on the b_k go to `drive`. */
static void close_field(halfline_boundary *out, poly_matrix *drive, const boundary_plan *plan,
                        int f, const extension *by)
{
    const halfline_field *field = plan->interior->field + f;
    const int m = plan->interior->fields, r = field->r;
    const fmpq one = {1, 1}, *speed = plan->speeds + f;
    const target left = {&out->left, f, f, m}, right = {&out->right, f, f, m};
    const target data = {drive, 0, 0, 1}, next_data = {drive, 0, 1, 1};
    for (int node = 0; node < r; node++)
        halfline_boundary_scale_row(out, node * m + f, by->values.divisor);
    add_ghosts(right, &by->values.interior, field->right, r, &one);
    add_ghosts(data, &by->values.boundary, field->right, r, &one);
    /* B_k u' on the left is B_k speed u_x on the right. */
    if (closure_is_given(&by->closure)) {
        add_ghosts(left, &by->values.interior, field->left, r, &one);
        add_ghosts(next_data, &by->values.boundary, field->left, r, speed);
    } else {
        add_ghosts(right, &by->slopes.interior, field->left, r, speed);
        add_ghosts(data, &by->slopes.boundary, field->left, r, speed);
    }
}

/* Adds `factor` times the k-th derivative of field o to b_k of field f, as data. */
static void add_datum(halfline_boundary *out, const poly_matrix *drive, int m, int f, int k,
                      int column, const fmpq_t factor)
{
    LOCAL(fmpq_poly, term);
    for (int node = 0; node < drive->rows && column < out->data.columns; node++) {
        fmpq_poly_struct *entry = poly_matrix_entry(&out->data, node * m + f, column);
        fmpq_poly_scalar_mul_fmpq(term, poly_matrix_entry(drive, node, k), factor);
        fmpq_poly_add(entry, entry, term);
    }
}

static void add_data(halfline_boundary *out, const poly_matrix *drive, const boundary_plan *plan,
                     int f)
{
    const int m = plan->interior->fields;
    LOCAL(fmpq_poly, datum);
    LOCAL(fmpq, factor);
    for (int k = 0; k < drive->columns; k++) {
        boundary_data_operator(datum, scheme_closure_data(plan->scheme), k);
        for (int n = 0; n < datum->length; n++) {
            fmpq_poly_get_coeff_fmpq(factor, datum, n);
            add_datum(out, drive, m, f, k, n * m + f, factor);
        }
    }
}

/* Hands the derivatives of the outgoing field o, from `order` nodes, to the incoming field f. */
static void reflect(halfline_boundary *out, const poly_matrix *drive, const boundary_plan *plan,
                    int f, int o, int order)
{
    const int m = plan->interior->fields;
    LOCAL(fmpq_poly, basis);
    LOCAL(fmpq_poly, at);
    LOCAL(fmpq_poly, term);
    LOCAL(fmpq, factor);
    fmpq_poly_neg(at, plan->offset);
    for (int j = 0; j < order; j++) {
        exact_lagrange(basis, order, j);
        fmpq_neg(factor, fmpq_mat_entry(plan->end->reflection, f, o));
        for (int k = 0; k < drive->columns && !fmpq_is_zero(factor); k++) {
            if (j == 0)
                add_datum(out, drive, m, f, k, k * m + o, factor);
            fmpq_poly_compose(term, basis, at);
            fmpq_poly_scalar_mul_fmpq(term, term, factor);
            for (int node = 0; node < drive->rows; node++)
                fmpq_poly_submul(poly_matrix_entry(&out->right, node * m + f, j * m + o),
                                 poly_matrix_entry(drive, node, k), term);
            fmpq_poly_derivative(basis, basis);
            fmpq_mul(factor, factor, plan->speeds + o);
            fmpq_div(factor, factor, plan->speeds + f);
        }
    }
}

static void close_fields(halfline_boundary *out, const boundary_plan *plan, const extension *own,
                         const extension *outgoing)
{
    const halfline_interior *interior = plan->interior;
    for (int f = 0; f < interior->fields; f++) {
        const bool is_extrapolated = plan->end && fmpq_sgn(plan->speeds + f) < 0;
        const bool is_driven = !is_extrapolated && (plan->with_data || plan->end);
        poly_matrix drive;
        poly_matrix_init(&drive, out->nodes, is_driven ? own->values.boundary.columns + 1 : 0);
        close_field(out, &drive, plan, f, is_extrapolated ? outgoing : own);
        if (is_driven && plan->with_data)
            add_data(out, &drive, plan, f);
        for (int o = 0; is_driven && plan->end && o < interior->fields; o++)
            reflect(out, &drive, plan, f, o, outgoing->closure.order);
        poly_matrix_clear(&drive);
    }
}

void build_from_ghosts(halfline_boundary *out, const boundary_plan *plan)
{
    const silw_closure *closure = &plan->scheme->closure;
    const bool completes =
        plan->with_data && plan->scheme->data->has_diffusion && closure_is_given(closure);
    extension own, outgoing = {0};
    extension_init(&own, closure, plan);
    if (plan->end) {
        const int order =
            closure_is_given(closure) ? silw_stencil_order(plan->scheme->stencil) : closure->order;
        extension_init(&outgoing,
                       &(silw_closure){.kind = SILW_CLOSURE_EXTRAPOLATION,
                                       .order = FLINT_MIN(order, SILW_MAX_ORDER),
                                       .ghosts = closure->ghosts},
                       plan);
    }
    const int derivatives =
        completes ? parabolic_derivatives(plan)
                  : (1 + plan->scheme->data->has_diffusion) * own.values.boundary.columns + 1;
    halfline_boundary_start(out, plan->interior, closure->ghosts,
                            FLINT_MAX(closure->order, outgoing.closure.order),
                            plan->with_data ? derivatives : 0);
    out->boundary_at = -plan->at;
    close_fields(out, plan, &own, &outgoing);
    if (completes)
        parabolic_complete(out, plan);
    extension_clear(&own);
    extension_clear(&outgoing);
}
