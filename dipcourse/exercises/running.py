"""Call a student's function without letting it hang the kernel, fill memory or flood the page."""

from __future__ import annotations

import builtins
import contextlib
import copy
import functools
import io
import sys
import threading
import time
import traceback
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Literal, NoReturn

import numpy as np

from dipcourse.exercises.muting import Mute
from dipcourse.exercises.stopping import (
    MonitoringBrake,
    OutOfTime,
    is_students,
    new_brake,
    stoppable,
)

__all__ = ["OutOfTime", "Run", "Runner", "supervised"]

_MOST_PRINTED = 400
_WALL_PER_CPU = 30  # A loop that only sleeps uses no CPU time, so the wall clock is a last resort.
_BYTES, _BYTES_PER_VALUE, _MOST_BYTES = 300e6, 10e3, 1e9  # more for a large input
_TICK = 0.01
# A widget may call from another thread than a cell, and both would replace sys.stdout.
_ONE_AT_A_TIME = threading.RLock()

Stop = Literal["time", "memory", "input"]


@dataclass
class Run:
    """What one call did. If it was `stopped`, for whatever reason, its error is `OutOfTime`."""

    value: Any = None
    error: type[BaseException] | None = None
    complaint: str = ""
    line: str = ""
    changed: int | None = None  # the first argument that the call wrote into
    printed: str = ""
    warned: tuple[str, ...] = ()  # each different warning once
    stopped: Stop | None = None


@dataclass
class _Limits:
    cpu: float
    wall: float
    args: tuple[Any, ...]
    memory: float | None = None  # set at the first look, which a quick call never gets

    def exceeded(self) -> Stop | None:
        used = _memory_gauge()()
        if self.memory is None:
            values = sum(arg.size for arg in self.args if isinstance(arg, np.ndarray))
            self.memory = used + min(_BYTES + _BYTES_PER_VALUE * values, _MOST_BYTES)
        if used > self.memory:
            return "memory"
        return "time" if time.process_time() > self.cpu or time.monotonic() > self.wall else None


class Runner:
    """Runs functions within limits. It needs no signals, and so works on Windows.

    The limit is on CPU time, so a busy machine does not fail a right answer.
    """

    def __init__(self) -> None:
        self._brake, self._mute = new_brake(), Mute()
        self._lock = threading.RLock()
        self._limits: _Limits | None = None
        self._stopped: Stop | None = None
        self._next_look = 0.0

    def run(self, function: Callable[..., Any], args: tuple[Any, ...], seconds: float) -> Run:
        """Call `function` on copies of `args`."""
        # An exception that arrives as a handler begins can stay "being handled" for good, and would
        # head every later traceback. A generator keeps that state to itself.
        return next(self._run(function, args, seconds) for _ in range(1))

    def _run(self, function: Callable[..., Any], args: tuple[Any, ...], seconds: float) -> Run:
        copies, run, printed = copy.deepcopy(args), Run(), _Clipped()
        self._mute.silence_plots()
        with (
            contextlib.redirect_stdout(printed),
            contextlib.redirect_stderr(printed),
            warnings.catch_warnings(record=True) as caught,
        ):
            warnings.simplefilter("default")
            try:
                run.value = self._call(function, copies, seconds)
            except KeyboardInterrupt:
                raise
            except BaseException as error:
                run.error, run.complaint = type(error), str(error)[:300]
                run.line = _own_line(error)
        if self._mute.gives_way_to(run.complaint):
            return self.run(function, args, seconds)
        if self._stopped:
            run.value, run.error, run.stopped = None, OutOfTime, self._stopped
        run.printed = printed.getvalue()
        run.warned = tuple(dict.fromkeys(str(warning.message) for warning in caught))
        run.changed = next((i for i, arg in enumerate(args) if _differs(arg, copies[i])), None)
        return run

    def _call(self, function: Callable[..., Any], args: tuple[Any, ...], seconds: float) -> Any:
        self._stopped, now = None, time.monotonic()
        self._next_look = now + _TICK
        ask, builtins.input = builtins.input, self._refuse_input
        # A stop that lands in a finalizer would be printed. A builtin drops it, and has no line
        # for the next stop to land on.
        hook, sys.unraisablehook = sys.unraisablehook, id
        try:
            try:
                wall = now + seconds * _WALL_PER_CPU
                self._limits = _Limits(time.process_time() + seconds, wall, args)
                return stoppable(function, args)
            finally:
                self._disarm()
        finally:
            self._disarm()  # again: the watchdog may have interrupted the first
            builtins.input, sys.unraisablehook = ask, hook

    def _disarm(self) -> None:
        self._limits = None
        with self._lock:
            if self._stopped:
                self._brake.release()

    def _refuse_input(self, prompt: object = "") -> NoReturn:
        self._stopped = "input"  # if it swallows the error, the next look pulls the brake
        raise OutOfTime

    def _look(self) -> None:
        with self._lock:
            if (limits := self._limits) and (stop := self._stopped or limits.exceeded()):
                self._stopped = stop
                self._brake.pull()

    def _look_if_due(self) -> None:
        if self._limits and (now := time.monotonic()) > self._next_look:
            self._look()
            # A look at a crowded heap is slow, and must not use up the function's time.
            self._next_look = now + max(_TICK, 5 * (time.monotonic() - now))


