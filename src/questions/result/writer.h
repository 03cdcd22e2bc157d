/* A result as text, CSV, JSON, LaTeX, Markdown or a piece of HTML. */
#ifndef SILW_QUESTIONS_RESULT_WRITER_H
#define SILW_QUESTIONS_RESULT_WRITER_H

#include "questions/result/result.h"

/* The formats of a command that declares none of its own, and those of them with a place for notes.
 */
#define COMMON_FORMATS     "text", "csv", "json", "latex", "markdown"
#define FORMATS_WITH_NOTES "text", "json", "latex", "markdown"

/* Appends the result in the named format, or but for JSON its verbatim output if it has one. */
silw_status writer_render(text *out, const result *what, const char *format, silw_error *error);

/* One cell as plain text. For a reader, in the style of the column; with no column, for a program,
 * with every digit. */
void cell_format(text *out, const json_t *value, const column *style);

#endif
