/* inih finds the sections, the keys and the continued lines. Its line buffer is short, and can be
 * lengthened only through a global variable. So it is shown just the head of each line, and the
 * values are taken from the text itself. */
#include "input/ini/document.h"

#include <ctype.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <ini.h>

#include "input/ini/comments.h"

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

enum { MAX_HEAD = 48 }; /* inih keeps 49 characters of a name */

typedef struct {
    const char *name;
    size_t place; /* of its entry in a document */
    bool is_list;
    int numbered; /* the key is name1 ... nameN */
} key;

/* Keys with this many entries, and only they, start at name0. */
enum { FROM_ZERO = SILW_MAX_ROWS + 1 };

typedef struct {
    const char *name, *choices;
    key keys[24]; /* ends with a NULL name */
} section;

#define PIECE(n)                                                                                   \
    {                                                                                              \
        "piece" #n, "from, ghost1, ghost2, ..., data1, differences1, ...",                         \
        {                                                                                          \
            {"from", offsetof(document, piece[(n)-2].from), false, 0},                             \
                {"ghost", offsetof(document, piece[(n)-2].ghost), true, SILW_MAX_GHOSTS},          \
                {"data", offsetof(document, piece[(n)-2].data), true, SILW_MAX_GHOSTS},            \
            {                                                                                      \
                "differences", offsetof(document, piece[(n)-2].differences), true, SILW_MAX_GHOSTS \
            }                                                                                      \
        }                                                                                          \
    }

static const section sections[] = {
    {"equation",
     "name, condition, peclet, mach, splitting, matrix1, ..., condition1, ...",
     {{"name", offsetof(document, equation.name), false, 0},
      {"condition", offsetof(document, equation.condition), false, 0},
      {"peclet", offsetof(document, equation.peclet), false, 0},
      {"mach", offsetof(document, equation.mach), false, 0},
      {"splitting", offsetof(document, equation.splitting), false, 0},
      {"matrix", offsetof(document, equation.whole), true, 0},
      {"matrix", offsetof(document, equation.matrix), true, SILW_MAX_FIELDS},
      {"condition", offsetof(document, equation.conditions), true, SILW_MAX_FIELDS}}},
    {"interior",
     "first, derivative, left, update, family, order, bias, second, digits",
     {{"first", offsetof(document, interior.first), false, 0},
      {"derivative", offsetof(document, interior.derivative), true, 0},
      {"second", offsetof(document, interior.second), true, 0},
      {"left", offsetof(document, interior.left), true, 0},
      {"update", offsetof(document, interior.update), true, 0},
      {"family", offsetof(document, interior.family), false, 0},
      {"order", offsetof(document, interior.order), false, 0},
      {"bias", offsetof(document, interior.bias), false, 0},
      {"digits", offsetof(document, interior.digits), false, 0}}},
    {"time",
     "method, polynomial, a2, a3, ..., b, bhat, c, A, B, alpha1, beta1, ..., rho, sigma, digits",
     {{"method", offsetof(document, time.method), false, 0},
      {"polynomial", offsetof(document, time.polynomial), true, 0},
      {"a", offsetof(document, time.a), true, SILW_MAX_STAGES},
      {"b", offsetof(document, time.b), true, 0},
      {"bhat", offsetof(document, time.embedded), true, 0},
      {"hatb", offsetof(document, time.embedded), true, 0},
      {"bstar", offsetof(document, time.embedded), true, 0},
      {"btilde", offsetof(document, time.embedded), true, 0},
      {"bembedded", offsetof(document, time.embedded), true, 0},
      {"b*", offsetof(document, time.embedded), true, 0},
      {"b^*", offsetof(document, time.embedded), true, 0},
      {"b^", offsetof(document, time.embedded), true, 0},
      {"a", offsetof(document, time.low_storage), true, 0},
      {"alpha", offsetof(document, time.alpha), true, SILW_MAX_STAGES + 1},
      {"beta", offsetof(document, time.beta), true, SILW_MAX_STAGES + 1},
      {"rho", offsetof(document, time.rho), true, 0},
      {"sigma", offsetof(document, time.sigma), true, 0},
      {"alpha", offsetof(document, time.rho), true, 0},
      {"beta", offsetof(document, time.sigma), true, 0},
      {"c", offsetof(document, time.c), true, 0},
      {"digits", offsetof(document, time.digits), false, 0}}},
    {"boundary",
     "ghost1, ghost2, ..., row0, left0, ..., penalty, data1, differences1, ..., closure, order, "
     "kd, alpha, ca, cfl, digits",
     {{"ghost", offsetof(document, boundary.ghost), true, SILW_MAX_GHOSTS},
      {"closure", offsetof(document, boundary.closure), false, 0},
      {"order", offsetof(document, boundary.order), false, 0},
      {"kd", offsetof(document, boundary.kd), false, 0},
      {"alpha", offsetof(document, boundary.alpha), false, 0},
      {"row", offsetof(document, boundary.row), true, FROM_ZERO},
      {"left", offsetof(document, boundary.left), true, FROM_ZERO},
      {"penalty", offsetof(document, boundary.penalty), true, 0},
      {"data", offsetof(document, boundary.data), true, SILW_MAX_GHOSTS},
      {"differences", offsetof(document, boundary.differences), true, SILW_MAX_GHOSTS},
      {"cfl", offsetof(document, boundary.cfl), false, 0},
      {"ca", offsetof(document, boundary.ca), false, 0},
      {"digits", offsetof(document, boundary.digits), false, 0}}},
    {"outflow",
     "ghost1, ghost2, ..., row0, left0, ..., closure, order, digits",
     {{"ghost", offsetof(document, outflow.ghost), true, SILW_MAX_GHOSTS},
      {"row", offsetof(document, outflow.row), true, FROM_ZERO},
      {"left", offsetof(document, outflow.left), true, FROM_ZERO},
      {"closure", offsetof(document, outflow.closure), false, 0},
      {"order", offsetof(document, outflow.order), false, 0},
      {"digits", offsetof(document, outflow.digits), false, 0}}},
    PIECE(2),
    PIECE(3),
    PIECE(4),
    PIECE(5),
    PIECE(6),
    PIECE(7),
    PIECE(8),
};

