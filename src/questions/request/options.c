#include "questions/request/options.h"

const option option_order = {
    "order",       'd', "D", "order of the scheme and the closure", TAKES_WHOLE(1, SILW_MAX_ORDER),
    .keyword = "d"};
const option option_kd = {"kd", 'k', "K", "number of derivatives taken from the ILW procedure",
                          TAKES_WHOLE(1, SILW_MAX_ORDER)};
const option option_alpha = {"alpha", 'a', "A", "spacing of the auxiliary points, in cells",
                             TAKES_NUMBER(ALPHA_BOUNDS)};
const option option_ca = {"ca", 0, "C",
                          "offset of the first node from the boundary (default: all of [0, 1))",
                          TAKES_NUMBER(OFFSET_BOUNDS)};
const option option_cb = {"cb", 0, "C", "offset of the last node from the outflow boundary",
                          TAKES_NUMBER(.hi = 1)};
const option option_closure = {"closure", 0, "NAME",
                               "new (default), original, ilw, dirichlet or extrapolation",
                               .kind = OPTION_WORD};
const option option_closure_order = {"closure-order", 0, "D",
                                     "order of the closure, when it differs from the scheme's",
                                     TAKES_WHOLE(1, SILW_MAX_ORDER)};
const option option_family = {
    "family", 0, "NAME", "upwind (default), central, compact, lax-wendroff, beam-warming or o3",
    .kind = OPTION_WORD};
const option option_bias = {"bias", 0, "B", "nodes upwind of the centre minus nodes downwind",
                            TAKES_WHOLE(0, SILW_MAX_ORDER)};
const option option_time = {"time", 0, "NAME",
                            "rk3 (default), rk4, euler, ssprk2, ssprk43, ssprk54, ssprk104, dp5, "
                            "exact, backward-euler, crank-nicolson, bdf2, ab2, ab3 or leapfrog",
                            .kind = OPTION_TIME};
const option option_cfl = {"cfl", 0, "X",
                           "a number, or max (default: the Cauchy limit cut to two decimals)",
                           TAKES_NUMBER(CFL_BOUNDS)};
const option option_side = {"side", 0, "NAME", "inflow (default) or outflow", .kind = OPTION_WORD};
const option option_scheme = {"scheme", 0, "FILE", "a scheme file", .kind = OPTION_SCHEME};
const option option_as_typed = {
    "as-typed", 0, NULL, "move no rounded coefficient of the scheme file", .kind = OPTION_FLAG};
const option option_method = {
    "method",
    0,
    "NAME",
    "halfline (default), dense, or general (halfline without its fast route)",
    .kind = OPTION_WORD,
    .usual = "halfline"};
const option option_alpha_range = {"alpha-range", 0, "LO:HI",
                                   "where to look for alpha (default: 0:10)",
                                   TAKES_RANGE(.hi = SILW_MAX_ALPHA)};
const option option_alpha_step = {"alpha-step", 0, "X", "step of the alpha grid (default: 0.01)",
                                  TAKES_NUMBER(ALPHA_BOUNDS)};
const option option_plot = {"plot",
                            0,
                            "FILE",
                            "draw to .png, .svg or .pdf, to a .gp script, or to - (the terminal)",
                            .kind = OPTION_PATH,
                            .audience = FOR_PROGRAM};

const option option_format = {
    "format", 0, "NAME", "form of the output", .kind = OPTION_WORD, .audience = NOT_FOR_PYTHON};
const option option_output = {
    "output", 'o', "FILE", "write the result here", .kind = OPTION_PATH, .audience = FOR_PROGRAM};
const option option_threads = {"threads", 0, "N", "number of threads (default: all cores)",
                               TAKES_WHOLE(1, SILW_MAX_THREADS)};
const option option_isa = {"isa", 0, "NAME",
                           "widest vector instructions: auto (default), portable, avx2 or avx512",
                           .kind = OPTION_WORD};
const option option_help = {
    "help", 'h', 0, "show this help", .kind = OPTION_FLAG, .audience = FOR_PROGRAM};
