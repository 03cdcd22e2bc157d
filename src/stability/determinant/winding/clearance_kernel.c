/* Can the determinant vanish between the samples of a box?
 *
 * Lane i is the segment from point i to point i + 1. Between samples a smooth function strays from
 * linear interpolation by about an eighth of its second difference. A segment is clear when, along
 * some direction, all its samples lie further from 0 than those strays and the rounding error.
 * For a parabola that eighth is exact, so with the box's excess the stray along C_a is a bound.
 *
 * Near a branch point the function is a + b sqrt(s - s_b), which turns a corner that no second
 * difference foretells. It stays in the disc that has the chord as a diameter, so there the stray
 * is taken from the chords. */
#include "stability/determinant/winding/clearance.h"

#include <math.h>

/* Of the panel's longest chord, anywhere in the box: twice the radius of that disc. */
#define ROUGH_STRAY 1.0

/* Keeps 0 / 0 away where a chord has no length. */
#define TINY 1e-300

typedef struct {
    lanes re, im;
} pair;

typedef struct {
    lanes lowest;                  /* of all samples along the direction */
    lanes offset_drop, alpha_drop; /* below the centre's */
} projection;

static inline pair at(const panel_values *values, int point)
{
    return (pair){lanes_load(values->re + point), lanes_load(values->im + point)};
}

static inline lanes dot(pair a, pair b)
{
    return a.re * b.re + a.im * b.im;
}

static inline lanes stray(pair before, pair here, pair after)
{
    return CURVATURE_STRAY * (lanes_abs(before.re - 2 * here.re + after.re) +
                              lanes_abs(before.im - 2 * here.im + after.im));
}

static inline lanes stray_across(const panel_values *before, const panel_values *here,
                                 const panel_values *after, int lane)
{
    return lanes_max(stray(at(before, lane), at(here, lane), at(after, lane)),
                     stray(at(before, lane + 1), at(here, lane + 1), at(after, lane + 1)));
}

/* An angle in half turns, in [-1, 1], measured along a diamond instead of a circle. */
static inline lanes angle(pair a)
{
    const lanes from_axis = 0.5 - 0.5 * a.re / (lanes_abs(a.re) + lanes_abs(a.im) + TINY);
    return lanes_select((lanes_mask)(a.im < 0), -from_axis, from_axis);
}

static inline lanes along(const panel_values *values, int lane, pair direction)
{
    return lanes_min(dot(at(values, lane), direction), dot(at(values, lane + 1), direction));
}

static projection project(const box_values *box, int lane, pair direction)
{
    const lanes centre = along(&box->values[1][1], lane, direction);
    projection out = {centre, lanes_all(0), lanes_all(0)};
    for (int i = 1 - box->spans_offset; i <= 1 + box->spans_offset; i++)
        for (int j = 1 - box->spans_alpha; j <= 1 + box->spans_alpha; j++) {
            const lanes value = along(&box->values[i][j], lane, direction);
            out.lowest = lanes_min(out.lowest, value);
            if (j == 1)
                out.offset_drop = lanes_max(out.offset_drop, centre - value);
            if (i == 1)
                out.alpha_drop = lanes_max(out.alpha_drop, centre - value);
        }
    return out;
}

/* Towards the chord's nearest point; or across the chord, which still serves when a zero slides
 * along the edge as the parameters change. */
static projection project_best(const box_values *box, int lane, pair nearest, pair chord)
{
    const lanes over_distance = 1 / (lanes_sqrt(dot(nearest, nearest)) + TINY);
    const pair normal = {-chord.im, chord.re};
    const lanes over_length = 1 / (lanes_sqrt(dot(chord, chord)) + TINY);
    const lanes side =
        lanes_select((lanes_mask)(dot(nearest, normal) < 0), -over_length, over_length);
    const projection a =
        project(box, lane, (pair){nearest.re * over_distance, nearest.im * over_distance});
    const projection b = project(box, lane, (pair){normal.re * side, normal.im * side});
    const lanes_mask better = (lanes_mask)(b.lowest > a.lowest);
    return (projection){lanes_select(better, b.lowest, a.lowest),
                        lanes_select(better, b.offset_drop, a.offset_drop),
                        lanes_select(better, b.alpha_drop, a.alpha_drop)};
}

/* Infinite where a value or its bound is not a number. */
static lanes rounding(const box_values *box, int lane)
{
    lanes sum = lanes_all(0), largest = lanes_all(0);
    for (int i = 1 - box->spans_offset; i <= 1 + box->spans_offset; i++)
        for (int j = 1 - box->spans_alpha; j <= 1 + box->spans_alpha; j++) {
            const panel_values *values = &box->values[i][j];
            const lanes a = lanes_load(values->error + lane),
                        b = lanes_load(values->error + lane + 1);
            largest = lanes_max(largest, lanes_max(a, b));
            sum += a + b + dot(at(values, lane), at(values, lane)) +
                   dot(at(values, lane + 1), at(values, lane + 1));
        }
    return lanes_select((lanes_mask)(sum < INFINITY), largest, lanes_all(INFINITY));
}

