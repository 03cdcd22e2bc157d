/* Every equation and every condition that has a name. A new one is one more line here.
 * The conditions of systems come last. */
#include "scheme/equation/model.h"

#define EQUATIONS(KIND)                                                                            \
    KIND(advection_equation)                                                                       \
    KIND(diffusion_equation)                                                                       \
    KIND(convection_diffusion_equation)                                                            \
    KIND(acoustics_equation)                                                                       \
    KIND(euler_equation)

#define CONDITIONS(KIND)                                                                           \
    KIND(dirichlet_condition)                                                                      \
    KIND(neumann_condition)                                                                        \
    KIND(robin_condition)                                                                          \
    KIND(wall_condition)                                                                           \
    KIND(inflow_condition)                                                                         \
    KIND(outflow_condition)

#define DECLARE_EQUATION(name)  extern const equation_kind name;
#define DECLARE_CONDITION(name) extern const condition_kind name;
#define ADDRESS(name)           &(name),

EQUATIONS(DECLARE_EQUATION)
CONDITIONS(DECLARE_CONDITION)

const equation_kind *const equation_kinds[] = {EQUATIONS(ADDRESS) NULL};
const condition_kind *const condition_kinds[] = {CONDITIONS(ADDRESS) NULL};

listed_parameter model_parameter_at(int index)
{
    for (const equation_kind *const *kind = equation_kinds; *kind; kind++)
        for (int i = 0; i < KIND_MAX_PARAMETERS; i++)
            if ((*kind)->parameters[i] && index-- == 0)
                return (listed_parameter){(*kind)->parameters[i], .equation = *kind};
    for (const condition_kind *const *kind = condition_kinds; *kind; kind++)
        for (int i = 0; i < KIND_MAX_PARAMETERS; i++)
            if ((*kind)->parameters[i] && index-- == 0)
                return (listed_parameter){(*kind)->parameters[i], .condition = *kind};
    return (listed_parameter){0};
}
