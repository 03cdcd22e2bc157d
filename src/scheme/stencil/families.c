#include "scheme/stencil/families.h"

#include <string.h>

#include "base/ascii.h"

const named_family named_families[NAMED_FAMILIES] = {
    {"upwind", SILW_FAMILY_UPWIND, 0, SILW_DEFAULT_BIAS},
    {"central", SILW_FAMILY_CENTRAL, 0, SILW_DEFAULT_BIAS},
    {"lax-wendroff", SILW_FAMILY_LAX_WENDROFF, 0, SILW_DEFAULT_BIAS},
    {"beam-warming", SILW_FAMILY_LAX_WENDROFF, 2, 2},
    {"o3", SILW_FAMILY_LAX_WENDROFF, 3, 1},
    {"compact", SILW_FAMILY_COMPACT, 0, SILW_DEFAULT_BIAS}};

silw_status family_find(const named_family **out, const char *name, silw_error *error)
{
    char wanted[NAME_SIZE], known[NAME_SIZE];
    name_fold(wanted, name);
    for (int i = 0; i < NAMED_FAMILIES; i++) {
        name_fold(known, named_families[i].name);
        if (strcmp(strcmp(wanted, "pade") == 0 ? "compact" : wanted, known) == 0) {
            *out = named_families + i;
            return SILW_OK;
        }
    }
    return SILW_FAIL(error, SILW_EDOMAIN,
                     "there is no family '%.40s'; choose from upwind, central, compact, "
                     "lax-wendroff, beam-warming, o3",
                     name);
}
