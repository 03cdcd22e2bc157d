#include "stability/method/findings.h"

#include <math.h>

/* Eigenvalues this close, relatively, are one; an imaginary part this small is none. */
#define SAME_MODE 1e-7

const char *silw_outcome_name(silw_outcome outcome)
{
    static const char *const names[] = {"undecided", "stable", "unstable", "marginal",
                                        "interior unstable"};
    return names[(unsigned)outcome <= SILW_INTERIOR_UNSTABLE ? outcome : SILW_UNDECIDED];
}

int outcome_gravity(silw_outcome outcome)
{
    static const int ranks[] = {[SILW_STABLE] = 0,
                                [SILW_MARGINAL] = 1,
                                [SILW_UNDECIDED] = 2,
                                [SILW_UNSTABLE] = 3,
                                [SILW_INTERIOR_UNSTABLE] = 4};
    return ranks[outcome];
}

void verdict_merge(silw_verdict *all, const silw_verdict *one)
{
    const int precision = all->precision > one->precision ? all->precision : one->precision;
    if (outcome_gravity(one->outcome) > outcome_gravity(all->outcome))
        *all = *one;
    else if (one->outcome == all->outcome)
        all->error_ratio = fmax(all->error_ratio, one->error_ratio);
    all->precision = precision;
}

double distance_to_nearest(const silw_complex *list, int count, silw_complex s)
{
    long double nearest = INFINITY;
    for (int i = 0; i < count; i++) {
        const long double gap = wide_norm(wide_of(list[i]) - wide_of(s));
        nearest = gap < nearest ? gap : nearest;
    }
    return (double)sqrtl(nearest);
}

static void insert_by_gain(silw_modes *out, silw_mode mode)
{
    if (out->count == SILW_MAX_MODES && out->modes[SILW_MAX_MODES - 1].gain >= mode.gain)
        return;
    out->count += out->count < SILW_MAX_MODES;
    int i = out->count - 1;
    for (; i > 0 && out->modes[i - 1].gain < mode.gain; i--)
        out->modes[i] = out->modes[i - 1];
    out->modes[i] = mode;
}

static double resolution(const symbol_point *point, double error)
{
    return SAME_MODE * fmax(wide_abs(point->s), 1e-3) + error;
}

bool mode_list_has(const silw_modes *found, const symbol_point *point, double error)
{
    const double re = (double)creall(point->s), im = (double)cimagl(point->s);
    for (const silw_mode *mode = found->modes; mode < found->modes + found->count; mode++)
        if (hypot(mode->s.re - re, mode->s.im - im) <= resolution(point, error) + mode->error)
            return true;
    return false;
}

void mode_list_add_any(silw_modes *out, const symbol *interior, const symbol_point *point,
                       double error)
{
    const double near = resolution(point, error);
    const double re = (double)creall(point->s), im = fabs((double)cimagl(point->s));
    silw_mode mode = {.s = {re, im > near ? im : 0},
                      .error = im > near ? error : error + im,
                      .gain = symbol_gain(interior, point->s, NULL),
                      .decay = symbol_decay(interior, point)};
    if (mode_list_has(out, point, error))
        return;
    if (interior->is_complex) {
        mode.s = wide_rounded(point->s);
        mode.error = error;
    }
    insert_by_gain(out, mode);
    mode.s.im = -mode.s.im;
    if (mode.s.im != 0 && !interior->is_complex)
        insert_by_gain(out, mode);
}

void mode_list_add(silw_modes *out, const symbol *interior, const symbol_point *point, double error)
{
    double slope;
    const double gain = symbol_gain(interior, point->s, &slope);
    if (symbol_decay(interior, point) < 1 - SAME_MODE || isinf(gain) ||
        gain - 1 > fmax(slope * error, ON_THE_EDGE))
        mode_list_add_any(out, interior, point, error);
}

void mode_list_repeat(silw_modes *out, const symbol *interior, const symbol_point *point,
                      double error, int times)
{
    silw_modes alone = {0};
    mode_list_add(&alone, interior, point, error);
    for (int i = 0; i < times * alone.count; i++)
        insert_by_gain(out, alone.modes[i % alone.count]);
}
