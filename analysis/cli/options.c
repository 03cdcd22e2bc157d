#include "cli/options.h"

#include <stddef.h>

#include <silw/scheme.h>

const option option_order = {"order", 'd', "D", "order of the scheme and the closure"};
const option option_kd = {"kd", 'k', "K", "number of derivatives taken from the ILW procedure"};
const option option_alpha = {"alpha", 'a', "A", "spacing of the auxiliary points, in cells"};
const option option_ca = {"ca", 0, "C",
                          "offset of the first node from the boundary (default: all of [0, 1))"};
const option option_cb = {"cb", 0, "C", "offset of the last node from the outflow boundary"};
const option option_closure = {"closure", 0, "NAME",
                               "new (default), original, ilw, dirichlet or extrapolation"};
const option option_closure_order = {"closure-order", 0, "D",
                                     "order of the closure, when it differs from the scheme's"};
const option option_family = {
    "family", 0, "NAME", "upwind (default), central, compact, lax-wendroff, beam-warming or o3"};
const option option_bias = {"bias", 0, "B", "nodes upwind of the centre minus nodes downwind"};
const option option_time = {"time", 0, "NAME",
                            "rk3 (default), rk4, euler, ssprk2, ssprk43, ssprk54, ssprk104, dp5, "
                            "exact, backward-euler, crank-nicolson, bdf2, ab2, ab3 or leapfrog"};
const option option_cfl = {"cfl", 0, "X",
                           "a number, or max (default: the Cauchy limit cut to two decimals)"};
const option option_side = {"side", 0, "NAME", "inflow (default) or outflow"};
const option option_scheme = {"scheme", 0, "FILE", "a scheme file"};
const option option_as_typed = {"as-typed", 0, NULL,
                                "move no rounded coefficient of the scheme file"};
const option option_equation = {
    "equation", 0, "NAME",
    "advection (default), diffusion, convection-diffusion, acoustics or euler"};
const option option_condition = {
    "condition", 0, "NAME", "dirichlet (default) or neumann; for a system wall, inflow or outflow"};
const option option_peclet = {"peclet", 0, "X",
                              "cell Peclet number a dx / nu (default: 41 samples, 0 to infinity)"};
const option option_mean_mach = {"mach", 0, "X",
                                 "Mach number of euler (default: 0.5; 0 at a wall)"};
const option option_splitting = {"splitting", 0, "NAME",
                                 "of a system: characteristic (default) or lax-friedrichs"};
const option option_method = {
    "method", 0, "NAME", "halfline (default), dense, or general (halfline without its fast route)"};
const option option_alpha_range = {"alpha-range", 0, "LO:HI",
                                   "where to look for alpha (default: 0:10)"};
const option option_alpha_step = {"alpha-step", 0, "X", "step of the alpha grid (default: 0.01)"};
const option option_plot = {"plot", 0, "FILE",
                            "draw to .png, .svg or .pdf, to a .gp script, or to - (the terminal)"};

const option option_format = {"format", 0, "NAME", "form of the output"};
const option option_output = {"output", 'o', "FILE", "write the result here"};
const option option_threads = {"threads", 0, "N", "number of threads (default: all cores)"};
const option option_isa = {"isa", 0, "NAME",
                           "widest vector instructions: auto (default), portable, avx2 or avx512"};
const option option_help = {"help", 'h', 0, "show this help"};

const bounds alpha_bounds = {.lo = SILW_MIN_ALPHA, .hi = SILW_MAX_ALPHA};
const bounds offset_bounds = {.lo = 0, .hi = 1, .open_hi = true};
const bounds peclet_bounds = {.lo = 0, .hi = 1e15};
const bounds cfl_bounds = {.lo = SILW_MIN_CFL, .hi = SILW_MAX_CFL};
