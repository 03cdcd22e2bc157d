/* Every quantity at every interior node, for another program. */
#ifndef SILW_QUESTIONS_FLOWS_EXPORT_H
#define SILW_QUESTIONS_FLOWS_EXPORT_H

#include "questions/flows/quantity.h"

/* As arrays of the result, named x, y and as the quantities are. */
void export_arrays(result *out, const readings *from);

void export_csv(text *out, const readings *from);

/* Legacy VTK, binary: an unstructured grid of the cells whose corners are all interior, so that
 * ParaView shows the body as a hole. */
void export_vtk(text *out, const readings *from);

#endif
