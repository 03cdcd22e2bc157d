#include "python/pickle.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

/* Opcodes of protocol 2, which every Python reads. Its module pickletools describes them. */
#define EMPTY_DICT "}"
#define EMPTY_LIST "]"
#define MARK       "("
#define SETITEMS   "u"
#define APPENDS    "e"
#define BINUNICODE "X"
#define BINFLOAT   "G"
#define LONG1      "\x8a"
#define NEWTRUE    "\x88"
#define NEWFALSE   "\x89"
#define NONE       "N"
#define STOP       "."

static void add_code(text *out, const char *code)
{
    text_add_bytes(out, code, strlen(code));
}

static void add_little_endian(text *out, uint64_t bits, int size)
{
    text_add_big_endian(out, __builtin_bswap64(bits) >> 8 * (8 - size), size);
}

static void add_string(text *out, const char *words)
{
    add_code(out, BINUNICODE);
    add_little_endian(out, strlen(words), 4);
    text_add_bytes(out, words, strlen(words));
}

static void add_value(text *out, json_t *value)
{
    const char *key;
    json_t *item;
    if (json_is_object(value)) {
        add_code(out, EMPTY_DICT MARK);
        json_object_foreach(value, key, item)
        {
            add_string(out, key);
            add_value(out, item);
        }
        add_code(out, SETITEMS);
    } else if (json_is_array(value)) {
        add_code(out, EMPTY_LIST MARK);
        for (size_t i = 0; i < json_array_size(value); i++)
            add_value(out, json_array_get(value, i));
        add_code(out, APPENDS);
    } else if (json_is_string(value)) {
        add_string(out, json_string_value(value));
    } else if (json_is_integer(value)) {
        add_code(out, LONG1 "\x08");
        add_little_endian(out, (uint64_t)json_integer_value(value), 8);
    } else if (json_is_real(value)) {
        const double number = json_real_value(value);
        add_code(out, BINFLOAT);
        text_add_double(out, fabs(number) == DBL_MAX ? copysign(INFINITY, number) : number);
    } else {
        add_code(out, json_is_true(value) ? NEWTRUE : json_is_false(value) ? NEWFALSE : NONE);
    }
}

void pickle_add(text *out, json_t *value)
{
    out->failed |= !value;
    add_value(out, value);
    add_code(out, STOP);
}
