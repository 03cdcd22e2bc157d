#include "export/language.h"

#include <string.h>

#include <silw/source.h>

static const language c = {
    .name = "c",
    .comment = "//",
    .suffix = "",
    .formula = "u[-1 - p] = sum_j interior[p][j] u[j]",
    .boundary_term = " + sum_k boundary[p][k]",
    .guard_open = "#ifndef SILW_$N_$H\n#define SILW_$N_$H\n",
    .guard_close = "\n#endif\n",
    .matrix_open = "\nstatic const double $N_$M[$G][$C] = {\n",
    .matrix_close = "};\n",
    .matrix_row = {"    {", "\n     ", "},\n", "},\n"},
    .function_open = "\nstatic inline void $N_weights(double ca, double interior[$G][$J], double "
                     "boundary[$G][$K])\n"
                     "{\n"
                     "    static const double terms[$Q][$T] = {\n",
    .function_close = "    };\n$S"
                      "    for (int p = 0; p < $G; p++)\n"
                      "        for (int j = 0; j < $W; j++) {\n"
                      "            double weight = 0, power = 1;\n"
                      "            for (int i = $D; i >= 0; i--) {\n"
                      "                weight = weight * $A + terms[p * $W + j$O][i] * power;\n"
                      "                power *= 1 - $A;\n"
                      "            }\n"
                      "            if (j < $J)\n"
                      "                interior[p][j] = weight;\n"
                      "            else\n"
                      "                boundary[p][j - $J] = weight;\n"
                      "        }\n"
                      "}\n",
    .table_row = {"        {", "\n         ", "},\n", "},\n"},
    .first_piece = "    int first = 0;\n    double lo = 0, hi = $U;\n",
    .later_piece =
        "    if (ca >= $L) {\n        first = $F;\n        lo = $L;\n        hi = $U;\n    }\n",
    .share = "    const double c = (ca - lo) / (hi - lo);\n",
};

#define FORTRAN_MODULE                                                                             \
    "\nmodule $N_closure\n"                                                                        \
    "  implicit none\n"                                                                            \
    "  integer, parameter, private :: dp = kind(1.0d0)\n"

/* A statement may have 255 continuation lines, so the table is one statement a row. */
static const language fortran = {
    .name = "fortran",
    .comment = "!",
    .suffix = "_dp",
    .formula = "u(-p) = sum_j interior(p, j) u(j)",
    .boundary_term = " + sum_k boundary(p, k)",
    .constants_open = FORTRAN_MODULE,
    .matrix_open = "\n  real(dp), parameter :: $N_$M($G, 0:$c) = reshape([ &\n",
    .matrix_close = "    ], [$G, $C], order=[2, 1])\n",
    .constants_close = "end module $N_closure\n",
    .matrix_row = {"    ", " &\n      ", ", &\n", " &\n"},
    .function_open = FORTRAN_MODULE "  real(dp), private :: terms(0:$D, $Q)\n\n",
    .function_close =
        "\ncontains\n\n"
        "  pure subroutine $N_weights(ca, interior, boundary)\n"
        "    real(dp), intent(in) :: ca\n"
        "    real(dp), intent(out) :: interior($G, 0:$j), boundary($G, 0:$k)\n"
        "    real(dp) :: weights($W), power\n"
        "    integer :: p, i\n$S"
        "    do p = 1, $G\n"
        "      weights = 0\n"
        "      power = 1\n"
        "      do i = $D, 0, -1\n"
        "        weights = weights * $A + terms(i, (p - 1) * $W + 1$O:p * $W$O) * power\n"
        "        power = power * (1 - $A)\n"
        "      end do\n"
        "      interior(p, :) = weights(:$J)\n"
        "      boundary(p, :) = weights($J + 1:)\n"
        "    end do\n"
        "  end subroutine $N_weights\n"
        "end module $N_closure\n",
    .table_row = {"  data terms(:, $I) / ", " &\n    ", " /\n", " /\n"},
    .first_piece =
        "    integer :: first\n    real(dp) :: lo, hi, c\n    first = 0\n    lo = 0\n    hi = $U\n",
    .later_piece =
        "    if (ca >= $L) then\n      first = $F\n      lo = $L\n      hi = $U\n    end if\n",
    .share = "    c = (ca - lo) / (hi - lo)\n",
};

