"""Linear stability of inverse Lax-Wendroff boundary treatments.

A command of the program is a function of the same name, an option is a keyword (-d, -k and -a are
d, kd and alpha), and a key of the JSON is an attribute of the result.

    silw.check(d=5, kd=2, alpha=0.91).stable      # False
    silw.scan(d=7, kd=2).alpha                    # [(1.34, 1.99)]
    silw.table().rows[0].kd_min                   # 2

Every function also takes `threads`, `isa`, and `progress`, which is called with the share of the
work that is done.
"""
from typing import TYPE_CHECKING, Any

from . import _flows, _limits, _matrices, _pickles, _planes, _verdicts, _weights  # noqa: F401
from ._errors import Error, FileError, InputError, NumericError, SilwWarning
from ._functions import cases, function_for
from ._library import DECLARATIONS, VERSION
from ._result import CLASSES, Result
from ._scheme import Scheme

__version__ = VERSION
__all__ = ["Error", "FileError", "InputError", "NumericError", "Result", "Scheme", "SilwWarning",
           "cases"]

_made = ({name: function_for(name, each) for name, each in DECLARATIONS["questions"].items()}
         | {each.__name__: each for each in CLASSES.values()})
globals().update(_made)
__all__ += sorted(_made.keys() - {"map"})  # so that `from silw import *` keeps Python's own map
_pickles.register()

if TYPE_CHECKING:  # the build writes the typed signatures into __init__.pyi
    def __getattr__(name: str) -> Any: ...
