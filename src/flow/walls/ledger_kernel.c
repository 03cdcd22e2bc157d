/* The inner loop of the ledger, compiled for each instruction set. The variables are the lanes. */
#include "flow/walls/ledger.h"

typedef double variables __attribute__((vector_size(PAIRS * sizeof(amounts))));

static void sum(account *a, const ledger_node *nodes)
{
    variables gain = {0}, across = {0}, up = {0};
    double push = 0;
    for (const account_term *t = a->terms; t < a->terms + a->count; t++) {
        const ledger_node *n = &nodes[t->node];
        variables change, flux_x, flux_y;
        memcpy(&change, n->change, sizeof change);
        memcpy(&flux_x, n->flux[0], sizeof flux_x);
        memcpy(&flux_y, n->flux[1], sizeof flux_y);
        gain += t->content * change;
        across += t->transfer[0] * flux_x;
        up += t->transfer[1] * flux_y;
        push += t->push * n->pressure;
    }
    const variables transfer = across + up;
    memcpy(a->gain, &gain, sizeof gain);
    memcpy(a->transfer, &transfer, sizeof transfer);
    a->push = push;
}

const ledger_kernel LANES_NAME(ledger_sums) = {sum};
