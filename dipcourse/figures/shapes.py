"""What every picture is made of. `svg` draws these for a browser, and `raster` for a file."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

XY: TypeAlias = tuple[float, float]
Box: TypeAlias = tuple[float, float, float, float]


@dataclass(frozen=True, slots=True)
class Boxes:
    """Filled rectangles, each (x, y, width, height)."""

    boxes: tuple[Box, ...]
    color: str
    opacity: float = 1


@dataclass(frozen=True, slots=True)
class Lines:
    lines: tuple[tuple[XY, ...], ...]
    color: str
    width: float = 1
    dashed: bool = False


@dataclass(frozen=True, slots=True)
class Polygon:
    corners: tuple[XY, ...]
    color: str
    opacity: float = 1


@dataclass(frozen=True, slots=True)
class Circle:
    """A disk, or a ring if it has a `width`."""

    x: float
    y: float
    radius: float
    color: str
    width: float = 0


@dataclass(frozen=True, slots=True)
class Text:
    """One line of text, with `y` at its middle. A halo keeps it readable over a picture."""

    x: float
    y: float
    text: str
    size: float
    color: str = "ink"
    anchor: str = "middle"
    bold: bool = False
    halo: bool = False


@dataclass(frozen=True, slots=True, eq=False)
class Bitmap:
    """Gray or RGB pixels, or indices into a `palette` of RGBA rows."""

    box: Box
    pixels: NDArray[np.uint8]
    palette: NDArray[np.uint8] | None = None


@dataclass(frozen=True, slots=True)
class Glider:
    """Shapes moved by (x, y), which glide there from the last frame's glider of this name."""

    name: str
    x: float
    y: float
    shapes: tuple[Shape, ...]


Shape: TypeAlias = Boxes | Lines | Polygon | Circle | Text | Bitmap | Glider


def border(box: Box, color: str, width: float = 1) -> Lines:
    x, y, w, h = box
    return Lines((((x, y), (x + w, y), (x + w, y + h), (x, y + h), (x, y)),), color, width)


def arrow(start: XY, end: XY, color: str, width: float) -> list[Shape]:
    tail, tip = complex(*start), complex(*end)
    if tail == tip:
        return []
    back = (tail - tip) / abs(tail - tip) * min(width * 4.5, abs(tail - tip) * 0.6)
    neck, left, right = tip + back * 0.9, tip + back * (1 + 0.45j), tip + back * (1 - 0.45j)
    head = tuple((corner.real, corner.imag) for corner in (tip, left, right))
    return [Lines(((start, (neck.real, neck.imag)),), color, width), Polygon(head, color)]


def swatch(stroke: str, x: float, y: float, color: str) -> list[Shape]:
    """Return a key's sample at (x, y): an "area", "frame", "line", "dashed", "point" or mark."""
    if stroke in SYMBOL_COLORS:
        return symbol(stroke, x, y, 22, color)
    square = (x - 7, y - 7, 14, 14)
    match stroke:
        case "frame":
            return [border((x - 6, y - 6, 12, 12), color, 2.4)]
        case "line" | "dashed":
            return [Lines((((x - 7, y), (x + 7, y)),), color, 2.6, stroke == "dashed")]
        case "point":
            return [Circle(x, y, 4.5, color)]
    return [Boxes((square,), color), border(square, "rule")]


SYMBOL_COLORS = {"cross": "failure", "ring": "failure", "check": "ink", "dot": "ink"}


def symbol(kind: str, x: float, y: float, size: float, color: str) -> list[Shape]:
    """Return a mark for a cell of side `size`, edged in white so that it shows on any ground."""
    r, width = size * 0.24, max(size * 0.1, 1.6)
    if kind == "dot":
        return [Circle(x, y, r * 0.6 + 1.2, "white"), Circle(x, y, r * 0.6, color)]
    if kind == "ring":
        return [Circle(x, y, r * 1.1, "white", width + 2), Circle(x, y, r * 1.1, color, width)]
    lines: tuple[tuple[XY, ...], ...] = (
        (((x - r, y - r), (x + r, y + r)), ((x - r, y + r), (x + r, y - r)))
        if kind == "cross"
        else (((x - r, y), (x - r * 0.3, y + r * 0.8), (x + r, y - r * 0.8)),)
    )
    return [Lines(lines, "white", width + 2), Lines(lines, color, width)]
