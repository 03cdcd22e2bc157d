/* The forms in which a Runge-Kutta method is published, each lowered to a Butcher tableau. */
#ifndef SILW_INPUT_SCHEME_TABLEAU_H
#define SILW_INPUT_SCHEME_TABLEAU_H

#include "input/scheme/reader.h"
#include "scheme/rounding/butcher.h"

typedef enum { FORM_BUTCHER, FORM_LOW_STORAGE, FORM_SHU_OSHER } tableau_form;

enum { TABLEAU_ROWS = SILW_MAX_STAGES + 1, TABLEAU_SIZE = 2 * TABLEAU_ROWS * SILW_MAX_STAGES };

/* The numbers as typed: two matrices, row after row, which are judged as one list. */
typedef struct {
    tableau_form form;
    int stages;
    bool is_implicit;  /* only in Butcher's form */
    const entry *last; /* the key that holds the weights of the whole step */
    typed_list all;    /* TABLEAU_SIZE of them */
} typed_tableau;

silw_status tableau_read(typed_tableau *out, tableau_form form, silw_reading *reader,
                         const time_keys *keys, fault *why);

/* Of Butcher's form: A by rows, and then b, with their allowances. There is room for them. */
void tableau_square(fmpq *entries, double *allowances, const typed_tableau *typed, leeway how);

/* The sum of row i, to which `tolerance` gains the allowances. `lowered` is the tableau's explicit
 * part. */
double tableau_abscissa(double *tolerance, const typed_tableau *typed, const butcher *lowered,
                        int i);

/* Of an explicit method, or of the part under the diagonal. Initialises `out`, with the allowances
 * that the typed numbers have at this leeway. */
void tableau_lower(butcher *out, const typed_tableau *typed, leeway how);

/* implicit_tableau.c: sets the reader's integrator from an implicit Butcher tableau. */
silw_status implicit_settle(silw_reading *reader, const typed_tableau *typed, fault *why);

#endif
