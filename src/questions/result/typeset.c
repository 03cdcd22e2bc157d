/* The symbols of plain text, as mathematics. */
#include "questions/result/text.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

typedef struct {
    const char *plain, *latex, *html;
} notation;

static const notation symbols[] = {
    {"alpha", "$\\alpha$", "\u03b1"},
    {"C_a", "$C_a$", "C<sub>a</sub>"},
    {"C_b", "$C_b$", "C<sub>b</sub>"},
    {"(k_d)_min", "$(k_d)_{\\min}$", "(k<sub>d</sub>)<sub>min</sub>"},
    {"k_d", "$k_d$", "k<sub>d</sub>"},
    {"|z|", "$|z|$", "|z|"},
    {"->", "$\\to$", "\u2192"},
    {"+-", "$\\pm$", "\u00b1"},
};

/* Part of a longer name, such as --alpha-range. */
static bool joins(char neighbour)
{
    return isalnum((unsigned char)neighbour) || neighbour == '-' || neighbour == '_';
}

static const notation *symbol_at(const char *here, const char *start)
{
    for (size_t i = 0; i < sizeof symbols / sizeof symbols[0]; i++) {
        const size_t length = strlen(symbols[i].plain);
        if (strncmp(here, symbols[i].plain, length) == 0 && !joins(here[length]) &&
            (here == start || !joins(here[-1])))
            return symbols + i;
    }
    return NULL;
}

void typeset(text *out, escape language, const char *words)
{
    const bool has_symbols = language == ESCAPE_LATEX || language == ESCAPE_HTML;
    text plain = {0};
    for (const char *here = words; *here;) {
        const notation *found = has_symbols ? symbol_at(here, words) : NULL;
        if (!found) {
            text_add_bytes(&plain, here++, 1);
            continue;
        }
        text_add_escaped(out, language, text_string(&plain));
        text_clear(&plain);
        text_add(out, "%s", language == ESCAPE_LATEX ? found->latex : found->html);
        here += strlen(found->plain);
    }
    text_add_escaped(out, language, text_string(&plain));
    text_clear(&plain);
}
