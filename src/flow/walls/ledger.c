#include "flow/walls/ledger.h"

#include "flow/boundary/sensor.h"

/* A correction takes at most this share of a node's density or internal energy. */
static const double most_taken = 0.5;

/* And an impulse has at most this share of the internal energy as a kinetic energy of its own. */
static const double most_kinetic = 1.0 / 32;

static amounts size_of(amounts a)
{
    return (amounts){fabs(a[MASS]), fabs(a[ENERGY])};
}

static double dot(amounts a, amounts b)
{
    return a[0] * b[0] + a[1] * b[1];
}

static amounts amounts_at(const double *node, size_t plane, int pair)
{
    return pair == SCALARS ? (amounts){node[0], node[P * plane]}
                           : (amounts){node[U * plane], node[V * plane]};
}

/* Fluxes are kept as what they move in the stage, over the area of a cell. */
static void read_node(ledger_node *n, const stage_task *task)
{
    const silw_mesh *mesh = &task->grid->mesh;
    const state s = state_read(task->equation, task->in + n->index, mesh->plane);
    const double rates[] = {task->step / mesh->dx, task->step / mesh->dy};
    amounts old[PAIRS], new[PAIRS];
    for (int pair = 0; pair < PAIRS; pair++) {
        const amounts start = amounts_at(task->start + n->index, mesh->plane, pair);
        old[pair] = amounts_at(task->in + n->index, mesh->plane, pair);
        new[pair] = amounts_at(task->out + n->index, mesh->plane, pair);
        n->change[pair] = new[pair] - old[pair] - task->keep *(start - old[pair]);
    }
    for (int axis = 0; axis < 2; axis++) {
        const amounts pressure = {axis ? 0 : s.w[P], axis ? s.w[P] : 0};
        n->flux[axis][SCALARS] =
            rates[axis] * s.w[U + axis] * (old[SCALARS] + (amounts){0, s.w[P]});
        n->flux[axis][MOMENTUM] = rates[axis] * (s.w[U + axis] * old[MOMENTUM] + pressure);
    }
    n->pressure = task->step * s.w[P];
    n->velocity = new[MOMENTUM] / new[SCALARS][MASS];
    n->kinetic = 0.5 * dot(n->velocity, n->velocity);
    n->stock = new[SCALARS] - (amounts){0, n->kinetic * new[SCALARS][MASS]};
    n->payment = n->impulse = (amounts){0};
}

static void read_account(ledger *self, int number, const stage_task *task, const state *flux)
{
    const silw_mesh *mesh = &task->grid->mesh;
    const cut *c = &task->grid->cuts[number];
    const int direction = c->direction;
    const double rate = task->step * (step_x(direction) / mesh->dx + step_y(direction) / mesh->dy);
    account *a = &self->accounts[number];
    self->kernel->sum(a, self->nodes);
    const ledger_node *own = &self->nodes[a->terms[0].node];
    for (int pair = 0; pair < PAIRS; pair++) {
        a->plain[pair] =
            a->plain_transfer[0] * own->flux[0][pair] + a->plain_transfer[1] * own->flux[1][pair];
        a->outflow[pair] = rate * amounts_at(flux->w, 1, pair);
    }
    /* The node's own, corrected by the flux through the face as far as that faces the wall. */
    const amounts normal = {c->at.normal.x, c->at.normal.y};
    const double facing = normal[direction % 2];
    a->wall_pressure = own->pressure * (1 - facing * facing) +
                       facing * task->step * dot(normal, amounts_at(flux->w, 1, MOMENTUM));
}

/* What has come in through the boundary at the elements of a cut. */
static amounts defect_of(const ledger *self, const cut *cuts, int number, int pair)
{
    const account *a = &self->accounts[number];
    const account *sides[] = {&self->accounts[cuts[number].previous],
                              &self->accounts[cuts[number].next]};
    amounts sum = a->gain[pair];
    for (int side = 0; side < 2; side++)
        sum += a->shares[side] *
               ((side ? 1.0 : -1.0) * (sides[side]->transfer[pair] - a->transfer[pair]) -
                0.5 * (a->outflow[pair] + sides[side]->outflow[pair]));
    return sum;
}

/* Where the defect is too large to be a truncation error, the transfer falls to first order. Two
 * neighbours use one transfer, so the sum of the defects does not depend on it. */