typedef struct {
    document *out;
    fault *why;
    silw_status status;
    char *unread;
    int line, section_line;
    /* The line that inih has just been shown: */
    char *value, *end;
    bool continues;       /* it has no key */
    bool awaits_key;      /* it is a key or a continuation, and inih has not reported it yet */
    bool numbers_cut_off; /* its ';' may be meant to separate numbers */
    entry *open;          /* the last key, and whether it takes a list */
    bool open_is_list;
    /* The first key that is numbered past its limit. The parse goes on, to count its like. */
    const key *excess_kind;
    entry excess, ignored;
    int excess_count;
} parser;

silw_status fault_at(fault *why, int line, silw_status status)
{
    if (status != SILW_OK)
        why->line = line;
    return status;
}

silw_status document_exclude(const entry *one, const entry *other, fault *why)
{
    if (!one->line || !other->line)
        return SILW_OK;
    const entry *earlier = one->line < other->line ? one : other;
    const entry *later = earlier == one ? other : one;
    return REFUSE(why, later->line, "'%s' does not go with '%s' on line %d; keep one of them",
                  later->key, earlier->key, earlier->line);
}

void document_fold(char out[NAME_SIZE], const char *name)
{
    int length = 0;
    for (; *name && length + 1 < NAME_SIZE; name++)
        if (!strchr(" -_\"\\$()[]{}", *name)) /* not tolower, which follows the locale */
            out[length++] = (char)(*name >= 'A' && *name <= 'Z' ? *name - 'A' + 'a' : *name);
    out[length] = '\0';
}

static silw_status refuse_character(const parser *p, const char *at)
{
    const unsigned char *c = (const unsigned char *)at;
    const int length = c[0] < 0xc2 || c[0] > 0xf4 ? 1 : c[0] < 0xe0 ? 2 : c[0] < 0xf0 ? 3 : 4;
    unsigned code = c[0] & (0x7fU >> length);
    int read = 1;
    for (; read < length && (c[read] & 0xc0) == 0x80; read++)
        code = code << 6 | (c[read] & 0x3fU);
    if (length > 1 && read == length)
        return REFUSE(p->why, p->line, "the character U+%04X can stand only in a comment", code);
    return REFUSE(p->why, p->line,
                  "the byte 0x%02X can stand only in a comment; retype it, or save the file as "
                  "UTF-8",
                  c[0]);
}

/* "1; 2; 3" and "1 ; 2 ; 3", but not "0.5 0.5 ; 1/2 1/2" or "1 ; 2 stages". */
static bool cuts_off_numbers(const parser *p, const char *comment)
{
    if (*comment != ';' || p->value == p->end)
        return false;
    const size_t length = strcspn(comment + 1, ";\n");
    const bool is_numeric = strspn(comment + 1, "0123456789+-./,eEdD ()[]{}") >= length &&
                            strcspn(comment + 1, "0123456789") < length;
    return is_numeric && (comment == p->end || !memchr(p->value, ' ', (size_t)(p->end - p->value)));
}

