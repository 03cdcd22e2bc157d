/* What is read off one flow, and off the same flow on several grids, from <silw/flow_study.h>. */
#include <silw/flow_study.h>

#include <math.h>

/* Growth in the equations, or in a wave that bounces between walls, falls as h for each step. That
 * of a mode bound to the closure does not fall. This power of h parts the two. */
#define VANISHING_POWER 0.5

static void sample(const silw_field *self, silw_point place, double t, double *state)
{
    (void)t;
    if (!silw_flow_sample(state, ((const silw_flow_field *)self)->flow, place))
        for (int c = 0; c < SILW_STATE_SIZE; c++)
            state[c] = NAN;
}

silw_flow_field silw_flow_as_field(const silw_flow *flow)
{
    return (silw_flow_field){{sample}, flow};
}

void silw_flow_nodes(silw_point *places, double *states, const silw_flow *flow,
                     const silw_field *field)
{
    const silw_mesh *mesh = silw_flow_mesh(flow);
    for (size_t index = 0; index < mesh->plane; index++) {
        if (mesh->kinds[index] != SILW_NODE_INTERIOR)
            continue;
        *places = silw_mesh_point(mesh, index);
        for (int c = 0; c < SILW_STATE_SIZE; c++)
            states[c] = 0;
        if (field)
            field->at(field, *places, silw_flow_clock(flow).time, states);
        else
            silw_flow_state(states, flow, index);
        places++;
        states += SILW_STATE_SIZE;
    }
}

void silw_mach_numbers(double *out, const double *states, size_t count, double gamma)
{
    for (size_t i = 0; i < count; i++, states += SILW_STATE_SIZE)
        out[i] = hypot(states[SILW_VELOCITY_X], states[SILW_VELOCITY_Y]) /
                 sqrt(gamma * states[SILW_PRESSURE] / states[SILW_DENSITY]);
}

double silw_convergence_order(double coarse_h, double coarse_error, double fine_h,
                              double fine_error)
{
    return log(coarse_error / fine_error) / log(coarse_h / fine_h);
}

const char *silw_growth_verdict_name(silw_growth_verdict verdict)
{
    if (verdict == SILW_GROWTH_STABLE)
        return "stable";
    return verdict == SILW_GROWTH_UNSTABLE ? "unstable" : "undecided";
}

bool silw_growth_is_worse(const silw_flow_growth *fine, const silw_flow_growth *coarse)
{
    static const int rank[] = {
        [SILW_GROWTH_STABLE] = 0, [SILW_GROWTH_UNDECIDED] = 1, [SILW_GROWTH_UNSTABLE] = 2};
    if (fine->verdict != coarse->verdict)
        return rank[fine->verdict] > rank[coarse->verdict];
    return fine->verdict == SILW_GROWTH_STABLE || fine->max_gain > coarse->max_gain;
}

static double growth_in_a_step(const silw_flow_growth *found)
{
    return found->verdict == SILW_GROWTH_STABLE ? 0 : log(found->max_gain);
}

const char *silw_growth_trend(double coarse_h, const silw_flow_growth *coarse, double fine_h,
                              const silw_flow_growth *fine)
{
    if (coarse->verdict == SILW_GROWTH_UNDECIDED || fine->verdict == SILW_GROWTH_UNDECIDED)
        return NULL;
    const double vanishing = growth_in_a_step(coarse) * pow(fine_h / coarse_h, VANISHING_POWER);
    return growth_in_a_step(fine) <= vanishing ? "vanishes" : "stays";
}
