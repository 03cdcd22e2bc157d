/* A flow on disk. Version 1 of the format is
 *     "silw checkpoint 1\n"
 *     one line of JSON: settings, isa, time, steps, values; and, if they are known, as `inflow`
 *         the mass and energy that have come in through open boundaries
 *     `values` doubles from silw_flow_save, little-endian
 *     the 64-bit FNV-1a hash of all that, little-endian
 *
 * A problem holds callbacks, and so cannot be stored. `settings` is a JSON object of the writer's
 * own, from which a reader can make the same flow again. `silw solve` stores there the `settings`
 * of its JSON result that describe the flow. */
#ifndef SILW_CHECKPOINT_H
#define SILW_CHECKPOINT_H

#include <silw/flow.h>

typedef struct silw_checkpoint silw_checkpoint;

/* Writes the file whole or not at all. `execution` is that of the flow, and `settings` may be NULL
 * for an empty object. */
silw_status silw_checkpoint_write(const char *path, const silw_flow *flow, const char *settings,
                                  const silw_execution *execution, silw_error *error);

/* Fails with SILW_EFORMAT for a file that is damaged, of a later version, or no checkpoint. */
silw_status silw_checkpoint_read(silw_checkpoint **out, const char *path, silw_error *error);
void silw_checkpoint_destroy(silw_checkpoint *checkpoint);

/* The text belongs to the checkpoint. */
const char *silw_checkpoint_settings(const silw_checkpoint *checkpoint);
silw_clock silw_checkpoint_clock(const silw_checkpoint *checkpoint);

/* With the same instruction set a run goes on bit for bit. SILW_ISA_AUTO for an unknown one. */
silw_isa silw_checkpoint_isa(const silw_checkpoint *checkpoint);

/* Fails as silw_flow_restore does, and for a flow with another number of values. That the flow is
 * otherwise the same is for the caller to see to. */
silw_status silw_checkpoint_restore(silw_flow *flow, const silw_checkpoint *checkpoint,
                                    silw_error *error);

#endif
