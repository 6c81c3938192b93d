"""Find out which neighbors an answer reads, by changing one pixel at a time."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from dipcourse.core.arrays import Image
from dipcourse.exercises import compare
from dipcourse.exercises.attempts import SECONDS
from dipcourse.exercises.diagnosis.experiments import Bench
from dipcourse.exercises.shrink import Args
from dipcourse.exercises.tasks import Task


def of_reach(bench: Bench, args: Args) -> str:
    """Say so if the answer should read 3×3 pixels, and reads others. `args` must be simple."""
    task = bench.task

    def call(*args: Any) -> Any:
        if bench.is_endless:
            return None
        run = bench.runner.run(bench.answer, args, SECONDS)
        bench.is_endless = run.stopped is not None
        return run.value

    if not bench.layout.has("near picture alone") or task.reference is None:
        return ""
    square = {(row, col) for row in (-1, 0, 1) for col in (-1, 0, 1)}
    if _neighbors_read(task, task.reference, args) != square:
        return ""
    read = _neighbors_read(task, call, args)
    if not read - {(0, 0)} or read >= square and len(read) == 9:
        return ""
    if read <= square:
        unread = sorted(square - read)
        places = ", ".join(f"({_moved('r', row)}, {_moved('c', col)})" for row, col in unread)
        return (
            f"In a test that changes one pixel at a time, your result at (r, c) never depends on "
            f"{places}, but it should. Do your ranges, slices and lookups take in the whole "
            "window, and does each neighbor still count when the next has been read?"
        )
    (top, left), (bottom, right) = np.min(list(read), axis=0), np.max(list(read), axis=0)
    return (
        f"In a test that changes one pixel at a time, your result at (r, c) depends on the rows "
        f"{_moved('r', top)} to {_moved('r', bottom)} and the columns {_moved('c', left)} to "
        f"{_moved('c', right)}. It should reach one pixel each way. A wrong offset can do this, "
        "or a pixel that is read after it was changed, or a value taken from the whole image."
    )


def _moved(name: str, by: int) -> str:
    return f"{name} {'+' if by > 0 else '−'} {abs(by)}" if by else name


def _neighbors_read(task: Task, function: Callable[..., Any], args: Args) -> set[tuple[int, int]]:
    read: set[tuple[int, int]] = set()
    for dark, bright in _twins(args[0].dtype):
        try:
            one, other = (task.compare.read(function(image, *args[1:])) for image in (dark, bright))
        except compare.WrongForm:
            return set()
        if not one.shape == other.shape == dark.shape:
            return set()
        read |= {(4 - r, 4 - c) for r, c in np.argwhere(task.compare.differ(one, other)).tolist()}
    return read


def _twins(dtype: np.dtype[Any]) -> Iterator[tuple[Image, Image]]:
    """Yield pairs of 9×9 images that differ only in their middle pixel."""
    rng = np.random.default_rng(0)
    for density in np.linspace(0, 1, 16):
        mask = rng.random((9, 9)) < density
        dark = mask if dtype.kind == "b" else (60 + 100 * mask).astype(dtype)
        bright = dark.copy()
        dark[4, 4], bright[4, 4] = 0, 255
        yield dark, bright
