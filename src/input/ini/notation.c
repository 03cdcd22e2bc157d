/* From the notations that people copy to that of expression.h. Line breaks are kept. */
#include "input/ini/expression.h"

// clang-format off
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
            return spelling_put(out, each);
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
    for (char *c = value; *c; c++)
        *c = lower_case(*c);
    char *out = value;
    for (const char *at = value; *at;) {
        const char last = (char)(out > value ? out[-1] : ' ');
        const spelling *found = spelling_match(&at, marks);
        const size_t layout = found ? 0 : layout_length(at, last);
        if (found) {
            out = spelling_put(out, found);
        } else if (layout) {
            const bool is_narrow = *at != '\\' || layout > 1;
            at += layout;
            *out++ = is_narrow && strchr(DIGITS, last) && strspn(at, DIGITS) ? NARROW_GAP : ' ';
        } else if (*at == '\\' || is_letter(*at)) {
            out = simplify_word(out, &at);
        } else {
            *out++ = *at++;
        }
    }
    *out = '\0';
}
