#include "timestep/evolution.h"

#include <stdlib.h>

static void add_forcing(evolution *self, const grid *on, int end, const wave *waves)
{
    const halfline_boundary *boundary = end ? on->far : on->near;
    const int m = on->interior->fields;
    for (int i = 0; boundary && i < boundary->data.rows; i++) {
        struct forcing *row = self->forcing + self->forced++;
        row->row = end ? grid_far_unknown(on, i) : i;
        for (int w = 0; w < self->waves; w++)
            for (int j = boundary->data.columns - m; j >= 0; j -= m) {
                row->weights[w] = wide_mul(row->weights[w], waves[w].ends[end].slope);
                for (int f = 0; f < m; f++)
                    row->weights[w] += poly_matrix_rounded(&boundary->data, i, j + f) *
                                       waves[w].ends[end].value[f];
            }
    }
}

silw_status evolution_init(evolution *self, const grid *on, const wave *waves, int count,
                           silw_error *error)
{
    *self = (evolution){.size = grid_size(on), .length = grid_size(on) + 2 * count, .waves = count};
    SILW_TRY(sparse_init(&self->left, on, GRID_LEFT, error));
    SILW_TRY(sparse_init(&self->right, on, GRID_RIGHT, error));
    if (!grid_is_explicit(on))
        SILW_TRY(banded_init(&self->inverse, 1, &self->left, 0, &self->right, error));
    const int rows = (on->near ? on->near->data.rows : 0) + (on->far ? on->far->data.rows : 0);
    self->forcing = calloc((size_t)rows + 1, sizeof *self->forcing);
    self->work = calloc((size_t)self->size, sizeof *self->work);
    if (!self->forcing || !self->work)
        return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
    for (int w = 0; w < count; w++)
        self->rates[w] = waves[w].rate;
    for (int end = 0; end < 2 && count; end++)
        add_forcing(self, on, end, waves);
    return SILW_OK;
}

void evolution_clear(evolution *self)
{
    sparse_clear(&self->left);
    sparse_clear(&self->right);
    banded_clear(&self->inverse);
    free(self->forcing);
    free(self->work);
}

static wide amplitude(const evolution *self, const long double *v, int w)
{
    return wide_make(v[self->size + 2 * w], v[self->size + 2 * w + 1]);
}

static void set_amplitude(long double *v, const evolution *self, int w, wide value)
{
    v[self->size + 2 * w] = creall(value);
    v[self->size + 2 * w + 1] = cimagl(value);
}

void evolution_set_time(long double *v, const evolution *self, long double t)
{
    for (int w = 0; w < self->waves; w++)
        set_amplitude(v, self, w, cexpl(self->rates[w] * t));
}

void evolution_apply(long double *out, const evolution *self, const long double *v)
{
    sparse_multiply(out, &self->right, v);
    for (int w = 0; w < self->waves; w++) {
        for (const struct forcing *f = self->forcing; f < self->forcing + self->forced; f++)
            out[f->row] += cimagl(wide_mul(f->weights[w], amplitude(self, v, w)));
        set_amplitude(out, self, w, wide_mul(self->rates[w], amplitude(self, v, w)));
    }
    if (!self->inverse.size)
        return;
    for (int i = 0; i < self->size; i++)
        self->work[i] = out[i];
    banded_solve(self->work, &self->inverse);
    for (int i = 0; i < self->size; i++)
        out[i] = creall(self->work[i]);
}

/* With x = (s - Q)^-1 v for a real v, the result is s x; or for a pair, -|s|^2 Im x / Im s. */
void evolution_divide(long double *v, const evolution *self, wide s, const banded *factors)
{
    wide *x = self->work;
    for (int i = 0; i < self->size; i++) {
        x[i] = 0;
        for (int k = self->left.starts[i]; k < self->left.starts[i + 1]; k++)
            x[i] += self->left.values[k] * v[self->left.columns[k]];
    }
    for (int w = 0; w < self->waves; w++) {
        /* Im(f a) = (f a - conj(f a)) / 2i, and the two parts have conjugate rates. */
        const wide a = amplitude(self, v, w), rate = self->rates[w];
        const wide own = wide_div(a, s - rate), mirrored = wide_div(conjl(a), s - conjl(rate));
        for (const struct forcing *f = self->forcing; f < self->forcing + self->forced; f++)
            x[f->row] += wide_mul(
                wide_mul(f->weights[w], own) - wide_mul(conjl(f->weights[w]), mirrored), -0.5L * I);
        const wide once = wide_mul(s, own);
        set_amplitude(v, self, w,
                      cimagl(s) == 0 ? once : wide_div(wide_mul(conjl(s), once), conjl(s) - rate));
    }
    banded_solve(x, factors);
    const long double scale = cimagl(s) == 0 ? creall(s) : -wide_norm(s) / cimagl(s);
    for (int i = 0; i < self->size; i++)
        v[i] = scale * (cimagl(s) == 0 ? creall(x[i]) : cimagl(x[i]));
}
