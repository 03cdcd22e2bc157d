/* Every quantity at every interior node, as a file for another program. */
#ifndef SILW_FLOWS_EXPORT_H
#define SILW_FLOWS_EXPORT_H

#include "flows/quantity.h"

void export_csv(text *out, const readings *from);

/* Legacy VTK, binary: an unstructured grid of the cells whose corners are all interior, so that
 * ParaView shows the body as a hole. */
void export_vtk(text *out, const readings *from);

#endif
