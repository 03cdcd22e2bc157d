#include "plane/analysis/offsets.h"

#include "base/control.h"
#include "plane/builder.h"

enum { FIRST_PARTS = 16 };

/* The weights at the middle of a smooth stretch are nearer to the mean of those at its ends than
 * this share of their change along it. Across a jump alone the share is 1/2. */
static const double smooth_share = 0.1;

/* A weight below this, as in the limit C_a -> 1, does not show that a node is in use. */
static const double least_weight = 1e-7;

static void add_offset(offset_list *list, double offset)
{
    const bool is_new = !list->count || list->values[list->count - 1] != offset;
    if (is_new && offset > 0 && offset < PLANE_LAST_OFFSET)
        list->values[list->count++] = offset;
}

void offsets_round(offset_list *out, double offset, double spacing)
{
    static const double shares[] = {0.5, 0.25, 0.75, 0.125, 0.0625};
    out->count = 0;
    for (size_t k = 0; k < sizeof shares / sizeof *shares; k++) {
        add_offset(out, offset - shares[k] * spacing);
        add_offset(out, offset + shares[k] * spacing);
    }
}

typedef struct {
    const plane_setting *setting;
    plane_place place;
    const silw_execution *execution;
    offset_list *found;
} jump_search;

static double offset_of(int part)
{
    return fmin((double)part / JUMP_PARTS, PLANE_LAST_OFFSET);
}

/* Clear `out` whatever the status. */
static silw_status build_at(plane_scheme *out, const jump_search *search, int part,
                            silw_error *error)
{
    plane_place place = search->place;
    place.offset = offset_of(part);
    SILW_TRY(plane_build(out, search->setting, &place, &place.flow_angle, 1, error));
    return control_check(search->execution, error);
}

static bool may_jump(const couplings *lo, const couplings *middle, const couplings *hi)
{
    double change = 0, bend = 0;
    for (int k = 0; k < 3; k++) {
        const couplings *list = k == 0 ? lo : k == 1 ? middle : hi;
        for (const coupling *c = list->items; c < list->items + list->count; c++) {
            const double a = couplings_weight(lo, c), b = couplings_weight(hi, c);
            if ((a == 0 || b == 0) && fabs(c->weight) > least_weight)
                return true;
            change = fmax(change, fabs(b - a));
            bend = fmax(bend, fabs(couplings_weight(middle, c) - (a + b) / 2));
        }
    }
    return bend > smooth_share * change + least_weight;
}

/* Whether the rows change more from `a` to `b` than from `b` to `c`, beyond what a smooth closure
 * does, or use other nodes. */
static bool jumps_in_first(const couplings *a, const couplings *b, const couplings *c)
{
    double first = 0, second = 0;
    for (int k = 0; k < 2; k++) {
        const couplings *list = k ? b : a;
        for (const coupling *at = list->items; at < list->items + list->count; at++) {
            const double in_a = couplings_weight(a, at), in_b = couplings_weight(b, at);
            if ((in_a == 0 || in_b == 0) && fabs(at->weight) > least_weight)
                return true;
            first = fmax(first, fabs(in_b - in_a));
            second = fmax(second, fabs(couplings_weight(c, at) - in_b));
        }
    }
    return first > (1 - 4 * smooth_share) * second;
}

/* Lists, rising, the jumps from the part `first` to `first + width`, where the rows are `lo` and
 * `hi`. It recurses at most log2(JUMP_PARTS) deep. */
// NOLINTNEXTLINE(misc-no-recursion)
static silw_status halve(const jump_search *search, int first, int width, const couplings *lo,
                         const couplings *hi, silw_error *error)
{
    plane_scheme middle;
    const int half = width / 2;
    silw_status status = build_at(&middle, search, first + half, error);
    const bool is_rough = status == SILW_OK && may_jump(lo, &middle.rows, hi);
    for (int k = 0; k < 2 && is_rough && status == SILW_OK; k++) {
        const couplings *near = k ? hi : lo, *far = k ? lo : hi;
        if (!jumps_in_first(near, &middle.rows, far))
            continue;
        if (half > 1) {
            status = halve(search, first + k * half, half, k ? &middle.rows : lo,
                           k ? hi : &middle.rows, error);
        } else {
            add_offset(search->found, offset_of(first + k));
            add_offset(search->found, offset_of(first + k + 1));
        }
    }
    plane_scheme_clear(&middle);
    return status;
}

silw_status offsets_at_jumps(offset_list *out, const plane_setting *setting,
                             const plane_place *place, const silw_execution *execution,
                             silw_error *error)
{
    const jump_search search = {setting, *place, execution, out};
    const int width = JUMP_PARTS / FIRST_PARTS;
    out->count = 0;
    plane_scheme lo, hi;
    silw_status status = build_at(&lo, &search, 0, error);
    for (int first = 0; first < JUMP_PARTS && status == SILW_OK; first += width) {
        status = build_at(&hi, &search, first + width, error);
        if (status == SILW_OK)
            status = halve(&search, first, width, &lo.rows, &hi.rows, error);
        plane_scheme_clear(&lo);
        lo = hi;
    }
    plane_scheme_clear(&lo);
    for (int digits = 2; digits <= 4; digits++)
        add_offset(out, 1 - pow(10, -digits));
    return status;
}
