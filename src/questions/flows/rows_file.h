/* --scheme for a flow on a line: the ghost rows of a scheme file, in place of a closure by name. */
#ifndef SILW_QUESTIONS_FLOWS_ROWS_FILE_H
#define SILW_QUESTIONS_FLOWS_ROWS_FILE_H

#include <silw/flow_study.h>

#include "base/arena.h"
#include "questions/request/question.h"

/* The bytes are kept so that a checkpoint needs no other file. A copy borrows. */
typedef struct {
    const char *bytes;
    size_t size; /* 0 when there is none */
    silw_scheme_file file;
    arena memory;
    bool is_owner;
} rows_file;

extern const option option_flow_scheme;

/* With --scheme, reads the file and sets the order and k_d of `method` from it. */
silw_status rows_file_read(rows_file *out, silw_flow_method *method, const arguments *args,
                           silw_error *error);

void rows_file_clear(rows_file *self);

/* Does nothing when there is no file. */
void rows_file_to_json(json_t *settings, const rows_file *self);

/* Also puts back the name of the closure that the rows stand in for. False if they are damaged. */
bool rows_file_from_json(rows_file *out, json_t *settings);

#endif
