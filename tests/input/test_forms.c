/* However a file is typed or saved, it means what the clean file means. */
#include "scheme_text.h"

#define INTERIOR "[interior]\nfirst = -2\nderivative = 1/6 -1 1/2 1/3\n"
#define TIME     "[time]\npolynomial = 1 1 1/2 1/6\n"
#define BOUNDARY "[boundary]\nghost1 = 3/32 3/16 -1/32\nghost2 = 27/32 27/16 -9/32\n"
#define CLEAN    INTERIOR TIME BOUNDARY

static void assert_is_clean(silw_scheme_file file, const char *what)
{
    silw_scheme_file clean = parse(CLEAN);
    assert_that(file.stencil && file.integrator && file.rows, "a part is missing: %s", what);
    assert_that(same_stencil(file.stencil, clean.stencil, 1) &&
                    fmpq_poly_equal(file.integrator->polynomial, clean.integrator->polynomial) &&
                    poly_matrix_equal(&file.rows->weights, &clean.rows->weights),
                "misread: %s", what);
    silw_scheme_file_clear(&file);
    silw_scheme_file_clear(&clean);
}

TEST(the_clean_file_is_the_papers_third_order_scheme)
{
    silw_scheme_file file = parse(CLEAN);
    silw_stencil *upwind;
    silw_integrator *rk3;
    silw_weights named, typed;
    const silw_closure closure = {.kind = SILW_CLOSURE_NEW, .order = 3, .kd = 2, .alpha = 1};
    assert_ok(silw_stencil_create(&upwind, SILW_FAMILY_UPWIND, 3, 1, &error));
    assert_ok(silw_integrator_create(&rk3, "rk3", &error));
    assert_ok(silw_closure_weights(&named, &closure, 0.5, &error));
    assert_ok(silw_closure_weights(&typed, &file.closure, 0, &error));
    assert_true(same_stencil(file.stencil, upwind, 1));
    assert_true(fmpq_poly_equal(file.integrator->polynomial, rk3->polynomial));
    assert_memory_equal(named.interior, typed.interior, sizeof named.interior);
    assert_true(file.has_closure && !file.has_offset && file.rows_line == 8);
    silw_stencil_destroy(upwind);
    silw_integrator_destroy(rk3);
    silw_scheme_file_clear(&file);
}

TEST(lists_are_read_as_people_type_them)
{
    static const char *const lists[] = {
        "1/6,-1,1/2,1/3",
        "1/6, -1, 1/2, 1/3,",
        "[1/6, -1, 1/2, 1/3];",
        "( 1/6 -1 1/2 1/3 )",
        "{1/6, -1, +1/2, 1/3}",
        "\"1/6 -1 1/2 1/3\"",
        "(/ 1.d0/6.d0, -1.D0, 5.0D-1, 1/3 /)",
        "1/6 - 1, 1/2 1/3",
        "1/6\t-1\t\t1/2 1/3",
        "1 / 6 - 1 1 /2 1/ 3",
        u8"1/6 \u22121 1\u20442\u00a01/3",
        u8"1/6 \u2013\u20091 1/2 1/3\u200b",
        "1/6 & -1 & 1/2 & 1/3 \\\\",
        "1/6 -1\n    1/2 1/3",
        "1/6 -1\n1/2\n\n; between\n1/3",
        "\n[1/6, -1, ...\n 1/2, 1/3\n]",
        "1/6, -1, & ; Fortran\n 1/2, \\\n 1/3",
        "0.16666666666666667 -1 .5 3.333333333333333e-1 ; 1/6 -1 1/2 1/3",
        "1/6 -1 1/2 1/3 0 0# trailing zeros; a = b",
        "1/6 -1 1/2 1/3; Kreiss & L\xf6wner, in Latin-1",
    };
    for (size_t i = 0; i < sizeof lists / sizeof lists[0]; i++) {
        text content = {0};
        text_add(&content, "[interior]\nfirst = -2\nderivative = %s\n" TIME BOUNDARY, lists[i]);
        assert_is_clean(parse_text(&content), lists[i]);
    }
}

