#include "solver/linear/stepper.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <silw/ghost_rows.h>

/* The weights on the boundary derivatives that make the rows exact on x^k, k < kd. */
static void complete_rows(ghost_rule *rule, const silw_closure *closure, double offset)
{
    silw_ghost_accuracy accuracy = {0};
    silw_ghost_rows_accuracy(&accuracy, closure->rows, offset, NULL);
    rule->derivatives = accuracy.order ? accuracy.kd : 1;
    for (int p = 0; p < rule->ghosts; p++)
        for (int k = 0; k < rule->derivatives; k++) {
            long double defect = powl(offset - (p + 1.0L), k);
            for (int j = 0; j < rule->nodes; j++)
                defect -= rule->interior[p][j] * powl(offset + (long double)j, k);
            rule->boundary[p][k] = defect / tgammal(k + 1);
        }
}

static void make_rule(ghost_rule *rule, const silw_closure *closure, double offset)
{
    exact_weights weights;
    exact_weights_init_at(&weights, closure, offset);
    rule->ghosts = closure->ghosts;
    rule->nodes = (int)fmpq_mat_ncols(weights.interior);
    rule->derivatives = (int)fmpq_mat_ncols(weights.boundary);
    for (int p = 0; p < rule->ghosts; p++) {
        for (int j = 0; j < rule->nodes; j++)
            rule->interior[p][j] = exact_to_long_double(fmpq_mat_entry(weights.interior, p, j));
        for (int k = 0; k < rule->derivatives; k++)
            rule->boundary[p][k] = exact_to_long_double(fmpq_mat_entry(weights.boundary, p, k));
    }
    exact_weights_clear(&weights);
    if (closure->kind == SILW_CLOSURE_EXPLICIT)
        complete_rows(rule, closure, offset);
}

static void set_stencil(stepper *self, const silw_scheme *scheme)
{
    const int first = silw_stencil_first(scheme->stencil),
              last = silw_stencil_last(scheme->stencil);
    const int direction = scheme->side == SILW_SIDE_INFLOW ? 1 : -1;
    long double weights[SILW_MAX_WIDTH];
    stencil_precise_weights(weights, scheme->stencil, scheme->cfl);
    self->r = scheme->closure.ghosts;
    self->reach = direction > 0 ? last : -first;
    for (int k = first; k <= last; k++)
        self->q[direction * k + self->r] = -weights[k - first];
    self->degree = integrator_precise_polynomial(self->gamma, scheme->integrator);
    /* Slow enough for upwinding to be stable with any integrator. */
    self->fade_speed = direction * fminl(1, 0.5L / scheme->cfl);
}

silw_status stepper_init(stepper *self, const silw_scheme *scheme, stepper_domain domain, int size,
                         double offset, double far_offset, silw_error *error)
{
    *self = (stepper){.domain = domain, .size = size};
    set_stencil(self, scheme);
    if (domain != STEPPER_PERIODIC)
        make_rule(self->ends, &scheme->closure, offset);
    if (domain == STEPPER_BOUNDED && self->reach > 0) {
        silw_closure far = {.kind = scheme->side == SILW_SIDE_INFLOW ? SILW_CLOSURE_EXTRAPOLATION
                                                                     : SILW_CLOSURE_ILW,
                            .order = silw_stencil_order(scheme->stencil),
                            .ghosts = self->reach};
        SILW_TRY(silw_closure_resolve(&far, &far, error));
        make_rule(self->ends + 1, &far, far_offset);
    }
    const int least = self->ends[0].nodes + self->ends[1].nodes + self->r;
    if (size < least)
        return SILW_FAIL(error, SILW_EDOMAIN, "N is %d; this scheme needs %d at least", size - 1,
                         least - 1);
    const size_t length = (size_t)size + 2 * (size_t)SILW_MAX_REACH;
    self->storage = calloc(3 * length, sizeof *self->storage);
    if (!self->storage)
        return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
    self->u = self->storage + SILW_MAX_REACH;
    self->stage = self->u + length;
    self->next = self->stage + length;
    return SILW_OK;
}

void stepper_clear(stepper *self)
{
    free(self->storage);
}

/* `end` is the node next to the boundary, and `inwards` is 1 or -1. */
static void fill_ghosts(long double *end, int inwards, const ghost_rule *rule, const long double *b)
{
    for (int p = 0; p < rule->ghosts; p++) {
        long double sum = 0;
        for (int j = 0; j < rule->nodes; j++)
            sum += rule->interior[p][j] * end[inwards * j];
        for (int k = 0; b && k < rule->derivatives; k++)
            sum += rule->boundary[p][k] * b[k];
        end[-inwards * (p + 1)] = sum;
    }
}

/* The stage holds `mean_share` of the mean and `wave_share` of the wave, and so does its data. */
static void close_stage(stepper *self, const boundary_data *data, long double mean_share,
                        long double complex wave_share)
{
    long double *v = self->stage;
    if (self->domain == STEPPER_PERIODIC) {
        memcpy(v - self->r, v + self->size - self->r, (size_t)self->r * sizeof *v);
        memcpy(v + self->size, v, (size_t)self->reach * sizeof *v);
        return;
    }
    for (int side = 0; side < 2; side++) {
        long double b[SILW_MAX_ORDER];
        long double complex term = data ? data->wave[side] * wave_share : 0;
        for (int k = 0; data && k < self->ends[side].derivatives; k++) {
            b[k] = cimagl(term) + (k == 0 ? data->mean * mean_share : 0);
            term *= I * data->slope_imag[side];
        }
        fill_ghosts(side ? v + self->size - 1 : v, side ? -1 : 1, self->ends + side,
                    data ? b : NULL);
    }
}

/* next = weight u + cfl Q stage. Over its last half an absorbing grid fades into upwinding. */
static void combine(stepper *self, long double weight, long double cfl)
{
    const int width = self->r + self->reach + 1, upwind = self->fade_speed > 0 ? -1 : 1;
    const int layer = self->domain == STEPPER_ABSORBING ? self->size / 2 : self->size;
    const long double *v = self->stage, per_node = 1.0L / (self->size - layer + 1);
    for (int j = 0; j < self->size; j++) {
        long double rate = 0;
        for (int k = 0; k < width; k++)
            rate += self->q[k] * v[j + k - self->r];
        if (j >= layer) {
            const long double depth = (j + 1 - layer) * per_node;
            rate += depth * depth * (fabsl(self->fade_speed) * (v[j + upwind] - v[j]) - rate);
        }
        self->next[j] = weight * self->u[j] + cfl * rate;
    }
}

static void exchange(long double **a, long double **b)
{
    long double *old = *a;
    *a = *b;
    *b = old;
}

/* On a linear problem, Runge-Kutta stages with corrected boundary data come to the stability
 * polynomial, applied to the nodes and the data together. This is its Horner form. */
void stepper_step(stepper *self, long double cfl, const boundary_data *data)
{
    long double complex wave_share = self->gamma[self->degree];
    for (int j = 0; j < self->size; j++)
        self->stage[j] = self->gamma[self->degree] * self->u[j];
    for (int k = self->degree - 1; k >= 0; k--) {
        close_stage(self, data, self->gamma[k + 1], wave_share);
        combine(self, self->gamma[k], cfl);
        exchange(&self->stage, &self->next);
        if (data)
            wave_share = self->gamma[k] + cfl * I * data->rate_imag * wave_share;
    }
    exchange(&self->u, &self->stage);
}
