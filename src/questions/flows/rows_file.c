#include "questions/flows/rows_file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const option option_flow_scheme = {"scheme", 0, "FILE",
                                   "on a line: the closure of this scheme file, as from 'design'",
                                   .kind = OPTION_SCHEME};

static const char digits[] = "0123456789abcdef";

static silw_status load(rows_file *out, const arguments *args, const char *path, silw_error *error)
{
    bool fits = args->scheme.size <= sizeof out->bytes;
    if (!args->scheme.bytes) {
        FILE *stream = fopen(path, "rb");
        out->size = stream ? fread(out->bytes, 1, sizeof out->bytes, stream) : 0;
        const int cause = !stream || ferror(stream) ? errno : 0;
        fits = !stream || fgetc(stream) == EOF;
        if (stream)
            fclose(stream);
        if (cause)
            return SILW_FAIL(error, SILW_EIO, "%.200s: it cannot be read: %s", path,
                             strerror(cause));
    } else if (fits) {
        out->size = args->scheme.size;
        memcpy(out->bytes, args->scheme.bytes, out->size);
    }
    return fits ? SILW_OK
                : SILW_FAIL(error, SILW_ELIMIT, "%.200s: a flow takes a file of up to %d bytes",
                            path, MAX_ROWS_FILE_SIZE);
}

static silw_status take_method(silw_flow_method *method, const silw_scheme_file *file,
                               const arguments *args, silw_error *error)
{
    const char *path = arguments_text(args, &option_flow_scheme);
    SILW_TRY(silw_flow_method_of_file(method, file, path, error));
    const option bounded = option_within(&option_order, method->order, method->order);
    return arguments_integer(&method->order, args, &bounded, error);
}

silw_status rows_file_read(rows_file *out, silw_flow_method *method, const arguments *args,
                           silw_error *error)
{
    const char *path = arguments_text(args, &option_flow_scheme);
    if (!path)
        return SILW_OK;
    if (arguments_first(args, OPTIONS(&option_kd, &option_alpha, &option_closure)))
        return SILW_FAIL(error, SILW_EDOMAIN,
                         "the scheme file gives the closure; leave out -k, -a and --closure");
    silw_scheme_file file;
    SILW_TRY(load(out, args, path, error));
    SILW_TRY(silw_scheme_file_parse(&file, out->bytes, out->size, path, error));
    const silw_status status = take_method(method, &file, args, error);
    silw_scheme_file_clear(&file);
    return status;
}

silw_status rows_file_parse(silw_scheme_file *out, const rows_file *self, silw_error *error)
{
    return silw_scheme_file_parse(out, self->bytes, self->size, "the flow's scheme", error);
}

silw_status rows_file_apply(silw_flow *flow, const rows_file *self, silw_error *error)
{
    if (!self->size)
        return SILW_OK;
    silw_scheme_file file;
    SILW_TRY(rows_file_parse(&file, self, error));
    const silw_status status = silw_flow_set_rows(flow, file.rows, error);
    silw_scheme_file_clear(&file);
    return status;
}

/* In hexadecimal, since the file may be in any encoding. */
void rows_file_to_json(json_t *settings, const rows_file *self)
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

bool rows_file_from_json(rows_file *out, json_t *settings)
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