TEST(keys_and_sections_are_read_as_people_type_them)
{
    static const char *const files[] = {
        "\xef\xbb\xbf" CLEAN,
        "\n\n# title\n" BOUNDARY "\n \n" TIME INTERIOR "\x1a",
        "[Interior] ; note\nFIRST=-2\nDerivative: 1/6 -1 1/2 1/3\n" TIME BOUNDARY,
        "  [ interior ]\n\tfirst\t=\t- 2\n\t\tderivative = 1/6 -1 1/2 1/3\n" TIME BOUNDARY,
        "[interior]\nfirst = -2.0\n" TIME "[interior]\nderivative = 1/6 -1 1/2 1/3\n" BOUNDARY,
        "[interior]\norder = 3\n[time]\nmethod = \"SSP(3,3)\"\n" BOUNDARY,
        INTERIOR "[time]\na2 = 1\na3 = 1/4 1/4\nb = 1/6 1/6 2/3\nc = 0 1 0.5\n" BOUNDARY,
        INTERIOR "[time]\nA1 = 0 0 0\nA2 = 1 0 0\nA3 = .25 .25 0\nB = 1/6 1/6 2/3\n" BOUNDARY,
        INTERIOR "[time]\na2 = 1 & & \\\\\na3 = 1/4 & 1/4 &\nb = 1/6 & 1/6 & 2/3\n" BOUNDARY,
        INTERIOR TIME "[boundary]\nclosure = Explicit\nghost_2 = 27/32 27/16 -9/32\n"
                      "Ghost 1 = 0.09375 0.1875 -0.03125",
    };
    for (size_t i = 0; i < sizeof files / sizeof files[0]; i++)
        assert_is_clean(parse(files[i]), files[i]);
}

static void add_unit(text *out, unsigned code, int width, bool big_endian)
{
    for (int i = 0; i < width; i++) {
        const char byte = (char)(code >> 8 * (big_endian ? width - 1 - i : i));
        text_add_bytes(out, &byte, 1);
    }
}

#define LIST "[interior]\nfirst = -2\nderivative = "

/* Each stands in for the section of the clean file that it starts with. */
static const char *const copied[] = {
    LIST "[1 -6 3 2]/6",
    LIST "(1 -6 3 2) / 6",
    LIST "1/6*[1, -6, 3, 2];",
    LIST "(1/6) .* [1 -6 3 2]'",
    LIST "-[-2 12 -6 -4] ./ (12*dx) % MATLAB",
    LIST "[1; -6; 3; 2]/6/h; % a column",
    LIST "[1/6, -1, ... and on\n  1/2, 1/3].'\n%{\n 5\n%}",
    LIST "[0.5 -3.0 1.5 1.0] / 3",
    LIST "np.array([1/6, -1, 1/2, 1/3])",
    LIST "numpy.asarray([1., -6., 3., 2.], dtype=np.float64) / 6.",
    LIST "array([ 0.16666667, -1.        ,\n  0.5       ,  0.33333333],\n dtype=float32)",
    LIST "[np.float64(0.16666666666666666), np.float64(-1.0),\n np.float64(0.5), 1/3]",
    LIST "\n[Fraction(1, 6), Fraction(-1), sympy.Rational(1, 2), 1/3]  # exact",
    LIST "[1//6, -1, 1//2, #= Julia =# 1//3]",
    LIST "Rational{Int}[1, -6, 3, 2]//6",
    LIST "Float64[1/6, -1f0, 5f-1, 1/3]",
    LIST "[\n \"1/6\",\n \"-1\",\n \"1/2\",\n \"1/3\"\n],",
    LIST "{1.0/6.0, /* upwind\n */ -1.0f, 0.5L, (double)1/3}; // C",
    LIST "1.0_dp/6.0_dp, -1.0_real64, 0.5_8, 1.q0/3 ! Fortran",
    LIST "[real(dp) :: 1, -6, & ! on\n & 3, 2] / 6.d0",
    LIST "(/ 1, -6, 3, 2 /) / 6.0_wp",
    LIST "/ 1.0/6.0, -1.0, &\n 0.5, 1.0/3.0 /",
    LIST "\\frac{1}{6} & -1 & \\tfrac12 & \\dfrac{1}{3} \\\\ \\hline % LaTeX",
    LIST "$\\frac{1}{6}$ & $-$1 & $\\phantom{-}5\\times10^{-1}$ & $0.333\\,333\\,333$",
    LIST "\\frac{1}{6\\Delta x}\\left( 1, -6, 3, 2 \\right)",
    LIST "\\frac16 \\begin{bmatrix} 1 & -6 & 3 & 2 \\end{bmatrix}",
    LIST "| 1/6 | -1 | 1/2 | 1/3 |",
    LIST u8"\u2159 \u22121 5\u00d710\u207b\u00b9 0.333\u2009333\u200933",
    LIST "1/2 - 1/3, -1, 1 - 1/2, (1 + 1) / 6",
    LIST "1/2-1/3 -(3 - 2) 2**-1 1/sqrt(9)",
    LIST u8"sqrt(2)/(6\u221a2) -1 2^(-1/2)/math.sqrt(2) \\frac{\\sqrt{3}}{3\\sqrt3}",
    LIST "0.166_666_666_7 -1_000/1_000 0.5 1/3",
    "[interior]\n\"first\": -2,\n\"derivative\": [0.16666666666666666, -1, 0.5, 0.33333333333333],",
    "[time]\npolynomial = 1 1 1/2! 1/3!",
    "[time]\na_{2} = 1\na(3) = 1/4 1/4\nb = [1 1 4]/6\nb* = 1/2 1/2 0",
    "[time]\nA = 0 -5/9 -153/128\nB = 1/3 15/16 8/15\nC = 0 1/3 3/4",
    "[time]\nA = -0.5555556 -1.1953125\nB = 0.3333333 0.9375 0.5333333",
    ("[time]\nalpha1 = 1\nalpha2 = 3/4 1/4\nalpha3 = 1/3 0 2/3\n"
     "beta1 = 1\nbeta2 = 0 1/4\nbeta3 = 0 0 2/3\nc = 0 1 1/2"),
    (u8"[time]\n\u03b1\u2082 = 1\n\u03b1\u2083 = 0.75 0.25\n\u03b1\u2084 = 0.333333 0 0.666666\n"
     u8"\u03b22 = 1\n\u03b23 = 0 0.25\n\u03b24 = 0 0 0.666667"),
    ("[time]\nalpha1 = 0 0 0\nalpha2 = 1 0 0\nalpha3 = 3/4 1/4 0\nalpha4 = 1/3 0 2/3\n"
     "beta1 = 0 0 0\nbeta2 = 1 0 0\nbeta3 = 0 1/4 0\nbeta4 = 0 0 2/3"),
    "[boundary]\nghost1 = {3.0/32.0, 3.0/16.0,\n -1.0/32.0},\nghost2 = [27 54 -9]/32",
};

