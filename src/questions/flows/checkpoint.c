#include "questions/flows/checkpoint.h"

#include <stdlib.h>

#include "questions/result/writer.h"

silw_status checkpoint_write(const char *path, const simulation *run, silw_isa isa,
                             silw_error *error)
{
    json_t *settings = settings_to_json(&run->settings);
    char *line = json_dumps(settings, JSON_REAL_PRECISION(17));
    const silw_status status =
        line ? silw_checkpoint_write(path, run->flow, line, &(silw_execution){.isa = isa}, error)
             : NO_MEMORY(error);
    free(line);
    json_decref(settings);
    return status;
}

silw_status checkpoint_read(checkpoint *out, const char *path, silw_error *error)
{
    *out = (checkpoint){0};
    SILW_TRY(silw_checkpoint_read(&out->stored, path, error));
    out->isa = silw_checkpoint_isa(out->stored);
    out->clock = silw_checkpoint_clock(out->stored);
    json_t *settings = json_loads(silw_checkpoint_settings(out->stored), 0, NULL);
    const bool is_known = settings_from_json(&out->settings, settings);
    json_decref(settings);
    return is_known ? SILW_OK
                    : SILW_FAIL(error, SILW_EFORMAT,
                                "the checkpoint '%.300s' is damaged, or not of a flow that this "
                                "program knows",
                                path);
}

void checkpoint_drop_values(checkpoint *self)
{
    silw_checkpoint_destroy(self->stored);
    self->stored = NULL;
}

void checkpoint_clear(checkpoint *self)
{
    checkpoint_drop_values(self);
    settings_clear(&self->settings);
}

silw_status checkpoint_match(const checkpoint *self, const flow_settings *settings,
                             silw_error *error)
{
    json_t *saved = settings_to_json(&self->settings), *asked = settings_to_json(settings), *value;
    const char *key;
    silw_status status = SILW_OK;
    json_object_del(saved, "t_end");
    json_object_foreach(saved, key, value)
    {
        if (status != SILW_OK || json_equal(value, json_object_get(asked, key)))
            continue;
        text shown = {0};
        cell_format(&shown, value, NULL);
        status = SILW_FAIL(error, SILW_EDOMAIN,
                           "the checkpoint has %s = %s; a resumed run can change only --t-end", key,
                           text_string(&shown));
        text_clear(&shown);
    }
    json_decref(saved);
    json_decref(asked);
    return status;
}
