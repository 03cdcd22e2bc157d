/* From a scheme to its half-line problem: the one place where a stencil becomes a symbol. */
#include "base/local.h"
#include "halfline/builders.h"

static int direction_of(const resolved_scheme *scheme)
{
    return scheme->side == SILW_SIDE_INFLOW ? 1 : -1;
}

/* Starts with all the room on both sides; see trim. */
static void start_field(halfline_field *out)
{
    halfline_field_init(out);
    out->r = out->reach = SILW_MAX_REACH;
}

/* Adds `factor` times the stencil, which is read backwards if `direction` is -1. */
static void add_stencil(halfline_field *out, const silw_stencil *stencil, int direction,
                        const fmpq_t factor, double cfl)
{
    LOCAL(fmpq, exact_cfl);
    LOCAL(fmpq, weight);
    exact_from_double(exact_cfl, cfl);
    for (int i = 0; i < stencil->width && !fmpq_is_zero(factor); i++) {
        const int to = out->r + direction * (stencil->first + i);
        fmpq_poly_evaluate_fmpq(weight, stencil->weights + i, exact_cfl);
        fmpq_addmul(out->right + to, weight, factor);
        fmpq_set(out->left + to, stencil->left + i);
    }
}

static bool is_empty(const halfline_field *field, int k)
{
    return fmpq_is_zero(field->left + field->r + k) && fmpq_is_zero(field->right + field->r + k);
}

/* Takes off the zeros at both ends, but for those that the stencil itself spans. */
static void trim(halfline_field *field, int least_r, int least_reach)
{
    int r = field->r;
    while (r > least_r && is_empty(field, -r))
        r--;
    while (field->reach > least_reach && is_empty(field, field->reach))
        field->reach--;
    for (int i = 0; i <= r + field->reach; i++) {
        fmpq_swap(field->left + i, field->left + i + field->r - r);
        fmpq_swap(field->right + i, field->right + i + field->r - r);
    }
    field->r = r;
}

/* u' = -theta D u + (1 - theta) D2 u, where advection has theta = 1, and diffusion 0. */
static void scalar_field(halfline_field *out, const resolved_scheme *scheme)
{
    const silw_stencil *stencil = scheme->stencil;
    const int direction = direction_of(scheme);
    LOCAL(fmpq, factor);
    start_field(out);
    diffusive_share(factor, FLINT_MAX(scheme->equation->peclet, 0));
    if (stencil->second)
        add_stencil(out, stencil->second, direction, factor, 0);
    fmpq_sub_si(factor, factor, !stencil->is_second);
    add_stencil(out, stencil, direction, factor, scheme->cfl);
    const int upwind = stencil->second ? 0 : -stencil->first;
    const int downwind = stencil->second ? 0 : silw_stencil_last(stencil);
    trim(out, direction > 0 ? upwind : downwind, direction > 0 ? downwind : upwind);
}

/* The flux speed w is split into (viscosity +- speed) w / 2, which go in and out. The viscosity is
 * the wave's own |speed|, or with Lax-Friedrichs splitting the fastest. */
static void wave_field(halfline_field *out, const resolved_scheme *scheme, const fmpq_t speed)
{
    LOCAL(fmpq, factor);
    start_field(out);
    fmpq_one(out->left + out->r);
    for (int direction = -1; direction <= 1; direction += 2) {
        fmpq_abs(factor, speed);
        if (scheme->equation->splits)
            fmpq_one(factor);
        (direction > 0 ? fmpq_add : fmpq_sub)(factor, factor, speed);
        fmpq_div_2exp(factor, factor, 1);
        fmpq_neg(factor, factor);
        add_stencil(out, scheme->stencil, direction, factor, 0);
    }
    trim(out, 0, 0);
    out->is_outgoing = fmpq_sgn(speed) < 0;
}

static void speed_of(fmpq_t out, const resolved_scheme *scheme, int field)
{
    const wave_system *system = model_waves(scheme->equation);
    fmpq_set_si(out, scheme->stencil->is_second ? -1 : direction_of(scheme), 1);
    if (system)
        fmpq_mul(out, out, fmpq_mat_entry(system->speeds, 0, field));
}

void halfline_interior_init(halfline_interior *out, const resolved_scheme *scheme)
{
    const silw_stencil *stencil = scheme->stencil;
    const wave_system *system = model_waves(scheme->equation);
    out->fields = system ? system->moving : 1;
    out->standing =
        system && system->standing && scheme->equation->splits && !stencil_is_centred(stencil);
    out->cfl = scheme->cfl;
    time_rule_init_copy(&out->time, &scheme->integrator->rule);
    if (!system)
        scalar_field(out->field, scheme);
    LOCAL(fmpq, speed);
    for (int f = 0; system && f < out->fields + out->standing; f++) {
        speed_of(speed, scheme, f);
        wave_field(out->field + f, scheme, speed);
    }
}

void halfline_interior_init_parts(halfline_interior *out, const silw_stencil *stencil,
                                  const silw_integrator *integrator, double cfl)
{
    const resolved_scheme scheme =
        scheme_unchecked(&(silw_scheme){stencil, integrator, .cfl = cfl});
    halfline_interior_init(out, &scheme);
}

static bool keeps_constants(const halfline_boundary *rows)
{
    LOCAL(fmpq_poly, sum);
    for (int i = 0; i < rows->right.rows && fmpq_poly_is_zero(sum); i++)
        for (int j = 0; j < rows->right.columns; j++)
            fmpq_poly_add(sum, sum, poly_matrix_entry(&rows->right, i, j));
    return fmpq_poly_is_zero(sum);
}

void halfline_boundary_init(halfline_boundary *out, const halfline_interior *interior,
                            const resolved_scheme *scheme, double offset, halfline_detail detail)
{
    const wave_system *system = model_waves(scheme->equation);
    const bool is_open = detail == HALFLINE_OPEN_WITH_DATA && scheme->side == SILW_SIDE_OUTFLOW;
    boundary_plan plan = {.scheme = scheme,
                          .interior = interior,
                          .end = system ? system->ends + (is_open ? WAVE_OPEN_END : scheme->side)
                                        : NULL,
                          .at = offset,
                          .with_data = detail != HALFLINE_NO_DATA};
    for (int f = 0; f < interior->fields; f++) {
        fmpq_init(plan.speeds + f);
        speed_of(plan.speeds + f, scheme, f);
    }
    LOCAL(fmpq, exact);
    fmpq_poly_init(plan.offset);
    exact_from_double(exact, offset);
    if (offset == SILW_ALL_OFFSETS)
        fmpq_poly_set_coeff_si(plan.offset, 1, 1);
    else
        fmpq_poly_set_fmpq(plan.offset, exact);
    if (closure_kind_of(&scheme->closure)->gives_derivatives)
        build_from_rows(out, &plan);
    else
        build_from_ghosts(out, &plan);
    out->has_own_zero = boundary_data_ignore_constants(scheme->data) && keeps_constants(out);
    for (int f = 0; f < interior->fields; f++)
        fmpq_clear(plan.speeds + f);
    fmpq_poly_clear(plan.offset);
}

void halfline_init(silw_halfline *out, const resolved_scheme *scheme, double offset,
                   halfline_detail detail)
{
    halfline_interior_init(&out->interior, scheme);
    halfline_boundary_init(&out->boundary, &out->interior, scheme, offset, detail);
}
