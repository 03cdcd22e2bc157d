#include "flow/checkpoint.h"

#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "output/cell.h"
#include "output/file.h"

enum { VERSION = 1, WORD = 8, LINE_SIZE = 64 };

static const char magic[] = "silw checkpoint ";
static const char *const isa_names[] = {
    [SILW_ISA_PORTABLE] = "portable", [SILW_ISA_AVX2] = "avx2", [SILW_ISA_AVX512] = "avx512"};

static uint64_t hash(const char *bytes, size_t count)
{
    uint64_t sum = 0xcbf29ce484222325;
    for (size_t i = 0; i < count; i++)
        sum = (sum ^ (unsigned char)bytes[i]) * 0x100000001b3;
    return sum;
}

static void add_word(text *out, uint64_t word)
{
    char bytes[WORD];
    for (int i = 0; i < WORD; i++)
        bytes[i] = (char)(word >> 8 * i);
    text_add_bytes(out, bytes, WORD);
}

static uint64_t word_at(const char *bytes)
{
    uint64_t word = 0;
    for (int i = 0; i < WORD; i++)
        word |= (uint64_t)(unsigned char)bytes[i] << 8 * i;
    return word;
}

static size_t value_count(const simulation *run)
{
    const silw_mesh *mesh = silw_flow_mesh(run->flow);
    return mesh->cells * (size_t)mesh->components;
}

silw_status checkpoint_write(const char *path, const simulation *run, silw_isa isa,
                             silw_error *error)
{
    const silw_clock clock = silw_flow_clock(run->flow);
    const size_t count = value_count(run);
    json_t *header = json_pack("{so ss sf sI sI}", "settings", settings_to_json(&run->settings),
                               "isa", isa_names[isa], "time", clock.time, "steps",
                               (json_int_t)clock.steps, "values", (json_int_t)count);
    char *line = json_dumps(header, JSON_REAL_PRECISION(17));
    text content = {0};
    text_add(&content, "%s%d\n%s\n", magic, VERSION, line);
    free(line);
    json_decref(header);

    double *values = allocate((int)count, sizeof *values);
    silw_flow_save(values, run->flow);
    for (size_t k = 0; k < count; k++) {
        uint64_t bits;
        memcpy(&bits, &values[k], WORD);
        add_word(&content, bits);
    }
    free(values);
    add_word(&content, hash(content.data, content.length));
    const silw_status status = file_write(path, &content, error);
    text_clear(&content);
    return status;
}

/* The first line is looked at first, so that a wrong file is never read whole. */
static silw_status load(text *content, FILE *file, const char *path, silw_error *error)
{
    char line[LINE_SIZE] = "", *end;
    if (!fgets(line, sizeof line, file) || strncmp(line, magic, strlen(magic)) != 0)
        return SILW_FAIL(error, SILW_EFORMAT, "'%.300s' is not a silw checkpoint", path);
    const long version = strtol(line + strlen(magic), &end, 10);
    if (*end == '\n' && version > VERSION)
        return SILW_FAIL(error, SILW_EFORMAT,
                         "'%.300s' is a checkpoint of version %ld, and this silw reads version %d",
                         path, version, VERSION);
    file_read_stream(content, file);
    return SILW_OK;
}

static bool decode_header(checkpoint *self, json_t *header)
{
    json_t *settings;
    const char *isa;
    json_int_t steps, count;
    if (json_unpack(header, "{so ss sF sI sI}", "settings", &settings, "isa", &isa, "time",
                    &self->clock.time, "steps", &steps, "values", &count) ||
        steps > INT32_MAX || count < 1 || count > (json_int_t)SILW_STATE_SIZE * SILW_MAX_FLOW_NODES)
        return false;
    self->clock.steps = (long)steps;
    self->count = (size_t)count;
    for (int k = SILW_ISA_PORTABLE; k < COUNT(isa_names); k++)
        if (strcmp(isa, isa_names[k]) == 0)
            self->isa = (silw_isa)k;
    return settings_from_json(&self->settings, settings);
}

static bool decode(checkpoint *self, const text *content)
{
    if (content->length < strlen(magic) + WORD)
        return false;
    const char *start = content->data, *end = start + content->length - WORD;
    const char *first = memchr(start, '\n', (size_t)(end - start));
    const char *second = first ? memchr(first + 1, '\n', (size_t)(end - first - 1)) : NULL;
    if (!second || hash(start, (size_t)(end - start)) != word_at(end))
        return false;
    json_t *header = json_loadb(first, (size_t)(second - first), 0, NULL);
    const bool whole =
        decode_header(self, header) && (size_t)(end - second - 1) == self->count * WORD;
    json_decref(header);
    if (!whole)
        return false;
    self->values = allocate((int)self->count, sizeof(double));
    for (size_t k = 0; k < self->count; k++) {
        const uint64_t bits = word_at(second + 1 + k * WORD);
        memcpy(&self->values[k], &bits, WORD);
    }
    return true;
}

silw_status checkpoint_read(checkpoint *out, const char *path, silw_error *error)
{
    *out = (checkpoint){0};
    FILE *file = fopen(path, "rb");
    if (!file)
        return SILW_FAIL(error, SILW_EIO, "cannot read '%.300s': %s", path, strerror(errno));
    text content = {0};
    silw_status status = load(&content, file, path, error);
    fclose(file);
    if (status == SILW_OK && !decode(out, &content))
        status = SILW_FAIL(error, SILW_EFORMAT, "the checkpoint '%.300s' is damaged", path);
    text_clear(&content);
    return status;
}

void checkpoint_clear(checkpoint *self)
{
    free(self->values);
    self->values = NULL;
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

silw_status checkpoint_restore(simulation *run, const checkpoint *self, silw_error *error)
{
    if (self->count != value_count(run))
        return SILW_FAIL(error, SILW_EFORMAT, "the checkpoint has %zu values, and its grid %zu",
                         self->count, value_count(run));
    return silw_flow_restore(run->flow, self->values, self->clock, error);
}
