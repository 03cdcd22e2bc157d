#include "scheme/file/value.h"

#include <math.h>
#include <string.h>

#define DIGITS "0123456789"

/* '&' and '\' separate the cells of a LaTeX table, and continue lines in Fortran and C. */
#define SPACES " \n&\\"

enum { WORD_SIZE = SILW_MAX_NUMBER_LENGTH + 2 }; /* holds one character too many */

/* Blanks each pair of brackets or quotes that encloses the whole value. */
static char *unwrap(const entry *from)
{
    static const char opening[] = "([{\"'/", closing[] = ")]}\"'/";
    char *first = from->value, *last = from->end - 1;
    for (;;) {
        first += strspn(first, " \n");
        while (last > first && (*last == ' ' || *last == '\n'))
            last--;
        const char *kind = first < last ? strchr(opening, *first) : NULL;
        if (!kind || *last != closing[kind - opening])
            break;
        *first = *last = ' ';
    }
    if (first <= last)
        last[1] = '\0';
    return first;
}

const char *entry_name(const entry *from)
{
    return unwrap(from);
}

static int line_of(const entry *from, const char *at)
{
    int line = from->line;
    for (const char *c = from->value; c < at; c++)
        line += *c == '\n';
    return line;
}

/* Copies the next number, closing up "- 1 / 2", and returns where it ends. */
static const char *read_word(char word[WORD_SIZE], const char *at)
{
    int length = 0;
    while (*at && !strchr(SPACES ",", *at) && length + 1 < WORD_SIZE) {
        const char last = word[length++] = *at++;
        const char *next = at + strspn(at, " ");
        if (last == '/' || *next == '/' || (length == 1 && (last == '-' || last == '+')))
            at = next;
    }
    word[length] = '\0';
    return at;
}

/* What tells "0,5 0,25" from "1,2,3". */
typedef struct {
    const char *suspect; /* the first number that reads as one with a decimal comma */
    int suspects;        /* among the first, third, fifth ... numbers */
    bool spaced;         /* two numbers on one line have a space between them */
} comma_evidence;

static bool reads_as_decimal_comma(const char *at)
{
    at += *at == '-' || *at == '+';
    const size_t whole = strspn(at, DIGITS);
    if (whole == 0 || at[whole] != ',')
        return false;
    at += whole + 1;
    const size_t decimals = strspn(at, DIGITS);
    return decimals > 0 && at[decimals] != '.' && at[decimals] != '/';
}

static silw_status check_commas(const comma_evidence *seen, const number_list *list,
                                const entry *from, fault *why)
{
    const bool in_pairs =
        2 * seen->suspects == list->count && (list->count > 2 || list->may_be_single);
    if (!seen->suspect || !(seen->spaced || in_pairs))
        return SILW_OK;
    const size_t length = strcspn(seen->suspect, SPACES);
    return REFUSE(why, line_of(from, seen->suspect),
                  "'%.*s' seems to have a decimal comma; write a point, as in 1.5, or put a space "
                  "after a comma that separates numbers",
                  (int)(length < NAME_SIZE ? length : NAME_SIZE), seen->suspect);
}

bool value_is_in_range(const fmpq_t value)
{
    const double size = fabs(exact_to_double(value));
    return size <= MAX_WEIGHT && (size >= 1 / MAX_WEIGHT || fmpq_is_zero(value));
}

static silw_status add_number(number_list *list, const char *word, const char *key,
                              silw_error *error)
{
    if (!*word)
        return SILW_FAIL(error, SILW_EFORMAT, "a number is missing before a comma");
    if (list->count == list->capacity)
        return SILW_FAIL(error, SILW_ELIMIT, "'%s' has more than %d numbers, which is the limit",
                         key, list->capacity);
    if (strpbrk(word, "()[]{}"))
        return SILW_FAIL(error, SILW_EFORMAT,
                         "'%.40s' has a bracket; a pair of them can go only round the whole list",
                         word);
    fmpq *value = list->values + list->count++;
    SILW_TRY(exact_parse(value, word, error));
    if (!value_is_in_range(value))
        return SILW_FAIL(error, SILW_ELIMIT, "'%.40s' is past the limits of size, %g to %g", word,
                         1 / MAX_WEIGHT, MAX_WEIGHT);
    list->has_decimal |= strpbrk(word, ".eEdD") != NULL;
    return SILW_OK;
}

/* "1 & & 2" may mean a zero, and skipping it would move every later weight by one node. */
static silw_status check_cells(const char *list, const entry *from, fault *why)
{
    for (const char *c = strchr(list, '&'); c; c = strchr(c + 1, '&')) {
        const char *next = c + 1 + strspn(c + 1, " ");
        if (*next != '&')
            continue;
        if (!next[strspn(next, SPACES)])
            break; /* the blank end of a row of a Butcher tableau */
        return REFUSE(why, line_of(from, c), "a cell between two '&' is empty; write 0 in it");
    }
    return SILW_OK;
}

silw_status entry_list(number_list *list, const entry *from, fault *why)
{
    if (!from->line)
        return SILW_OK;
    comma_evidence seen = {0};
    const char *at = unwrap(from);
    SILW_TRY(check_cells(at, from, why));
    for (at += strspn(at, SPACES); *at;) {
        if (reads_as_decimal_comma(at)) {
            seen.suspect = seen.suspect ? seen.suspect : at;
            seen.suspects += list->count % 2 == 0;
        }
        char word[WORD_SIZE];
        const char *end = read_word(word, at);
        const silw_status status = add_number(list, word, from->key, &why->error);
        if (status != SILW_OK) {
            SILW_TRY(check_commas(&seen, list, from, why));
            return fault_at(why, line_of(from, at), status);
        }
        at = end + strspn(end, SPACES);
        at += *at == ',';
        at += strspn(at, SPACES);
        const size_t gap = (size_t)(at - end);
        seen.spaced |= *at && memchr(end, ' ', gap) && !memchr(end, '\n', gap);
    }
    if (list->count == 0)
        return REFUSE(why, from->line, "'%s' has no numbers", from->key);
    return check_commas(&seen, list, from, why);
}

silw_status entry_number(double *out, int *rounded_line, const entry *from, fault *why)
{
    if (!from->line)
        return SILW_OK;
    char word[WORD_SIZE];
    const char *text = unwrap(from);
    const bool is_one_word = !*read_word(word, text);
    bool exact = true;
    SILW_TRY(fault_at(why, from->line,
                      silw_number_parse(out, &exact, is_one_word ? word : text, &why->error)));
    if (!exact)
        *rounded_line = from->line;
    return SILW_OK;
}

silw_status entry_integer(int *out, const entry *from, int lo, int hi, fault *why)
{
    if (!from->line)
        return SILW_OK;
    double value = 0;
    int rounded_line = 0;
    SILW_TRY(entry_number(&value, &rounded_line, from, why));
    if (rounded_line || value != floor(value) || value < lo || value > hi)
        return REFUSE(why, from->line, "'%s' is %.15g; it must be a whole number from %d to %d",
                      from->key, value, lo, hi);
    *out = (int)value;
    return SILW_OK;
}
