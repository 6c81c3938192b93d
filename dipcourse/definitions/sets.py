"""Translation and reflection in slow motion. `PixelSet` does each in one go."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from dipcourse.core.arrays import Point
from dipcourse.core.pixelset import PixelSet


@dataclass(frozen=True)
class Move:
    """B moved by `z`, and the pixels that it then shares with A."""

    z: Point
    result: PixelSet
    shared: PixelSet


@dataclass(frozen=True)
class Turn:
    """B turned counter-clockwise about (0, 0), and the pixels nearest to where it then lies."""

    degrees: int
    result: PixelSet


def translation_steps(A: PixelSet, B: PixelSet, z: Point) -> Iterator[Move]:
    """Carry B from (0, 0) to `z`, a pixel at a time, as straight as the grid allows.

    >>> [move.z for move in translation_steps(PixelSet(), PixelSet.parse("#"), (1, -3))]
    [(0, 0), (0, -1), (1, -2), (1, -3)]
    """
    length = max(abs(z[0]), abs(z[1]))
    for done in range(length + 1):
        share = done / max(length, 1)
        here = round(share * z[0]), round(share * z[1])
        yield Move(here, B.translate(here), B.translate(here) & A)


def turned(point: tuple[float, float], degrees: float) -> tuple[float, float]:
    """Turn a (row, col) counter-clockwise about (0, 0), as it looks with rows running down.

    >>> [round(part) for part in turned((0, 1), 90)]
    [-1, 0]
    """
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    row, col = point
    return row * cos - col * sin, row * sin + col * cos


def reflection_steps(B: PixelSet) -> Iterator[Turn]:
    """Give B a half turn about its origin, ten degrees at a time.

    >>> list(reflection_steps(PixelSet({(1, 2)})))[-1].result
    PixelSet({(-1, -2)})
    """
    for degrees in range(0, 181, 10):
        places = (turned(point, degrees) for point in B)
        yield Turn(degrees, PixelSet((round(row), round(col)) for row, col in places))
