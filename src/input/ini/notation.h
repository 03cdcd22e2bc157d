/* From the notations that people copy to the one of expression.h. Line breaks are kept. */
#ifndef SILW_INPUT_INI_NOTATION_H
#define SILW_INPUT_INI_NOTATION_H

/* Puts a value in lower case, and takes out quotes, continuation marks, LaTeX's layout, and names
 * that only give a type, such as np.array. */
void notation_simplify(char *value);

#endif
