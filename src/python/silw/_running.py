"""How a command runs: on a thread of its own, while the caller's thread reports its progress and
waits for Ctrl-C."""
import functools
import inspect
import os
import threading
import warnings
from collections.abc import Callable, Collection
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any, Concatenate, ParamSpec, TypedDict, TypeVar

from ._arguments import Whole, choice, whole
from ._errors import SilwWarning
from ._library import NULL, CData, create, ffi, lib, release_thread

P = ParamSpec("P")
R = TypeVar("R")

ISAS = ("auto", "portable", "avx2", "avx512")  # in the order of silw_isa
POLL_SECONDS = 0.05  # between reports of progress
STOP_SECONDS = 0.5  # then a step that cannot be cancelled, such as LAPACK's, is left to finish

# Read before any call, since an OpenMP build of OpenBLAS lowers OpenMP's default with its own.
ALL_CORES = int(lib.silw_execution_threads(NULL))


class RunOptions(TypedDict, total=False):
    threads: Whole | None
    isa: str
    progress: Callable[[float], object] | None


class _SerialBlas:
    """silw's loops are parallel already, and its matrices small, so OpenBLAS has one thread while
    any call runs. NumPy may share that OpenBLAS, and gets its threads back afterwards."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._users = 0
        self._threads = 1

    def __enter__(self) -> None:
        with self._lock:
            if self._users == 0:
                self._threads = lib.openblas_get_num_threads()
            self._users += 1
            lib.openblas_set_num_threads(1)

    def __exit__(self, *exception: object) -> None:
        with self._lock:
            self._users -= 1
            if self._users == 0:
                lib.openblas_set_num_threads(self._threads)

    def forget_users(self) -> None:
        """In the child of a fork, where their threads do not exist."""
        if self._users:
            lib.openblas_set_num_threads(self._threads)
        self._lock, self._users = threading.Lock(), 0


_blas = _SerialBlas()
_idle: list[ThreadPoolExecutor] = []  # one thread each, kept for the next call


def _take_worker() -> ThreadPoolExecutor:
    try:
        return _idle.pop()
    except IndexError:
        return ThreadPoolExecutor(1, "silw")


def _retire(worker: ThreadPoolExecutor, waits: bool) -> None:
    with suppress(RuntimeError):  # Python is shutting down, and ends the worker itself
        worker.submit(release_thread)
    worker.shutdown(waits)


def _retire_idle() -> None:
    """Python warns of a fork while there are other threads, even idle ones."""
    with suppress(IndexError):
        while True:
            _retire(_idle.pop(), waits=True)


def _start_afresh() -> None:
    """Threads do not survive a fork."""
    _idle.clear()
    _blas.forget_users()


os.register_at_fork(before=_retire_idle, after_in_child=_start_afresh)


class _Meter:
    """The share of a job that is done. The library reports on one part of it at a time."""

    def __init__(self) -> None:
        self.done, self.start, self.width = 0.0, 0.0, 1.0

    def report(self, _: CData, done: float) -> None:
        self.done = min(max(self.done, self.start + self.width * done), 1.0)


class Job:
    """One call of a command: its silw_execution, its progress and its warnings."""

    def __init__(self, threads: object, isa: object, reports: bool) -> None:
        self.warnings: list[str] = []
        self.meter = _Meter()
        self._observer = NULL
        if reports:
            self._report = ffi.callback("void(silw_progress *, double)", self.meter.report)
            self._observer = ffi.new("silw_progress *", [self._report])
        self._control = create("silw_control", lib.silw_control_create, lib.silw_control_destroy,
                               self._observer)
        self.execution = ffi.new("silw_execution *", {
            "threads": (ALL_CORES if threads is None
                        else whole("threads", threads, 1, lib.SILW_MAX_THREADS)),
            "isa": choice("isa", isa, ISAS),
            "progress": lib.silw_control_progress(self._control)})

    def part(self, before: float, cost: float, total: float) -> CData:
        """The execution for work of that cost, which follows `before` out of `total`."""
        self.stop_if_cancelled()
        self.meter.start, self.meter.width = before / total, cost / total
        self.meter.report(NULL, 0)
        return self.execution

    def stop_if_cancelled(self) -> None:
        if lib.silw_execution_cancelled(self.execution):
            raise KeyboardInterrupt

    def cancel(self) -> None:
        lib.silw_control_cancel(self._control)

    def warn(self, line: str) -> None:
        if line not in self.warnings:
            self.warnings.append(line)


def _supervise(work: Callable[[], R], job: Job, progress: Callable[[float], object] | None) -> R:
    if not threading.main_thread().is_alive():
        return work()  # Python is shutting down, and starts no more workers
    worker, futures = _take_worker(), []
    reported = 0.0
    try:
        futures.append(worker.submit(work))
        while not wait(futures, POLL_SECONDS).done:
            if progress and reported < job.meter.done < 1:
                reported = job.meter.done
                progress(reported)
    except BaseException:
        job.cancel()
        _retire(worker, waits=not wait(futures, STOP_SECONDS).not_done)
        raise
    _idle.append(worker)
    try:
        result = futures[0].result()
    finally:
        futures.clear()  # an exception would hold this frame, and the frame the exception
    if progress:
        progress(1.0)
    return result


def command(options: Any, without: Collection[str] = (),
            is_quick: Callable[[dict[str, Any]], bool] = lambda keywords: False
            ) -> Callable[[Callable[Concatenate[Job, P], R]], Callable[P, R]]:
    """Makes a public function of one that takes a Job first. `options` is the TypedDict of its
    further keywords. A call whose keywords are quick stays on the caller's thread, and uses no
    other: OpenMP's workers would not survive a fork."""

    def decorate(function: Callable[Concatenate[Job, P], R]) -> Callable[P, R]:
        declared = inspect.signature(function)
        own = list(declared.parameters.values())[1:-1]
        shared = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None)
                  for name in reversed(options.__annotations__) if name not in without]
        names = [each.name for each in own + shared]
        known = frozenset(names)

        @functools.wraps(function)
        def run(*arguments: Any, **keywords: Any) -> R:
            for name in keywords.keys() - known:
                raise TypeError(f"{function.__name__}() has no argument {name!r}; it takes "
                                + ", ".join(names))
            progress = keywords.pop("progress", None)
            if progress is not None and not callable(progress):
                raise TypeError(f"progress must be callable, not {type(progress).__name__}")
            isa = keywords.pop("isa", None)
            job = Job(keywords.pop("threads", None), "auto" if isa is None else isa,
                      progress is not None)

            def work() -> R:
                with _blas:
                    return function(job, *arguments, **keywords)

            is_direct = progress is None and is_quick(keywords)
            if is_direct:
                job.execution.threads = 1
            try:
                return work() if is_direct else _supervise(work, job, progress)
            finally:  # a warning may explain a failure
                for line in tuple(job.warnings):
                    warnings.warn(line, SilwWarning, stacklevel=2)

        shown = [each.replace(annotation=each.empty) for each in own] + shared
        setattr(run, "__signature__", declared.replace(parameters=shown))
        return run

    return decorate
