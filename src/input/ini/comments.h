/* The comments of INI, Fortran, C, Python, Julia, MATLAB and LaTeX. */
#ifndef SILW_INPUT_INI_COMMENTS_H
#define SILW_INPUT_INI_COMMENTS_H

#include "input/ini/entry.h"

/* Blanks every comment but those that start with ';', which the document weighs against their
 * keys. A ';' between the numbers of a column, as in [1; 2], becomes ROW_BREAK. Line breaks are
 * kept. Fails where a mark may be a comment or arithmetic. */
silw_status comments_blank(char *text, fault *why);

#define ROW_BREAK '?'

/* The characters of a list of plain numbers. */
#define NUMERIC DIGITS "+-./,eEdD ()[]{}"

#endif
