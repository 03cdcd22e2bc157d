/* A report in the making: one HTML page, and beside it the CSV and the script of each figure. */
#ifndef SILW_REPORT_PAGE_H
#define SILW_REPORT_PAGE_H

#include "questions/request/question.h"
#include "report/exhibit.h"

typedef struct {
    const char *folder;
    bool resumes; /* keeps each finished exhibit, and takes over those of an earlier run */
    bool can_draw;
    silw_execution execution;
    int done, expected; /* exhibits, for the progress bar */
    text contents, body;
    result *out; /* lists the exhibits, and takes the worst status */
} page;

/* Makes the folder. Set `folder`, `resumes`, `execution` and `out` first. */
silw_status page_open(page *self, silw_error *error);

/* Both take plain text of the program's own. */
void page_section(page *self, const char *anchor, const char *heading);
void page_paragraph(page *self, const char *words);

/* Runs the command, adds its result, and clears the exhibit. With `found`, it is always run afresh,
 * and leaves a new reference to its JSON there. */
silw_status page_add(page *self, exhibit *item, json_t **found, silw_error *error);

/* "folder/name"; clear it afterwards. */
text page_path(const page *self, const char *name, const char *ending);

/* Writes index.html. */
silw_status page_write(const page *self, const char *title, silw_error *error);
void page_clear(page *self);

#endif