static void limit_transfers(ledger *self, const stage_task *task)
{
    const cut *cuts = task->grid->cuts;
    const double cells = task->step * crossing_rate(&task->extent, &task->grid->mesh);
    for (int k = 0; k < task->grid->cut_count; k++) {
        account *a = &self->accounts[k];
        a->trust = 1;
        if (a->is_open)
            continue;
        const amounts scale = 1 / (cells * self->nodes[a->terms[0].node].stock);
        const amounts size = scale * size_of(defect_of(self, cuts, k, SCALARS));
        const amounts gain = scale * size_of(a->gain[SCALARS]);
        a->trust = defect_weight(larger(size[MASS], size[ENERGY]));
        a->spread = a->trust * spread_weight(smaller(larger(size[MASS], size[ENERGY]),
                                                     larger(gain[MASS], gain[ENERGY])));
    }
    for (int k = 0; k < task->grid->cut_count; k++) {
        account *a = &self->accounts[k];
        const double trust = smaller(a->trust, smaller(self->accounts[cuts[k].previous].trust,
                                                       self->accounts[cuts[k].next].trust));
        for (int pair = 0; pair < PAIRS && trust < 1; pair++)
            a->transfer[pair] = a->plain[pair] + trust * (a->transfer[pair] - a->plain[pair]);
    }
}

/* What the momentum has gained beyond the push of the wall, and beyond what the mass `carried`. At
 * a corner the push is of first order, and so counts only as far as the flow is not smooth. */
static amounts impulse_of(const ledger *self, const cut *cuts, int number, amounts carried)
{
    const account *a = &self->accounts[number];
    amounts defect = defect_of(self, cuts, number, MOMENTUM) - carried;
    if (!a->at_corner)
        return (dot(defect, a->tangent) + a->push) * a->tangent;
    for (int side = 0; side < 2; side++) {
        const account *other = &self->accounts[side ? cuts[number].next : cuts[number].previous];
        defect += a->shares[side] *
                  (a->wall_pressure * a->sides[side] + other->wall_pressure * other->sides[!side]);
    }
    return (1 - a->trust) * defect;
}

/* Mass leaves with the velocity of its node. The rest of the momentum leaves as an impulse, and the
 * rest of the energy as heat. */
static void charge(ledger *self, const cut *cuts, int number, amounts defect, const double *shares,
                   int count)
{
    const account *a = &self->accounts[number];
    double kinetic = 0;
    amounts velocity = {0};
    for (int k = 0; k < count; k++) {
        const ledger_node *n = &self->nodes[a->terms[k].node];
        kinetic += shares[k] * n->weight * n->kinetic;
        velocity += shares[k] * n->weight * n->velocity;
    }
    const amounts impulse = impulse_of(self, cuts, number, defect[MASS] * velocity);
    const amounts owed = defect - (amounts){0, kinetic * defect[MASS] + dot(velocity, impulse)};
    for (int k = 0; k < count; k++) {
        ledger_node *n = &self->nodes[a->terms[k].node];
        n->payment -= shares[k] * owed;
        n->impulse -= shares[k] * impulse;
    }
}

/* A large defect goes back to where it came from: to the nodes that changed the content, and for
 * the rest to those next to the face. So nothing runs ahead of a shock. */
static void share_by_source(double *shares, const ledger *self, const account *a, amounts defect)
{
    const amounts scale = 1 / self->nodes[a->terms[0].node].stock;
    const amounts rest = scale * size_of(defect - a->gain[SCALARS]);
    double sum = 0;
    for (int k = 0; k < a->count; k++) {
        const account_term *t = &a->terms[k];
        const ledger_node *n = &self->nodes[t->node];
        const double nearness = t->spread / a->terms[0].spread, squared = nearness * nearness;
        const amounts part =
            scale * size_of(t->content * n->change[SCALARS]) + squared * nearness * rest / 2;
        shares[k] = (part[MASS] + part[ENERGY]) * larger(n->weight, 0);
        sum += shares[k] * n->weight;
    }
    for (int k = 0; k < a->count; k++)
        shares[k] = sum > 0 ? a->spread * a->terms[k].spread + (1 - a->spread) * shares[k] / sum
                            : a->terms[k].spread;
}

