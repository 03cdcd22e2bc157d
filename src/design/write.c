#include "design/write.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/local.h"

static void write_number(FILE *out, const char *key, double value)
{
    char fraction[SILW_FRACTION_SIZE];
    silw_number_fraction(fraction, value);
    fprintf(out, "%s = %s\n", key, fraction);
}

static void write_list(FILE *out, const char *key, const fmpq *values, int count)
{
    fprintf(out, "%s =", key);
    for (int i = 0; i < count; i++) {
        fputc(' ', out);
        fmpq_fprint(out, values + i);
    }
    fputc('\n', out);
}

/* A one-step scheme with a fixed CFL number has the update a_k = delta_k0 - cfl w_k. */
static void write_interior(FILE *out, const resolved_scheme *scheme)
{
    const silw_stencil *stencil = scheme->stencil;
    fputs("[interior]\n", out);
    if (stencil->one_step && stencil->fixed_cfl == 0) {
        fprintf(out, "family = lax-wendroff\norder = %d\nbias = %d\n", silw_stencil_order(stencil),
                -stencil->first - silw_stencil_last(stencil));
        return;
    }
    fmpq *weights = _fmpq_vec_init(stencil->width + 1), *cfl = weights + stencil->width;
    exact_from_double(cfl, scheme->cfl);
    stencil_exact_weights(weights, stencil, cfl);
    for (int i = 0; i < stencil->width && stencil->one_step; i++) {
        fmpq_mul(weights + i, weights + i, cfl);
        fmpq_neg(weights + i, weights + i);
        fmpq_add_si(weights + i, weights + i, stencil->first + i == 0);
    }
    fprintf(out, "first = %d\n", stencil->first);
    write_list(out, stencil->one_step ? "update" : "derivative", weights, stencil->width);
    _fmpq_vec_clear(weights, stencil->width + 1);
}

/* The built-in method with the same z, or NULL. */
static const char *name_of(const time_rule *rule)
{
    for (int i = 0; silw_integrator_any_name(i); i++) {
        silw_integrator *other = NULL;
        bool is_same =
            silw_integrator_create(&other, silw_integrator_any_name(i), NULL) == SILW_OK &&
            other->rule.steps == rule->steps && other->rule.is_exponential == rule->is_exponential;
        for (int k = 0; is_same && k <= rule->steps; k++)
            is_same = fmpq_poly_equal(other->rule.levels + k, rule->levels + k);
        silw_integrator_destroy(other);
        if (is_same)
            return silw_integrator_any_name(i);
    }
    return NULL;
}

static void write_time(FILE *out, const silw_integrator *integrator)
{
    const time_rule *rule = &integrator->rule;
    const char *name = name_of(rule);
    fmpq *values = _fmpq_vec_init(SILW_MAX_STAGES + 1);
    if (name) {
        fprintf(out, "\n[time]\nmethod = %s\n", name);
    } else if (time_rule_is_polynomial(rule)) {
        for (int k = 0; k < integrator->polynomial->length; k++)
            fmpq_poly_get_coeff_fmpq(values + k, integrator->polynomial, k);
        fputs("\n[time]\n", out);
        write_list(out, "polynomial", values, (int)integrator->polynomial->length);
    } else if (time_rule_degree(rule) == 1) {
        fputs("\n[time]\n", out);
        for (int power = 0; power <= 1; power++) {
            for (int k = 0; k <= rule->steps; k++) {
                fmpq_poly_get_coeff_fmpq(values + k, rule->levels + k, power);
                fmpq_mul_si(values + k, values + k, power ? -1 : 1);
            }
            write_list(out, power ? "sigma" : "rho", values, rule->steps + 1);
        }
    } else {
        fputs("\n; Add the [time] section of the implicit method that this was designed for.\n",
              out);
    }
    _fmpq_vec_clear(values, SILW_MAX_STAGES + 1);
}

static void write_polynomial(FILE *out, const fmpq_poly_t polynomial)
{
    LOCAL(fmpq, term);
    bool is_first = true;
    for (int k = 0; k < polynomial->length; k++) {
        fmpq_poly_get_coeff_fmpq(term, polynomial, k);
        if (fmpq_is_zero(term))
            continue;
        if (!is_first && fmpq_sgn(term) > 0)
            fputc('+', out);
        fmpq_fprint(out, term);
        if (k > 0)
            fprintf(out, k > 1 ? "*ca^%d" : "*ca", k);
        is_first = false;
    }
    if (is_first)
        fputc('0', out);
}

/* One polynomial a line. */
static void write_columns(FILE *out, const char *key, const poly_matrix *coefficients, int from,
                          int to)
{
    for (int p = 0; p < coefficients->rows && from < to; p++) {
        const int indent = fprintf(out, "%s%d = ", key, p + 1);
        for (int f = from; f < to; f++) {
            fprintf(out, "%*s", f > from ? indent : 0, "");
            write_polynomial(out, poly_matrix_entry(coefficients, p, f));
            fputc('\n', out);
        }
    }
}

char *write_design(const resolved_scheme *scheme, const silw_design_request *made,
                   const written_piece *pieces)
{
    char *text = NULL;
    size_t length;
    FILE *out = open_memstream(&text, &length);
    if (!out)
        return NULL;
    write_interior(out, scheme);
    if (!scheme->stencil->one_step)
        write_time(out, scheme->integrator);
    fprintf(
        out,
        "\n; P is the polynomial of degree %d that fits u_0 ... u_%d by least squares, and\n"
        "; D u_i = u_(i+1) - u_i. With k and i counted from 0, ghost p is\n"
        ";     P(ca - p) + sum_k data<p>_k (b_k - P^(k)(0)) + sum_i differences<p>_i D^%d u_i.\n"
        "; 'silw ghosts' multiplies this out.\n"
        "[boundary]\norder = %d\nkd = %d\n",
        made->order - 1, made->nodes - 1, made->order, made->order, made->kd);
    write_number(out, "cfl", scheme->cfl);
    for (int i = 0; i < made->pieces; i++) {
        const poly_matrix *coefficients = pieces[i].coefficients;
        if (i > 0) {
            fprintf(out, "\n[piece%d]\n", i + 1);
            write_number(out, "from", pieces[i].start);
        }
        write_columns(out, "data", coefficients, 0, made->kd);
        write_columns(out, "differences", coefficients, made->kd, coefficients->columns);
    }
    const bool is_short = ferror(out);
    if (fclose(out) == 0 && !is_short)
        return text;
    free(text);
    return NULL;
}
