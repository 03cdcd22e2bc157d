/* bytes -> text -> keys -> scheme */
#include <silw/scheme_file.h>

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "input/ini/decode.h"
#include "input/ini/notation.h"
#include "input/ini/value.h"
#include "input/scheme/sections.h"

enum { MAX_SHOWN_PATH = 200 }; /* so that a message has room for its cause */

void silw_scheme_file_clear(silw_scheme_file *file)
{
    silw_stencil_destroy(file->stencil);
    silw_integrator_destroy(file->integrator);
    silw_ghost_rows_destroy(file->rows);
    *file = (silw_scheme_file){0};
}

static silw_status begin_part(silw_reading *reading, silw_part part, const entry *digits,
                              fault *why)
{
    reading->part = part;
    reading->believed = 0;
    return entry_integer(&reading->believed, digits, MIN_BELIEVED_DIGITS, MAX_BELIEVED_DIGITS, why);
}

static silw_status interpret(silw_reading *out, char *text, const silw_model_choices *chosen,
                             fault *why)
{
    document keys;
    SILW_TRY(document_parse(&keys, text, why));
    SILW_TRY(section_equation(out, &keys, chosen ? chosen : &(silw_model_choices){0}, why));
    SILW_TRY(begin_part(out, SILW_PART_INTERIOR, &keys.interior.digits, why));
    SILW_TRY(section_interior(out, &keys.interior, why));
    SILW_TRY(begin_part(out, SILW_PART_TIME, &keys.time.digits, why));
    SILW_TRY(section_time(out, &keys.time, why));
    SILW_TRY(begin_part(out, SILW_PART_BOUNDARY, &keys.boundary.digits, why));
    SILW_TRY(section_boundary(out, &keys.boundary, why));
    SILW_TRY(section_pieces(out, &keys, why));
    SILW_TRY(begin_part(out, SILW_PART_OUTFLOW, &keys.outflow.digits, why));
    return section_outflow(out, &keys.outflow, why);
}

static silw_status parse(silw_reading **out, const char *bytes, size_t size, unsigned flags,
                         const silw_model_choices *chosen, fault *why)
{
    if (flags & ~(unsigned)SILW_READ_AS_TYPED)
        return REFUSE_AS(SILW_EDOMAIN, why, 0, "there is no way of reading with flags %u", flags);
    if (size > SILW_MAX_FILE_SIZE)
        return REFUSE_AS(SILW_ELIMIT, why, 0, "it has more than %d bytes, which is the limit",
                         SILW_MAX_FILE_SIZE);
    char *decoded = NULL;
    SILW_TRY(decode_text(&decoded, bytes, size, &why->error));
    char *text = notation_spell_out(decoded);
    free(decoded);
    silw_reading *reading = calloc(1, sizeof *reading);
    if (reading)
        reading->as_typed = flags & SILW_READ_AS_TYPED;
    const silw_status status = text && reading ? interpret(reading, text, chosen, why)
                                               : REFUSE_AS(SILW_ENOMEM, why, 0, "out of memory");
    free(text);
    if (status == SILW_OK)
        *out = reading;
    else
        silw_reading_destroy(reading);
    return status;
}

static silw_status report(silw_status status, const char *name, const fault *why, silw_error *error)
{
    if (status == SILW_OK)
        return SILW_OK;
    const size_t length = strlen(name), cut = length > MAX_SHOWN_PATH ? length - MAX_SHOWN_PATH : 0;
    char line[16] = "";
    if (why->line)
        snprintf(line, sizeof line, ":%d", why->line);
    return SILW_FAIL(error, status, "%s%s%s: %s", cut ? "..." : "", name + cut, line,
                     why->error.message);
}

silw_status silw_reading_parse(silw_reading **out, const char *bytes, size_t size, const char *name,
                               unsigned flags, silw_error *error)
{
    *out = NULL;
    fault why = {0};
    return report(parse(out, bytes, size, flags, NULL, &why), name, &why, error);
}

/* Reads no further than one byte past the limit, whatever the file is. */
static silw_status load(char *bytes, size_t *size, const char *path, fault *why)
{
    FILE *stream = fopen(path, "rb");
    int cause = errno;
    if (stream) {
        *size = fread(bytes, 1, SILW_MAX_FILE_SIZE + 1, stream);
        cause = ferror(stream) ? errno : 0;
        fclose(stream);
    }
    if (stream && !cause)
        return SILW_OK;
    char reason[SILW_MESSAGE_SIZE] = "";
    strerror_r(cause, reason, sizeof reason);
    return REFUSE_AS(SILW_EIO, why, 0, "it cannot be read: %s", reason);
}

silw_status reading_create_for(silw_reading **out, const silw_scheme_text *from, unsigned flags,
                               const silw_model_choices *chosen, silw_error *error)
{
    *out = NULL;
    char *loaded = from->bytes ? NULL : malloc(SILW_MAX_FILE_SIZE + 1);
    if (!from->bytes && !loaded)
        return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
    fault why = {0};
    size_t size = loaded ? 0 : from->size;
    silw_status status = loaded ? load(loaded, &size, from->name, &why) : SILW_OK;
    if (status == SILW_OK)
        status = parse(out, loaded ? loaded : from->bytes, size, flags, chosen, &why);
    free(loaded);
    return report(status, from->name, &why, error);
}

silw_status silw_reading_create(silw_reading **out, const char *path, unsigned flags,
                                silw_error *error)
{
    return reading_create_for(out, &(silw_scheme_text){.name = path}, flags, NULL, error);
}

/* Destroys the reading, which may be NULL. */
static silw_status take_file(silw_scheme_file *out, silw_reading *reading, silw_status status,
                             const char *name, silw_error *error)
{
    *out = (silw_scheme_file){0};
    fault why = {0};
    if (reading && !reading->file.stencil && silw_model_kind_of(reading->equation)) {
        status = report(REFUSE(&why, 0, "it has an [equation] but no [interior] to carry it"), name,
                        &why, error);
    } else if (reading) {
        *out = reading->file;
        reading->file = (silw_scheme_file){0};
    }
    silw_reading_destroy(reading);
    return status;
}

silw_status silw_scheme_file_parse(silw_scheme_file *out, const char *bytes, size_t size,
                                   const char *name, silw_error *error)
{
    silw_reading *reading;
    const silw_status status = silw_reading_parse(&reading, bytes, size, name, 0, error);
    return take_file(out, reading, status, name, error);
}

silw_status silw_scheme_file_read(silw_scheme_file *out, const char *path, silw_error *error)
{
    silw_reading *reading;
    const silw_status status = silw_reading_create(&reading, path, 0, error);
    return take_file(out, reading, status, path, error);
}
