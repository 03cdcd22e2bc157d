/* An INI file as sections of keys, each with its text and its line. The caller says which sections
 * and keys there are, in lists that may be built at run time. */
#ifndef SILW_INPUT_INI_DOCUMENT_H
#define SILW_INPUT_INI_DOCUMENT_H

#include "base/arena.h"
#include "input/ini/entry.h"

/* {"rho|alpha"} has two spellings, and messages show the first. {"row", 0, 8} is row0 to row8. */
typedef struct {
    const char *spellings; /* NULL ends a list of keys or of sections */
    int first, last;
} name_pattern;

typedef enum {
    KEY_SINGLE, /* one name or number, on one line */
    KEY_LIST,   /* may go on over several lines; a comment after " ;" may restate its numbers */
    KEY_FREE,   /* may go on over several lines; numbers alone are no comment after its ';' */
} key_kind;

typedef struct {
    name_pattern name;
    key_kind kind;
    size_t place; /* for section_copy: the offset of its entries in the caller's struct */
} key_format;

/* As in [state still]. With a label, each heading starts a section of its own. Messages show one
 * that is needed, and the caller checks that it is there. */
typedef enum { LABEL_NONE, LABEL_OPTIONAL, LABEL_NEEDED } label_rule;

typedef struct {
    name_pattern name;
    const key_format *keys;
    label_rule label;
} section_format;

typedef struct {
    const section_format *format;
    int line, number;      /* the number is that of [piece2] */
    char label[NAME_SIZE]; /* folded, with IGNORED_IN_LABEL */
    entry *entries;        /* one for each key that it may have */
} section;

typedef struct {
    section *sections; /* in the file's order */
    int count;
    char *text; /* the file in ASCII, without comments and indentation */
    arena memory;
} document;

/* Reads a file into `memory`, no further than one byte past the limit of size. */
silw_status document_load(const char **bytes, size_t *size, arena *memory, const char *path,
                          fault *why);

/* Clear out->memory whatever the status. The formats must outlive `out`. */
silw_status document_parse(document *out, const section_format *formats, const char *bytes,
                           size_t size, file_syntax syntax, fault *why);

/* The entry for a folded name, which must be one that the section's format has. */
const entry *section_find(const section *self, const char *name);

/* Copies each entry to its key's place in `out`. Returns how many are present. */
int section_copy(void *out, const section *self);

/* For keys that depend on others: fails at a key that section_find has not been asked for. */
silw_status section_refuse_unused(const section *self, const char *choices, fault *why);

/* Fails when both keys are present. */
silw_status document_exclude(const entry *one, const entry *other, fault *why);

/* Passes on `status`, and words a failure as "name:line: cause". */
silw_status fault_report(silw_status status, const char *name, const fault *why, silw_error *error);

/* The end of a file's name, short enough that a message has room for its cause. */
const char *shown_name(const char *name);

#endif
