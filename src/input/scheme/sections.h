/* What each section of a scheme file means. They are read in this order, and each is checked
 * against those before it. What a failed call leaves in `reading` is for the caller to destroy. */
#ifndef SILW_INPUT_SCHEME_SECTIONS_H
#define SILW_INPUT_SCHEME_SECTIONS_H

#include "input/scheme/reader.h"

silw_status section_equation(silw_reading *reader, const scheme_keys *all,
                             const model_request *chosen, fault *why);
silw_status section_interior(silw_reading *reader, const interior_keys *keys, fault *why);
silw_status section_time(silw_reading *reader, const time_keys *keys, fault *why);
silw_status section_boundary(silw_reading *reader, const boundary_keys *keys, fault *why);
silw_status section_pieces(silw_reading *reader, const scheme_keys *keys, fault *why);
silw_status section_outflow(silw_reading *reader, const boundary_keys *keys, fault *why);

/* A line of the stencil for u_x, or 0 if there is none. */
int interior_first_line(const interior_keys *keys);

#endif
