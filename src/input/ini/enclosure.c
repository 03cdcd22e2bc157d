/* What stands round a list: brackets, and a common factor. */
#include "input/ini/expression.h"

#include <string.h>

#define OPENING "([{"
#define CLOSING ")]}"

/* The text from `first` up to `end`, where a zero byte stands. */
typedef struct {
    char *first, *end;
} span;

static void blank(char *from, const char *to)
{
    for (; from < to; from++)
        *from = *from == '\n' ? '\n' : ' ';
}

/* A row of a matrix ends with a comma, but a comma alone at the start is a missing number. */
static span trim(char *first)
{
    span text = {first + strspn(first, SPACES), first + strlen(first)};
    char *last = text.end;
    while (last > text.first && strchr(SPACES ",", last[-1]))
        last--;
    if (last > text.first && strchr(CLOSING "/", last[-1]))
        text.end = last;
    while (text.end > text.first && strchr(" \n", text.end[-1]))
        text.end--;
    text.end = text.end < text.first ? text.first : text.end;
    *text.end = '\0';
    return text;
}

static char *find_closing(char *opening)
{
    int depth = 0;
    for (char *c = opening; *c; c++) {
        depth += (strchr(OPENING, *c) != NULL) - (strchr(CLOSING, *c) != NULL);
        if (depth == 0)
            return *c == CLOSING[strchr(OPENING, *opening) - OPENING] ? c : NULL;
    }
    return NULL;
}

static bool is_one_number(const char *text, sign_rule signs)
{
    quantity number;
    quantity_init(&number);
    scanner s = {.at = text + strspn(text, " \n"), .signs = signs, .knows_offset = true};
    /* What is no number at all is left for the list to refuse. */
    const bool is_one = expression_read(&number, &s) != SILW_OK || !s.at[strspn(s.at, " \n")];
    quantity_clear(&number);
    return is_one;
}

/* Round brackets and braces may belong to one number, as in (2 - sqrt(2))/2. */
static bool holds_list(span text, char *opening, char *closing)
{
    if (*opening == '[')
        return true;
    const bool is_argument = /* of sqrt, frac, fraction or a power */
        opening > text.first && strchr(*opening == '{' ? "tc^}" : "tn^", opening[-1]);
    const bool is_whole = opening == text.first && closing + 1 == text.end;
    const char mark = *closing;
    *closing = '\0';
    const char *inside = opening + 1;
    const bool is_list = strstr(inside, "sqrt") && !strchr(inside, '[')
                             ? !is_one_number(inside, SIGN_JOINS)
                             : is_whole || strchr(inside, '[') || *inside == '/' ||
                                   !is_one_number(inside, SIGN_JOINS_IF_SPACED);
    *closing = mark;
    return is_list && !is_argument;
}

/* One outside brackets, which would leave it unclear what multiplies the list. */
static bool has_bare_sign(const char *text)
{
    text += *text == '+' || *text == '-';
    for (int depth = 0; *text; text++) {
        depth += (strchr(OPENING, *text) != NULL) - (strchr(CLOSING, *text) != NULL);
        if (depth <= 0 && (*text == '+' || *text == '-'))
            return true;
    }
    return false;
}

/* "-", "1/6 *" or "frac{1}{12 dx}"; but "2 [" is more likely a slip than a product. */
static silw_status read_prefix(quantity *factor, char *first, char *opening, silw_error *error)
{
    char *end = opening;
    while (end > first && strchr(" \n", end[-1]))
        end--;
    const bool has_operator = end > first && end[-1] == '*';
    end -= has_operator;
    end -= has_operator && end - first > 1 && end[-1] == '.' && strchr(" )", end[-2]);
    if (end == first + 1 && (*first == '-' || *first == '+')) {
        fmpq_mul_si(factor->value, factor->value, *first == '-' ? -1 : 1);
        return SILW_OK;
    }
    if (end == first)
        return has_operator ? expression_refuse(first, first, error) : SILW_OK;
    const char kept = *end;
    *end = '\0';
    quantity number;
    quantity_init(&number);
    scanner s = {.at = first, .knows_spacing = true, .knows_offset = true, .error = error};
    const bool is_factor = (has_operator || strchr(first, '/') || strstr(first, "frac")) &&
                           !has_bare_sign(first) && expression_read(&number, &s) == SILW_OK &&
                           !s.at[strspn(s.at, " ")];
    if (is_factor)
        quantity_multiply(factor, &number);
    quantity_clear(&number);
    *end = kept;
    if (is_factor)
        return SILW_OK;
    return SILW_FAIL(error, SILW_EFORMAT,
                     "'%.*s' stands before the bracket of a list, where only a common factor such "
                     "as 1/6* can",
                     (int)FLINT_MIN(end - first, 40), first);
}

static silw_status read_suffix(quantity *factor, const char *after, silw_error *error)
{
    quantity number;
    quantity_init(&number);
    scanner s = {.at = after + strspn(after, SPACES),
                 .knows_spacing = true,
                 .knows_offset = true,
                 .error = error};
    const silw_status status = expression_read_factors(&number, &s);
    if (status == SILW_OK && *after)
        quantity_multiply(factor, &number);
    quantity_clear(&number);
    SILW_TRY(status);
    const char *rest = s.at + strspn(s.at, SPACES ",");
    if (!*rest)
        return SILW_OK;
    if (strchr(OPENING, *rest))
        return SILW_FAIL(error, SILW_EFORMAT,
                         "there is more than one row in brackets; give each row its own key");
    return SILW_FAIL(error, SILW_EFORMAT,
                     "'%.40s' follows the bracket of a list, where only a common factor such as /6 "
                     "can",
                     rest);
}

/* Takes off one pair of brackets, if the text has one round a list. */
static silw_status remove_pair(bool *removed, quantity *factor, span text, silw_error *error)
{
    *removed = text.end - text.first > 1 && *text.first == '/' && text.end[-1] == '/';
    if (*removed) { /* Fortran's */
        *text.first = text.end[-1] = ' ';
        return SILW_OK;
    }
    for (char *opening = text.first; (opening = strpbrk(opening, OPENING));) {
        char *closing = find_closing(opening);
        if (!closing)
            return SILW_FAIL(error, SILW_EFORMAT, "the bracket '%c' is not closed", *opening);
        if (!holds_list(text, opening, closing)) {
            opening = closing;
            continue;
        }
        SILW_TRY(read_prefix(factor, text.first, opening, error));
        SILW_TRY(read_suffix(factor, closing + 1, error));
        blank(text.first, opening + 1);
        *closing = '\0';
        *removed = true;
        break;
    }
    return SILW_OK;
}

silw_status enclosure_remove(quantity *factor, char *text, silw_error *error)
{
    for (int depth = 0; depth <= SILW_MAX_NESTING; depth++) {
        bool removed = false;
        SILW_TRY(remove_pair(&removed, factor, trim(text), error));
        if (!removed)
            return SILW_OK;
    }
    return SILW_FAIL(error, SILW_ELIMIT, "a list is nested more than %d deep, which is the limit",
                     SILW_MAX_NESTING);
}
