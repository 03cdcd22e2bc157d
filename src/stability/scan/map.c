/* Verdicts over a plane of two parameters. */
#include <silw/scan.h>

#include "base/parallel.h"
#include "stability/analyser/analyser.h"

/* A job is one line of the map at a fixed CFL or Peclet number, since a new one needs new tables.
 */
typedef struct {
    parallel_loop base;
    const analyser *owner;
    const silw_execution *execution;
    double offset;
    const silw_map_side *outer, *inner;
    int outer_stride, inner_stride;
    silw_verdict *out;
} mapper;

static void set(placement *at, silw_axis axis, double value)
{
    if (axis == SILW_AXIS_ALPHA)
        at->closure.alpha = value;
    else if (axis == SILW_AXIS_OFFSET)
        at->offset = value;
}

static void fill_line(const mapper *self, const analyser *by, int index)
{
    placement at = {by->scheme.closure, self->offset};
    set(&at, self->outer->axis, self->outer->values[index]);
    double suspect = 0;
    for (int i = 0; i < self->inner->count && !silw_execution_cancelled(self->execution); i++) {
        const double value = self->inner->values[i];
        set(&at, self->inner->axis, value);
        const silw_verdict verdict = self->inner->axis == SILW_AXIS_CFL
                                         ? analyser_decide_at_cfl(by, value, &at, suspect)
                                         : analyser_decide(by, &at, suspect);
        self->out[index * self->outer_stride + i * self->inner_stride] = verdict;
        suspect = verdict.offset;
    }
}

static void run_line(parallel_loop *loop, int index)
{
    const mapper *self = (const mapper *)loop;
    const double value = self->outer->values[index];
    silw_stencil *stencil = NULL;
    analyser local;
    if (self->outer->axis < SILW_AXIS_CFL) {
        fill_line(self, self->owner, index);
        return;
    }
    if (self->outer->axis == SILW_AXIS_CFL) {
        analyser_init_at_cfl(&local, self->owner, value);
    } else if (stencil_at_peclet(&stencil, self->owner->scheme.stencil, value, NULL) == SILW_OK) {
        analyser_init_at_peclet(&local, self->owner, stencil);
    } else {
        self->owner->memory->ran_out = true;
        return;
    }
    fill_line(self, &local, index);
    analyser_clear(&local);
    silw_stencil_destroy(stencil);
}

static silw_status check_side(const silw_map_side *side, const silw_scheme *scheme,
                              silw_error *error)
{
    if ((unsigned)side->axis > SILW_AXIS_PECLET)
        return SILW_FAIL(error, SILW_EDOMAIN, "there is no axis %d", (int)side->axis);
    if (side->count < 1 || side->count > SILW_MAX_MAP_SIDE)
        return SILW_FAIL(error, SILW_ELIMIT, "a side of a map has from 1 to %d values, not %d",
                         SILW_MAX_MAP_SIDE, side->count);
    if (side->axis == SILW_AXIS_ALPHA && !closure_kind_of(&scheme->closure)->has_alpha)
        return closure_refuse_alpha(&scheme->closure, error);
    if (side->axis == SILW_AXIS_PECLET &&
        !silw_model_chosen(scheme_unchecked(scheme).equation).peclet)
        return SILW_FAIL(error, SILW_EDOMAIN, "only convection-diffusion has a Peclet number");
    if (side->axis == SILW_AXIS_CFL)
        SILW_TRY(analyser_check_free_cfl(scheme, error));
    for (int i = 0; i < side->count; i++) {
        silw_scheme varied = *scheme;
        if (side->axis == SILW_AXIS_PECLET && !(side->values[i] >= 0))
            return SILW_FAIL(error, SILW_EDOMAIN, "a Peclet number is 0 or more, not %g",
                             side->values[i]);
        if (side->axis == SILW_AXIS_OFFSET)
            SILW_TRY(closure_check_offset(side->values[i], error));
        else if (side->axis == SILW_AXIS_CFL)
            varied.cfl = side->values[i];
        else if (side->axis == SILW_AXIS_ALPHA)
            varied.closure.alpha = side->values[i];
        SILW_TRY(silw_scheme_resolve(&varied, &varied, error));
    }
    return SILW_OK;
}

silw_status silw_scan_map(silw_verdict *out, const silw_scheme *scheme, double offset,
                          const silw_map_side *x, const silw_map_side *y, silw_method which,
                          const silw_execution *execution, silw_error *error)
{
    if (x->axis == y->axis)
        return SILW_FAIL(error, SILW_EDOMAIN, "a map needs two different axes");
    SILW_TRY(check_side(x, scheme, error));
    SILW_TRY(check_side(y, scheme, error));
    analyser owner;
    const bool offset_varies = x->axis == SILW_AXIS_OFFSET || y->axis == SILW_AXIS_OFFSET;
    if (offset != SILW_ALL_OFFSETS)
        SILW_TRY(closure_check_offset(offset, error));
    SILW_TRY(analyser_init(&owner, scheme, offset_varies ? SILW_ALL_OFFSETS : offset, which,
                           execution, error));
    const bool by_columns = x->axis >= SILW_AXIS_CFL && x->axis > y->axis;
    mapper self = {.base = {run_line},
                   .owner = &owner,
                   .execution = execution,
                   .offset = offset,
                   .outer = by_columns ? x : y,
                   .inner = by_columns ? y : x,
                   .outer_stride = by_columns ? 1 : x->count,
                   .inner_stride = by_columns ? x->count : 1};
    self.out = out;
    return analyser_finish(
        &owner, parallel_run(&self.base, self.outer->count, execution, 0, 1, error), error);
}
