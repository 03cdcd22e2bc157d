/* A result as text, CSV, JSON, LaTeX, Markdown or a piece of HTML. */
#ifndef SILW_OUTPUT_WRITER_H
#define SILW_OUTPUT_WRITER_H

#include "output/result.h"

/* Appends the result in the named format, or its verbatim output if it has one. */
silw_status writer_render(text *out, const result *what, const char *format, silw_error *error);

#endif
