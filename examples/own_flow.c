/* A flow of your own: a gust runs down a tube whose far end is held at a pressure, and is
 * reflected.
 *
 *     cc own_flow.c $(pkg-config --cflags --libs silw) -lm -o own_flow */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include <silw/silw.h>

/* Air with sound speed 1 moves at 0.2, and from t = 0 a gust comes in on the left. One field gives
 * the initial values and the data at both ends. */
static void air(const silw_field *self, silw_point place, double t, double state[SILW_STATE_SIZE])
{
    (void)self;
    const double gust = place.x < 0.5 ? 0.001 * pow(sin(fmin(t / 0.4, 1) * acos(-1)), 6) : 0;
    state[SILW_DENSITY] = 1.4 * (1 + gust);
    state[SILW_VELOCITY_X] = 0.2 + gust;
    state[SILW_PRESSURE] = 1;
}

int main(void)
{
    const silw_field field = {air};
    const silw_condition ends[] = {
        {SILW_CONDITION_PARTIAL, SILW_GIVEN_DENSITY | SILW_GIVEN_VELOCITY, &field},
        {SILW_CONDITION_PARTIAL, SILW_GIVEN_PRESSURE, &field}};
    const silw_shape tube = {
        .kind = SILW_SHAPE_INTERVAL, .upper = {1, 0}, .conditions = ends, .condition_count = 2};
    /* The peak starts at t = 0.2, runs to the end at speed 1.2, and half way back at 0.8. */
    const silw_problem problem = {.equation = {.kind = SILW_EQUATION_EULER, .gamma = 1.4},
                                  .shapes = &tube,
                                  .shape_count = 1,
                                  .initial = &field,
                                  .end_time = 0.2 + 1 / 1.2 + 0.5 / 0.8};
    silw_error error;
    silw_grid grid;
    silw_flow *flow = NULL;
    if (silw_grid_interval(&grid, 0, 1, 200, 0.3, 0.8, &error) ||
        silw_flow_create(&flow, &problem, &grid, &(silw_flow_method){.order = 5}, NULL, &error) ||
        silw_flow_run(flow, &error)) {
        fprintf(stderr, "own_flow: %s\n", error.message);
        silw_flow_destroy(flow);
        return EXIT_FAILURE;
    }
    double state[SILW_STATE_SIZE];
    silw_flow_sample(state, flow, (silw_point){0.5, 0});
    printf("the gust comes back with a pressure of %.5f\n", state[SILW_PRESSURE] - 1);
    silw_flow_destroy(flow);
    return EXIT_SUCCESS;
}