/* As "sqrt(" and "np.array" do, and a key with its '=' left out does not. */
static bool starts_with_call(const char *at)
{
    at += strspn(at, LETTERS "0123456789");
    return *at == '(' || *at == '{' || *at == '.';
}

/* As a polynomial does, and "ca 0.5" does not. */
static bool starts_with_offset(const char *at)
{
    const size_t length = strncasecmp(at, "c_a", 3) == 0  ? 3
                          : strncasecmp(at, "ca", 2) == 0 ? 2
                                                          : 0;
    return length && at[length] && strchr("*/^+-,", at[length]);
}

/* The '=' of "dtype=float" and the ':' of "real :: " come after what no key has. */
static char *find_mark(char *start, char *end)
{
    char *mark = start + strcspn(start, "=:\n");
    const bool in_value = mark < end && (memchr(start, ',', (size_t)(mark - start)) ||
                                         *start == '[' || strncasecmp(start, "dtype", 5) == 0);
    return in_value ? end : mark;
}

/* Moves on one line, blanks its comment, and writes what inih is to see of it. */
static silw_status next_head(char *head, size_t size, parser *p)
{
    char *start = p->unread + strspn(p->unread, " ");
    char *comment = start + strcspn(start, ";\n"), *stop = comment + strcspn(comment, "\n");
    p->unread = stop + (*stop == '\n');
    p->line++;
    for (p->end = comment; p->end > start && p->end[-1] == ' ';)
        p->end--;
    for (const char *c = start; c < p->end; c++)
        if (*c < ' ' || *c > '~')
            return refuse_character(p, c);

    const char *name = *start == '[' ? start + 1 + strspn(start + 1, " ") : "";
    const bool is_heading = strspn(name, LETTERS) && !starts_with_call(name) &&
                            !starts_with_offset(name) &&
                            !memchr(start, ':', (size_t)(p->end - start));
    char *mark = is_heading ? start + strcspn(start, "]\n") : find_mark(start, p->end);
    if (is_heading && mark + 1 != p->end)
        return REFUSE(p->why, p->line, "a section's name stands alone in brackets, as in [time]");
    p->section_line = is_heading ? p->line : p->section_line;
    p->awaits_key = !is_heading && start < p->end;
    p->continues = mark >= p->end;
    for (p->value = p->continues ? start : mark + 1; p->value < p->end && *p->value == ' ';)
        p->value++;
    p->numbers_cut_off = cuts_off_numbers(p, comment);
    memset(comment, ' ', (size_t)(stop - comment));

    if (p->continues) {
        snprintf(head, size, "%s", p->awaits_key ? " more\n" : "\n");
        return SILW_OK;
    }
    int length = (int)(mark - start);
    while (length > 0 && start[length - 1] == ' ')
        length--;
    snprintf(head, size, "%.*s%c\n", length < MAX_HEAD ? length : MAX_HEAD, start, *mark);
    return SILW_OK;
}

static silw_status refuse_line(const parser *p)
{
    return REFUSE(p->why, p->line, "this line is not 'key = value', a [section] or a comment");
}

/* inih's reader. It ends the parse at the first fault. */
static char *show_line(char *head, int size, void *stream)
{
    parser *p = stream;
    if (p->status == SILW_OK && p->awaits_key)
        p->status = refuse_line(p);
    if (p->status != SILW_OK || !*p->unread)
        return NULL;
    p->status = next_head(head, (size_t)size, p);
    return p->status == SILW_OK ? head : NULL;
}

static silw_status find_section(const section **out, const parser *p, const char *typed)
{
    char name[NAME_SIZE];
    document_fold(name, typed);
    for (size_t i = 0; i < sizeof sections / sizeof sections[0]; i++)
        if (strcmp(name, sections[i].name) == 0) {
            *out = sections + i;
            return SILW_OK;
        }
    if (!p->section_line)
        return REFUSE(p->why, p->line, "a key needs [interior], [time] or [boundary] above it");
    return REFUSE(p->why, p->section_line,
                  "there is no section [%s]; choose from [interior], [time], [boundary], "
                  "[outflow], [equation], [piece2] to [piece8]",
                  typed);
}

static silw_status refuse_excess(const parser *p)
{
    const key *which = p->excess_kind;
    const entry *at = &p->excess;
    const int first = which->numbered != FROM_ZERO, most = first ? which->numbered : SILW_MAX_ROWS;
    const entry *given = (const entry *)((const char *)p->out + which->place);
    int count = p->excess_count;
    for (int i = 0; i < which->numbered; i++)
        count += given[i].line > 0;
    if (count > most)
        return REFUSE_AS(SILW_ELIMIT, p->why, at->line,
                         "there is no '%s': there are %d such rows; the limit is %d", at->key,
                         count, most);
    return REFUSE_AS(SILW_ELIMIT, p->why, at->line, "there is no '%s'; the rows are %s%d to %s%d",
                     at->key, which->name, first, which->name, which->numbered - 1 + first);
}

