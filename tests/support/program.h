/* Runs the silw program as a user would. */
#ifndef SILW_TESTS_PROGRAM_H
#define SILW_TESTS_PROGRAM_H

#include <jansson.h>

#include "questions/result/text.h"

typedef struct {
    int status; /* the exit status, or 128 + the signal */
    text out, err;
} program_output;

/* Any program on the PATH; `argv` ends with NULL. */
program_output program_spawn(const char *const *argv);

/* The same, and asserts status 0. */
program_output program_succeeds(const char *const *argv);

/* silw, with the words of the formatted line as arguments. Double quotes group words. */
program_output program_run(const char *format, ...) __attribute__((format(printf, 1, 2)));
void program_clear(program_output *output);

/* Adds --format json, asserts the exit status, and returns the result. */
json_t *program_json(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Asserts status 2, no output, and one line on standard error that holds `cause`. */
void program_refuses(const char *cause, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* The value at a path such as "rows.0.alpha"; asserts that it exists, and is a number. */
json_t *json_at(json_t *root, const char *path);
double number_at(json_t *root, const char *path);
void assert_string_at(json_t *root, const char *path, const char *expected);

/* Group setup and teardown for cmocka: a new temporary folder as the working directory. */
int scratch_enter(void **state);
int scratch_leave(void **state);

/* Both assert that it can be done. */
text scratch_read(const char *path);
void scratch_write(const char *path, const char *words);

/* Zeroed memory; the test fails if there is none. */
void *allocate(int count, size_t size);

#endif
