"""Measure the time and the memory of one call."""

import sys
import time
import tracemalloc
from collections.abc import Callable
from typing import Any

# Processor time leaves out what other programs do, but Windows counts it in steps of 16 ms.
clock = time.perf_counter if sys.platform == "win32" else time.process_time
_SECONDS_FOR_REPEATS = 0.15
_MOST_RUNS = 7


def timed(call: Callable[[], Any]) -> tuple[Any, float]:
    """Return the call's result and its seconds."""
    start = clock()
    result = call()
    return result, max(clock() - start, 1e-9)


def best_time(call: Callable[[], Any], first: float | None = None) -> float:
    """Return the shortest of up to seven runs; `first` is the time of a run already made.

    Only a call that takes over a second is run just once.
    """
    times = [timed(call)[1] if first is None else first]
    while times[0] < 1 and len(times) < _MOST_RUNS:
        times.append(timed(call)[1])
        if sum(times) > _SECONDS_FOR_REPEATS:
            break
    return min(times)


def peak_bytes(call: Callable[[], Any]) -> int:
    """Return the most that Python and NumPy held at once for the call, its result included."""
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
