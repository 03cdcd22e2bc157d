#include <silw/spectrum.h>

#include "halfline/matrix/section.h"

/* Q with both its ends. */
typedef struct {
    study owner;
    section piece;
} whole;

static silw_status finish(whole *self, silw_status status, silw_error *error)
{
    section_clear(&self->piece);
    return study_finish(&self->owner, status, error);
}

/* After a failure there is nothing to finish. */
static silw_status begin(whole *self, const silw_scheme *scheme, double offset, silw_error *error)
{
    SILW_TRY(closure_check_offset(offset, error));
    SILW_TRY(study_init_scheme(&self->owner, scheme, offset, error));
    section_init(&self->piece, &self->owner, &(placement){self->owner.scheme.closure, offset},
                 FAR_ZERO);
    const silw_status status = section_close(&self->piece, offset, error);
    return status == SILW_OK ? status : finish(self, status, error);
}

int silw_spectrum_least_size(const silw_scheme *scheme)
{
    whole q;
    if (begin(&q, scheme, ROWS_TYPICAL_OFFSET, NULL) != SILW_OK)
        return 0;
    const int least = section_least_nodes(&q.piece) - 1;
    finish(&q, SILW_OK, NULL);
    return least;
}

int silw_spectrum_size(const silw_scheme *scheme, int n)
{
    whole q;
    if (n < 0 || n > SILW_MAX_MATRIX || begin(&q, scheme, ROWS_TYPICAL_OFFSET, NULL) != SILW_OK)
        return 0;
    const int size = section_size(&q.piece, n + 1);
    finish(&q, SILW_OK, NULL);
    return size;
}

silw_status silw_spectrum_matrix(double *out, int n, const silw_scheme *scheme, double offset,
                                 silw_error *error)
{
    whole q;
    SILW_TRY(begin(&q, scheme, offset, error));
    silw_status status = section_check_cells(&q.piece, n, error);
    if (status == SILW_OK && !section_fill(out, &q.piece, n + 1))
        status = SILW_FAIL(error, SILW_EDOMAIN, "the left side is singular at N = %d", n);
    return finish(&q, status, error);
}

silw_status silw_spectrum_eigenvalues(silw_complex *out, int n, const silw_scheme *scheme,
                                      double offset, silw_error *error)
{
    whole q;
    SILW_TRY(begin(&q, scheme, offset, error));
    silw_status status = section_check_cells(&q.piece, n, error);
    if (status == SILW_OK && !section_eigenvalues(out, &q.piece, n + 1, 0, false))
        status = SILW_FAIL(error, SILW_ENUMERIC, "LAPACK found no eigenvalues at N = %d", n);
    return finish(&q, status, error);
}

double silw_spectrum_gain(const silw_scheme *scheme, silw_complex s)
{
    time_factor time;
    time_factor_init(&time, &scheme->integrator->rule, scheme->cfl);
    return (double)time_factor_gain(&time, wide_of(s), NULL);
}