static void add_utf8(text *out, unsigned code)
{
    const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : 2;
    add_unit(out, more ? (0xff80U >> more & 0xff) | code >> 6 * more : code, 1, false);
    for (int i = more - 1; i >= 0; i--)
        add_unit(out, 0x80 | (code >> 6 * i & 0x3f), 1, false);
}

/* Form 0 to 23: an encoding, a line ending and a letter case. */
static text transcribe(const char *utf8, int form)
{
    static const char *const endings[] = {"\n", "\r\n", "\r"};
    const int width = form % 4 == 3 ? 4 : form % 4 ? 2 : 1;
    text out = {0};
    for (const unsigned char *c = (const unsigned char *)utf8; *c;) {
        const int more = *c < 0x80 ? 0 : *c < 0xe0 ? 1 : 2;
        unsigned code = *c++ & (more ? 0x3fU >> more : 0x7f);
        for (int i = 0; i < more; i++)
            code = code << 6 | (*c++ & 0x3fU);
        if (form / 12 && ((code >= 'a' && code <= 'z') || code == 0x3b1 || code == 0x3b2))
            code -= 0x20;
        for (const char *e = endings[form / 4 % 3]; code == '\n' && *e; e++)
            add_unit(&out, (unsigned char)*e, width, form % 2);
        if (code != '\n' && width == 1)
            add_utf8(&out, code);
        else if (code != '\n')
            add_unit(&out, code, width, form % 2);
    }
    return out;
}

TEST(copied_forms_are_read_in_any_encoding_line_ending_and_case)
{
    for (size_t i = 0; i < sizeof copied / sizeof copied[0]; i++) {
        const char section = copied[i][1];
        text whole = {0};
        text_add(&whole, "%s\n%s%s%s", copied[i], section == 'i' ? "" : INTERIOR,
                 section == 't' ? "" : TIME, section == 'b' ? "" : BOUNDARY);
        for (int form = 0; form < 24; form++) {
            text content = transcribe(text_string(&whole), form);
            assert_is_clean(parse_text(&content), copied[i]);
        }
        text_clear(&whole);
    }
}

