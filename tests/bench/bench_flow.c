/* The cost of one cell and one Runge-Kutta stage, boundaries included, in nanoseconds and in the
 * flops that a one-thread dgemm does in the same time. Every figure is the best of several short
 * rounds, and the rounds of all of them are interleaved. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cblas.h>

#include <silw/cases.h>
#include <silw/flow.h>

#include "questions/request/progress.h"
#include "questions/result/result.h"
#include "support/program.h"

enum { ROUNDS = 25, STAGES = 3, MATRIX = 768, CELL_STEPS = 400000 /* in one round */ };

typedef struct {
    const char *label, *name;
    int n, order, threads;
    silw_isa isa;
    silw_case *problem;
    silw_flow *flow;
    double best; /* seconds for a cell and a stage */
} trial;

static void require(silw_status status, const silw_error *error)
{
    if (status == SILW_OK)
        return;
    fprintf(stderr, "bench_flow: %s\n", error->message);
    exit(1);
}

static void start(trial *t)
{
    silw_error error;
    const silw_case_info *info;
    require(silw_case_find(&info, t->name, &error), &error);
    silw_case_options options = silw_case_defaults(info, 0);
    options.n = t->n;
    options.end_time = 4;
    require(silw_case_create(&t->problem, info, &options, &error), &error);
    require(silw_flow_create(&t->flow, &t->problem->problem, &t->problem->grid,
                             &(silw_flow_method){.order = t->order},
                             &(silw_execution){.threads = t->threads, .isa = t->isa}, &error),
            &error);
    require(silw_flow_step(t->flow, &error), &error);
    t->best = INFINITY;
}

/* An even number of steps, since the boundary data is sampled on about every other one. */
static void time_flow(trial *t)
{
    silw_error error;
    const size_t cells = silw_flow_mesh(t->flow)->cells;
    const long before = silw_flow_clock(t->flow).steps;
    const double started = progress_seconds();
    for (size_t k = 0; k < 2 + CELL_STEPS / cells / 2 * 2; k++)
        require(silw_flow_step(t->flow, &error), &error);
    const double steps = (double)(silw_flow_clock(t->flow).steps - before);
    t->best = fmin(t->best, (progress_seconds() - started) / (steps * STAGES * (double)cells));
}

/* Flops a second. */
static double time_dgemm(double *matrices)
{
    const double *a = matrices, *b = a + (size_t)MATRIX * MATRIX;
    const double started = progress_seconds();
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, MATRIX, MATRIX, MATRIX, 1, a, MATRIX, b,
                MATRIX, 0, matrices + (size_t)2 * MATRIX * MATRIX, MATRIX);
    return 2.0 * MATRIX * MATRIX * MATRIX / (progress_seconds() - started);
}

static double peak_bytes(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return 1024.0 * (double)usage.ru_maxrss;
}

int main(int argc, char **argv)
{
    (void)argc;
    if (!getenv("OPENBLAS_CORETYPE")) { /* OpenBLAS reads these as it is loaded */
        setenv("OPENBLAS_CORETYPE", "Haswell", 1);
        setenv("OPENBLAS_NUM_THREADS", "1", 1);
        execvp(argv[0], argv);
    }
    openblas_set_num_threads(1);
    enum { LARGE, BASE, TWO_THREADS };
    trial trials[] = {[LARGE] = {"ten times the cells", "vortex", 632, 5, 1},
                      [BASE] = {"fifth order, 200 x 200", "vortex", 200, 5, 1},
                      [TWO_THREADS] = {"two threads", "vortex", 200, 5, 2},
                      {"AVX2", "vortex", 200, 5, 1, SILW_ISA_AVX2},
                      {"portable", "vortex", 200, 5, 1, SILW_ISA_PORTABLE},
                      {"third order", "vortex", 200, 3, 1},
                      {"data on a circle", "isentropic-disk", 300, 5, 1},
                      {"shock and wall", "cylinder", 40, 5, 1},
                      {"scalar law on a disk", "disk", 160, 5, 1}};
    const double empty = peak_bytes();
    start(&trials[LARGE]);
    const double bytes = (peak_bytes() - empty) / (double)silw_flow_mesh(trials[LARGE].flow)->cells;
    for (int k = LARGE + 1; k < COUNT(trials); k++)
        start(&trials[k]);

    double *matrices = allocate(3 * MATRIX * MATRIX, sizeof(double)), rate = 0;
    for (int k = 0; k < 2 * MATRIX * MATRIX; k++)
        matrices[k] = sin(k);
    for (int round = 0; round < ROUNDS; round++) {
        rate = fmax(rate, time_dgemm(matrices));
        for (int k = 0; k < COUNT(trials); k++)
            time_flow(&trials[k]);
    }
    free(matrices);

    printf("dgemm, %s kernel, one thread: %.1f Gflop/s\n\n", openblas_get_corename(), rate / 1e9);
    printf("%-24s %-16s %8s %7s %7s\n", "", "case", "cells", "ns", "flops");
    for (int k = 0; k < COUNT(trials); k++) {
        trial *t = &trials[k];
        printf("%-24s %-16s %8zu %7.1f %7.0f\n", t->label, t->name, silw_flow_mesh(t->flow)->cells,
               1e9 * t->best, rate * t->best);
        silw_flow_destroy(t->flow);
        silw_case_destroy(t->problem);
    }
    printf("\ntwo threads: %.2f times as fast\n", trials[BASE].best / trials[TWO_THREADS].best);
    printf("ten times the cells: %+.0f%% for a cell, and %.0f bytes a cell\n",
           100 * (trials[LARGE].best / trials[BASE].best - 1), bytes);
    return 0;
}
