/* The library's curves as data blocks of a figure. */
#ifndef SILW_STUDY_DRAW_H
#define SILW_STUDY_DRAW_H

#include <silw/spectrum.h>

#include "cli/subject.h"

/* Names the script, and gives the figure the subject's title, in lines that fit it. */
void draw_begin(plot *figure, const char *script, const subject *about);

/* The block $name, with the columns Re s, Im s, Re value, Im value; its pieces apart. */
void draw_curve(plot *figure, const char *name, const silw_curve *curve);

#endif
