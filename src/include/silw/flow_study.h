/* What goes with a run of a case, in the program and in the Python module: its defaults, the run
 * that it is measured against, the linear verdict on its closure, and what several grids show. */
#ifndef SILW_FLOW_STUDY_H
#define SILW_FLOW_STUDY_H

#include <silw/cases.h>
#include <silw/flow_growth.h>
#include <silw/scheme_file.h>
#include <silw/stability.h>

/* The power of h in the time step that shows `order` on this case. */
double silw_case_step_power(const silw_case_info *info, int variant, int order);

/* NULL if the case takes the option of that name, and else what the option is for, as in "the
 * plane". Only ca, cb, scheme, shift, aspect, tangential, angle, mach and gamma are ever refused.
 */
const char *silw_case_refuses(const silw_case_info *info, int variant, const char *option);

/* The sizes of a convergence study: the paper's, where it has a table. Returns how many. */
enum { SILW_MAX_CASE_SIZES = 8 };
int silw_case_sizes(int out[SILW_MAX_CASE_SIZES], const silw_case_info *info, int order);

/* The n of a run that stands in for the exact solution, in a study that ends at `finest`. */
int silw_case_reference_size(const silw_case_info *info, int finest);

/* Changes `options` and `method` to those of such a run at `n`: the default fifth-order method, on
 * square cells, and mirror walls if the case has any. */
void silw_case_reference(silw_case_options *options, silw_flow_method *method,
                         const silw_case_info *info, int n);

/* About how long a run takes, in a unit of its own. */
double silw_case_cost(const silw_case_info *info, int n, const silw_flow_method *method);

/* Sets the order and k_d of `method` for the ghost rows of a scheme file, or says why a flow cannot
 * take them. `name` stands for the file in messages. */
silw_status silw_flow_method_of_file(silw_flow_method *method, const silw_scheme_file *file,
                                     const char *name, silw_error *error);

/* The Cauchy limit of the linear scheme that the method of this order reduces to. */
silw_status silw_flow_cfl_limit(double *out, int order, silw_error *error);

/* The verdict on that linear scheme, for advection: on a line wherever waves enter, and in the
 * plane on a small sample of straight boundaries, with the solver's own fit. `method` is resolved,
 * and `rows`, unless NULL, stands in for its closure. `cfl` gets the CFL number of the verdict,
 * which falls with the step power. */
silw_status silw_flow_linear_verdict(silw_verdict *out, double *cfl, const silw_case *flow,
                                     const silw_case_options *options,
                                     const silw_flow_method *method, const silw_closure *rows,
                                     silw_error *error);

/* A flow as it stands, between its nodes; NaN away from them. It borrows the flow. */
typedef struct {
    silw_field field;
    const silw_flow *flow;
} silw_flow_field;

silw_flow_field silw_flow_as_field(const silw_flow *flow);

/* The interior nodes, `cells` of them, in the order of their indices: their places and their
 * states. With `field` the states are that field's, at the flow's time. */
void silw_flow_nodes(silw_point *places, double *states, const silw_flow *flow,
                     const silw_field *field);

/* Of `count` states of a gas. */
void silw_mach_numbers(double *out, const double *states, size_t count, double gamma);

/* The order at which an error falls from a coarse grid to a fine one. */
double silw_convergence_order(double coarse_h, double coarse_error, double fine_h,
                              double fine_error);

/* "undecided", "stable", "unstable". */
const char *silw_growth_verdict_name(silw_growth_verdict verdict);

/* Whether the finding on a finer grid is the one to report, rather than that on a coarser one. */
bool silw_growth_is_worse(const silw_flow_growth *fine, const silw_flow_growth *coarse);

/* Whether the growth in a step "vanishes" or "stays" from a coarse grid to a fine one. NULL if
 * either is undecided. Only their verdicts and gains are read. */
const char *silw_growth_trend(double coarse_h, const silw_flow_growth *coarse, double fine_h,
                              const silw_flow_growth *fine);

#endif
