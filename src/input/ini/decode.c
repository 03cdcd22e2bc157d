#include "input/ini/decode.h"

#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* No replacement is longer than what it replaces. */
static const struct {
    const char *typed, *plain;
} replacements[] = {
    // clang-format off
    {"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}, {u8"\u2028", "\n"}, {u8"\u2029", "\n"},
    /* Spaces: tabs, no-break, typographic, ideographic; and the end-of-file mark of DOS. */
    {"\t", " "}, {"\v", " "}, {"\f", " "}, {u8"\u00a0", " "}, {u8"\u2002", " "}, {u8"\u2003", " "},
    {u8"\u2007", " "}, {u8"\u2009", " "}, {u8"\u200a", " "}, {u8"\u202f", " "}, {u8"\u3000", " "},
    {"\x1a", " "},
    /* Invisible: the byte-order mark, zero-width spaces, direction marks. */
    {u8"\ufeff", ""}, {u8"\u200b", ""}, {u8"\u2060", ""}, {u8"\u200e", ""}, {u8"\u200f", ""},
    /* The minus sign, hyphens and dashes. */
    {u8"\u2212", "-"}, {u8"\u2010", "-"}, {u8"\u2011", "-"}, {u8"\u2012", "-"}, {u8"\u2013", "-"},
    {u8"\u2014", "-"}, {u8"\uff0d", "-"},
    /* Fraction slashes, curly quotes, full-width punctuation. */
    {u8"\u2044", "/"}, {u8"\u2215", "/"}, {u8"\u2018", "'"}, {u8"\u2019", "'"}, {u8"\u201c", "\""},
    {u8"\u201d", "\""}, {u8"\uff0c", ","}, {u8"\uff1b", ";"}, {u8"\uff1d", "="},
    // clang-format on
};

static bool starts_with(const char *bytes, size_t size, const char *mark, size_t length)
{
    return size >= length && memcmp(bytes, mark, length) == 0;
}

/* With no mark, the zero bytes next to the first character, which is ASCII, tell the encoding. */
static const char *wide_encoding(const char *bytes, size_t size)
{
    if (size < 2)
        return NULL;
    if (starts_with(bytes, size, "\xff\xfe", 2) || (bytes[0] && !bytes[1]))
        return starts_with(bytes + 2, size - 2, "\0\0", 2) ? "UTF-32LE" : "UTF-16LE";
    if (starts_with(bytes, size, "\xfe\xff", 2) || (!bytes[0] && bytes[1]))
        return "UTF-16BE";
    return starts_with(bytes, size, "\0\0", 2) ? "UTF-32BE" : NULL;
}

/* `*length` is the room in `out`, and then what was used. */
static silw_status convert(char *out, size_t *length, const char *encoding, const char *bytes,
                           size_t size, silw_error *error)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return SILW_FAIL(error, SILW_EFORMAT, "%s cannot be read here; save the file as UTF-8",
                         encoding);
    char *unread = (char *)bytes; /* iconv does not write to it */
    size_t room = *length;
    const size_t converted = iconv(converter, &unread, &size, &out, &room);
    iconv_close(converter);
    *length -= room;
    if (converted == (size_t)-1)
        return SILW_FAIL(error, SILW_EFORMAT,
                         "it begins as %s but does not go on so; save it as UTF-8 text", encoding);
    return SILW_OK;
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Thin, hair and narrow no-break spaces are how tables group digits. */
static bool is_narrow_gap(const char *in)
{
    return (strncmp(in, u8"\u2009", 3) == 0 || strncmp(in, u8"\u200a", 3) == 0 ||
            strncmp(in, u8"\u202f", 3) == 0) &&
           is_digit(in[3]);
}

static void make_plain(char *text)
{
    enum { COUNT = sizeof replacements / sizeof replacements[0] };
    char *out = text;
    for (const char *in = text; *in;) {
        int i = *in >= ' ' && *in <= '~' ? COUNT : 0;
        while (i < COUNT &&
               (*in != *replacements[i].typed ||
                strncmp(in, replacements[i].typed, strlen(replacements[i].typed)) != 0))
            i++;
        if (i == COUNT) {
            *out++ = *in++;
            continue;
        }
        const bool groups = out > text && is_digit(out[-1]) && is_narrow_gap(in);
        in += strlen(replacements[i].typed);
        if (*replacements[i].plain)
            *out++ = *(groups ? "~" : replacements[i].plain);
    }
    *out = '\0';
}

silw_status decode_text(char **out, const char *bytes, size_t size, silw_error *error)
{
    const char *encoding = wide_encoding(bytes, size);
    size_t length = encoding ? 2 * size : size;
    char *text = calloc(length + 1, 1);
    if (!text)
        return SILW_FAIL(error, SILW_ENOMEM, "out of memory");
    silw_status status = SILW_OK;
    if (encoding)
        status = convert(text, &length, encoding, bytes, size, error);
    else if (size)
        memcpy(text, bytes, size);
    if (status == SILW_OK && strlen(text) != length)
        status = SILW_FAIL(error, SILW_EFORMAT, "it holds a zero byte, so it is not a text file");
    if (status != SILW_OK) {
        free(text);
        return status;
    }
    make_plain(text);
    *out = text;
    return SILW_OK;
}