/* What is known of each segment. */
typedef struct {
    double margin[PANEL_POINTS], turn[PANEL_POINTS], ratio[PANEL_POINTS];
    double distance[PANEL_POINTS], length2[PANEL_POINTS];
    double doubts[DOUBT_COUNT][PANEL_POINTS];
} segments;

static void judge_lanes(segments *out, const box_values *box, int lane, const double *point_stray)
{
    const panel_values *centre = &box->values[1][1];
    const pair a = at(centre, lane), b = at(centre, lane + 1), chord = {b.re - a.re, b.im - a.im};
    const lanes length2 = dot(chord, chord);
    const lanes t =
        lanes_min(lanes_max(-dot(a, chord) / (length2 + TINY), lanes_all(0)), lanes_all(1));
    const pair nearest = {a.re + t * chord.re, a.im + t * chord.im};
    const lanes distance = lanes_sqrt(dot(nearest, nearest));
    const lanes phi = lanes_max(lanes_load(point_stray + lane), lanes_load(point_stray + lane + 1));
    const lanes error = rounding(box, lane);
    projection seen = {distance, lanes_all(0), lanes_all(0)};
    lanes offset = lanes_all(0), alpha = lanes_all(0);
    if (box->spans_offset || box->spans_alpha)
        seen = project_best(box, lane, nearest, chord);
    if (box->spans_offset)
        offset = stray_across(&box->values[0][1], centre, &box->values[2][1], lane) + box->excess;
    if (box->spans_alpha)
        alpha = stray_across(&box->values[1][0], centre, &box->values[1][2], lane);
    const lanes room = seen.lowest - phi - offset - alpha, turn = angle(b) - angle(a);
    const lanes wrap = lanes_select((lanes_mask)(turn > 1), lanes_all(2), lanes_all(0)) -
                       lanes_select((lanes_mask)(turn < -1), lanes_all(2), lanes_all(0));
    lanes_store(out->margin + lane, room - error);
    lanes_store(out->turn + lane, turn - wrap);
    lanes_store(out->ratio + lane, error / seen.lowest);
    lanes_store(out->distance + lane, distance);
    lanes_store(out->length2 + lane, length2);
    lanes_store(out->doubts[DOUBT_PHI] + lane, phi);
    lanes_store(out->doubts[DOUBT_OFFSET] + lane, offset + seen.offset_drop);
    lanes_store(out->doubts[DOUBT_ALPHA] + lane, alpha + seen.alpha_drop);
    lanes_store(out->doubts[DOUBT_ROUNDING] + lane, error);
}

static double longest_chord(const box_values *box)
{
    double longest = 0;
    for (int i = 1 - box->spans_offset; i <= 1 + box->spans_offset; i++)
        for (int j = 1 - box->spans_alpha; j <= 1 + box->spans_alpha; j++)
            for (int k = 0; k < PANEL_SEGMENTS; k++) {
                const panel_values *values = &box->values[i][j];
                const double re = values->re[k + 1] - values->re[k],
                             im = values->im[k + 1] - values->im[k];
                longest = re * re + im * im > longest ? re * re + im * im : longest;
            }
    return sqrt(longest);
}

static void judge(clearance *out, const box_values *box)
{
    const panel_values *centre = &box->values[1][1];
    double point_stray[PANEL_POINTS + 1];
    for (int i = 1; i < PANEL_SEGMENTS; i++)
        point_stray[i] =
            CURVATURE_STRAY * (fabs(centre->re[i - 1] - 2 * centre->re[i] + centre->re[i + 1]) +
                               fabs(centre->im[i - 1] - 2 * centre->im[i] + centre->im[i + 1]));
    point_stray[0] = point_stray[PANEL_SEGMENTS] = point_stray[PANEL_POINTS] = 0;
    const double corner = box->is_rough ? ROUGH_STRAY * longest_chord(box) : 0;
    for (int i = 1; i < PANEL_SEGMENTS; i++)
        point_stray[i] = corner > point_stray[i] ? corner : point_stray[i];
    segments all;
    for (int lane = 0; lane < PANEL_POINTS; lane += LANES)
        judge_lanes(&all, box, lane, point_stray);

    *out = (clearance){.clear = true};
    int worst = 0;
    for (int i = 0; i < PANEL_SEGMENTS; i++) {
        out->turn += all.turn[i];
        out->error_ratio = all.ratio[i] > out->error_ratio ? all.ratio[i] : out->error_ratio;
        if (all.margin[i] > 0)
            continue;
        if (out->clear || isnan(all.margin[i]) || all.margin[i] < all.margin[worst])
            worst = i;
        out->clear = false;
    }
    if (out->clear)
        return;
    out->segment = worst;
    for (int kind = 0; kind < DOUBT_COUNT; kind++)
        out->doubts[kind] = all.doubts[kind][worst];
    out->distance = all.distance[worst];
    out->reach = (all.distance[worst] + out->doubts[DOUBT_PHI] + out->doubts[DOUBT_ROUNDING]) /
                 sqrt(all.length2[worst]);
}

const clearance_kernel LANES_NAME(clearance) = {judge};
