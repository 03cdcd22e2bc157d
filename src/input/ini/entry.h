/* One key of a file with its text, and why a file is refused. */
#ifndef SILW_INPUT_INI_ENTRY_H
#define SILW_INPUT_INI_ENTRY_H

#include <silw/status.h>

#include "base/ascii.h"

typedef enum {
    SYNTAX_FULL,  /* all of docs/file-syntax.md */
    SYNTAX_PLAIN, /* only ';' and '#' start comments, and coordinates have no arithmetic */
} file_syntax;

typedef struct {
    int line; /* 0 when the key is absent */
    char key[NAME_SIZE];
    char *value; /* comments are blanked; a line break is kept for each line that it goes on for */
    char *end;
    file_syntax syntax;
    bool is_used; /* section_find has returned it */
} entry;

typedef struct {
    silw_error error;
    int line; /* 0 for the file as a whole */
} fault;

/* return REFUSE(why, line, "...", ...); */
#define REFUSE_AS(status, why, at, ...)                                                            \
    ((why)->line = (at), SILW_FAIL(&(why)->error, status, __VA_ARGS__))
#define REFUSE(why, at, ...)  REFUSE_AS(SILW_EFORMAT, why, at, __VA_ARGS__)
#define REFUSE_NO_MEMORY(why) REFUSE_AS(SILW_ENOMEM, why, 0, "out of memory")

/* Passes on the status of a call that was given &why->error, and blames the line for a failure. */
static inline silw_status fault_at(fault *why, int line, silw_status status)
{
    if (status != SILW_OK)
        why->line = line;
    return status;
}

#endif
