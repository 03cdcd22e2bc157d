#include "stability/merit/step_matrix.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <cblas.h>
#include <lapacke.h>

#include "halfline/grid.h"
#include "scheme/time/time_factor.h"

/* Exact integration is taken in steps with |dt Q| this small, by a Taylor polynomial that is then
 * exact to rounding. The Kreiss constant differs from its limit by about the same share. */
#define SHORT_STEP 5e-4
enum { TAYLOR_DEGREE = 4 };

enum { LEAST_NODES = 48, MOST_NODES = 512, MOST_UNKNOWNS = 1024, END_NODES = 4 };

int step_least_nodes(const silw_halfline *problem)
{
    const int width = halfline_boundary_width(&problem->boundary, problem->interior.fields);
    return FLINT_MAX(LEAST_NODES, (3 * width + 15) / 16 * 16);
}

int step_most_nodes(const silw_halfline *problem)
{
    const int each = problem->interior.fields * problem->interior.time.steps;
    return FLINT_MAX(FLINT_MIN(MOST_NODES, MOST_UNKNOWNS / each), 2 * step_least_nodes(problem));
}

/* Replaces `right` by left^-1 right, and overwrites `left`. */
static silw_status divide(double *right, double *left, int n)
{
    lapack_int *pivots = malloc((size_t)n * sizeof *pivots);
    const lapack_int info = pivots
                                ? LAPACKE_dgesv(LAPACK_ROW_MAJOR, n, n, left, n, pivots, right, n)
                                : LAPACK_WORK_MEMORY_ERROR;
    free(pivots);
    if (info == LAPACK_WORK_MEMORY_ERROR || info == LAPACK_TRANSPOSE_MEMORY_ERROR)
        return SILW_ENOMEM;
    return info == 0 ? SILW_OK : SILW_ENUMERIC;
}

static void horner(double *out, double *spare, const long double *coefficients, int degree,
                   const double *q, int n)
{
    while (degree > 0 && coefficients[degree] == 0)
        degree--;
    for (int i = 0; i < n * n; i++)
        out[i] = degree > 0 ? (double)coefficients[degree] * q[i] : 0;
    for (int k = FLINT_MAX(degree - 1, 0); k >= 0; k--) {
        for (int i = 0; i < n; i++)
            out[i * n + i] += (double)coefficients[k];
        if (k == 0)
            break;
        memcpy(spare, out, (size_t)(n * n) * sizeof *spare);
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, q, n, spare, n, 0, out,
                    n);
    }
}

static void shorten_steps(time_factor *rule, const double *q, int n)
{
    const double size = LAPACKE_dlange_work(LAPACK_COL_MAJOR, '1', n, n, q, n, NULL);
    *rule = (time_factor){.steps = 1, .degree = TAYLOR_DEGREE, .cfl = SHORT_STEP / fmax(size, 1)};
    rule->levels[0][0] = -1;
    rule->levels[1][0] = 1;
    for (int k = 1; k <= TAYLOR_DEGREE; k++)
        rule->levels[0][k] = rule->levels[0][k - 1] * rule->cfl / k;
}

/* `work` holds Q, and room for three more such matrices. */
static silw_status fill_step(step_matrix *out, const time_rule *time, double cfl, double *work,
                             int n)
{
    const double *q = work;
    double *level = work + n * n, *newest = level + n * n, *spare = newest + n * n;
    time_factor rule;
    time_factor_init(&rule, time, cfl);
    if (rule.is_exponential)
        shorten_steps(&rule, q, n);
    const int steps = rule.steps;
    out->duration = rule.cfl;
    for (int k = 0; k < steps; k++) {
        horner(level, spare, rule.levels[k], rule.degree, q, n);
        if (!time->is_exponential && !fmpq_poly_is_one(time->levels + steps)) {
            horner(newest, spare, rule.levels[steps], rule.degree, q, n);
            SILW_TRY(divide(level, newest, n));
        }
        for (int i = 0; i < n; i++) {
            double *row = out->matrix + (i * steps + steps - 1) * out->size;
            for (int j = 0; j < n; j++)
                row[j * steps + k] = -level[i * n + j];
            if (k > 0)
                out->matrix[(i * steps + k - 1) * out->size + i * steps + k] = 1;
        }
    }
    return SILW_OK;
}

/* Returns the room that fill_step needs, for free(); or NULL. */
static double *start_step(step_matrix *out, int n, int nodes, int fields, int steps)
{
    *out = (step_matrix){.size = n * steps,
                         .inputs = (n - nodes / 2 * fields) * steps,
                         .last_rows = END_NODES * fields * steps};
    out->matrix = calloc((size_t)out->size * (size_t)out->size, sizeof *out->matrix);
    return out->matrix ? malloc((size_t)(4 * n * n) * sizeof(double)) : NULL;
}

silw_status step_matrix_of(step_matrix *out, const double *mu, int nodes, int fields,
                           const time_rule *time)
{
    const int n = nodes * fields;
    double *work = start_step(out, n, nodes, fields, time->steps);
    if (!work)
        return SILW_ENOMEM;
    memcpy(work, mu, (size_t)(n * n) * sizeof *work);
    const silw_status status = fill_step(out, time, 1, work, n);
    free(work);
    return status;
}

silw_status step_matrix_init(step_matrix *out, const silw_halfline *problem, int nodes)
{
    const halfline_interior *interior = &problem->interior;
    const grid section = {interior, &problem->boundary, NULL, nodes};
    const int n = grid_size(&section);
    double *work = start_step(out, n, nodes, interior->fields, interior->time.steps);
    silw_status status = work ? SILW_OK : SILW_ENOMEM;
    if (status == SILW_OK)
        grid_fill(work, &section, GRID_RIGHT);
    if (status == SILW_OK && !grid_is_explicit(&section)) {
        grid_fill(work + n * n, &section, GRID_LEFT);
        status = divide(work, work + n * n, n);
    }
    if (status == SILW_OK)
        status = fill_step(out, &interior->time, interior->cfl, work, n);
    free(work);
    return status;
}

void step_matrix_clear(step_matrix *self)
{
    free(self->matrix);
    *self = (step_matrix){0};
}
