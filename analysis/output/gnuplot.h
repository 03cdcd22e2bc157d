/* A figure as a picture, or as the gnuplot script that draws it. */
#ifndef SILW_OUTPUT_GNUPLOT_H
#define SILW_OUTPUT_GNUPLOT_H

#include "questions/result/plot.h"

typedef enum { PICTURE_PNG, PICTURE_SVG, PICTURE_PDF, PICTURE_TERMINAL, PICTURE_SCRIPT } picture;

/* From the ending of `path`: .png, .svg, .pdf, .gp for the script itself, or "-". Fails too when
 * the picture needs gnuplot and there is none. */
silw_status plot_picture_for(picture *out, const char *path, silw_error *error);

/* Appends the bytes of the file `path` to `out`; it does not write the file. The script NAME.gp
 * draws NAME.pdf. Fails for an empty figure. */
silw_status plot_render(text *out, const plot *self, const char *path, silw_error *error);

#endif
