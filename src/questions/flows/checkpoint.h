/* A checkpoint of <silw/checkpoint.h> whose settings are those of a flow command. */
#ifndef SILW_QUESTIONS_FLOWS_CHECKPOINT_H
#define SILW_QUESTIONS_FLOWS_CHECKPOINT_H

#include <silw/checkpoint.h>

#include "questions/flows/simulation.h"

typedef struct {
    flow_settings settings;
    silw_isa isa; /* that the run used */
    silw_clock clock;
    silw_checkpoint *stored;
} checkpoint;

silw_status checkpoint_write(const char *path, const simulation *run, silw_isa isa,
                             silw_error *error);

/* Clear `out` whatever the status. */
silw_status checkpoint_read(checkpoint *out, const char *path, silw_error *error);
void checkpoint_clear(checkpoint *self);

/* Keeps the settings, which a resumed run borrows. */
void checkpoint_drop_values(checkpoint *self);

/* Fails, naming the setting, unless `settings` are those saved. The end time may differ. */
silw_status checkpoint_match(const checkpoint *self, const flow_settings *settings,
                             silw_error *error);

#endif
