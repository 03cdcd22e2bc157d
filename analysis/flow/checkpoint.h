/* A flow on disk. Version 1 of the format is
 *     "silw checkpoint 1\n"
 *     one line of JSON: settings, isa, time, steps, values
 *     `values` doubles from silw_flow_save, little-endian
 *     the 64-bit FNV-1a hash of all that, little-endian */
#ifndef SILW_FLOW_CHECKPOINT_H
#define SILW_FLOW_CHECKPOINT_H

#include "flow/simulation.h"

typedef struct {
    flow_settings settings;
    silw_isa isa; /* that the run used */
    silw_clock clock;
    double *values;
    size_t count;
} checkpoint;

silw_status checkpoint_write(const char *path, const simulation *run, silw_isa isa,
                             silw_error *error);

/* Clear `out` whatever the status. */
silw_status checkpoint_read(checkpoint *out, const char *path, silw_error *error);
void checkpoint_clear(checkpoint *self);

/* Fails, naming the setting, unless `settings` are those saved. The end time may differ. */
silw_status checkpoint_match(const checkpoint *self, const flow_settings *settings,
                             silw_error *error);

silw_status checkpoint_restore(simulation *run, const checkpoint *self, silw_error *error);

#endif
