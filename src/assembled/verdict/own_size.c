#include "assembled/verdict/own_size.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include <lapacke.h>

/* LAPACK's estimate of an eigenvalue's error is of first order, and leaves out a modest factor. */
#define ERROR_MARGIN 10

enum { DIRECTIONS = 8 }; /* in which an eigenvalue is moved by its error */

static silw_status no_memory(silw_error *error)
{
    return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
}

silw_status own_size_divide(double complex *right, double complex *left, int n, silw_error *error)
{
    lapack_int *pivots = malloc((size_t)n * sizeof *pivots);
    const lapack_int info =
        pivots ? LAPACKE_zgesv(LAPACK_ROW_MAJOR, n, n, left, n, pivots, right, n) : -1;
    free(pivots);
    if (info < 0)
        return no_memory(error);
    return info ? SILW_FAIL(error, SILW_EDOMAIN,
                            "the mass matrix is singular; if a row is a constraint, such as u_0 = "
                            "u_1, use it to eliminate an unknown")
                : SILW_OK;
}

/* `places` has the row of each unknown that is kept, and -1 for the others. */
static double complex *dense_copy(arena *memory, const user_matrix *matrix, const int *places,
                                  int n)
{
    double complex *dense = arena_take(memory, (size_t)n * (size_t)n, sizeof *dense);
    for (int row = 0; dense && row < matrix->size; row++)
        for (int k = matrix->starts[row]; places[row] >= 0 && k < matrix->starts[row + 1]; k++)
            if (places[matrix->columns[k]] >= 0)
                dense[places[row] * n + places[matrix->columns[k]]] = matrix_entry(matrix, k);
    return dense;
}

typedef struct {
    const double complex *matrix; /* read by columns, as its transpose, which has the same s */
    int n;
    bool is_real;
    double *errors; /* NULL, or room for that of each eigenvalue */
} eigen_job;

static lapack_int solve(double complex *s, const eigen_job *job, arena *memory)
{
    const int n = job->n;
    const size_t count = (size_t)n * (size_t)n, each = job->is_real ? sizeof(double) : sizeof *s;
    const char vectors = job->errors ? 'V' : 'N', sense = job->errors ? 'E' : 'N';
    void *copy = arena_take(memory, count, each);
    void *left = arena_take(memory, job->errors ? count : 1, each);
    void *right = arena_take(memory, job->errors ? count : 1, each);
    double *work = arena_take(memory, 5 * (size_t)n, sizeof *work), norm = 0;
    if (!copy || !left || !right || !work)
        return -1;
    double *scales = work, *conditions = work + n, *unused = work + 2 * n, *re = work + 3 * n,
           *im = work + 4 * n;
    lapack_int low, high, info;
    if (job->is_real) {
        for (size_t k = 0; k < count; k++)
            ((double *)copy)[k] = creal(job->matrix[k]);
        info = LAPACKE_dgeevx(LAPACK_COL_MAJOR, 'B', vectors, vectors, sense, n, copy, n, re, im,
                              left, n, right, n, &low, &high, scales, &norm, conditions, unused);
        for (int i = 0; i < n; i++)
            s[i] = re[i] + I * im[i];
    } else {
        memcpy(copy, job->matrix, count * each);
        info = LAPACKE_zgeevx(LAPACK_COL_MAJOR, 'B', vectors, vectors, sense, n, copy, n, s, left,
                              n, right, n, &low, &high, scales, &norm, conditions, unused);
    }
    /* Balancing sets apart the eigenvalues outside low ... high, which are exact. */
    for (int i = 0; job->errors && i < n; i++)
        job->errors[i] = i + 1 < low || i + 1 > high
                             ? 0
                             : ERROR_MARGIN * DBL_EPSILON * norm / fmax(conditions[i], DBL_EPSILON);
    return info;
}

static bool surely_grows(const matrix_stepping *stepping, double complex s, double error)
{
    for (int k = 0; k < DIRECTIONS; k++)
        for (double share = 1; share > 0.1; share /= 2) // NOLINT(*FloatLoopCounter): exact halves
            if (!(stepping_gain(stepping, s + share * error * cexp(2 * M_PI * I * k / DIRECTIONS)) >
                  1 + stepping->tolerance))
                return false;
    return error < cabs(s);
}

static silw_status judge(own_spectrum *out, const eigen_job *job, const matrix_stepping *stepping,
                         silw_error *error)
{
    arena memory = {0};
    const lapack_int info = solve(out->s, job, &memory);
    const bool has_failed = memory.failed || info == LAPACK_WORK_MEMORY_ERROR;
    arena_clear(&memory);
    if (info)
        return has_failed ? no_memory(error)
                          : SILW_FAIL(error, SILW_ENUMERIC, "LAPACK found no eigenvalues");
    out->outcome = SILW_STABLE;
    out->gain = -1;
    for (int i = 0; i < out->count; i++) {
        const double gain = stepping_gain(stepping, out->s[i]);
        const bool grows = gain > 1 + stepping->tolerance;
        const bool is_sure =
            grows && job->errors && surely_grows(stepping, out->s[i], job->errors[i]);
        if (is_sure != (out->outcome == SILW_UNSTABLE) ? !is_sure : gain <= out->gain)
            continue;
        out->outcome = is_sure ? SILW_UNSTABLE : grows ? SILW_UNDECIDED : SILW_STABLE;
        out->gain = gain;
        out->leading = out->s[i];
    }
    return SILW_OK;
}

silw_status own_size_examine(own_spectrum *out, const user_pencil *pencil, const bool *is_given,
                             const matrix_stepping *stepping, silw_error *error)
{
    const user_matrix *right = pencil->sides[SIDE_RIGHT], *left = pencil->sides[SIDE_LEFT];
    *out = (own_spectrum){0};
    int *places = arena_take(&out->memory, (size_t)right->size, sizeof *places), n = 0;
    if (!places)
        return no_memory(error);
    for (int row = 0; row < right->size; row++)
        places[row] = is_given && is_given[row] ? -1 : n++;
    double complex *matrix = dense_copy(&out->memory, right, places, n);
    double complex *mass = left ? dense_copy(&out->memory, left, places, n) : NULL;
    double *errors = arena_take(&out->memory, (size_t)n, sizeof *errors);
    out->s = arena_take(&out->memory, (size_t)n, sizeof *out->s);
    if (out->memory.failed || !matrix)
        return no_memory(error);
    out->count = n;
    if (mass)
        SILW_TRY(own_size_divide(matrix, mass, n, error));
    for (int i = 0; i < n && pencil->is_step; i++)
        matrix[i * n + i] -= 1;
    eigen_job job = {matrix, n, !right->im && !(left && left->im), NULL};
    SILW_TRY(judge(out, &job, stepping, error));
    job.errors = errors;
    return out->outcome == SILW_STABLE ? SILW_OK : judge(out, &job, stepping, error);
}

void own_size_clear(own_spectrum *self)
{
    arena_clear(&self->memory);
    *self = (own_spectrum){0};
}
