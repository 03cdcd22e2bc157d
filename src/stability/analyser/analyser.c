#include "stability/analyser/analyser.h"

#include <math.h>

#include "scheme/cauchy/circle.h"
#include "scheme/closure/poles.h"
#include "stability/peclets.h"
#include "stability/piecewise.h"
#include "halfline/solvable.h"

/* Eigenvalues this close, relatively, are one; an imaginary part this small is none. */
#define SAME_MODE 1e-7

const char *silw_outcome_name(silw_outcome outcome)
{
    static const char *const names[] = {"undecided", "stable", "unstable", "marginal",
                                        "interior unstable"};
    return names[(unsigned)outcome <= SILW_INTERIOR_UNSTABLE ? outcome : SILW_UNDECIDED];
}

static const method *method_of(silw_method which)
{
    return which == SILW_METHOD_DENSE ? &dense_method : &halfline_method;
}

static void set_up(analyser *self)
{
    const silw_stencil *stencil = self->scheme.stencil;
    const bool has_members = stencil && stencil->members[0];
    if (self->method)
        self->method =
            has_members ? peclets_method(method_of(self->which)) : method_of(self->which);
    if (self->given)
        halfline_interior_init_copy(&self->exact, &self->given->interior);
    else
        halfline_interior_init(&self->exact, &self->scheme);
    symbol_init(&self->interior, &self->exact);
    self->interior.avoids_zero = self->scheme.data->has_diffusion;
    self->interior.has_own_zero = self->has_own_zero;
    if (!self->method)
        return;
    self->interior_stable =
        has_members ? silw_cauchy_stable(stencil, self->scheme.integrator, self->scheme.cfl)
                    : circle_is_stable(&self->exact);
    if (self->interior_stable)
        self->obstacle = solvable_step(&self->interior);
    if (self->interior_stable && !self->obstacle)
        self->obstacle = self->method->prepare(self);
}

static silw_status start(analyser *self, silw_method which, const silw_execution *execution,
                         silw_error *error)
{
    if ((unsigned)which > SILW_METHOD_GENERAL)
        return SILW_FAIL(error, SILW_EDOMAIN, "there is no method %d", (int)which);
    *self = (analyser){.method = method_of(which),
                       .which = which,
                       .is_fast = which == SILW_METHOD_HALFLINE,
                       .isa = silw_execution_isa(execution)};
    self->memory = &self->own_memory;
    return SILW_OK;
}

/* Rows that are given, unlike a closure by name, can have any left side. */
static silw_status examine_rows(analyser *self, const silw_halfline *problem, silw_error *error)
{
    const halfline_interior *interior = &problem->interior;
    self->span = FLINT_MAX(halfline_boundary_width(&problem->boundary, interior->fields) -
                               problem->boundary.nodes + halfline_interior_r(interior),
                           2 * halfline_interior_r(interior));
    self->has_own_zero = problem->boundary.has_own_zero;
    /* The left side of ghost rows on an explicit stencil is their denominator, which has no zero.
     */
    const bool is_plain = self->scheme.stencil &&
                          closure_kind_of(&self->scheme.closure)->gives_ghosts &&
                          !self->scheme.stencil->is_compact;
    return is_plain ? SILW_OK : solvable_left(problem, error);
}

static silw_status take_scheme(analyser *self, const silw_scheme *scheme, double offset,
                               silw_error *error)
{
    if (offset != SILW_ALL_OFFSETS)
        SILW_TRY(closure_check_offset(offset, error));
    SILW_TRY(scheme_resolve(&self->scheme, scheme, error));
    const silw_closure *closure = &self->scheme.closure;
    SILW_TRY(poles_check(closure, offset, error));
    self->is_fast &=
        !scheme_lacks(&self->scheme, OFFERS_LOW_RANK) && !self->scheme.stencil->is_compact;
    self->spans_offsets = offset == SILW_ALL_OFFSETS;
    self->span = FLINT_MAX(closure->order, 2 * closure->ghosts);
    self->is_at_limit = self->scheme.equation->peclet == SILW_ALL_PECLETS_AT_LIMIT;
    self->has_own_zero = boundary_data_ignore_constants(self->scheme.data);
    if (closure_is_given(closure)) {
        silw_halfline problem;
        const resolved_scheme one =
            scheme_with_stencil(&self->scheme, stencil_typical(scheme->stencil));
        halfline_init(&problem, &one, offset, HALFLINE_NO_DATA);
        const silw_status status = examine_rows(self, &problem, error);
        halfline_clear(&problem);
        SILW_TRY(status);
    }
    set_up(self);
    return SILW_OK;
}

silw_status analyser_init(analyser *self, const silw_scheme *scheme, double offset,
                          silw_method which, const silw_execution *execution, silw_error *error)
{
    SILW_TRY(stencil_require_one_peclet(scheme->stencil, error));
    return analyser_init_any(self, scheme, offset, which, execution, error);
}

silw_status analyser_init_any(analyser *self, const silw_scheme *scheme, double offset,
                              silw_method which, const silw_execution *execution, silw_error *error)
{
    SILW_TRY(start(self, which, execution, error));
    return take_scheme(self, scheme, offset, error);
}

