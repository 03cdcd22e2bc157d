#include "plane/analysis/sample.h"

#include "plane/lattice.h"

static silw_status resolve_density(plane_density *out, const plane_density *given,
                                   silw_error *error)
{
    const plane_density d = given ? *given : (plane_density){0};
    *out = (plane_density){
        d.largest_normal ? d.largest_normal : 3, d.widest_angle != 0 ? d.widest_angle : 80,
        d.angle_steps ? d.angle_steps : 4, d.offsets_per_cell ? d.offsets_per_cell : 8};
    if (out->largest_normal < 1 || out->largest_normal > PLANE_MAX_NORMAL ||
        !(out->widest_angle > 0 && out->widest_angle < 90) || out->angle_steps < 1 ||
        2 * out->angle_steps >= PLANE_MAX_ANGLES || out->offsets_per_cell < 1 ||
        out->offsets_per_cell >= PLANE_MAX_OFFSETS)
        return SILW_FAIL(error, SILW_ELIMIT,
                         "a sample has normals up to %d, flow angles under 90 degrees in at most "
                         "%d steps, and at most %d offsets to a cell",
                         PLANE_MAX_NORMAL, PLANE_MAX_ANGLES / 2, PLANE_MAX_OFFSETS - 1);
    return SILW_OK;
}

/* Whether the grid is its own mirror image in the normal, so that the sign of a flow angle does not
 * matter. */
static bool is_symmetric(const plane_setting *setting, plane_normal n)
{
    return !n.p || !n.q || (abs(n.p) == abs(n.q) && setting->aspect == 1);
}

/* From the widest angle inward, since that is where most closures fail. */
static void sample_angles(plane_side *side, const plane_setting *setting, const plane_density *d)
{
    const int flow = setting->condition->flow;
    const bool is_still = stream_speed(setting) == 0;
    for (int k = is_still || !flow ? 0 : d->angle_steps; k >= 0; k--) {
        const double turn = d->widest_angle * k / d->angle_steps;
        const double angle = is_still ? 0 : !flow ? 90 : flow > 0 ? turn : 180 - turn;
        side->flow_angles[side->angle_count++] = angle;
        if (angle != 0 && angle != 180 && !is_symmetric(setting, side->normal))
            side->flow_angles[side->angle_count++] = -angle;
    }
}

static void sample_offsets(plane_side *side, const plane_density *d)
{
    const int steps = (int)ceil(d->offsets_per_cell / sqrt(normal_period(side->normal)));
    for (int k = 0; k <= steps; k++)
        side->offsets[side->offset_count++] = fmin((double)k / steps, PLANE_LAST_OFFSET);
}

silw_status plane_sample_add(plane_sample *self, const plane_setting *setting, plane_normal normal,
                             double flow_angle, double offset, const plane_density *density,
                             silw_error *error)
{
    plane_setting s;
    plane_density d;
    SILW_TRY(plane_setting_resolve(&s, setting, error));
    SILW_TRY(resolve_density(&d, density, error));
    if (self->count == PLANE_MAX_SIDES)
        return SILW_FAIL(error, SILW_ELIMIT, "a sample holds at most %d normals", PLANE_MAX_SIDES);
    plane_side *side = &self->sides[self->count];
    *side = (plane_side){.normal = normal};
    const bool is_sampled = offset == SILW_ALL_OFFSETS;
    const double usual_angle = 90 - 90 * s.condition->flow;
    const plane_place place = {normal, isnan(flow_angle) ? usual_angle : flow_angle,
                               is_sampled ? 0 : offset, 0};
    SILW_TRY(plane_place_check(&s, &place, error));
    if (isnan(flow_angle))
        sample_angles(side, &s, &d);
    else
        side->flow_angles[side->angle_count++] = flow_angle;
    if (is_sampled)
        sample_offsets(side, &d);
    else
        side->offsets[side->offset_count++] = offset;
    self->count++;
    return SILW_OK;
}

silw_status plane_sample_init(plane_sample *out, const plane_setting *setting, double flow_angle,
                              double offset, const plane_density *density, silw_error *error)
{
    plane_setting s;
    plane_density d;
    SILW_TRY(plane_setting_resolve(&s, setting, error));
    SILW_TRY(resolve_density(&d, density, error));
    out->count = 0;
    for (int larger = 1; larger <= d.largest_normal; larger++) {
        for (int k = 0; k <= (s.aspect == 1 ? larger : 2 * larger); k++) {
            const plane_normal normal = {k <= larger ? larger : 2 * larger - k,
                                         k <= larger ? k : larger};
            if (normal_divisor(normal) != 1)
                continue;
            SILW_TRY(plane_sample_add(out, &s, normal, flow_angle, offset, &d, error));
            plane_side *side = &out->sides[out->count - 1];
            if (fabs(remainder(flow_angle, 180)) > 0 && !is_symmetric(&s, normal))
                side->flow_angles[side->angle_count++] = -flow_angle;
        }
    }
    return SILW_OK;
}

int plane_sample_cases(const plane_sample *self)
{
    int cases = 0;
    for (int k = 0; k < self->count; k++)
        cases += self->sides[k].angle_count * self->sides[k].offset_count;
    return cases;
}