static void take_back(ledger *self, const cut *cuts, int number)
{
    const account *a = &self->accounts[number];
    const amounts defect = defect_of(self, cuts, number, SCALARS);
    double shares[ACCOUNT_MAX_NODES];
    if (a->spread < 1) {
        share_by_source(shares, self, a, defect);
        charge(self, cuts, number, defect, shares, a->count);
        return;
    }
    for (int k = 0; k < a->near; k++)
        shares[k] = a->terms[k].spread;
    charge(self, cuts, number, defect, shares, a->near);
}

/* The work of the part that is cut off comes as heat instead. */
static void limit_impulse(ledger_node *n)
{
    const double most = 2 * most_kinetic * n->stock[MASS] * n->stock[ENERGY];
    if (dot(n->impulse, n->impulse) <= most)
        return;
    const amounts left = sqrt(most / dot(n->impulse, n->impulse)) * n->impulse;
    n->payment[ENERGY] += dot(n->velocity, n->impulse - left);
    n->impulse = left;
}

/* What a node cannot pay falls on all nodes of the ledger, in proportion to what each has left. */
static void limit_payments(ledger *self)
{
    for (int k = 0; k < self->node_count; k++)
        limit_impulse(&self->nodes[k]);
    for (int c = MASS; c <= ENERGY; c++) {
        double unpaid = 0, means = 0, kinetic = 0;
        for (ledger_node *n = self->nodes; n < self->nodes + self->node_count; n++) {
            const double lack = larger(-most_taken * n->stock[c] - n->payment[c], 0);
            n->payment[c] += lack;
            unpaid += n->weight * lack;
            kinetic += n->weight * lack * n->kinetic;
            means += n->weight * (n->stock[c] + n->payment[c]);
        }
        if (unpaid == 0)
            continue;
        const double share = smaller(unpaid / means, most_taken);
        double heat = 0;
        for (ledger_node *n = self->nodes; n < self->nodes + self->node_count; n++) {
            const double part = share * (n->stock[c] + n->payment[c]);
            n->payment[c] -= part;
            kinetic -= n->weight * part * n->kinetic;
            heat += n->weight * n->stock[ENERGY];
        }
        for (int k = 0; k < self->node_count && c == MASS; k++)
            self->nodes[k].payment[ENERGY] -= kinetic / heat * self->nodes[k].stock[ENERGY];
    }
}

static void pay(const ledger_node *n, const stage_task *task)
{
    const size_t plane = task->grid->mesh.plane;
    double *out = task->out + n->index;
    const amounts momentum = n->payment[MASS] * n->velocity + n->impulse;
    out[0] += n->payment[MASS];
    out[U * plane] += momentum[0];
    out[V * plane] += momentum[1];
    out[P * plane] +=
        n->payment[ENERGY] + n->kinetic * n->payment[MASS] + dot(n->velocity, n->impulse);
}

/* In a fixed order, whatever the threads. */
static amounts balance(ledger *self, const stage_task *task)
{
    amounts inflow = {0};
    bool any_wall = false;
    limit_transfers(self, task);
    for (int k = 0; k < task->grid->cut_count; k++) {
        any_wall |= !self->accounts[k].is_open;
        if (self->accounts[k].is_open)
            inflow += defect_of(self, task->grid->cuts, k, SCALARS);
        else
            take_back(self, task->grid->cuts, k);
    }
    if (any_wall)
        limit_payments(self);
    for (int k = 0; k < self->node_count && any_wall; k++)
        pay(&self->nodes[k], task);
    return inflow;
}

void ledger_settle(amounts *inflow, ledger *self, const stage_task *task, const state *fluxes)
{
#pragma omp for schedule(static)
    for (int k = 0; k < self->node_count; k++)
        read_node(&self->nodes[k], task);
#pragma omp for schedule(static)
    for (int k = 0; k < task->grid->cut_count; k++)
        read_account(self, k, task, &fluxes[k]);
#pragma omp single nowait
    *inflow = balance(self, task);
}

double ledger_open_content(const ledger *self, const double *values)
{
    double sum = 0;
    for (const account *a = self->accounts; a < self->accounts + self->count; a++)
        if (a->is_open)
            sum += a->terms[0].content * values[self->nodes[a->terms[0].node].index];
    return sum;
}

double ledger_integral(const ledger *self, const silw_mesh *mesh, const double *values)
{
    double sum = ledger_open_content(self, values);
    for (size_t index = 0; index < mesh->plane; index++)
        if (mesh->kinds[index] == SILW_NODE_INTERIOR)
            sum += (1 + self->excess[index]) * values[index];
    return sum;
}