static const language python = {
    .name = "python",
    .comment = "#",
    .suffix = "",
    .formula = "u[-1 - p] = sum_j interior[p][j] u[j]",
    .boundary_term = " + sum_k boundary[p][k]",
    .matrix_open = "\n$N_$M = [\n",
    .matrix_close = "]\n",
    .matrix_row = {"    [", "\n     ", "],\n", "],\n"},
    .function_open = "\n_$N_terms = [\n",
    .function_close =
        "]\n\n\n"
        "def $N_weights(ca):\n"
        "    \"\"\"Return (interior, boundary): nested lists, $G by $J and $G by $K.\"\"\"\n"
        "$S    basis = [$A**i * (1 - $A) ** ($D - i) for i in range($T)]\n"
        "    weights = [sum(t * b for t, b in zip(row, basis)) for row in _$N_terms]\n"
        "    rows = [weights[p * $W$O : (p + 1) * $W$O] for p in range($G)]\n"
        "    return [row[:$J] for row in rows], [row[$J:] for row in rows]\n",
    .first_piece = "    first, lo, hi = 0, 0.0, $U\n",
    .later_piece = "    if ca >= $L:\n        first, lo, hi = $F, $L, $U\n",
    .share = "    c = (ca - lo) / (hi - lo)\n",
};

static const language julia = {
    .name = "julia",
    .comment = "#",
    .suffix = "",
    .formula = "u_{-p} = sum_j interior[p, j + 1] u_j",
    .boundary_term = " + sum_k boundary[p, k + 1]",
    .matrix_open = "\nconst $N_$M = permutedims(hcat(\n",
    .matrix_close = "))\n",
    .matrix_row = {"    [", "\n     ", "],\n", "]\n"},
    .function_open = "\nconst $N_terms = [\n",
    .function_close =
        "]\n\n"
        "\"Return (interior, boundary): matrices, $G by $J and $G by $K.\"\n"
        "function $N_weights(ca)\n"
        "$S    basis = [$A^i * (1 - $A)^($D - i) for i in 0:$D]\n"
        "    weights = [sum($N_terms[(p - 1) * $W + j$O] .* basis) for p in 1:$G, j in 1:$W]\n"
        "    return weights[:, 1:$J], weights[:, ($J + 1):$W]\n"
        "end\n",
    .first_piece = "    first, lo, hi = 0, 0.0, $U\n",
    .later_piece = "    if ca >= $L\n        first, lo, hi = $F, $L, $U\n    end\n",
    .share = "    c = (ca - lo) / (hi - lo)\n",
};

/* A file holds one function, so the constants are a function too. */
static const language matlab = {
    .name = "matlab",
    .comment = "%",
    .suffix = "",
    .formula = "u_{-p} = sum_j interior(p, j + 1) u_j",
    .boundary_term = " + sum_k boundary(p, k + 1)",
    .constants_open = "\nfunction [interior, boundary] = $N_weights()\n",
    .no_boundary = "    boundary = zeros($G, 0);\n",
    .matrix_open = "    $M = [\n",
    .matrix_close = "    ];\n",
    .constants_close = "end\n",
    .matrix_row = {"        ", " ...\n          ", "\n", "\n"},
    .function_open = "\nfunction [interior, boundary] = $N_weights(ca)\n"
                     "    terms = [\n",
    .function_close = "    ];\n"
                      "$S    basis = $A .^ (0:$D) .* (1 - $A) .^ ($D:-1:0);\n"
                      "    weights = reshape(terms * basis.', $W, $G).';\n"
                      "    interior = weights(:, 1:$J);\n"
                      "    boundary = weights(:, ($J + 1):end);\n"
                      "end\n",
    .first_piece = "    first = 0; lo = 0; hi = $U;\n",
    .later_piece = "    if ca >= $L\n        first = $F; lo = $L; hi = $U;\n    end\n",
    .share = "    terms = terms(first + (1:$R), :);\n    c = (ca - lo) / (hi - lo);\n",
};

static const language *const languages[] = {&c, &fortran, &python, &julia, &matlab, NULL};

const char *silw_source_language(int index)
{
    for (int i = 0; languages[i]; i++)
        if (i == index)
            return languages[i]->name;
    return NULL;
}

const language *language_find(const char *name)
{
    for (const language *const *each = languages; *each; each++)
        if (strcmp((*each)->name, name) == 0)
            return *each;
    return NULL;
}
