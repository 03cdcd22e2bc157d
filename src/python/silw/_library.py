"""libsilw, and the conventions of its functions."""
import ctypes
import json
import os
import pickle
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import Error, FileError, InputError, NumericError

try:
    from . import _headers
except ImportError as cause:
    raise ImportError("silw needs cffi, and must be built: install it with pip, or start Python "
                      f"with './run python' ({cause})") from cause

CData = Any  # a value of a C type; cffi checks its type at each use
Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]

ffi = _headers.ffi
NULL = ffi.NULL
VERSION = _headers.VERSION
DECLARATIONS = json.loads(_headers.DECLARATIONS)
EQUATION_KEYS: list[str] = DECLARATIONS["equation"]


def pickled(library: Any, result: CData) -> bytes:
    """See silwpy_pickle in bridge.h."""
    found = library.silwpy_pickle(result)
    if not found.size:
        raise MemoryError
    data: bytes = ffi.unpack(found.data, found.size)
    return data


def _load(path: str) -> Any:
    try:
        library = ffi.dlopen(path)
        version = ffi.string(library.silw_version()).decode()
        if version != VERSION:
            raise ImportError(f"the module is silw {VERSION}, but {path} is {version}")
        for name in dir(library):
            getattr(library, name)  # fails for a function of the headers that is not there
        declared = ffi.gc(library.silwpy_declarations(), library.silw_result_destroy)
        if pickle.loads(pickled(library, declared))[0] != DECLARATIONS:
            raise ImportError(f"the module and {path} are not of one build: their options differ")
    except (OSError, AttributeError) as cause:
        raise ImportError(f"silw {VERSION} cannot use its library: {cause}") from cause
    return library


_PATH = os.path.join(os.path.dirname(os.path.abspath(__file__)),
                     f"libsilw.so.{VERSION.partition('.')[0]}")
lib = _load(_PATH)
_linked = ctypes.CDLL(_PATH)  # finds the functions of the libraries that libsilw links
_OMP_PAUSE_SOFT = 1


def release_thread() -> None:
    """Ends the OpenMP workers of this thread, and frees the caches that FLINT keeps for it."""
    _linked.omp_pause_resource_all(_OMP_PAUSE_SOFT)
    _linked.flint_cleanup()


_EXCEPTIONS: dict[int, type[Exception]] = {
    lib.SILW_EDOMAIN: InputError, lib.SILW_ELIMIT: InputError, lib.SILW_EFORMAT: InputError,
    lib.SILW_EIO: FileError, lib.SILW_ENOMEM: MemoryError, lib.SILW_ENUMERIC: NumericError}


def text(words: CData) -> str:
    return str(ffi.string(words).decode(errors="replace"))


def call(function: Any, *arguments: object) -> None:
    """Calls a function whose last argument is an silw_error, without the GIL."""
    error = ffi.new("silw_error *")
    status = function(*arguments, error)
    if status != lib.SILW_OK:
        raise _EXCEPTIONS.get(status, Error)(text(error.message))


OUTCOMES = [text(lib.silw_outcome_name(outcome))
            for outcome in sorted(ffi.typeof("silw_outcome").elements)]
