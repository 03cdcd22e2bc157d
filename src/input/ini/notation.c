#include "input/ini/notation.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "input/ini/expression.h"

#define DIGITS  "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyz"

typedef struct {
    const char *typed, *plain;
} spelling;

enum { MAX_GROWTH = 3 }; /* of a text that is spelt out */

// clang-format off
static const spelling signs[] = {
    {u8"\u00d7", "*"}, {u8"\u00b7", "*"}, {u8"\u22c5", "*"}, {u8"\u2217", "*"}, {u8"\u00f7", "/"},
    {u8"\u221a", "sqrt"}, {u8"\u2026", "..."}, {u8"\u0394", "d"}, {u8"\u0302", "hat"},
    {u8"\u03b1", "alpha"}, {u8"\u03b2", "beta"}, {u8"\u0391", "alpha"}, {u8"\u0392", "beta"},
    {u8"\u03c1", "rho"}, {u8"\u03c3", "sigma"},
    {u8"\u00bd", "{1/2}"}, {u8"\u2153", "{1/3}"}, {u8"\u2154", "{2/3}"}, {u8"\u00bc", "{1/4}"},
    {u8"\u00be", "{3/4}"}, {u8"\u2155", "{1/5}"}, {u8"\u2159", "{1/6}"}, {u8"\u215a", "{5/6}"},
    {u8"\u215b", "{1/8}"}, {u8"\u215c", "{3/8}"}, {u8"\u215d", "{5/8}"}, {u8"\u215e", "{7/8}"},
    {u8"\u2080", "0"}, {u8"\u2081", "1"}, {u8"\u2082", "2"}, {u8"\u2083", "3"}, {u8"\u2084", "4"},
    {u8"\u2085", "5"}, {u8"\u2086", "6"}, {u8"\u2087", "7"}, {u8"\u2088", "8"}, {u8"\u2089", "9"},
    {NULL, NULL}};

static const spelling superscripts[] = {
    {u8"\u207b", "-"}, {u8"\u207a", "+"}, {u8"\u2070", "0"}, {u8"\u00b9", "1"}, {u8"\u00b2", "2"},
    {u8"\u00b3", "3"}, {u8"\u2074", "4"}, {u8"\u2075", "5"}, {u8"\u2076", "6"}, {u8"\u2077", "7"},
    {u8"\u2078", "8"}, {u8"\u2079", "9"}, {NULL, NULL}};

/* Here and below, no replacement is longer than what it replaces. Of two with one start, the longer
 * comes first. */
static const spelling marks[] = {
    {"\\\\", " "}, {"\\{", "{"}, {"\\}", "}"}, {"\\(", " "}, {"\\)", " "}, {"\\ ", " "},
    {"{-}", "-"}, {"{+}", "+"}, {"*^", "e"}, {"].'", "]"}, {"]^t", "]"}, {")^t", ")"},
    {"\\phantom{-}", ""}, {"\\phantom{+}", ""}, {"\\hphantom{-}", ""}, {"\\delta x", "dx"},
    {"\\begin{bmatrix}", "["}, {"\\end{bmatrix}", "]"}, {"\\begin{pmatrix}", "["},
    {"\\end{pmatrix}", "]"}, {"\"", " "}, {"`", " "}, {"$", " "}, {"|", "&"},
    {"real(dp) ::", ""}, {"real(wp) ::", ""}, {"real(8) ::", ""}, {"real(real64) ::", ""},
    {"real ::", ""}, {"double precision ::", ""}, {"(double)", ""}, {"(float)", ""},
    {"rational{int}", ""}, {"rational{int64}", ""}, {"rational{bigint}", ""}, {"rational[", "["},
    {"rational(", "fraction("}, {"@svector", ""}, {"std::", ""}, {NULL, NULL}};

/* Whole words. */
static const spelling words[] = {
    {"\\frac", "frac"}, {"\\dfrac", "frac"}, {"\\tfrac", "frac"}, {"\\nicefrac", "frac"},
    {"\\sfrac", "frac"}, {"\\sqrt", "sqrt"}, {"dsqrt", "sqrt"}, {"sqrtf", "sqrt"},
    {"sqrtl", "sqrt"}, {"\\times", "*"}, {"\\cdot", "*"}, {"\\left", ""}, {"\\right", ""},
    {"\\bigl", ""}, {"\\bigr", ""}, {"\\big", ""}, {"\\displaystyle", ""}, {"\\textstyle", ""},
    {"\\num", ""}, {"\\quad", " "}, {"\\qquad", " "}, {"\\hline", " "}, {"\\midrule", " "},
    {"\\bottomrule", " "}, {NULL, NULL}};

