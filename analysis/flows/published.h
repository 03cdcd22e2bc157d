/* The paper's error tables, from data/paper_flows.json. They are only ever compared with. */
#ifndef SILW_FLOWS_PUBLISHED_H
#define SILW_FLOWS_PUBLISHED_H

#include "flows/settings.h"

/* A new reference to the table for this problem and order. Fails when the paper has none. */
silw_status published_table(json_t **out, const flow_settings *settings, silw_error *error);

/* Adds the published errors and their columns to the rows of `converge`, with a note. */
void published_compare(result *out, const json_t *table);

#endif
