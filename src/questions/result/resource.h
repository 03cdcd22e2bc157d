/* The gnuplot scripts of plots/ and the published values of data/, compiled into the library. */
#ifndef SILW_QUESTIONS_RESULT_RESOURCE_H
#define SILW_QUESTIONS_RESULT_RESOURCE_H

#include <jansson.h>

typedef struct {
    const char *name; /* "plots/gain.gp" */
    const char *content;
} resource;

/* Ends with a NULL name. */
extern const resource resources[];

/* NULL when there is no such file. */
const char *resource_text(const char *name);
/* A new reference. */
json_t *resource_json(const char *name);

#endif