silw_status analyser_init_bare(analyser *self, const silw_scheme *scheme, double offset,
                               silw_error *error)
{
    SILW_TRY(stencil_require_one_peclet(scheme->stencil, error));
    *self = (analyser){0};
    self->memory = &self->own_memory;
    return take_scheme(self, scheme, offset, error);
}

silw_status analyser_init_given(analyser *self, const silw_halfline *problem, silw_method which,
                                silw_error *error)
{
    SILW_TRY(start(self, which, NULL, error));
    if (!problem)
        return SILW_FAIL(error, SILW_EDOMAIN, "there is no problem to analyse");
    self->given = problem;
    self->scheme = scheme_unchecked(&(silw_scheme){0});
    self->is_fast = false;
    SILW_TRY(examine_rows(self, problem, error));
    set_up(self);
    return SILW_OK;
}

void analyser_lower(halfline_boundary *out, const analyser *self, const placement *at)
{
    resolved_scheme placed = self->scheme;
    placed.closure = at->closure;
    if (self->given)
        halfline_boundary_init_copy(out, &self->given->boundary);
    else
        halfline_boundary_init(out, &self->exact, &placed, at->offset, HALFLINE_NO_DATA);
}

silw_status analyser_check_free_cfl(const silw_scheme *scheme, silw_error *error)
{
    if (!scheme->stencil || scheme->stencil->fixed_cfl == 0)
        return SILW_OK;
    return SILW_FAIL(error, SILW_EDOMAIN,
                     "the one-step weights hold only at the CFL number %.15g, so it cannot vary",
                     scheme->stencil->fixed_cfl);
}

static void init_like(analyser *self, const analyser *model, const resolved_scheme *scheme)
{
    *self = (analyser){.method = model->method,
                       .which = model->which,
                       .scheme = *scheme,
                       .isa = model->isa,
                       .is_fast = model->is_fast,
                       .span = model->span,
                       .spans_offsets = model->spans_offsets,
                       .has_own_zero = model->has_own_zero};
    self->memory = model->memory;
    set_up(self);
}

void analyser_init_at_cfl(analyser *self, const analyser *model, double cfl)
{
    resolved_scheme scheme = model->scheme;
    scheme.cfl = cfl;
    init_like(self, model, &scheme);
}

void analyser_init_member(analyser *self, const analyser *model, const silw_stencil *stencil)
{
    resolved_scheme scheme = scheme_with_stencil(&model->scheme, stencil);
    const double limit = model->is_at_limit ? silw_cauchy_limit(stencil, scheme.integrator) : 0;
    scheme.cfl = limit > 0 && limit < SILW_MAX_CFL ? limit : scheme.cfl;
    init_like(self, model, &scheme);
}

void analyser_clear(analyser *self)
{
    if (self->method)
        self->method->release(self);
    halfline_interior_clear(&self->exact);
}

silw_status analyser_finish(analyser *self, silw_status status, silw_error *error)
{
    analyser_clear(self);
    return self->memory->ran_out ? SILW_FAIL(error, SILW_ENOMEM, "out of memory") : status;
}

silw_verdict analyser_decide_by(const analyser *self, const placement *at, offset_plan plan)
{
    const double offset = fmax(at->offset, 0);
    if (!self->interior_stable)
        return (silw_verdict){.outcome = SILW_INTERIOR_UNSTABLE, .offset = offset, .precision = 53};
    if (self->obstacle)
        return verdict_undecided(offset, self->obstacle);
    if (at->offset == SILW_ALL_OFFSETS && silw_closure_pieces(&at->closure) > 1 && !self->members)
        return piecewise_decide(self, &at->closure);
    if (at->offset == SILW_ALL_OFFSETS &&
        closure_depends_on_offset(&at->closure, self->scheme.data))
        return self->method->decide_all(self, &at->closure, plan);
    return self->method->decide_at(self, &(placement){at->closure, offset});
}

static void insert_by_gain(silw_modes *out, silw_mode mode)
{
    int i = out->count++;
    for (; i > 0 && out->modes[i - 1].gain < mode.gain; i--)
        out->modes[i] = out->modes[i - 1];
    out->modes[i] = mode;
}

static double resolution(const symbol_point *point, double error)
{
    return SAME_MODE * fmax(wide_abs(point->s), 1e-3) + error;
}

bool analyser_has_mode(const silw_modes *found, const symbol_point *point, double error)
{
    const double re = (double)creall(point->s), im = fabs((double)cimagl(point->s));
    for (const silw_mode *mode = found->modes; mode < found->modes + found->count; mode++)
        if (hypot(mode->s.re - re, mode->s.im - im) <= resolution(point, error) + mode->error)
            return true;
    return false;
}

