"""The distance to the background, three ways: by search, by erosion and by two raster passes."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dipcourse.core.arrays import Image, Mask, Point, as_mask, check_option
from dipcourse.core.pixelset import PixelSet
from dipcourse.definitions.connectivity import CROSS, SQUARE, d4, d8, euclidean
from dipcourse.definitions.morphology import erode

# Each metric as the length of an offset.
METRICS: dict[str, Callable[[int, int], float]] = {
    "euclidean": lambda rows, cols: euclidean((0, 0), (rows, cols)),
    "d4": lambda rows, cols: d4((0, 0), (rows, cols)),
    "d8": lambda rows, cols: d8((0, 0), (rows, cols)),
}

# The neighbors that a raster scan has already passed. The backward pass reads their reflections.
FORWARD = {"d4": ((-1, 0), (0, -1)), "d8": ((-1, -1), (-1, 0), (-1, 1), (0, -1))}


@dataclass(frozen=True)
class ErosionStep:
    """The k-th erosion peels `layer` off and leaves `eroded`; `numbers` counts the layers."""

    k: int
    layer: PixelSet
    eroded: PixelSet
    numbers: Image


@dataclass(frozen=True)
class PassStep:
    """In the "forward" or "backward" pass, `cell` goes from `before` to `value`.

    `neighbors` maps each cell read, perhaps outside the image, to its number. `numbers` is the
    whole map after the step, in floats, with infinity where nothing is known yet.
    """

    direction: str
    cell: Point
    neighbors: dict[Point, float]
    before: float
    value: float
    numbers: Image


def distance(mask: ArrayLike, *, metric: str = "euclidean", border: str = "background") -> Image:
    """D(p) = min {d(p, q) : q is background}.

    >>> distance([[1, 1, 1, 0]], metric="d4", border="ignore").tolist()
    [[3, 2, 1, 0]]
    """
    check_option(metric, "metric", tuple(METRICS), "distance")
    mask, d = _as_measurable(mask, border), METRICS[metric]
    background = _background(mask, border)
    D = np.zeros(mask.shape, float if metric == "euclidean" else int)
    for r, c in PixelSet.from_mask(mask):
        D[r, c] = min(d(r - row, c - col) for row, col in background)
    return D


def erosion_steps(mask: ArrayLike, *, metric: str = "d4") -> Iterator[ErosionStep]:
    """Erode by the cross (d4) or the square (d8) until nothing is left. Outside is background.

    >>> [len(step.layer) for step in erosion_steps(np.ones((3, 3), bool))]
    [8, 1]
    """
    check_option(metric, "metric", tuple(FORWARD), "Distance by erosion")
    mask = as_mask(mask, "distance")
    B = CROSS if metric == "d4" else SQUARE
    k, A, numbers = 1, PixelSet.from_mask(mask), np.zeros(mask.shape, int)
    while A:
        eroded = erode(A, B)
        numbers = numbers + A.to_mask(mask.shape)
        yield ErosionStep(k, A - eroded, eroded, numbers)
        k, A = k + 1, eroded


def distance_by_erosion(mask: ArrayLike, *, metric: str = "d4") -> Image:
    """D(p) is the number of erosions that it takes to remove p.

    >>> distance_by_erosion(np.ones((3, 3), bool))[1].tolist()
    [1, 2, 1]
    """
    numbers = np.zeros(as_mask(mask, "distance").shape, int)
    for step in erosion_steps(mask, metric=metric):
        numbers = step.numbers
    return numbers


def two_pass_steps(
    mask: ArrayLike, *, metric: str = "d4", border: str = "background"
) -> Iterator[PassStep]:
    """D(p) ← min(D(p), 1 + D(q)) over the neighbors q already passed: forward, then backward.

    The background starts at 0 and stays there, so only foreground cells get a step.

    >>> [step.value for step in two_pass_steps([[0, 1, 1, 0]], border="ignore")]
    [1.0, 2.0, 1.0, 1.0]
    """
    check_option(metric, "metric", tuple(FORWARD), "Distance in two passes")
    mask = _as_measurable(mask, border)
    frame, cells = PixelSet.frame(mask.shape), list(PixelSet.from_mask(mask))
    D = np.where(mask, math.inf, 0)
    for direction, sign in (("forward", 1), ("backward", -1)):
        for r, c in cells[::sign]:
            passed = [(r + sign * down, c + sign * right) for down, right in FORWARD[metric]]
            read = {
                q: float(D[q]) if q in frame else 0.0
                for q in passed
                if q in frame or border == "background"
            }
            before = float(D[r, c])
            D[r, c] = value = min(before, 1 + min(read.values(), default=math.inf))
            yield PassStep(direction, (r, c), read, before, value, D.copy())


def two_pass(mask: ArrayLike, *, metric: str = "d4", border: str = "background") -> Image:
    """The numbers after both passes.

    >>> two_pass([[1, 1, 1], [1, 0, 1], [1, 1, 1]], metric="d8", border="ignore").tolist()
    [[1, 1, 1], [1, 0, 1], [1, 1, 1]]
    """
    numbers = np.zeros(as_mask(mask, "distance").shape)
    for step in two_pass_steps(mask, metric=metric, border=border):
        numbers = step.numbers
    return numbers.astype(int)


def _as_measurable(mask: ArrayLike, border: str) -> Mask:
    check_option(border, "border", ("background", "ignore"), "distance")
    mask = as_mask(mask, "distance")
    if border == "ignore" and mask.all():
        raise ValueError(
            'There is no background to measure to in this image. Use border="background".'
        )
    return mask


def _background(mask: Mask, border: str) -> list[Point]:
    if border == "ignore":
        return list(PixelSet.from_mask(~mask))
    # Of all the pixels outside, only those that touch the frame can be the nearest.
    return list(PixelSet.from_mask(~np.pad(mask, 1), origin=(1, 1)))
