#include "questions/flows/export.h"

#include <stdint.h>
#include <stdlib.h>

enum { VTK_LINE = 3, VTK_QUAD = 9 };

void export_arrays(result *out, const readings *from)
{
    const silw_mesh *mesh = from->mesh;
    for (int k = -mesh->dimensions; k < from->count; k++) { /* y and x come first */
        const char *name = k >= 0 ? from->names[k] : k == -1 ? "x" : "y";
        double *next = result_array(out, name, (int)mesh->cells);
        if (!next)
            return;
        FOR_INTERIOR(index, mesh)
        {
            const silw_point place = silw_mesh_point(mesh, index);
            *next++ = k >= 0 ? reading_at(from, from->list[k], index) : k == -1 ? place.x : place.y;
        }
    }
}

/* 17 digits read back as the same double, and are much quicker to print than the fewest that do. */
void export_csv(text *out, const readings *from)
{
    const bool plane = from->mesh->dimensions == 2;
    text_add(out, plane ? "x,y" : "x");
    for (int k = 0; k < from->count; k++)
        text_add(out, ",%s", from->names[k]);
    FOR_INTERIOR(index, from->mesh)
    {
        const silw_point place = silw_mesh_point(from->mesh, index);
        text_add(out, "\n%.17g", place.x);
        if (plane)
            text_add(out, ",%.17g", place.y);
        for (int k = 0; k < from->count; k++)
            text_add(out, ",%.17g", reading_at(from, from->list[k], index));
    }
    text_add(out, "\n");
}

static void add_integer(text *out, int value)
{
    text_add_big_endian(out, (uint64_t)value, sizeof(int32_t));
}

static void add_vector(text *out, const double *values, int count)
{
    for (int k = 0; k < count; k++)
        text_add_double(out, values[k]);
}

static void add_grid(text *out, const silw_mesh *mesh)
{
    int *numbers = calloc(mesh->plane, sizeof(int)), points = 0, cells = 0;
    out->failed |= !numbers;
    if (!numbers)
        return;
    text_add(out, "POINTS %zu double\n", mesh->cells);
    FOR_INTERIOR(index, mesh)
    {
        const silw_point place = silw_mesh_point(mesh, index);
        add_vector(out, (const double[]){place.x, place.y, 0}, 3);
        numbers[index] = ++points;
    }
    const size_t around[] = {0, 1, (size_t)mesh->nx + 1, (size_t)mesh->nx};
    const int corners = 2 * mesh->dimensions;
    text list = {0};
    FOR_INTERIOR(index, mesh)
    {
        bool whole = true;
        for (int k = 0; k < corners; k++)
            whole &= numbers[index + around[k]] > 0;
        if (!whole)
            continue;
        cells++;
        add_integer(&list, corners);
        for (int k = 0; k < corners; k++)
            add_integer(&list, numbers[index + around[k]] - 1);
    }
    text_add(out, "\nCELLS %d %d\n", cells, cells * (corners + 1));
    text_add_bytes(out, text_string(&list), list.length);
    text_add(out, "\nCELL_TYPES %d\n", cells);
    for (int k = 0; k < cells; k++)
        add_integer(out, corners == 2 ? VTK_LINE : VTK_QUAD);
    out->failed |= list.failed;
    text_clear(&list);
    free(numbers);
}

void export_vtk(text *out, const readings *from)
{
    const silw_mesh *mesh = from->mesh;
    text_add(out, "# vtk DataFile Version 3.0\nsilw %s, t = %.17g\n",
             from->run->settings.info->name, silw_flow_clock(from->run->flow).time);
    text_add(out, "BINARY\nDATASET UNSTRUCTURED_GRID\n");
    add_grid(out, mesh);
    text_add(out, "\nPOINT_DATA %zu\n", mesh->cells);
    for (int k = 0; k < from->count; k++) {
        const quantity which = from->list[k];
        const bool vector = which == QUANTITY_VELOCITY_X;
        if (which == QUANTITY_VELOCITY_Y)
            continue;
        if (vector)
            text_add(out, "VECTORS velocity double\n");
        else
            text_add(out, "SCALARS %s double 1\nLOOKUP_TABLE default\n", from->names[k]);
        FOR_INTERIOR(index, mesh)
        {
            const double second = vector ? reading_at(from, QUANTITY_VELOCITY_Y, index) : 0;
            add_vector(out, (const double[]){reading_at(from, which, index), second, 0},
                       vector ? 3 : 1);
        }
        text_add(out, "\n");
    }
}
