/* Balls in vector lanes, with pairs of doubles for midpoints. The radius takes every rounding. */
#ifndef SILW_PROOF_SHEET_KERNEL_H
#define SILW_PROOF_SHEET_KERNEL_H

#include "base/lanes.h"
#include "base/split.h"

enum { SHEET_WIDTH = 8, SHEET_MAX_KD = 7 };

/* The radius bounds |re| + |im| of the error. After an overflow it is not finite. */
typedef struct {
    split re, im;
    double radius;
} sheet_ball;

/* SHEET_WIDTH of them. Where they are real, the imaginary parts are not read. */
typedef struct {
    _Alignas(64) double re[2][SHEET_WIDTH];
    double im[2][SHEET_WIDTH];
    double radius[SHEET_WIDTH];
} sheet_balls;

typedef struct {
    /* factor det(P + K H). `rows` is (P K), of kd x (kd + r); `corrections` is the real H, as
     * [k][ghost]; and `factor` is real. */
    void (*determinant)(sheet_balls *out, const sheet_ball *rows, const sheet_balls *corrections,
                        const sheet_balls *factor, int kd, int r);
    /* sum_k weights[k] terms[k stride], with real weights; for 4096 terms at most */
    void (*combine)(sheet_balls *out, const sheet_ball *weights, const sheet_balls *terms,
                    long stride, int count);
} sheet_kernel;

LANES_DECLARE(sheet_kernel, sheet);

#endif