TEST(every_encoding_and_line_ending_is_read)
{
    static const char *const endings[] = {"\n", "\r\n", "\r"};
    for (int form = 0; form < 3 * 2 * 2 * 3; form++) {
        const int width = 1 << form % 3;
        const bool big_endian = form / 3 % 2, marked = form / 6 % 2;
        text content = {0};
        if (marked && width > 1)
            add_unit(&content, 0xfeff, width, big_endian);
        for (const char *c = "; caf\xe9\n" CLEAN; *c; c++) {
            for (const char *e = endings[form / 12]; *c == '\n' && *e; e++)
                add_unit(&content, (unsigned char)*e, width, big_endian);
            if (*c != '\n')
                add_unit(&content, *c == '-' && width > 1 ? 0x2212 : (unsigned char)*c, width,
                         big_endian);
        }
        assert_is_clean(parse_text(&content), "an encoding");
    }
}

TEST(long_lines_are_not_cut)
{
    text content = {0};
    text_add(&content, "; %05000d\n[interior]\nfirst%3000s= -16\nderivative =", 0, "");
    for (int i = 0; i < 14; i++)
        text_add(&content, " 0.%0198d", 0);
    text_add(&content, " 1/6 -1 1/2%2000s1/3 ; %02000d =\n" TIME BOUNDARY, "", 0);
    assert_is_clean(parse_text(&content), "long lines");
}

TEST(a_named_closure_leaves_unset_what_it_does_not_give)
{
    silw_scheme_file file = parse("[boundary]\nk_d = 2\nAlpha = 1.5D-3\nC_a = 1/3\n");
    assert_true(!file.stencil && !file.integrator && !file.rows && !file.has_closure);
    assert_true(file.closure.order == 0 && file.closure.kd == 2 && file.closure.alpha == 1.5e-3);
    assert_true(file.has_offset && file.offset == 1.0 / 3 && !file.rounded_line);
    file = parse("[boundary]\nclosure = Original\norder = 4\nca = 0.12345678901234567891\n");
    assert_true(file.has_closure && file.closure.kind == SILW_CLOSURE_ORIGINAL);
    assert_true(file.closure.order == 4 && file.closure.kd == 0 && file.rounded_line == 4);
}

TEST(families_are_read_by_name)
{
    static const struct {
        const char *keys;
        int first, last;
        bool one_step;
    } cases[] = {
        {"order = 5", -3, 2, false},
        {"family = upwind\norder = 5\nbias = 3", -4, 1, false},
        {"family = Central\norder = 4", -2, 2, false},
        {u8"family = Lax\u2013Wendroff\norder = 2", -1, 1, true},
        {"family = beam warming", -2, 0, true},
        {"family = O3\norder = 3", -2, 1, true},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        text content = {0};
        text_add(&content, "[interior]\n%s", cases[i].keys);
        silw_scheme_file file = parse_text(&content);
        assert_int_equal(silw_stencil_first(file.stencil), cases[i].first);
        assert_int_equal(silw_stencil_last(file.stencil), cases[i].last);
        assert_true(silw_stencil_is_one_step(file.stencil) == cases[i].one_step);
        silw_scheme_file_clear(&file);
    }
}

TEST(the_example_tableau_has_fourth_order)
{
    silw_scheme_file file;
    assert_ok(
        silw_scheme_file_read(&file, SILW_SOURCE_DIR "/data/schemes/upwind5-tableau.ini", &error));
    assert_int_equal(silw_integrator_order(file.integrator), 4);
    assert_int_equal(silw_stencil_order(file.stencil), 5);
    assert_near(silw_cauchy_limit(file.stencil, file.integrator), 1.7320, 1e-4);
    silw_scheme_file_clear(&file);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_clean_file_is_the_papers_third_order_scheme),
        cmocka_unit_test(lists_are_read_as_people_type_them),
        cmocka_unit_test(keys_and_sections_are_read_as_people_type_them),
        cmocka_unit_test(every_encoding_and_line_ending_is_read),
        cmocka_unit_test(copied_forms_are_read_in_any_encoding_line_ending_and_case),
        cmocka_unit_test(long_lines_are_not_cut),
        cmocka_unit_test(a_named_closure_leaves_unset_what_it_does_not_give),
        cmocka_unit_test(families_are_read_by_name),
        cmocka_unit_test(the_example_tableau_has_fourth_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
