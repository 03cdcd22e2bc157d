#include "input/ini/value.h"

#include <math.h>
#include <stdio.h>

#include "base/local.h"
#include "input/ini/comments.h"
#include "input/ini/expression.h"

const char *entry_name(const entry *from)
{
    static const char opening[] = "([{\"'/", closing[] = ")]}\"'/";
    char *first = from->value, *last = from->end - 1;
    for (;;) {
        first += strspn(first, " \n");
        while (last > first && (*last == ' ' || *last == '\n' || *last == ',' || !*last))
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

int entry_line_at(const entry *from, const char *at)
{
    int line = from->line;
    for (const char *c = from->value; c < at; c++)
        line += *c == '\n';
    return line;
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
    const int count = list->typed.count;
    const bool in_pairs = 2 * seen->suspects == count && (count > 2 || list->may_be_single);
    if (!seen->suspect || !(seen->spaced || in_pairs))
        return SILW_OK;
    const size_t length = strcspn(seen->suspect, SPACES);
    return REFUSE(why, entry_line_at(from, seen->suspect),
                  "'%.*s' seems to have a decimal comma; write a point, as in 1.5, or put a space "
                  "after a comma that separates numbers",
                  (int)FLINT_MIN(length, 24), seen->suspect);
}

bool value_is_in_range(const fmpq_t value)
{
    const double size = fabs(exact_to_double(value));
    return size <= MAX_WEIGHT && (size >= 1 / MAX_WEIGHT || fmpq_is_zero(value));
}

static silw_status add_number(number_list *list, scanner *s, const char *key)
{
    const char *start = s->at;
    if (*start == ',' || *start == ROW_BREAK)
        return SILW_FAIL(s->error, SILW_EFORMAT, "a number is missing before a %s",
                         *start == ',' ? "comma" : "';'");
    if (list->typed.count == list->capacity)
        return SILW_FAIL(s->error, SILW_ELIMIT, "'%s' has more than %d numbers, which is the limit",
                         key, list->capacity);
    quantity number;
    quantity_init(&number);
    const silw_status status = expression_read(&number, s);
    fmpq *value = list->typed.values + list->typed.count;
    if (list->functions)
        quantity_function(list->functions + list->typed.count, &number);
    fmpq_swap(value, number.value);
    list->typed.forms[list->typed.count++] = number.form;
    list->varies |= number.varies;
    quantity_clear(&number);
    SILW_TRY(status);
    if (*s->at && strchr(")]}", *s->at))
        return SILW_FAIL(s->error, SILW_EFORMAT, "the bracket '%c' was not opened", *s->at);
    if (*s->at && !strchr(SPACES ",", *s->at) && *s->at != ROW_BREAK)
        return expression_refuse(start, s->at, s->error);
    if (!number.varies && !value_is_in_range(value))
        return SILW_FAIL(s->error, SILW_ELIMIT, "'%.*s' is past the limits of size, %g to %g",
                         (int)FLINT_MIN(s->at - start, 40), start, 1 / MAX_WEIGHT, MAX_WEIGHT);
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
        return REFUSE(why, entry_line_at(from, c),
                      "a cell between two '&' is empty; write 0 in it");
    }
    return SILW_OK;
}

/* With commas or cells between all its numbers, a list can have spaces inside them. */
static bool has_separators(const char *text)
{
    for (const char *c = text; (c = strchr(c, ' '));) {
        const bool follows_digit = c > text && strchr(DIGITS ".", c[-1]);
        c += strspn(c, " ");
        if (follows_digit && strspn(c + (*c == '-' || *c == '+'), DIGITS "."))
            return false;
    }
    for (const char *c = text; (c = strpbrk(c, ",&")); c++)
        if (!strchr("\n&", c[1 + strspn(c + 1, " ")]))
            return true;
    return false;
}

/* What tells "0.093 75" from "0.125 1". */
typedef struct {
    const char *suspect; /* the first decimal of 3 or 5 places that a whole number follows */
    int suspects;
    bool is_evident; /* one of those whole numbers is long, or starts with 0 */
    bool split_gap;  /* a thin space stood between two numbers */
} group_evidence;

static void look_for_groups(group_evidence *seen, const char *start, const char *end,
                            typed_form form)
{
    seen->split_gap |= *end == NARROW_GAP;
    const size_t group = *end == ' ' ? strspn(end + 1, DIGITS) : 0;
    if (!form.is_decimal || (form.place != -3 && form.place != -5) || !group ||
        group > (size_t)-form.place || !strchr(SPACES ",", end[1 + group]))
        return;
    seen->suspect = seen->suspect ? seen->suspect : start;
    seen->suspects += group > 1 ? 2 : end[1] != '0';
    seen->is_evident |= group > 1 && end[1] == '0';
}

static silw_status check_groups(const group_evidence *seen, bool joined_gap, number_list *list,
                                const entry *from, fault *why)
{
    if (joined_gap && seen->split_gap)
        return REFUSE(why, from->line,
                      "thin spaces seem both to group digits and to separate numbers; put commas "
                      "between the numbers, and no spaces in them");
    if (seen->suspects < 2)
        return SILW_OK;
    const int first = (int)strcspn(seen->suspect, " ");
    const int length = FLINT_MIN(first + 1 + (int)strspn(seen->suspect + first + 1, DIGITS), 39);
    if (seen->is_evident)
        return REFUSE(why, entry_line_at(from, seen->suspect),
                      "'%.*s' seems to be one number with its digits in groups; take out the "
                      "spaces",
                      length, seen->suspect);
    snprintf(list->doubtful_groups, sizeof list->doubtful_groups, "%.*s", length, seen->suspect);
    return SILW_OK;
}

static silw_status read_numbers(number_list *list, const entry *from, fault *why)
{
    comma_evidence commas = {0};
    group_evidence groups = {0};
    scanner s = {.at = from->value + strspn(from->value, SPACES),
                 .signs = has_separators(from->value) ? SIGN_JOINS_IF_SPACED : SIGN_SEPARATES,
                 .knows_offset = list->functions != NULL,
                 .believed = list->believed,
                 .error = &why->error};
    list->joined_sign = false;
    *list->doubtful_groups = '\0';
    const bool is_column = strchr(s.at, ROW_BREAK) != NULL;
    while (*s.at) {
        const char *start = s.at;
        if (reads_as_decimal_comma(start)) {
            commas.suspect = commas.suspect ? commas.suspect : start;
            commas.suspects += list->typed.count % 2 == 0;
        }
        const silw_status status = add_number(list, &s, from->key);
        if (status != SILW_OK) {
            SILW_TRY(check_commas(&commas, list, from, why));
            return fault_at(why, entry_line_at(from, start), status);
        }
        const char *end = s.at;
        look_for_groups(&groups, start, end, list->typed.forms[list->typed.count - 1]);
        s.at += strspn(s.at, SPACES);
        if (is_column && *s.at && *s.at != ROW_BREAK && !memchr(end, '\n', (size_t)(s.at - end)))
            return REFUSE(why, entry_line_at(from, start),
                          "'%s' is a matrix, not a list; give each row its own key", from->key);
        s.at += *s.at == ',' || *s.at == ROW_BREAK;
        s.at += strspn(s.at, SPACES);
        const size_t gap = (size_t)(s.at - end);
        commas.spaced |= *s.at && memchr(end, ' ', gap) && !memchr(end, '\n', gap);
    }
    if (list->typed.count == 0)
        return REFUSE(why, from->line, "'%s' has no numbers", from->key);
    SILW_TRY(check_commas(&commas, list, from, why));
    if (list->varies) /* its signs are arithmetic */
        return SILW_OK;
    list->joined_sign = s.joined_sign;
    return check_groups(&groups, s.joined_gap, list, from, why);
}

/* The digits are judged before a common factor hides them. */
static silw_status apply_factor(typed_list list, const quantity *factor, const entry *from,
                                fault *why)
{
    if (fmpq_is_one(factor->value))
        return SILW_OK;
    double *allowances = flint_malloc((size_t)list.count * sizeof *allowances);
    rounding_allowances(allowances, list, LIST_OF_TERMS, LEEWAY_USUAL);
    bool in_range = true;
    for (int i = 0; i < list.count; i++) {
        quantity number = {.form = list.forms[i], .value = {list.values[i]}}; /* takes it over */
        if (number.form.is_decimal)
            number.form = (typed_form){.error = allowances[i]};
        quantity_multiply(&number, factor);
        list.values[i] = *number.value;
        list.forms[i] = number.form;
        in_range &=
            value_is_in_range(number.value) && isfinite(number.form.error + number.form.root_error);
    }
    flint_free(allowances);
    if (in_range)
        return SILW_OK;
    return REFUSE_AS(SILW_ELIMIT, why, from->line,
                     "the common factor takes a number past the limits of size, %g to %g",
                     1 / MAX_WEIGHT, MAX_WEIGHT);
}

#define FACTOR_HAS_OFFSET "the common factor has ca, which can stand only in the entries of rows"

static void scale_functions(number_list *list, const quantity *factor)
{
    fmpz_poly_q_t by;
    fmpz_poly_q_init(by);
    quantity_function(by, factor);
    for (int i = 0; i < list->typed.count; i++)
        fmpz_poly_q_mul(list->functions + i, list->functions + i, by);
    fmpz_poly_q_clear(by);
    list->varies |= factor->varies;
}

static silw_status read_list(number_list *list, quantity *factor, const entry *from, fault *why)
{
    notation_simplify(from->value);
    SILW_TRY(fault_at(why, from->line, enclosure_remove(factor, from->value, &why->error)));
    SILW_TRY(check_cells(from->value, from, why));
    SILW_TRY(read_numbers(list, from, why));
    if (list->functions)
        scale_functions(list, factor);
    else if (factor->varies)
        return REFUSE(why, from->line, FACTOR_HAS_OFFSET);
    if (!list->varies)
        SILW_TRY(apply_factor(list->typed, factor, from, why));
    list->has_roots |= factor->form.root_error > 0;
    for (int i = 0; i < list->typed.count; i++)
        list->has_roots |= list->typed.forms[i].root_error > 0;
    return SILW_OK;
}

silw_status list_read(number_list *list, const entry *from, fault *why)
{
    quantity factor;
    quantity_init(&factor);
    const silw_status status = read_list(list, &factor, from, why);
    quantity_clear(&factor);
    return status;
}

static silw_status read_single(quantity *out, char *text, silw_error *error)
{
    quantity factor;
    quantity_init(&factor);
    notation_simplify(text);
    silw_status status = enclosure_remove(&factor, text, error);
    scanner s = {.at = text + strspn(text, SPACES), .signs = SIGN_JOINS_IF_SPACED, .error = error};
    const char *start = s.at;
    if (status == SILW_OK)
        status = expression_read(out, &s);
    quantity_multiply(out, &factor);
    quantity_clear(&factor);
    SILW_TRY(status);
    if (out->varies)
        return SILW_FAIL(error, SILW_EFORMAT, FACTOR_HAS_OFFSET);
    if (!s.at[strspn(s.at, SPACES ",")])
        return SILW_OK;
    return SILW_FAIL(error, SILW_EFORMAT, "'%.40s' is not %s", start,
                     *s.at == ',' ? "one number (the decimal mark is a point, as in 1.5)"
                                  : "a number (such as 2, 1.5, 1e-3 or 3/2)");
}

silw_status entry_number(double *out, int *rounded_line, const entry *from, fault *why)
{
    if (!from->line)
        return SILW_OK;
    quantity number;
    LOCAL(fmpq, held);
    quantity_init(&number);
    silw_status status = fault_at(why, from->line, read_single(&number, from->value, &why->error));
    const double value = exact_to_double(number.value);
    if (status == SILW_OK && !isfinite(value))
        status =
            REFUSE_AS(SILW_ELIMIT, why, from->line, "'%s' is too large for a double", from->key);
    if (status == SILW_OK) {
        *out = value;
        exact_from_double(held, value);
        *rounded_line = fmpq_equal(held, number.value) ? *rounded_line : from->line;
    }
    quantity_clear(&number);
    return status;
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
