"""Make a failing input smaller, step by step, for as long as it still fails."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence, Sized
from typing import Any

import numpy as np

from dipcourse.core.arrays import Image, Mask

Args = tuple[Any, ...]

_WORK = 120_000  # pixels tried, so that the same answer gets the same picture on any machine
_SECONDS = 5  # of CPU time; only a very slow answer gets this far


def smallest(
    args: Args, smaller: Callable[[Args], Iterable[Args]], fails: Callable[[Args], bool]
) -> Args:
    """Take any step to something `smaller` that still `fails`, until there is none.

    >>> smallest((100,), lambda args: [(args[0] - 1,)], lambda args: args[0] > 41)
    (42,)
    """
    work, deadline = _WORK + 10 * size(args), time.process_time() + _SECONDS
    while True:
        for candidate in smaller(args):
            work -= 60 + size(candidate)
            if work < 0 or time.process_time() > deadline:
                return args
            if fails(candidate):
                args = candidate
                break
        else:
            return args


def size(args: Args) -> int:
    """Count the pixels and items in the arguments."""
    return sum(
        arg.size if isinstance(arg, np.ndarray) else len(arg) if isinstance(arg, Sized) else 1
        for arg in args
    )


def cropped(args: Args, roles: Sequence[str]) -> Iterator[Args]:
    """Take the same rows or columns out of every image, and move the seeds along."""
    if "image" not in roles:
        return
    shape = args[roles.index("image")].shape[:2]
    for axis, start, stop in _cuts(shape):
        result = list(args)
        for i, role in enumerate(roles):
            if role == "image":
                result[i] = np.delete(args[i], slice(start, stop), axis)
            elif role == "seed":
                if start <= args[i][axis] < stop:
                    break
                moved = list(args[i])
                moved[axis] -= (stop - start) * (moved[axis] >= stop)
                result[i] = tuple(moved)
        else:
            yield tuple(result)


def _cuts(shape: tuple[int, int]) -> Iterator[tuple[int, int, int]]:
    for parts in (2, 4, 16):
        for axis, side in enumerate(shape):
            if (width := side // parts) > 1:
                yield from ((axis, side - width, side), (axis, 0, width))
    for axis, side in enumerate(shape):
        lines = range(side) if side <= 12 else (0, side - 1)
        yield from ((axis, line, line + 1) for line in lines if side > 1)


def simpler_image(image: Image) -> Iterator[Image]:
    """Clear a pixel of a mask, or make the levels of a gray or color image smaller and rounder."""
    if image.dtype != bool:
        ranks = np.unique(image, return_inverse=True)[1].reshape(image.shape)
        for plainer in (ranks, image - image.min(), image // 10, image // 10 * 10, image // 2):
            if (plainer <= image).all() and (plainer < image).any():
                yield plainer.astype(image.dtype)
    if image.size > 150:
        return
    for index in map(tuple, np.argwhere(image)):
        for value in [0] if image.dtype == bool else nearer_zero(image[index].item()):
            changed = image.copy()
            changed[index] = value
            yield changed


def simpler_element(element: Mask) -> Iterator[Mask]:
    """Trim both ends, which keeps the origin in the middle, or clear a pixel."""
    if element.shape[0] > 2:
        yield element[1:-1].copy()
    if element.shape[1] > 2:
        yield element[:, 1:-1].copy()
    yield from simpler_image(element)


def simpler_list(items: list[int]) -> Iterator[list[int]]:
    """Drop an item, or make one smaller."""
    yield from (items[:i] + items[i + 1 :] for i in range(len(items)))
    for i, item in enumerate(items):
        yield from ([*items[:i], value, *items[i + 1 :]] for value in nearer_zero(item))


def nearer_zero(value: int) -> list[int]:
    """Return a few smaller and rounder numbers.

    >>> nearer_zero(137)
    [0, 1, 60, 100, 130]
    """
    rounder = {0, 1, value // 20 * 10, value // 100 * 100, value // 10 * 10}
    return sorted(n for n in rounder | ({value - 1} if value <= 10 else set()) if 0 <= n < value)
