/* Every question. A new one is a file in this folder, and its name in catalog.c. The program, its
 * help, the C interface and Python then have it. */
#ifndef SILW_QUESTIONS_CATALOG_H
#define SILW_QUESTIONS_CATALOG_H

#include "questions/request/question.h"

/* The questions that are commands, in the order of --help; NULL past the last. */
const question *catalog_command(int index);

/* The same, and then the parts of commands that C and Python can ask for alone. */
const question *catalog_question(int index);

/* Finds a name in one such list. */
silw_status catalog_find(const question **out, const question *(*list)(int index), const char *name,
                         silw_error *error);

#endif
