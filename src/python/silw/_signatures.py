"""Keywords and docstrings, from the library's declarations of its questions. The build reads this
file too, for the typed stub, so it imports nothing of the package."""
import re
import textwrap
from typing import Any, NamedTuple

# For each question: the class of its result, and an example with its output.
RESULTS = {
    "table": ("Table", "table(d=3, alpha_step=0.1).rows[0].kd_min", "2"),
    "scan": ("Scan", "scan(d=7, kd=2, alpha_range=(1, 2)).alpha", "[(1.34, 1.99)]"),
    "cfl": ("Cfl", 'cfl(d=5, time="rk4").cfl_cut', "1.73"),
    "map": ("Map", "map(d=3, kd=2, ca=0, alpha_range=(0, 1), points=(4, 2)).x.tolist()",
            "[0.25, 0.5, 0.75, 1.0]"),
    "check": ("Check", "check(d=5, kd=2, alpha=0.91).stable", "False"),
    "verdict": ("Verdict", "verdict(d=5, kd=2, alpha=0.92).verdict", "'stable'"),
    "gain": ("Gain", "gain(d=3, kd=2, alpha=[0.6, 0.61], points=3).peaks[0].verdict", "'unstable'"),
    "spectrum": ("Spectrum", "spectrum(d=3, kd=2, alpha=1, ca=0.5, n=20).rows.shape", "(21,)"),
    "verify": ("Verify", "verify(d=3, kd=2, alpha=1, ca=0.4, n=40, t_end=1).stable", "True"),
    "verify_contours": ("Contours",
                        "verify_contours(d=3, kd=2, t_end=1, points=(3, 2)).error_linf.shape",
                        "(2, 3)"),
    "prove": ("Proof", "prove(d=3, kd=2, alpha=1, ca=0.4).result", "'stable'"),
    "design": ("Design", "design(d=3, kd=3, nodes=3, degree=1, pieces=1).nodes", "3"),
    "ghosts": ("Ghosts", "ghosts(d=3, kd=2, alpha=1, ca=0.5).interior[0][0]", "Fraction(3, 32)"),
    "matrix": ("Matrix", "matrix(d=3, kd=2, alpha=1, ca=0.5, n=8).q.shape", "(9, 9)"),
    "solve": ("Solution", 'solve("burgers", n=40).u.shape', "(41,)"),
    "converge": ("Convergence", 'converge("advection", d=3, n=[20, 40], t_end=0.1).rows.n.tolist()',
                 "[20, 40]"),
    "growth": ("Growth", 'growth("advection", n=20).verdict', "'stable'")}

TYPES = {"flag": "bool", "word": "str", "path": "Path", "scheme": "Scheme | Path", "time": "Time",
         "whole": "Whole", "wholes": "Wholes", "number": "Number", "numbers": "Numbers",
         "range": "Range", "progress": "Progress"}

# A sentence of a description that is about the program's output.
OF_THE_PROGRAM = re.compile(r"--|status|\b[Ff]ormats?\b|\bText\b|Ctrl-C")


class Keyword(NamedTuple):
    kind: str
    default: object
    help: str


def _default(name: str, kind: str, typed: str | None) -> object:
    if kind == "flag" and name != "as_typed":  # which was released with None
        return False
    if typed is None or kind == "word":
        return typed
    values = tuple(int(each) if each.isdigit() else float(each) for each in re.split("[,:]", typed))
    return values if len(values) > 1 else values[0]


def keywords(declared: dict[str, Any]) -> dict[str, Keyword]:
    """`case`, if there is one, is the first, and alone may be given by position."""
    found = {name: Keyword(each["kind"], _default(name, each["kind"], each["default"]),
                           each["help"]) for name, each in declared["options"].items()}
    case = {"case": Keyword("word", None, "one of silw.cases()")} if declared["takes_case"] else {}
    return case | found | {
        "progress": Keyword("progress", None, "is called with the share of the work that is done")}


def docstring(name: str, declared: dict[str, Any]) -> str:
    result, example, output = RESULTS[name]
    sentences = re.split(r"(?<=[a-z)]\.)\s+|(?<=\w\.)\s+(?=[A-Z-])", declared["description"])
    about = " ".join(each for each in sentences if not OF_THE_PROGRAM.search(each))
    # Python has no output formats.
    summary = declared["summary"].removesuffix(", as Matrix Market").split(" or as source")[0]
    arguments = "\n".join(f"{key} : {TYPES[each.kind]}\n"
                          + textwrap.indent(textwrap.fill(each.help, 84), "    ")
                          for key, each in keywords(declared).items())
    return (f"{summary[0].upper()}{summary[1:]}.\n\n{textwrap.fill(about, 88)}\n\n"
            f"Parameters\n----------\n{arguments}\n\nReturns\n-------\nsilw.{result}\n\n"
            f"Examples\n--------\n>>> silw.{example}\n{output}\n")
