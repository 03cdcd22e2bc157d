/* A scheme put together from names and a scheme file, by the rules of the program and the Python
 * module: a choice overrides the file, and the file overrides <silw/defaults.h>.
 *
 * It takes two steps. The parts are costly and never change, so that a loop over closures, and any
 * number of threads, can share them. In the choices, NULL and 0 leave a choice open. */
#ifndef SILW_ASSEMBLY_H
#define SILW_ASSEMBLY_H

#include <silw/scheme_file.h>

/* With no bytes, the name is a path to read. With no name there is no file. */
typedef struct {
    const char *name;
    const char *bytes;
    size_t size;
} silw_scheme_text;

typedef struct {
    silw_scheme_text file;
    silw_scheme_text time_file; /* its [time] overrides that of `file`; the rest is not used */
    bool as_typed;              /* see SILW_READ_AS_TYPED */
    silw_model_choices equation;
    bool at_limits;     /* with no Peclet number: SILW_ALL_PECLETS_AT_LIMIT */
    int order;          /* of the stencil; of the closure alone when the file has a stencil */
    const char *family; /* upwind, central, compact, lax-wendroff, beam-warming or o3 */
    const int *bias;
    const char *time; /* as for silw_integrator_create; it overrides both files */
} silw_part_choices;

/* The library allocates this and all that it points to, and may add fields at its end. */
typedef struct {
    const silw_stencil *stencil; /* it carries the equation */
    const silw_integrator *integrator;
    const silw_scheme_file *file; /* empty with no file */
    const char *family, *time;    /* by name; NULL when from a file */
    bool all_peclets, at_limits;
    bool has_roots; /* see silw_reading_has_roots */
} silw_parts;

silw_status silw_parts_create(silw_parts **out, const silw_part_choices *choices,
                              silw_error *error);
void silw_parts_destroy(silw_parts *parts);

/* The orders of a table when none are asked for. It is the one order 0 if the choices fix it.
 * Returns how many there are, and in `kind`, unless it is NULL, the equation. Choices that
 * silw_parts_create would refuse are passed over. */
enum { SILW_MAX_DEFAULT_ORDERS = 8 };
int silw_default_orders(int out[SILW_MAX_DEFAULT_ORDERS], silw_model_kind *kind,
                        const silw_part_choices *choices);

#define SILW_CFL_AT_LIMIT (-1.0)

typedef struct {
    const silw_side *side; /* refused for diffusion and for a system */
    const char *closure;   /* as for silw_closure_parse */
    int closure_order, kd;
    double alpha;
    const double *offset;
    double cfl;          /* or SILW_CFL_AT_LIMIT */
    double cauchy_limit; /* silw_cauchy_limit of the parts; not read if cfl > 0 */
    bool more_ghosts;    /* the caller wants ghost rows past the stencil's reach too */
} silw_scheme_choices;

typedef struct {
    silw_scheme scheme; /* resolved; it borrows the parts. A k_d or alpha that is lacking is 1 */
    bool has_kd, has_alpha; /* it was given, or this closure needs none */
    bool names_closure;     /* the choices or the file set any part of the closure */
    bool has_offset;
    double offset;    /* 0 when there is none */
    bool lacks_limit; /* the CFL number was to follow from a Cauchy limit, and there is none */
    char unused_rows[SILW_MESSAGE_SIZE]; /* a warning, or empty */
} silw_assembly;

/* After a failure, scheme.closure.order is the closure's order if it got that far, and else 0. */
silw_status silw_assemble(silw_assembly *out, const silw_parts *parts,
                          const silw_scheme_choices *choices, silw_error *error);

/* As silw_reading_move and silw_reading_warning, for what `scheme` uses of the files. */
const silw_remark *silw_parts_move(const silw_parts *parts, const silw_scheme *scheme, int index);
const silw_remark *silw_parts_warning(const silw_parts *parts, const silw_scheme *scheme,
                                      int index);

/* "interior", "time", "boundary", "outflow". */
const char *silw_part_name(silw_part part);

#endif
