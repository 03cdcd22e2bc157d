#include "flows/given.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "flows/settings.h"

const option option_flow_scheme = {"scheme", 0, "FILE",
                                   "on a line: the closure of this scheme file, as from 'design'"};

static const char digits[] = "0123456789abcdef";

static silw_status load(given_file *out, const char *path, silw_error *error)
{
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return SILW_FAIL(error, SILW_EIO, "%.200s: it cannot be read: %s", path, strerror(errno));
    out->size = fread(out->bytes, 1, sizeof out->bytes, stream);
    const int cause = ferror(stream) ? errno : 0;
    const bool is_whole = fgetc(stream) == EOF;
    fclose(stream);
    if (cause)
        return SILW_FAIL(error, SILW_EIO, "%.200s: it cannot be read: %s", path, strerror(cause));
    return is_whole ? SILW_OK
                    : SILW_FAIL(error, SILW_ELIMIT, "%.200s: a flow takes a file of up to %d bytes",
                                path, MAX_GIVEN_SIZE);
}

static silw_status take_method(silw_flow_method *method, const silw_scheme_file *file,
                               const arguments *args, silw_error *error)
{
    const char *path = arguments_text(args, &option_flow_scheme);
    SILW_TRY(silw_flow_method_of_file(method, file, path, error));
    return arguments_integer(&method->order, args, &option_flow_order, method->order, method->order,
                             error);
}

silw_status given_read(given_file *out, silw_flow_method *method, const arguments *args,
                       silw_error *error)
{
    const char *path = arguments_text(args, &option_flow_scheme);
    if (!path)
        return SILW_OK;
    if (arguments_has(args, &option_flow_kd) || arguments_has(args, &option_flow_alpha) ||
        arguments_has(args, &option_flow_closure))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "the scheme file gives the closure; leave out -k, -a and --closure");
    silw_scheme_file file;
    SILW_TRY(load(out, path, error));
    SILW_TRY(silw_scheme_file_parse(&file, out->bytes, out->size, path, error));
    const silw_status status = take_method(method, &file, args, error);
    silw_scheme_file_clear(&file);
    return status;
}

silw_status given_parse(silw_scheme_file *out, const given_file *self, silw_error *error)
{
    return silw_scheme_file_parse(out, self->bytes, self->size, "the flow's scheme", error);
}

silw_status given_apply(silw_flow *flow, const given_file *self, silw_error *error)
{
    if (!self->size)
        return SILW_OK;
    silw_scheme_file file;
    SILW_TRY(given_parse(&file, self, error));
    const silw_status status = silw_flow_set_rows(flow, file.rows, error);
    silw_scheme_file_clear(&file);
    return status;
}

/* In hexadecimal, since the file may be in any encoding. */
void given_to_json(json_t *settings, const given_file *self)
{
    if (!self->size)
        return;
    text hexadecimal = {0};
    for (size_t i = 0; i < self->size; i++)
        text_add(&hexadecimal, "%02x", (unsigned char)self->bytes[i]);
    json_object_set_new(settings, "closure", json_string(silw_closure_name(SILW_CLOSURE_EXPLICIT)));
    json_object_set_new(settings, "alpha", json_null());
    json_object_set_new(settings, "scheme_bytes", json_string(text_string(&hexadecimal)));
    text_clear(&hexadecimal);
}

bool given_from_json(given_file *out, json_t *settings)
{
    const char *hexadecimal = json_string_value(json_object_get(settings, "scheme_bytes"));
    if (!hexadecimal)
        return true;
    out->size = strlen(hexadecimal) / 2;
    if (out->size > sizeof out->bytes || hexadecimal[strspn(hexadecimal, digits)])
        return false;
    for (size_t i = 0; i < out->size; i++)
        out->bytes[i] = (char)(16 * (strchr(digits, hexadecimal[2 * i]) - digits) +
                               (strchr(digits, hexadecimal[2 * i + 1]) - digits));
    json_object_set_new(settings, "closure", json_string(silw_closure_name(SILW_CLOSURE_NEW)));
    return true;
}
