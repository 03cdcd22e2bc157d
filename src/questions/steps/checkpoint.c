#include <silw/checkpoint.h>

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <jansson.h>

#include <silw/file.h>

#include "base/hash.h"
#include "flow/solver.h"
#include "questions/result/text.h"

enum {
    VERSION = 1,
    WORD = 8,
    FIRST_LINE_SIZE = 64,
    EVERY_DIGIT = JSON_REAL_PRECISION(17),
};

struct silw_checkpoint {
    char *settings;
    silw_isa isa;
    silw_clock clock;
    double inflow[2]; /* NaN if the file does not say */
    size_t count;
    double *values;
};

static const char magic[] = "silw checkpoint ";
static const char *const isa_names[] = {
    [SILW_ISA_PORTABLE] = "portable", [SILW_ISA_AVX2] = "avx2", [SILW_ISA_AVX512] = "avx512"};

static void put_word(unsigned char *bytes, uint64_t word)
{
    for (int i = 0; i < WORD; i++)
        bytes[i] = (unsigned char)(word >> 8 * i);
}

static uint64_t word_at(const unsigned char *bytes)
{
    uint64_t word = 0;
    for (int i = 0; i < WORD; i++)
        word |= (uint64_t)bytes[i] << 8 * i;
    return word;
}

static size_t value_count(const silw_flow *flow)
{
    const silw_mesh *mesh = silw_flow_mesh(flow);
    return mesh->cells * (size_t)mesh->components;
}

static silw_status encode_header(char **out, const silw_flow *flow, const char *settings,
                                 silw_isa isa, silw_error *error)
{
    json_t *object = json_loads(settings, 0, NULL);
    if (!json_is_object(object)) {
        json_decref(object);
        return SILW_FAIL(error, SILW_EFORMAT, "a checkpoint's settings must be a JSON object");
    }
    const silw_clock clock = silw_flow_clock(flow);
    json_t *header =
        json_pack("{so ss sf sI sI}", "settings", object, "isa", isa_names[isa], "time", clock.time,
                  "steps", (json_int_t)clock.steps, "values", (json_int_t)value_count(flow));
    if (header && isfinite(flow->inflow[MASS] + flow->inflow[ENERGY]))
        json_object_set_new(header, "inflow",
                            json_pack("[ff]", flow->inflow[MASS], flow->inflow[ENERGY]));
    *out = json_dumps(header, EVERY_DIGIT);
    json_decref(header);
    return *out ? SILW_OK : NO_MEMORY(error);
}

/* Returns the number of bytes. */
static size_t encode(unsigned char *out, const char *header, const double *values, size_t count)
{
    size_t length = (size_t)sprintf((char *)out, "%s%d\n%s\n", magic, VERSION, header);
    for (size_t k = 0; k < count; k++, length += WORD) {
        uint64_t bits;
        memcpy(&bits, values + k, WORD);
        put_word(out + length, bits);
    }
    put_word(out + length, hash_add(HASH_START, out, length));
    return length + WORD;
}

silw_status silw_checkpoint_write(const char *path, const silw_flow *flow, const char *settings,
                                  const silw_execution *execution, silw_error *error)
{
    char *header;
    SILW_TRY(encode_header(&header, flow, settings ? settings : "{}", silw_execution_isa(execution),
                           error));
    const size_t count = value_count(flow);
    double *values = malloc(count * sizeof *values);
    unsigned char *bytes = malloc(FIRST_LINE_SIZE + strlen(header) + (count + 1) * WORD);
    silw_status status = values && bytes ? SILW_OK : NO_MEMORY(error);
    if (values && bytes) {
        silw_flow_save(values, flow);
        const size_t length = encode(bytes, header, values, count);
        status = silw_file_write(path, (const char *)bytes, length, error);
    }
    free(header);
    free(values);
    free(bytes);
    return status;
}

typedef struct {
    FILE *file;
    const char *path;
    uint64_t hash; /* of what has been read */
} reader;

static silw_status damaged(const reader *in, silw_error *error)
{
    return SILW_FAIL(error, SILW_EFORMAT, "the checkpoint '%.300s' is damaged", in->path);
}

static silw_status read_version(reader *in, silw_error *error)
{
    char line[FIRST_LINE_SIZE] = "", *end;
    if (!fgets(line, sizeof line, in->file) || strncmp(line, magic, strlen(magic)) != 0)
        return SILW_FAIL(error, SILW_EFORMAT, "'%.300s' is not a silw checkpoint", in->path);
    const long version = strtol(line + strlen(magic), &end, 10);
    if (*end == '\n' && version > VERSION)
        return SILW_FAIL(error, SILW_EFORMAT,
                         "'%.300s' is a checkpoint of version %ld, and this silw reads version %d",
                         in->path, version, VERSION);
    in->hash = hash_add(HASH_START, (const unsigned char *)line, strlen(line));
    return *end == '\n' ? SILW_OK : damaged(in, error);
}

