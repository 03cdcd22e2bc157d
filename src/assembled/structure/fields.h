/* Unknowns that go by field: all of u, then all of v, and so on. The fields may differ in length by
 * a few unknowns, as on a staggered grid. */
#ifndef SILW_ASSEMBLED_STRUCTURE_FIELDS_H
#define SILW_ASSEMBLED_STRUCTURE_FIELDS_H

#include "assembled/structure/ordering.h"

/* Whether the matrix can have that many fields, and if so where they would start. It looks at few
 * rows. */
bool fields_guess(field_layout *out, const user_pencil *from, int count);

#endif