void analyser_add_eigenvalue(silw_modes *out, const analyser *self, const symbol_point *point,
                             double error)
{
    const double near = resolution(point, error);
    const double re = (double)creall(point->s), im = fabs((double)cimagl(point->s));
    silw_mode mode = {.s = {re, im > near ? im : 0},
                      .error = im > near ? error : error + im,
                      .gain = symbol_gain(&self->interior, point->s, NULL),
                      .decay = symbol_decay(&self->interior, point)};
    if (out->count + 2 > SILW_MAX_MODES || analyser_has_mode(out, point, error))
        return;
    insert_by_gain(out, mode);
    mode.s.im = -mode.s.im;
    if (mode.s.im != 0)
        insert_by_gain(out, mode);
}

void analyser_add_mode(silw_modes *out, const analyser *self, const symbol_point *point,
                       double error)
{
    double slope;
    const double gain = symbol_gain(&self->interior, point->s, &slope);
    if (symbol_decay(&self->interior, point) < 1 - SAME_MODE || isinf(gain) ||
        gain - 1 > fmax(slope * error, ON_THE_EDGE))
        analyser_add_eigenvalue(out, self, point, error);
}

static int count_growing(const silw_modes *found)
{
    int count = 0;
    while (count < found->count && found->modes[count].gain > 1)
        count++;
    return count;
}

/* The mode's error, over its distance from the edge. */
static double error_ratio(const analyser *self, const silw_mode *mode)
{
    double slope;
    const double gain = symbol_gain(&self->interior, wide_make(mode->s.re, mode->s.im), &slope);
    return isinf(gain) ? mode->error / hypot(mode->s.re, mode->s.im)
                       : fmax(slope * mode->error, ON_THE_EDGE) / fabs(gain - 1);
}

void analyser_modes(silw_modes *out, const analyser *self, const placement *at, bool polish)
{
    *out = (silw_modes){0};
    if (analyser_can_search(self))
        self->method->find_modes(out, self, at, polish);
    analyser_complete_modes(out, self, at, polish);
}

void analyser_complete_modes(silw_modes *out, const analyser *self, const placement *at,
                             bool polish)
{
    const bool can_search = analyser_can_search(self);
    if (!polish && out->count && out->modes[0].gain > FAR_GAIN) {
        out->verdict = (silw_verdict){SILW_UNSTABLE, count_growing(out), at->offset, 0, 53, NULL};
        return;
    }
    out->verdict = analyser_decide(self, at, 0);
    if (can_search && count_growing(out) < out->verdict.unstable_modes)
        self->method->find_modes(out, self, at, polish);
    /* A polished mode has a checked error, so it settles what the count left open. */
    const bool is_open =
        out->verdict.outcome == SILW_UNDECIDED || out->verdict.outcome == SILW_MARGINAL;
    if (polish && is_open && count_growing(out)) {
        const double ratio = error_ratio(self, out->modes);
        if (ratio < 1) {
            out->verdict = (silw_verdict){SILW_UNSTABLE, count_growing(out),     at->offset,
                                          ratio,         out->verdict.precision, NULL};
            return;
        }
    }
    /* The dense count can be a lower bound, and its search goes to larger matrices. */
    const int listed = count_growing(out);
    if (self->which == SILW_METHOD_DENSE && out->verdict.outcome == SILW_UNSTABLE &&
        listed > out->verdict.unstable_modes && error_ratio(self, out->modes + listed - 1) < 1)
        out->verdict.unstable_modes = listed;
    out->complete = can_search && count_growing(out) == out->verdict.unstable_modes;
    /* The count and the search check each other. */
    if (out->verdict.outcome == SILW_STABLE && !out->complete)
        out->verdict = verdict_undecided(at->offset, "a mode with |z| > 1 was found, not counted");
}

static int gravity(silw_outcome outcome)
{
    static const int ranks[] = {[SILW_STABLE] = 0,
                                [SILW_MARGINAL] = 1,
                                [SILW_UNDECIDED] = 2,
                                [SILW_UNSTABLE] = 3,
                                [SILW_INTERIOR_UNSTABLE] = 4};
    return ranks[outcome];
}

void verdict_merge(silw_verdict *all, const silw_verdict *one)
{
    const int precision = all->precision > one->precision ? all->precision : one->precision;
    if (gravity(one->outcome) > gravity(all->outcome))
        *all = *one;
    else if (one->outcome == all->outcome)
        all->error_ratio = fmax(all->error_ratio, one->error_ratio);
    all->precision = precision;
}

silw_status silw_stability_decide(silw_verdict *out, const silw_scheme *scheme, double offset,
                                  silw_method which, const silw_execution *execution,
                                  silw_error *error)
{
    analyser self;
    SILW_TRY(analyser_init_any(&self, scheme, offset, which, execution, error));
    *out = analyser_decide(&self, &(placement){self.scheme.closure, offset}, 0);
    return analyser_finish(&self, SILW_OK, error);
}

silw_status silw_halfline_decide(silw_verdict *out, const silw_halfline *problem, silw_method which,
                                 silw_error *error)
{
    analyser self;
    SILW_TRY(analyser_init_given(&self, problem, which, error));
    *out = analyser_decide(&self, &(placement){0}, 0);
    return analyser_finish(&self, SILW_OK, error);
}
