/* What the program and the Python module conclude from the results of the other headers. */
#ifndef SILW_FINDINGS_H
#define SILW_FINDINGS_H

#include <silw/both_ends.h>
#include <silw/scan.h>

/* The orders of accuracy that the weights show, so that a mistyped weight stands out. An outflow
 * has no data, so its closure is measured without any. A ghost that is the boundary value itself
 * has no error, and is given the order of the interior. */
typedef struct {
    int interior, closure;
    int time;                        /* on linear problems; 0 for exact time integration */
    int time_nonlinear;              /* 0 when it is not known */
    char summary[SILW_MESSAGE_SIZE]; /* on the closure; may be empty for a named one */
} silw_accuracy;

/* For a resolved scheme, at one offset or at SILW_INFER_OFFSET. */
silw_status silw_accuracy_measure(silw_accuracy *out, const silw_scheme *scheme, double offset,
                                  silw_error *error);

/* The verdict on a half-line and on these intervals together. A neutral mode of an interval does
 * not count: between two walls, or with Neumann data, a constant is one. */
silw_outcome silw_both_ends_outcome(silw_outcome halfline, const silw_both_ends *sizes, int count);

/* Alphas at which to show the figures of merit of a stable interval: its ends on the grid, and
 * between them a geometric progression, to two decimals. Returns how many there are. */
enum { SILW_MERIT_ALPHAS = 7 };
int silw_merit_alphas(double out[SILW_MERIT_ALPHAS], const silw_interval *interval, double step);

/* Marks each of the eigenvalues `s` of one Q that stands for a mode in `found`. */
void silw_spectrum_mark_fixed(bool *fixed, const silw_complex *s, int count,
                              const silw_modes *found);

/* Whether Q lacks the row and column of a value that a boundary condition gives. */
bool silw_spectrum_injects(const silw_scheme *scheme, int n);

/* A part of the plane of s, symmetric about the real axis. */
typedef struct {
    double left, right, top;
} silw_window;

/* For a picture: round the eigenvalues `s`, the Fourier modes, and the stability region unless it
 * is far larger. */
silw_status silw_spectrum_window(silw_window *out, const silw_scheme *scheme, const silw_complex *s,
                                 int count, silw_error *error);

/* `up` rows of `across` points, two at least each way, that span the upper half of the window. */
void silw_window_points(silw_complex *out, const silw_window *window, int across, int up);

/* Chooses each axis of a map that is -1, as an silw_axis: alpha and C_a; the CFL number in place of
 * one that the closure lacks or that has a value; and the Peclet number if it has no value. */
typedef struct {
    silw_closure_kind closure;
    bool has_alpha, has_offset; /* a value was asked for */
    bool all_peclets;
} silw_map_freedom;

void silw_default_axes(int *x, int *y, const silw_map_freedom *freedom);

/* The samples along each of those axes. */
void silw_default_map_size(int out[2], silw_axis x, silw_axis y);

#endif
