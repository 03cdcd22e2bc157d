#include "questions/request/equation.h"

#include <math.h>
#include <stddef.h>

const char equation_sampled_option[] = "peclet";

/* Each option fills one field of silw_model_choices: a word, or a pointer to a number. */
static const struct {
    size_t field;
    option declared;
} members[] = {
    {offsetof(silw_model_choices, name),
     {"equation", 0, "NAME",
      "advection (default), diffusion, convection-diffusion, acoustics or euler",
      .kind = OPTION_WORD}},
    {offsetof(silw_model_choices, condition),
     {"condition", 0, "NAME",
      "dirichlet (default) or neumann; for a system wall, inflow or outflow", .kind = OPTION_WORD}},
    {offsetof(silw_model_choices, peclet),
     {equation_sampled_option, 0, "X",
      "cell Peclet number a dx / nu (default: 41 samples, 0 to infinity)",
      TAKES_NUMBER(.hi = INFINITY)}},
    {offsetof(silw_model_choices, mach),
     {"mach", 0, "X", "Mach number of euler (default: 0.5; 0 at a wall)",
      TAKES_NUMBER(.hi = SILW_MAX_MACH)}},
    {offsetof(silw_model_choices, splitting),
     {"splitting", 0, "NAME", "of a system: characteristic (default) or lax-friedrichs",
      .kind = OPTION_WORD}},
};

static bool member(option *out, int index)
{
    if (index < COUNT(members))
        *out = members[index].declared;
    return index < COUNT(members);
}

const option equation_options = {.member = member};

silw_status equation_read(silw_model_choices *out, double numbers[MAX_OPTIONS],
                          const arguments *args, silw_error *error)
{
    *out = (silw_model_choices){0};
    for (int i = 0; i < COUNT(members); i++) {
        const option *each = &members[i].declared;
        char *field = (char *)out + members[i].field;
        if (each->kind == OPTION_WORD) {
            *(const char **)field = arguments_text(args, each);
        } else if (arguments_has(args, each)) {
            SILW_TRY(arguments_number(numbers + i, args, each, error));
            *(const double **)field = numbers + i;
        }
    }
    return SILW_OK;
}

void equation_record(result *out, const silw_model *equation)
{
    if (equation_traits_of(silw_model_kind_of(equation)).is_papers)
        return;
    const silw_model_choices chosen = silw_model_chosen(equation);
    for (int i = 0; i < COUNT(members); i++) {
        const option *each = &members[i].declared;
        const char *field = (const char *)&chosen + members[i].field;
        const char *word = each->kind == OPTION_WORD ? *(const char *const *)field : NULL;
        const double *number = each->kind == OPTION_WORD ? NULL : *(const double *const *)field;
        if (word)
            result_setting(out, each->name, value_string(word));
        if (number) /* below its bounds, it stands for the sample */
            result_setting(out, each->name, value_number(*number < each->range.lo ? NAN : *number));
    }
}

equation_traits equation_traits_of(silw_model_kind kind)
{
    return (equation_traits){.is_papers = kind == SILW_MODEL_ADVECTION,
                             .has_waves = kind == SILW_MODEL_SYSTEM};
}
