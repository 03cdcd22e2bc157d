#include "questions/request/keywords.h"

#include <ctype.h>
#include <string.h>

static const char name_letters[] = "abcdefghijklmnopqrstuvwxyz-";

keyword_text keyword_of(const option *which)
{
    const char *name = which->keyword ? which->keyword : which->name;
    keyword_text out = {""};
    for (size_t i = 0; name[i] && i + 1 < sizeof out.word; i++)
        out.word[i] = (char)(name[i] == '-' ? '_' : name[i]);
    return out;
}

/* The option that the first `length` characters of `at` are the flag of, or NULL. */
static const option *flag_at(const char *at, size_t length, const arguments *args)
{
    for (const option *each = args->options; each < args->options + args->count; each++) {
        const bool is_long = length == strlen(each->name) + 2 && strncmp(at, "--", 2) == 0 &&
                             strncmp(at + 2, each->name, length - 2) == 0;
        const bool is_short = length == 2 && at[0] == '-' && at[1] == each->letter;
        if ((is_long || is_short) && each->audience == FOR_ALL)
            return each;
    }
    return NULL;
}

/* Returns how many characters of `at` it has spelt. */
static size_t spell_word(text *out, const char *at, const arguments *args)
{
    static const char program[] = "'silw ";
    const size_t start = strlen(program), length = strspn(at, name_letters);
    const char *quote = *at == '\'' ? strchr(at + 1, '\'') : NULL;
    if (quote && strncmp(at, program, start) == 0 &&
        at + start + strspn(at + start, name_letters) == quote)
        text_add(out, "silw.%.*s", (int)(quote - at) - (int)start, at + start);
    else if (quote)
        text_add(out, "%.*s", (int)(quote - at) + 1, at);
    if (quote)
        return (size_t)(quote - at) + 1;
    const option *which = flag_at(at, length, args);
    if (!which)
        return 0;
    const bool has_value = at[length] == ' ' && isdigit((unsigned char)at[length + 1]);
    text_add(out, "%s%s", keyword_of(which).word, has_value ? "=" : "");
    return length + has_value;
}

void keywords_spell(text *out, const char *message, const arguments *args)
{
    for (const char *at = message; *at;) {
        const size_t spelt =
            at == message || strchr(" \n(", at[-1]) ? spell_word(out, at, args) : 0;
        if (!spelt)
            text_add_bytes(out, at, 1);
        at += spelt ? spelt : 1;
    }
}
