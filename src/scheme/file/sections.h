/* What each section of a scheme file means. They are read in this order, and each is checked
 * against those before it. What a failed call leaves in `file` is for the caller to clear. */
#ifndef SILW_SCHEME_FILE_SECTIONS_H
#define SILW_SCHEME_FILE_SECTIONS_H

#include <silw/scheme_file.h>

#include "scheme/file/document.h"

silw_status section_interior(silw_scheme_file *file, const interior_keys *keys, fault *why);
silw_status section_time(silw_scheme_file *file, const time_keys *keys, fault *why);
silw_status section_boundary(silw_scheme_file *file, const boundary_keys *keys, fault *why);

#endif
