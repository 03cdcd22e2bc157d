/* The whole library. Start with <silw/question.h>, which asks any command of the program. From C++,
 * include this header and not the single ones.
 *
 * The offset C_a is the distance from the boundary to the first node, in cells. A closure takes k_d
 * derivatives from the inverse Lax-Wendroff (ILW) procedure, and alpha is the spacing of its
 * auxiliary points. The Cauchy limit is the largest stable CFL number with no boundary. "The paper"
 * is arXiv:2402.10152. */
#ifndef SILW_SILW_H
#define SILW_SILW_H

#ifdef __cplusplus
extern "C" {
#endif

#include <silw/assembly.h>
#include <silw/both_ends.h>
#include <silw/boundary.h>
#include <silw/cases.h>
#include <silw/checkpoint.h>
#include <silw/closure.h>
#include <silw/defaults.h>
#include <silw/design.h>
#include <silw/ends.h>
#include <silw/execution.h>
#include <silw/file.h>
#include <silw/findings.h>
#include <silw/flow.h>
#include <silw/flow_growth.h>
#include <silw/flow_study.h>
#include <silw/ghost_rows.h>
#include <silw/halfline.h>
#include <silw/integrator.h>
#include <silw/linear.h>
#include <silw/merit.h>
#include <silw/model.h>
#include <silw/modes.h>
#include <silw/number.h>
#include <silw/pieces.h>
#include <silw/problem.h>
#include <silw/proof.h>
#include <silw/pseudospectrum.h>
#include <silw/question.h>
#include <silw/rows.h>
#include <silw/scan.h>
#include <silw/scheme.h>
#include <silw/scheme_file.h>
#include <silw/source.h>
#include <silw/spectrum.h>
#include <silw/stability.h>
#include <silw/status.h>
#include <silw/stencil.h>
#include <silw/table.h>
#include <silw/trial.h>
#include <silw/weights.h>

#ifdef __cplusplus
}
#endif

#endif
