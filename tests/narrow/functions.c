/* For SILW_NARROW. With -mlong-double-64 a long double is passed as a double, but the system's
 * libraries still expect 80 bits. These take the place of their functions. */
#include <complex.h>
#include <math.h>

#include <mpfr.h>

#define UNARY(name)                                                                                \
    long double name##l(long double x)                                                             \
    {                                                                                              \
        return name((double)x);                                                                    \
    }
#define BINARY(name)                                                                               \
    long double name##l(long double x, long double y)                                              \
    {                                                                                              \
        return name((double)x, (double)y);                                                         \
    }
#define COMPLEX(type, name)                                                                        \
    type name##l(long double complex z)                                                            \
    {                                                                                              \
        return name((double complex)z);                                                            \
    }

UNARY(asinh)
UNARY(ceil)
UNARY(cos)
UNARY(exp)
UNARY(floor)
UNARY(log)
UNARY(sin)
UNARY(sinh)
UNARY(sqrt)
BINARY(atan2)
BINARY(fmax)
BINARY(fmin)
BINARY(hypot)
BINARY(pow)
COMPLEX(long double, cabs)
COMPLEX(long double, carg)
COMPLEX(long double complex, cexp)
COMPLEX(long double complex, csqrt)

void sincosl(long double x, long double *sine, long double *cosine)
{
    *sine = sin((double)x);
    *cosine = cos((double)x);
}

long double mpfr_get_ld(mpfr_srcptr x, mpfr_rnd_t rounding)
{
    return mpfr_get_d(x, rounding);
}

int mpfr_set_ld(mpfr_ptr out, long double x, mpfr_rnd_t rounding)
{
    return mpfr_set_d(out, (double)x, rounding);
}
