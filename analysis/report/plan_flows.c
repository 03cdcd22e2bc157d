#include "report/plans.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define CYLINDER_GRID "--steps 0 --field mesh --window -1.3,0.1,-0.1,1.3"
#define CONTOURS      "--field density --contour-range 1.731:20.92"
#define STEMS         CONTOURS " --rotate 30 --window 1.9,2.8,-0.03,0.55"

typedef struct {
    const char *name, *caption;
    const char *line;
    /* What the default adds to the line, and how that falls short. With no options it is left out.
     */
    const char *smaller, *reduced;
    /* A long run keeps a checkpoint of this name, from which a later one is drawn or goes on. */
    const char *checkpoint;
} example;

static const example examples[] = {
    {.name = "example-1-third",
     "Example 1, third order, C_a = 0.0001",
     "converge density-wave -d 3 --compare"},
    {.name = "example-1-third-far",
     "Example 1, third order, C_a = 0.9999",
     "converge density-wave -d 3 --ca 0.9999 --compare"},
    {.name = "example-1-fifth",
     "Example 1, fifth order, C_a = 0.0001",
     "converge density-wave -d 5 --compare"},
    {.name = "example-1-fifth-far",
     "Example 1, fifth order, C_a = 0.9999",
     "converge density-wave -d 5 --ca 0.9999 --compare"},
    {.name = "example-2-third", "Example 2, third order", "converge isentropic -d 3 --compare"},
    {.name = "example-2-fifth", "Example 2, fifth order", "converge isentropic -d 5 --compare"},
    {.name = "example-3-third",
     "Example 3, third order: blast waves, over a finer run with mirror walls",
     "solve blast -d 3 --reference 2560 --field density"},
    {.name = "example-3-fifth",
     "Example 3, fifth order: blast waves, over a finer run with mirror walls",
     "solve blast -d 5 --reference 2560 --field density"},
    {.name = "example-4-grid",
     "Example 4: the grid does not fit the disk",
     "solve disk -n 10 --steps 0 --field mesh"},
    {.name = "example-4-third", "Example 4, third order", "converge disk -d 3 --compare"},
    {"example-4-fifth", "Example 4, fifth order", "converge disk -d 5 --compare", "-n 10,20,40,80",
     "the finest grid is left out.", NULL},
    {.name = "example-5-third", "Example 5, third order", "converge vortex -d 3 --compare"},
    {"example-5-fifth", "Example 5, fifth order", "converge vortex -d 5 --compare", "-n 20,40,80",
     "the grids finer than n = 80 are left out.", NULL},
    {.name = "example-6-square-third",
     "Example 6 on the square, third order",
     "converge isentropic-square -d 3 --compare"},
    {"example-6-square-fifth", "Example 6 on the square, fifth order",
     "converge isentropic-square -d 5 --compare", "-n 100,150,200,250",
     "the grids finer than n = 250 are left out.", NULL},
    {.name = "example-6-disk-third",
     "Example 6 on the disk, third order",
     "converge isentropic-disk -d 3 --compare"},
    {"example-6-disk-fifth", "Example 6 on the disk, fifth order",
     "converge isentropic-disk -d 5 --compare", "-n 100,150,200,250",
     "the grids finer than n = 250 are left out.", NULL},
    {.name = "example-7-grid",
     "Example 7: the grid near the cylinder",
     "solve cylinder " CYLINDER_GRID},
    {"example-7-pressure", "Example 7: pressure at Mach 3",
     "solve cylinder --probe -1,0 --field pressure", NULL, NULL, "cylinder"},
    {"example-7-mach", "Example 7: Mach number and streamlines",
     "solve cylinder --field mach --streamlines 24", NULL, NULL, "cylinder"},
    {"example-8", "Example 8: double Mach reflection on the wedge", "solve double-mach " CONTOURS,
     "-n 200", "h = 1/200 in place of 1/320.", "double-mach"},
    {"example-8-stems", "Example 8: the Mach stems, turned so that the wall is level",
     "solve double-mach " STEMS, "-n 200", "h = 1/200 in place of 1/320.", "double-mach"},
    {"example-8-fine", "Example 8: the Mach stems at h = 1/640", "solve double-mach -n 640 " STEMS,
     NULL, "Example 8 at h = 1/640 is left out.", "double-mach-fine"},
};

static text checkpoint_path(const page *report, const example *which, bool full)
{
    return page_path(report, which->checkpoint, full ? ".checkpoint" : "-reduced.checkpoint");
}

static silw_status add_example(page *report, const example *which, bool full, silw_error *error)
{
    if (!full && which->reduced && !which->smaller) {
        page_paragraph(report, which->reduced);
        text_add(&report->out->notes, "%s\n", which->reduced);
        return SILW_OK;
    }
    /* The paper gives convergence as tables, and they have the published values beside them. */
    exhibit item = {.draws = strncmp(which->line, "solve", 5) == 0,
                    .reduced = full ? NULL : which->reduced};
    EXHIBIT_SET(item.name, "%s", which->name);
    EXHIBIT_SET(item.caption, "%s", which->caption);
    exhibit_words(&item, "%s %s", which->line, !full && which->smaller ? which->smaller : "");
    if (which->checkpoint) {
        text path = checkpoint_path(report, which, full);
        item.shown = item.line.length;
        exhibit_word(&item, "--checkpoint");
        exhibit_word(&item, text_string(&path));
        if (access(text_string(&path), R_OK) == 0) {
            exhibit_word(&item, "--resume");
            exhibit_word(&item, text_string(&path));
        }
        text_clear(&path);
    }
    return page_add(report, &item, NULL, error);
}

silw_status plan_flows(page *report, bool full, silw_error *error)
{
    page_section(report, "flows", "Flows");
    page_paragraph(report, "Section 4. The paper does not say how it scales every L1 norm, so the "
                           "largest error is the one to compare. A row is marked where that is "
                           "over three times the published one.");
    for (int i = 0; i < COUNT(examples); i++)
        SILW_TRY(add_example(report, examples + i, full, error));
    for (int i = 0; i < COUNT(examples); i++)
        if (examples[i].checkpoint) {
            text path = checkpoint_path(report, examples + i, full);
            remove(text_string(&path));
            text_clear(&path);
        }
    return SILW_OK;
}
