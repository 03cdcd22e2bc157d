/* What stands round a list: brackets, and a common factor as in [1 -6 3 2]/6. */
#ifndef SILW_INPUT_INI_ENCLOSURE_H
#define SILW_INPUT_INI_ENCLOSURE_H

#include "input/ini/expression.h"

/* Between numbers. '&' separates the cells of a LaTeX table, and continues lines in Fortran. */
#define SPACES " \n&~"

/* Blanks all that stands round the list in `text`, and multiplies `factor` by what it takes. */
silw_status enclosure_remove(quantity *factor, char *text, silw_error *error);

#endif
