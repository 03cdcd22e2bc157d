/* --scheme for a flow on a line: the ghost rows of a scheme file, in place of a closure by name. */
#ifndef SILW_FLOWS_GIVEN_H
#define SILW_FLOWS_GIVEN_H

#include <silw/flow_study.h>

#include "cli/command.h"

enum { MAX_GIVEN_SIZE = 32768 };

/* The bytes of the file, so that settings stay a value and a checkpoint needs no other file. */
typedef struct {
    size_t size; /* 0 when there is none */
    char bytes[MAX_GIVEN_SIZE];
} given_file;

extern const option option_flow_scheme;

/* With --scheme, reads the file and sets the order and k_d of `method` from it. */
silw_status given_read(given_file *out, silw_flow_method *method, const arguments *args,
                       silw_error *error);

/* Each does nothing when there is no file. */
silw_status given_apply(silw_flow *flow, const given_file *self, silw_error *error);
void given_to_json(json_t *settings, const given_file *self);

/* Also puts back the name of the closure that the rows stand in for. False if they are damaged. */
bool given_from_json(given_file *out, json_t *settings);

/* For a file that is there. */
silw_status given_parse(silw_scheme_file *out, const given_file *self, silw_error *error);

#endif
