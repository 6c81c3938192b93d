"""Structuring elements: the small shapes with which morphology probes an image."""

from __future__ import annotations

import math
from collections.abc import Set
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from dipcourse.core.arrays import Image, Mask, Point, as_count, as_mask, as_numbers, as_point
from dipcourse.core.display import Pictured
from dipcourse.core.pixelset import PixelSet


class Element(Pictured):
    """A mask and its origin, which is at `shape // 2` unless given and may lie anywhere.

    Two elements are equal when they hold the same points, measured from their origins.

    >>> Element([[1, 1], [1, 0]], origin=(0, 0)).points
    PixelSet({(0, 0), (0, 1), (1, 0)})
    """

    __slots__ = ("_mask", "_origin")

    def __init__(self, mask: ArrayLike, origin: Point | None = None) -> None:
        self._mask = as_mask(mask, "A structuring element").copy()
        self._mask.flags.writeable = False
        if not self._mask.any():
            raise ValueError(_EMPTY)
        rows, cols = self._mask.shape
        middle = (rows // 2, cols // 2)
        self._origin = middle if origin is None else as_point(origin, "origin", "Element")

    @property
    def mask(self) -> Mask:
        """The element's pixels, as a read-only bool array."""
        return self._mask

    @property
    def origin(self) -> Point:
        """The (row, col) of the origin, counted from the mask's top left pixel."""
        return self._origin

    @property
    def points(self) -> PixelSet:
        """The element as a set of offsets from its origin."""
        return PixelSet.from_mask(self._mask, self._origin)

    def reflect(self) -> Element:
        """Give the element a half turn about its origin.

        >>> Element([[0, 1, 1]]).reflect().points
        PixelSet({(0, -1), (0, 0)})
        """
        (rows, cols), (r, c) = self._mask.shape, self._origin
        return Element(self._mask[::-1, ::-1], (rows - 1 - r, cols - 1 - c))

    def __eq__(self, other: object) -> bool:
        return self.points == other.points if isinstance(other, Element) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.points)

    def __repr__(self) -> str:
        return f"Element({self._mask.astype(int).tolist()}, origin={self._origin})"


ElementLike: TypeAlias = Element | Set[Point] | ArrayLike

_EMPTY = "A structuring element needs at least one pixel, but this one is empty. Try square(3)."


def as_element(element: ElementLike, caller: str) -> Element:
    """Return an element, a set of offsets or a plain array as an `Element`."""
    if isinstance(element, Element):
        return element
    if isinstance(element, Set):
        points = PixelSet(element)
        if not points:
            raise ValueError(_EMPTY)
        origin = (-min(r for r, _ in points), -min(c for _, c in points))
        return Element(points.translate(origin).to_mask(), origin)
    if element is None or np.isscalar(element):
        raise TypeError(
            f"{caller} needs a structuring element, but got {element!r}. Try square(3) or disk(2)."
        )
    return Element(element)


def as_heights(heights: ArrayLike, element: Element, image: Image, caller: str) -> dict[Point, Any]:
    """Return the height at each offset of a non-flat element, as a number that suits `image`."""
    array = as_numbers(heights, f"{caller}'s heights")
    if array.shape not in ((), element.mask.shape):
        raise ValueError(
            f"{caller} needs heights in the element's shape, {element.mask.shape}, but got "
            f"{array.shape}. Give one height for each pixel of the element's mask, or one for all."
        )
    values = np.broadcast_to(array, element.mask.shape)[element.mask].tolist()
    number = float if image.dtype.kind == "f" else int
    if number is int and any(value != int(value) for value in values):
        raise ValueError(
            f"{caller} keeps this image in {image.dtype}, which cannot hold fractional heights. "
            "Round the heights, or use image.astype(float)."
        )
    return dict(zip(element.points, map(number, values), strict=True))


def rectangle(h: int, w: int) -> Element:
    """Return a full rectangle of `h` rows and `w` columns.

    >>> rectangle(1, 2)
    Element([[1, 1]], origin=(0, 1))
    """
    return Element(np.ones((as_count(h, "h", "rectangle"), as_count(w, "w", "rectangle")), bool))


def square(n: int) -> Element:
    """Return a full square of side `n`.

    >>> square(2)
    Element([[1, 1], [1, 1]], origin=(1, 1))
    """
    return Element(np.ones((as_count(n, "n", "square"),) * 2, bool))


def diamond(r: int) -> Element:
    """Return the points with |row| + |col| ≤ `r`.

    >>> len(diamond(2).points)
    13
    """
    r = as_count(r, "r", "diamond", least=0)
    steps = np.abs(np.arange(-r, r + 1))
    return Element(steps[:, None] + steps <= r)


def cross() -> Element:
    """Return a pixel and its four edge neighbors.

    >>> cross()
    Element([[0, 1, 0], [1, 1, 1], [0, 1, 0]], origin=(1, 1))
    """
    return diamond(1)


def disk(r: float) -> Element:
    """Return the points with row² + col² ≤ `r`². The radius need not be whole.

    >>> len(disk(3).points)
    29
    """
    if not (isinstance(r, Real) and 0 <= r < math.inf):
        raise ValueError(f"disk cannot work with r = {r!r}. Use a finite radius of 0 or more.")
    squares = np.arange(-int(r), int(r) + 1) ** 2
    # Roots, not squares: √13 squared rounds to just under 13, and would lose the point (2, 3).
    return Element(np.sqrt(squares[:, None] + squares) <= r)


def line(length: int, angle: float = 0) -> Element:
    """Return a line of `length` pixels, `angle` degrees counter-clockwise from east.

    >>> line(3, 45)
    Element([[0, 0, 1], [0, 1, 0], [1, 0, 0]], origin=(1, 1))
    """
    if not (isinstance(angle, Real) and math.isfinite(angle)):
        raise ValueError(f"line cannot work with angle = {angle!r}. Use a number of degrees.")
    steps = np.arange(as_count(length, "length", "line")) - length // 2
    direction = np.array([-math.sin(math.radians(angle)), math.cos(math.radians(angle))])
    # One whole step along the longer axis; its sign puts an even line's origin at length // 2.
    direction /= direction[np.abs(direction).round(9).argmax()]
    return as_element(PixelSet(np.rint(steps[:, None] * direction).astype(int)), "line")
