"""Linear stability of inverse Lax-Wendroff boundary treatments.

A command of the program is a function of the same name, an option is a keyword (-d, -k and -a are
d, kd and alpha), and a key of the JSON is an attribute of the result.

    silw.check(d=5, kd=2, alpha=0.91).stable      # False
    silw.scan(d=7, kd=2).alpha                    # [(1.34, 1.99)]
    silw.table().rows[0].kd_min                   # 2

Every function also takes `threads`, `isa`, and `progress`, which is called with the share of the
work that is done.
"""
from . import _pickles
from ._errors import Error, FileError, InputError, NumericError, SilwWarning
from ._flows import Convergence, Growth, Solution
from ._functions import (cases, cfl, check, converge, design, gain, ghosts, growth, matrix, prove,
                         scan, solve, spectrum, table, verdict, verify, verify_contours)
from ._functions import map as map  # noqa: F401
from ._library import VERSION
from ._result import Result
from ._scheme import Scheme
from ._stability import (Cfl, Check, Contours, Design, Gain, Ghosts, Map, Matrix, Proof, Scan,
                         Spectrum, Table, Verdict, Verify)

__version__ = VERSION
_pickles.register()

# `map` is left out, so that `from silw import *` does not hide Python's own.
__all__ = [
    "Cfl", "Check", "Contours", "Convergence", "Design", "Error", "FileError", "Gain", "Ghosts",
    "Growth", "InputError", "Map", "Matrix", "NumericError", "Proof", "Result", "Scan", "Scheme",
    "SilwWarning", "Solution", "Spectrum", "Table", "Verdict", "Verify", "cases", "cfl", "check",
    "converge", "design", "gain", "ghosts", "growth", "matrix", "prove", "scan", "solve",
    "spectrum", "table", "verdict", "verify", "verify_contours"]
