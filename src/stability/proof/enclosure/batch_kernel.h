/* Balls in vector lanes, with pairs of doubles for midpoints. The radius takes every rounding. */
#ifndef SILW_STABILITY_PROOF_ENCLOSURE_BATCH_KERNEL_H
#define SILW_STABILITY_PROOF_ENCLOSURE_BATCH_KERNEL_H

#include "base/lanes.h"
#include "base/split.h"

enum { BATCH_WIDTH = 8, BATCH_MAX_KD = 7 };

/* The radius bounds |re| + |im| of the error. After an overflow it is not finite. */
typedef struct {
    split re, im;
    double radius;
} batch_ball;

/* BATCH_WIDTH of them. Where they are real, the imaginary parts are not read. */
typedef struct {
    _Alignas(64) double re[2][BATCH_WIDTH];
    double im[2][BATCH_WIDTH];
    double radius[BATCH_WIDTH];
} batch_balls;

typedef struct {
    /* factor det(P + K H). `rows` is (P K), of kd x (kd + r); `corrections` is the real H, as
     * [k][ghost]; and `factor` is real. */
    void (*determinant)(batch_balls *out, const batch_ball *rows, const batch_balls *corrections,
                        const batch_balls *factor, int kd, int r);
    /* sum_k weights[k] terms[k stride], with real weights; for 4096 terms at most */
    void (*combine)(batch_balls *out, const batch_ball *weights, const batch_balls *terms,
                    long stride, int count);
} batch_kernel;

LANES_DECLARE(batch_kernel, batch);

#endif