static silw_status decode_header(silw_checkpoint *self, json_t *header, const reader *in,
                                 silw_error *error)
{
    json_t *settings;
    const char *isa;
    json_int_t steps, count;
    if (json_unpack(header, "{so ss sF sI sI}", "settings", &settings, "isa", &isa, "time",
                    &self->clock.time, "steps", &steps, "values", &count) ||
        !json_is_object(settings) || steps > INT32_MAX || count < 1 ||
        count > (json_int_t)SILW_STATE_SIZE * SILW_MAX_FLOW_NODES)
        return damaged(in, error);
    if (json_unpack(header, "{s[FF]}", "inflow", &self->inflow[MASS], &self->inflow[ENERGY]))
        self->inflow[MASS] = self->inflow[ENERGY] = NAN;
    self->clock.steps = (long)steps;
    self->count = (size_t)count;
    for (silw_isa each = SILW_ISA_PORTABLE; each <= SILW_ISA_AVX512; each++)
        if (strcmp(isa, isa_names[each]) == 0)
            self->isa = each;
    self->settings = json_dumps(settings, EVERY_DIGIT);
    return self->settings ? SILW_OK : NO_MEMORY(error);
}

static silw_status read_header(silw_checkpoint *self, reader *in, silw_error *error)
{
    char *line = NULL;
    size_t room = 0;
    const ssize_t length = getline(&line, &room, in->file);
    json_t *header = NULL;
    if (length > 0) {
        in->hash = hash_add(in->hash, (const unsigned char *)line, (size_t)length);
        header = json_loadb(line, (size_t)length, 0, NULL);
    }
    const silw_status status = decode_header(self, header, in, error);
    json_decref(header);
    free(line);
    return status;
}

static silw_status read_values(silw_checkpoint *self, reader *in, silw_error *error)
{
    self->values = malloc(self->count * WORD);
    if (!self->values)
        return NO_MEMORY(error);
    unsigned char *bytes = (unsigned char *)self->values, stored_hash[WORD];
    if (fread(bytes, WORD, self->count, in->file) != self->count ||
        fread(stored_hash, WORD, 1, in->file) != 1 || fgetc(in->file) != EOF ||
        hash_add(in->hash, bytes, self->count * WORD) != word_at(stored_hash))
        return damaged(in, error);
    for (size_t k = 0; k < self->count; k++) {
        const uint64_t bits = word_at(bytes + k * WORD);
        memcpy(self->values + k, &bits, WORD);
    }
    return SILW_OK;
}

static silw_status read_all(silw_checkpoint *self, reader *in, silw_error *error)
{
    SILW_TRY(read_version(in, error));
    SILW_TRY(read_header(self, in, error));
    return read_values(self, in, error);
}

silw_status silw_checkpoint_read(silw_checkpoint **out, const char *path, silw_error *error)
{
    *out = NULL;
    reader in = {.file = fopen(path, "rb"), .path = path};
    if (!in.file)
        return SILW_FAIL(error, SILW_EIO, "cannot read '%.300s': %s", path, strerror(errno));
    silw_checkpoint *self = calloc(1, sizeof *self);
    const silw_status status = self ? read_all(self, &in, error) : NO_MEMORY(error);
    fclose(in.file);
    if (status == SILW_OK)
        *out = self;
    else
        silw_checkpoint_destroy(self);
    return status;
}

void silw_checkpoint_destroy(silw_checkpoint *checkpoint)
{
    if (!checkpoint)
        return;
    free(checkpoint->settings);
    free(checkpoint->values);
    free(checkpoint);
}

const char *silw_checkpoint_settings(const silw_checkpoint *checkpoint)
{
    return checkpoint->settings;
}

silw_clock silw_checkpoint_clock(const silw_checkpoint *checkpoint)
{
    return checkpoint->clock;
}

silw_isa silw_checkpoint_isa(const silw_checkpoint *checkpoint)
{
    return checkpoint->isa;
}

silw_status silw_checkpoint_restore(silw_flow *flow, const silw_checkpoint *checkpoint,
                                    silw_error *error)
{
    if (checkpoint->count != value_count(flow))
        return SILW_FAIL(error, SILW_EFORMAT, "the checkpoint has %zu values, and its grid %zu",
                         checkpoint->count, value_count(flow));
    SILW_TRY(silw_flow_restore(flow, checkpoint->values, checkpoint->clock, error));
    memcpy(flow->inflow, checkpoint->inflow, sizeof flow->inflow);
    return SILW_OK;
}
