/* How a long computation runs. The number of threads never changes a result; the instruction
 * set changes its last bits. Wherever a function takes an silw_execution, NULL means defaults. */
#ifndef SILW_EXECUTION_H
#define SILW_EXECUTION_H

typedef enum { SILW_ISA_AUTO = 0, SILW_ISA_PORTABLE, SILW_ISA_AVX2, SILW_ISA_AVX512 } silw_isa;

/* To carry state, make this the first member of a struct of your own. `report` gets the share of
 * the work that is done, from one thread at a time. */
typedef struct silw_progress {
    void (*report)(struct silw_progress *self, double done);
} silw_progress;

enum { SILW_MAX_THREADS = 1024 };

typedef struct {
    int threads;             /* 0: all cores */
    silw_isa isa;            /* the widest instruction set to use */
    silw_progress *progress; /* may be NULL */
} silw_execution;

/* The number of threads, and the instruction set, that `execution` comes to on this machine. */
int silw_execution_threads(const silw_execution *execution);
silw_isa silw_execution_isa(const silw_execution *execution);

/* Passes `done`, in [0, 1], to the progress callback if there is one. Safe from any thread. */
void silw_execution_report(const silw_execution *execution, double done);

#endif
