/* From the notations that people copy to the one of expression.h. Line breaks are kept. */
#ifndef SILW_INPUT_INI_NOTATION_H
#define SILW_INPUT_INI_NOTATION_H

/* A new copy of a decoded file with mathematical signs in ASCII, or NULL if memory runs out. */
char *notation_spell_out(const char *text);

/* Puts a value in lower case, and takes out quotes, continuation marks, LaTeX's layout, and names
 * that only give a type, such as np.array. */
void notation_simplify(char *value);

#endif
