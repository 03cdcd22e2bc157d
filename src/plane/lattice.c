#include "plane/lattice.h"

#include "flow/grid/geometry.h"

/* A component of a unit vector below this is the rounding of a right angle. */
static const double right_angle_noise = 1e-14;

lattice lattice_of(plane_normal normal, double offset, double aspect)
{
    const double rise = 1 / hypot(normal.p, normal.q / aspect);
    return (lattice){normal, offset, aspect, {normal.p * rise, normal.q / aspect * rise}, rise};
}

int normal_divisor(plane_normal n)
{
    int a = abs(n.p), b = abs(n.q);
    while (b) {
        const int rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* L^2 (i, j) = m (p, q) + t (-q, p), and one of any L^2 places in a row makes that whole. */
lattice_node lattice_node_at(const lattice *self, int level)
{
    const int p = self->normal.p, q = self->normal.q, period = normal_period(self->normal);
    int t = -period / 2;
    while ((level * p - t * q) % period || (level * q + t * p) % period)
        t++;
    return (lattice_node){(level * p - t * q) / period, (level * q + t * p) / period};
}

double stream_speed(const plane_setting *setting)
{
    return setting->equation->has_mach ? setting->mach : setting->equation->stream;
}

static double without_noise(double component)
{
    return fabs(component) < right_angle_noise ? 0 : component;
}

stream stream_at(const plane_setting *setting, plane_normal normal, double flow_angle)
{
    const double speed = stream_speed(setting), sound = setting->equation->sound;
    const double along = without_noise(cos(flow_angle * M_PI / 180));
    const double across = without_noise(sin(flow_angle * M_PI / 180));
    const silw_point n = lattice_of(normal, 0, setting->aspect).inward;
    stream s = {.velocity = {speed * without_noise(along * n.x - across * n.y),
                             speed * without_noise(along * n.y + across * n.x)},
                .inward = speed * along};
    s.fastest[0] = fabs(s.velocity.x) + sound;
    s.fastest[1] = fabs(s.velocity.y) + sound;
    s.dt = setting->cfl / (s.fastest[0] + s.fastest[1] / setting->aspect);
    const plane_condition *condition = setting->condition;
    const bool is_fast = s.inward > sound || s.inward <= -sound;
    s.given = s.inward == 0 ? condition->still
              : is_fast     ? condition->supersonic
                            : condition->subsonic;
    return s;
}
