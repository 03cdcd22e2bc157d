/* How the rays from 0 meet the stability region, decided exactly.
 *
 * A mode's s does not depend on the CFL number, so mu = cfl s moves along a ray. If every ray meets
 * the region in one interval, then what is stable at two CFL numbers is stable between them. */
#ifndef SILW_SCHEME_RAYS_H
#define SILW_SCHEME_RAYS_H

#include "scheme/time_rule.h"

enum { RAYS_MAX_STAGES = 10 }; /* past it the test takes more than a few seconds */

typedef enum {
    RAYS_ALL,
    RAYS_LEFT, /* those with Re mu < 0; the interval must then begin at 0 */
} rays;

/* Whether each of these rays meets the region in one interval at most. Past RAYS_MAX_STAGES it is
 * false, since that was not shown. */
bool rays_meet_once(const time_rule *rule, rays which);

#endif
