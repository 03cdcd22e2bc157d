#include "stability/piecewise.h"

#include "scheme/closure/pieces.h"
#include "stability/determinant/axis.h"

static silw_verdict decide_piece(const analyser *self, const silw_closure *closure, int index)
{
    const double lo = silw_closure_piece_start(closure, index);
    const double hi = silw_closure_piece_start(closure, index + 1);
    const silw_method which =
        self->method == &dense_method ? SILW_METHOD_DENSE : SILW_METHOD_HALFLINE;
    silw_ghost_rows *rows = pieces_stretch(pieces_number(closure, index), lo, hi, PIECES_PAST_END);
    silw_scheme stretched = scheme_public(&self->scheme);
    stretched.closure = (silw_closure){.kind = SILW_CLOSURE_EXPLICIT, .rows = rows};
    silw_verdict verdict = verdict_undecided(
        0, rows ? "a piece of the closure makes the left side singular" : "out of memory");
    analyser own;
    if (rows && analyser_init_any(&own, &stretched, SILW_ALL_OFFSETS, which,
                                  &(silw_execution){1, self->isa, NULL}, NULL) == SILW_OK) {
        if (self->is_on_axis && analyser_can_search(&own))
            axis_adopt(&own);
        const silw_verdict found =
            analyser_decide(&own, &(placement){own.scheme.closure, SILW_ALL_OFFSETS}, 0);
        verdict = analyser_finish(&own, SILW_OK, NULL) == SILW_OK ? found : verdict;
    }
    verdict.offset = pieces_unstretch(verdict.offset, lo, hi);
    silw_ghost_rows_destroy(rows);
    return verdict;
}

silw_verdict piecewise_decide(const analyser *self, const silw_closure *closure)
{
    silw_verdict all = decide_piece(self, closure, 0);
    for (int i = 1; i < silw_closure_pieces(closure) && all.outcome != SILW_UNSTABLE; i++) {
        const silw_verdict one = decide_piece(self, closure, i);
        verdict_merge(&all, &one);
    }
    return all;
}
