"""Where today's answer rightly differs from 0.2.0's. Only a corrected result belongs here."""
import re
from typing import Any

from agreement import NUMBER, differences

# The command or call, the key (both regular expressions), and what was wrong.
CORRECTED = [
    (r"^cfl --family beam-warming", r"\.(continuum|smaller_cfl\[0\]\.reason)$",
     "0.2.0 claimed all CFL numbers between the samples, which nothing covers for this scheme"),
    (r"^cfl\W+d.5.*original", r"\.ends(\.items)?\[1\]\.ca(\.float)?$",
     "the first offset that fails just past an edge is now one of the search with a bound in C_a"),
    (r"^solve\W+(disk|vortex|isentropic-|double-mach|supersonic-v|resume files/(flow|plane)-)",
     r"\.(linearly_stable(\.bool)?|warnings\.items)$",
     "in the plane it was the verdict of a line; with the released closure oblique inflow grows"),
]

# That closure is no longer the default. These runs have inflow data in the plane, and must give the
# released numbers when they ask for it.
FITTED = re.compile(r"^solve\W+(disk|vortex|isentropic-(square|disk)|double-mach|supersonic-v)")


def as_released(question: str) -> str:
    if not FITTED.search(question):
        return question
    if question.endswith(")"):
        return question[:-1] + ", tangential='fit')"
    return question + " --tangential fit"


# 0.2.0 did not say that these claims rest on samples. The rest of the text is compared.
CAVEATS = re.compile(r", in a sample of CFL numbers and waves"
                     r"|(\n\nalpha| \$\\alpha\$) is sampled"
                     r"(, and between the ends of an interval so is \S+)?"
                     r": the more finely, the nearer"
                     r" a mode comes to \S+ = 1\.")


# The released walls leaked mass and energy, and `mass` was that of the staircase of cells. These
# runs have walls. Each is a few steps after a sudden start, or on a coarse grid, so the leak shows.
WALLED = re.compile(r"^solve\W+(cylinder|double-mach(?!.*aligned)|box|channel|supersonic-v|problem"
                    r"|resume files/problem-)")


def is_near(question: str, path: str, how: str) -> bool:
    """Whether a number of a walled run is within 5% of the released one. A change of mass, and a
    value that was next to 0, may move by 0.001. An error may be half again as large."""
    old, _, new = how.partition(" became ")
    if not (WALLED.search(question) and NUMBER.fullmatch(old) and NUMBER.fullmatch(new)):
        return False
    if re.search(r"\.(l1|linf)(\.float)?$", path):
        return 0 < float(new) <= 1.5 * float(old)
    slack = 1e-3 if re.search(r"mass_change|velocity|mach", path) else 0
    return not old.isdigit() and abs(float(new) - float(old)) <= 0.05 * abs(float(old)) + slack


def unexcused(question: str, old: Any, new: Any) -> list[str]:
    if re.search("--format (latex|markdown)", question) and "out" in new:
        new = {**new, "out": CAVEATS.sub("", "\n".join(new["out"])).split("\n")}
    return [f"{path}: {how}" for path, how in differences(old, new, re.split(r"\W", question)[0])
            if not is_near(question, path, how)
            and not any(re.search(asked, question) and re.search(key, path)
                        for asked, key, _ in CORRECTED)]