static silw_status open_entry(parser *p, const key *which, const char *name, long number)
{
    const int first = which->numbered != FROM_ZERO, last = which->numbered - 1 + first;
    entry *found = (entry *)((char *)p->out + which->place);
    if (number < first || (which->numbered && number > last)) {
        found = p->excess_kind ? &p->ignored : &p->excess;
        found->line = 0;
        p->excess_kind = p->excess_kind ? p->excess_kind : which;
        p->excess_count += which == p->excess_kind;
    } else {
        found += number - first;
    }
    if (found->line)
        return REFUSE(p->why, p->line, "'%s' is repeated; it was given on line %d", name,
                      found->line);
    *found = (entry){.line = p->line, .value = p->value, .end = p->end};
    snprintf(found->key, sizeof found->key, "%s", name);
    p->open = found;
    p->open_is_list = which->is_list;
    return SILW_OK;
}

static silw_status open_key(parser *p, const char *section_name, const char *typed)
{
    const section *within = NULL;
    SILW_TRY(find_section(&within, p, section_name));
    char name[NAME_SIZE];
    document_fold(name, typed);
    for (const key *each = within->keys; each->name; each++) {
        if (strncmp(name, each->name, strlen(each->name)) != 0)
            continue;
        const char *rest = name + strlen(each->name);
        if (!each->numbered && !*rest)
            return open_entry(p, each, name, 1);
        if (each->numbered && *rest && !rest[strspn(rest, "0123456789")])
            return open_entry(p, each, name, strtol(rest, NULL, 10));
    }
    return REFUSE(p->why, p->line, "[%s] has no key '%s'; choose from %s", within->name, typed,
                  within->choices);
}

static silw_status continue_key(parser *p)
{
    entry *open = p->open;
    const bool is_empty = open && open->value == open->end;
    const bool is_word = isalpha((unsigned char)*p->value) && !starts_with_call(p->value) &&
                         strncasecmp(p->value, "sqrt", 4) != 0 && !starts_with_offset(p->value) &&
                         strncasecmp(p->value, "dtype", 5) != 0;
    if (!open || (!is_empty && (!p->open_is_list || is_word)))
        return refuse_line(p);
    if (open->end - open->value >= 3 && memcmp(open->end - 3, "...", 3) == 0)
        memset(open->end - 3, ' ', 3); /* MATLAB's continuation mark */
    open->end = p->end;
    return SILW_OK;
}

/* inih's handler. */
static int take_line(void *user, const char *section_name, const char *name, const char *value)
{
    (void)value;
    parser *p = user;
    p->awaits_key = false;
    p->status = p->continues ? continue_key(p) : open_key(p, section_name, name);
    if (p->status == SILW_OK && p->open_is_list && p->numbers_cut_off)
        p->status = REFUSE(p->why, p->line,
                           "';' starts a comment, but numbers follow it; separate numbers with "
                           "spaces or commas, or start the comment with '#'");
    return p->status == SILW_OK;
}

/* Ends each value with a zero byte, which could not be done while the text was being read. */
static silw_status close_entries(document *out, fault *why)
{
    bool any = false;
    for (size_t i = 0; i < sizeof sections / sizeof sections[0]; i++)
        for (const key *each = sections[i].keys; each->name; each++)
            for (int n = 0; n == 0 || n < each->numbered; n++) {
                const entry *found = (entry *)((char *)out + each->place) + n;
                if (!found->line)
                    continue;
                if (found->value == found->end)
                    return REFUSE(why, found->line, "'%s' has no value", found->key);
                *found->end = '\0';
                any = true;
            }
    return any ? SILW_OK : REFUSE(why, 0, "it has no key under [interior], [time] or [boundary]");
}

silw_status document_parse(document *out, char *text, fault *why)
{
    *out = (document){0};
    parser p = {.out = out, .why = why};
    p.unread = text;
    SILW_TRY(comments_blank(text, why));
    const int failed = ini_parse_stream(show_line, &p, take_line, &p);
    if (p.excess_kind)
        return refuse_excess(&p);
    SILW_TRY(p.status);
    if (failed)
        return REFUSE(why, failed > 0 ? failed : 0, "it cannot be read as INI");
    return close_entries(out, why);
}
