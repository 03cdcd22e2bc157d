/* The orders of accuracy that a scheme's weights show, so that a mistyped weight stands out. */
#ifndef SILW_STUDY_ACCURACY_H
#define SILW_STUDY_ACCURACY_H

#include "cli/subject.h"

/* Sets `accuracy` in the JSON, and adds lines to the notes. */
silw_status accuracy_report(result *out, const subject *about, silw_error *error);

#endif