@contextlib.contextmanager
def supervised() -> Iterator[Runner]:
    """Give a `Runner`, and hold back whatever its functions display."""
    _memory_gauge()  # its import is not to be done while a function runs
    runner, finished = Runner(), threading.Event()

    def watch() -> None:
        while not finished.wait(_TICK):
            runner._look()

    with contextlib.ExitStack() as stack:
        stack.callback(runner._brake.close)
        stack.enter_context(_ONE_AT_A_TIME)
        stack.enter_context(runner._mute)
        watchdog = threading.Thread(target=watch, daemon=True)
        try:
            watchdog.start()
        except RuntimeError:  # a browser has no threads
            if isinstance(runner._brake, MonitoringBrake):
                runner._brake.keep_calling(runner._look_if_due)
        else:
            stack.callback(watchdog.join)
            stack.callback(finished.set)
        yield runner


@functools.cache
def _memory_gauge() -> Callable[[], float]:
    """Return a function that tells how many bytes this process holds."""
    if sys.platform == "emscripten":
        return _heap_gauge()
    try:
        import psutil
    except ImportError:
        return lambda: 0
    process = psutil.Process()
    return lambda: process.memory_info().rss


def _heap_gauge() -> Callable[[], float]:
    """A browser's memory never shrinks, so ask the allocator how much of it is in use."""
    import ctypes

    class Figures(ctypes.Structure):
        _fields_ = [("before", ctypes.c_size_t * 7), ("used", ctypes.c_size_t)]
        _fields_ += [("after", ctypes.c_size_t * 2)]

    mallinfo = ctypes.CDLL(None).mallinfo
    mallinfo.restype = Figures
    return lambda: mallinfo().used


class _Clipped(io.StringIO):
    def write(self, text: str) -> int:
        super().write(text[: max(0, _MOST_PRINTED - self.tell())])
        return len(text)


def _differs(before: Any, after: Any) -> bool:
    if isinstance(before, np.ndarray):
        return not np.array_equal(before, after, equal_nan=before.dtype.kind == "f")
    return isinstance(before, list | set | dict) and repr(before) != repr(after) and before != after


def _own_line(error: BaseException) -> str:
    """Quote the innermost line of the traceback that is neither ours nor a library's."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [f for f in frames if is_students(f.filename)]
    if not own:
        return ""
    where = f"In {own[-1].name}, line {own[-1].lineno}"
    return f"{where}:\n    {own[-1].line}" if own[-1].line else where
