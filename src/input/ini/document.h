/* A scheme file as keys, each with its text and its line. */
#ifndef SILW_INPUT_INI_DOCUMENT_H
#define SILW_INPUT_INI_DOCUMENT_H

#include <silw/halfline.h>
#include <silw/pieces.h>

enum { NAME_SIZE = 24 };

typedef struct {
    int line; /* 0 when the key is absent */
    char key[NAME_SIZE];
    char *value; /* comments are blanked; a line break is kept for each line that it goes on for */
    char *end;
} entry;

typedef struct {
    entry name, condition, peclet, mach, splitting;
    entry whole, matrix[SILW_MAX_FIELDS], conditions[SILW_MAX_FIELDS];
} equation_keys;

typedef struct {
    entry first, derivative, second, left, update, family, order, bias, digits;
} interior_keys;

typedef struct {
    entry method, polynomial, a[SILW_MAX_STAGES], b, c, embedded;
    entry rho, sigma, digits;
    entry low_storage; /* the A of the 2N form */
    entry alpha[SILW_MAX_STAGES + 1], beta[SILW_MAX_STAGES + 1];
} time_keys;

typedef struct {
    entry ghost[SILW_MAX_GHOSTS], closure, order, kd, alpha, ca, digits;
    entry row[SILW_MAX_ROWS + 1], left[SILW_MAX_ROWS + 1], penalty; /* numbered from 0, or from 1 */
    entry data[SILW_MAX_GHOSTS], differences[SILW_MAX_GHOSTS], cfl, from;
} boundary_keys;

typedef struct {
    equation_keys equation;
    interior_keys interior;
    time_keys time;
    boundary_keys boundary, outflow, piece[SILW_MAX_PIECES - 1]; /* [piece2] is the first */
} document;

/* Why a file is refused, and where. */
typedef struct {
    silw_error error;
    int line; /* 0 for the file as a whole */
} fault;

/* return REFUSE(why, line, "...", ...); */
#define REFUSE_AS(status, why, at, ...)                                                            \
    ((why)->line = (at), SILW_FAIL(&(why)->error, status, __VA_ARGS__))
#define REFUSE(why, at, ...) REFUSE_AS(SILW_EFORMAT, why, at, __VA_ARGS__)

/* Passes on the status of a call that was given &why->error, and blames the line for a failure. */
silw_status fault_at(fault *why, int line, silw_status status);

/* Splits decoded text, which it changes and the entries point into. */
silw_status document_parse(document *out, char *text, fault *why);

/* Fails when both keys are present. */
silw_status document_exclude(const entry *one, const entry *other, fault *why);

/* A name in lower case, without spaces, hyphens, underscores, quotes and brackets; cut if it is too
 * long. */
void document_fold(char out[NAME_SIZE], const char *name);

#endif
