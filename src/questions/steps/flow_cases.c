/* The defaults of a run of a case, from <silw/flow_study.h>. */
#include <silw/flow_study.h>

#include <math.h>
#include <string.h>

double silw_case_step_power(const silw_case_info *info, int variant, int order)
{
    return silw_case_is_smooth(info, variant) && !silw_case_is_steady(info, variant) ? order / 3.0
                                                                                     : 1;
}

const char *silw_case_refuses(const silw_case_info *info, int variant, const char *option)
{
    static const char free_line[] = "a line without mirror walls";
    const silw_case_parameters parameters = silw_case_default_parameters(info);
    const bool line = info->dimensions == 1;
    const bool free_offsets = line && !(variant && variant == info->mirror_variant);
    const struct {
        const char *option, *is_for;
        bool applies;
    } rules[] = {{"ca", free_line, free_offsets},
                 {"cb", free_line, free_offsets},
                 {"scheme", free_line, free_offsets},
                 {"shift", "the plane", !line},
                 {"aspect", "the plane", !line},
                 {"tangential", "the plane", !line},
                 {"angle", "box and channel", !isnan(parameters.angle)},
                 {"mach", "channel", !isnan(parameters.mach)},
                 {"gamma", "the Euler equations", silw_case_defaults(info, variant).gamma > 0}};
    for (size_t k = 0; k < sizeof rules / sizeof *rules; k++)
        if (!rules[k].applies && strcmp(rules[k].option, option) == 0)
            return rules[k].is_for;
    return NULL;
}

/* The paper's fifth-order Example 1 stops before round-off shows. */
int silw_case_sizes(int out[SILW_MAX_CASE_SIZES], const silw_case_info *info, int order)
{
    static const struct {
        const char *name;
        int order; /* 0 for both */
        int sizes[SILW_MAX_CASE_SIZES];
    } usual[] = {{"density-wave", 3, {20, 40, 80, 160, 320, 640}},
                 {"isentropic", 0, {40, 80, 160, 320, 640}},
                 {"blast", 0, {160, 320, 640, 1280}},
                 {"disk", 0, {10, 20, 40, 80, 160}},
                 {"isentropic-square", 0, {100, 150, 200, 250, 300, 350, 400}},
                 {"isentropic-disk", 0, {100, 150, 200, 250, 300, 350, 400}},
                 {"cylinder", 0, {5, 10, 20}},
                 {"double-mach", 0, {20, 40, 80}},
                 {"box", 0, {16, 32, 64}},
                 {"channel", 0, {16, 32, 64}},
                 {"supersonic-vortex", 0, {32, 64, 128}},
                 {NULL, 0, {20, 40, 80, 160, 320}}};
    int k = 0, count = 0;
    while (usual[k].name &&
           (strcmp(usual[k].name, info->name) != 0 || (usual[k].order && usual[k].order != order)))
        k++;
    for (; usual[k].sizes[count]; count++)
        out[count] = usual[k].sizes[count];
    return count;
}

int silw_case_reference_size(const silw_case_info *info, int finest)
{
    return finest * (info->dimensions == 1 ? 4 : 2);
}

void silw_case_reference(silw_case_options *options, silw_flow_method *method,
                         const silw_case_info *info, int n)
{
    options->n = n;
    options->aspect = 1;
    options->shift = (silw_point){0, 0};
    if (info->mirror_variant)
        options->variant = info->mirror_variant;
    const silw_flow_method usual = {.step_power = silw_case_step_power(info, options->variant, 5)};
    silw_flow_method_resolve(method, &usual, info->dimensions, NULL);
}

double silw_case_cost(const silw_case_info *info, int n, const silw_flow_method *method)
{
    return pow(n, info->dimensions + method->step_power);
}
