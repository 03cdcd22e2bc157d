/* The normals, flow angles and offsets that an analysis tries. These are samples. The phase is not:
 * every analysis covers all of [0, pi]. */
#ifndef SILW_PLANE_ANALYSIS_SAMPLE_H
#define SILW_PLANE_ANALYSIS_SAMPLE_H

#include "plane/setting.h"

enum { PLANE_MAX_SIDES = 48, PLANE_MAX_ANGLES = 37, PLANE_MAX_OFFSETS = 101 };

/* The last offset that is sampled; it stands for the limit C_a -> 1. */
#define PLANE_LAST_OFFSET 0.999999

/* One normal, with each of its flow angles at each of its offsets. */
typedef struct {
    plane_normal normal;
    int angle_count, offset_count;
    double flow_angles[PLANE_MAX_ANGLES], offsets[PLANE_MAX_OFFSETS];
} plane_side;

typedef struct {
    int count;
    plane_side sides[PLANE_MAX_SIDES];
} plane_sample;

/* A field that is 0 takes the default with which its comment starts. */
typedef struct {
    int largest_normal;   /* 3: the larger of |p| and |q| */
    double widest_angle;  /* 80 degrees from the normal; for an outflow, from its opposite */
    int angle_steps;      /* 4, from 0 to the widest angle */
    int offsets_per_cell; /* 8: a level is 1 / L cells deep, so it gets fewer */
} plane_density;

/* Adds a normal. A flow angle of NaN stands for those of `density`, which may be NULL, in the
 * direction of the setting's condition. So does SILW_ALL_OFFSETS for the offsets, which are then
 * evenly spaced from 0 to PLANE_LAST_OFFSET. A sample starts with a count of 0. */
silw_status plane_sample_add(plane_sample *self, const plane_setting *setting, plane_normal normal,
                             double flow_angle, double offset, const plane_density *density,
                             silw_error *error);

/* The same for every normal of `density`, but for mirror images: on square cells those with
 * 0 <= q <= p, and else those with p, q >= 0. The default is (1, 0), (1, 1), (2, 1), (3, 1) and
 * (3, 2). A given flow angle is tried with both signs. */
silw_status plane_sample_init(plane_sample *out, const plane_setting *setting, double flow_angle,
                              double offset, const plane_density *density, silw_error *error);

/* The half-line families in it: the sum over its normals of flow angles times offsets. */
int plane_sample_cases(const plane_sample *self);

/* Whether it has a single normal, with a single flow angle. */
static inline bool plane_sample_has_one_direction(const plane_sample *self)
{
    return self->count == 1 && self->sides->angle_count == 1;
}

#endif
