#include "input/ini/comments.h"

#define IN_COLUMN DIGITS "+-*/^.,;eEdD ()]sqrtSQRT"

/* These bound the search for the bracket that closes a column. */
enum { MAX_ROW_BREAKS = 33 * 33, FARTHEST = 32 * MAX_ROW_BREAKS };

typedef struct {
    char *line_start;
    int line;
    int open; /* square brackets on this line */
} place;

static bool follows_digit(const char *at, const place *p)
{
    return at > p->line_start && is_digit(at[-1]);
}

static bool follows_list(const char *at, const place *p)
{
    return at > p->line_start && strchr("])", at[-1]);
}

/* Whether digits with no point, exponent or kind end just before `at`. */
static bool follows_integer(const char *at, const place *p)
{
    const char *start = at;
    while (follows_digit(start, p))
        start--;
    return start < at &&
           (start == p->line_start || !(is_letter(start[-1]) || strchr("._", start[-1])));
}

static bool words_follow(const char *at)
{
    at += strspn(at, " ");
    return is_letter(*at) || (unsigned char)*at > '~';
}

/* "1 // 6" is a fraction in Julia, and the number 1 in C. */
static bool may_divide(const char *at, const place *p)
{
    const char *before = at;
    while (before > p->line_start && before[-1] == ' ')
        before--;
    const char *after = at + 2 + strspn(at + 2, " -");
    return (follows_integer(before, p) || follows_list(before, p)) && strspn(after, DIGITS) &&
           strspn(after, NUMERIC) >= strcspn(after, ";#\n");
}

/* Sets `*end` past the comment that starts at `at`, if one does. */
static silw_status find_comment(char **end, char *at, const place *p, fault *why)
{
    bool starts = *at == '#';
    if (*at == ROW_BREAK)
        return REFUSE(why, p->line, "'%c' can stand only in a comment", ROW_BREAK);
    if (strncmp(at, "/*", 2) == 0) {
        *end = strstr(at + 2, "*/");
        if (!*end)
            return REFUSE(why, p->line, "the comment that starts with '/*' is not closed");
        *end += 2;
    } else if (strncmp(at, "//", 2) == 0) {
        starts = !(follows_digit(at, p) || follows_list(at, p)) || !strspn(at + 2, DIGITS "(-");
        if (starts && may_divide(at, p))
            return REFUSE(why, p->line,
                          "'//' may start a comment or divide; write 1/6, or start the comment "
                          "with '#'");
    } else if (*at == '!') {
        starts = !follows_integer(at, p) && (at == p->line_start || at[-1] != '\\');
        if (follows_integer(at, p) && words_follow(at + 1))
            return REFUSE(why, p->line,
                          "'!' may start a comment or a factorial; put a space before a comment");
    } else if (*at == '%') {
        starts = !follows_digit(at, p) || words_follow(at + 1);
    } else if (strncmp(at, "...", 3) == 0 && at > p->line_start && strchr(" ,", at[-1]) &&
               words_follow(at + 3)) {
        *end = at + strcspn(at, "\n"); /* MATLAB ignores the rest of a continued line */
    }
    if (starts)
        *end = at + strcspn(at, "\n");
    return SILW_OK;
}

/* Julia's #= =# and MATLAB's %{ %}. A block holds no mark of its own kind, and in Julia no "=", so
 * that a line of decoration cannot hide a key. */
static char *end_of_block(char *at)
{
    const char *closing = strncmp(at, "#=", 2) == 0 && at[2] != '=' ? "=#"
                          : strncmp(at, "%{", 2) == 0               ? "%}"
                                                                    : NULL;
    char *stop = closing ? at + 2 + strcspn(at + 2, *at == '#' ? "=#" : "%") : NULL;
    return stop && strncmp(stop, closing, 2) == 0 ? stop + 2 : NULL;
}

/* Whether only numbers lie between the ';' at `at` and the closing bracket on its line. */
static bool breaks_row(const char *at, const place *p)
{
    for (int i = 1; p->open > 0 && i < FARTHEST && at[i] && strchr(IN_COLUMN, at[i]); i++)
        if (at[i] == ']')
            return true;
    return false;
}

silw_status comments_blank(char *text, fault *why)
{
    place p = {.line_start = text, .line = 1};
    char *comment_end = text;
    int row_breaks = 0;
    for (char *at = text; *at; at++) {
        if (*at == '\n') {
            p = (place){.line_start = at + 1, .line = p.line + 1};
            continue;
        }
        if (at >= comment_end && *at == ';') {
            if (row_breaks < MAX_ROW_BREAKS && breaks_row(at, &p)) {
                *at = ROW_BREAK;
                row_breaks++;
            } else {
                at += strcspn(at, "\n") - 1;
            }
            continue;
        }
        if (at >= comment_end) {
            char *block = end_of_block(at);
            comment_end = block ? block : at;
            if (!block)
                SILW_TRY(find_comment(&comment_end, at, &p, why));
        }
        if (at < comment_end)
            *at = ' ';
        p.open += (*at == '[') - (*at == ']');
        at += strncmp(at, "//", 2) == 0;
    }
    return SILW_OK;
}