/* Before a point. */
static const char *const modules[] = {"np", "numpy", "jnp", "torch", "math", "sp", "sympy", "mp",
                                      "mpmath", "fractions", NULL};

/* Before a bracket. */
static const char *const types[] = {"array", "asarray", "tensor", "list", "tuple", "vector",
                                    "svector", "sa", "c", "float", "float32", "float64", "double",
                                    "dble", "big", "bigfloat", "mpf", "decimal", NULL};
// clang-format on

/* The spelling that `*at` starts with, which it moves past; or NULL. */
static const spelling *match(const char **at, const spelling *table)
{
    for (; table->typed; table++)
        if (**at == *table->typed && strncmp(*at, table->typed, strlen(table->typed)) == 0) {
            *at += strlen(table->typed);
            return table;
        }
    return NULL;
}

static char *put(char *out, const char *plain)
{
    while (*plain)
        *out++ = *plain++;
    return out;
}

char *notation_spell_out(const char *text)
{
    char *spelt = malloc(MAX_GROWTH * strlen(text) + 1), *out = spelt;
    if (!spelt)
        return NULL;
    for (bool raised = false; *text;) {
        const bool is_ascii = (unsigned char)*text <= '~';
        const spelling *above = is_ascii ? NULL : match(&text, superscripts);
        const spelling *found = above || is_ascii ? above : match(&text, signs);
        if (above && !raised)
            *out++ = '^';
        raised = above != NULL;
        if (found)
            out = put(out, found->plain);
        else
            *out++ = *text++;
    }
    *out = '\0';
    return spelt;
}

static bool is_word(const char *at, size_t length, const char *word)
{
    return strlen(word) == length && strncmp(at, word, length) == 0;
}

static bool is_among(const char *at, size_t length, const char *const *list)
{
    while (*list && !is_word(at, length, *list))
        list++;
    return *list != NULL;
}

/* Copies the word at `*at`, or what it stands for. */
static char *simplify_word(char *out, const char **at)
{
    const char *word = *at;
    const size_t length = 1 + strspn(word + 1, *word == '\\' ? LETTERS : LETTERS DIGITS);
    *at += length;
    for (const spelling *each = words; each->typed; each++)
        if (is_word(word, length, each->typed))
            return put(out, each->plain);
    if (**at == '.' && is_among(word, length, modules)) {
        ++*at;
        return out;
    }
    if ((**at == '(' || **at == '[') && is_among(word, length, types))
        return out;
    memmove(out, word, length);
    return out + length;
}

/* The length of a mark at `at` that only lays out the text; `last` is the character before it. */
static size_t layout_length(const char *at, char last)
{
    if (*at == '\'' || *at == NARROW_GAP)
        return 1;
    if (*at == '\\')
        return strspn(at + 1, LETTERS) ? 0 : at[1] && strchr(",:!", at[1]) ? 2 : 1;
    if (strncmp(at, "...", 3) == 0 && (last == ' ' || last == ','))
        return at[3 + strspn(at + 3, " ")] == '\n' ? 3 : 0;
    if (*at != ',' || strncmp(at + 1 + strspn(at + 1, " \n"), "dtype", 5) != 0)
        return 0;
    return strcspn(at, ")");
}

void notation_simplify(char *value)
{
    for (char *c = value; *c; c++) /* not tolower, which follows the locale */
        *c = (char)(*c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c);
    char *out = value;
    for (const char *at = value; *at;) {
        const char last = (char)(out > value ? out[-1] : ' ');
        const spelling *found = match(&at, marks);
        const size_t layout = found ? 0 : layout_length(at, last);
        if (found) {
            out = put(out, found->plain);
        } else if (layout) {
            const bool is_narrow = *at != '\\' || layout > 1;
            at += layout;
            *out++ = is_narrow && strchr(DIGITS, last) && strspn(at, DIGITS) ? NARROW_GAP : ' ';
        } else if (*at == '\\' || (*at >= 'a' && *at <= 'z')) {
            out = simplify_word(out, &at);
        } else {
            *out++ = *at++;
        }
    }
    *out = '\0';
}
