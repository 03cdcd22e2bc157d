#include "cli/command.h"
/* __TIME__ */

extern const command command_table, command_scan, command_check, command_gain, command_spectrum,
    command_map, command_cfl, command_verify, command_ghosts, command_matrix, command_solve,
    command_converge, command_prove, command_report;

const command *const commands[] = {
#if __has_include("commands/table.c")
    &command_table,
#endif
#if __has_include("commands/scan.c")
    &command_scan,
#endif
#if __has_include("commands/check.c")
    &command_check,
#endif
#if __has_include("commands/gain.c")
    &command_gain,
#endif
#if __has_include("commands/spectrum.c")
    &command_spectrum,
#endif
#if __has_include("commands/map.c")
    &command_map,
#endif
#if __has_include("commands/cfl.c")
    &command_cfl,
#endif
#if __has_include("commands/verify.c")
    &command_verify,
#endif
#if __has_include("commands/ghosts.c")
    &command_ghosts,
#endif
#if __has_include("commands/matrix.c")
    &command_matrix,
#endif
#if __has_include("commands/solve.c")
    &command_solve,
#endif
#if __has_include("commands/converge.c")
    &command_converge,
#endif
#if __has_include("commands/prove.c")
    &command_prove,
#endif
#if __has_include("commands/report.c")
    &command_report,
#endif
    NULL,
};
