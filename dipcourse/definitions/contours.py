"""The tracing turtle and Freeman chain codes, as the lecture states them."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from dipcourse.core.arrays import Point, as_point
from dipcourse.core.pixelset import PixelSet, rectangle_around
from dipcourse.definitions.filling import fill_holes

# The (row, col) step of each code: 0 is east, and the codes count counter-clockwise.
MOVES = ((0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0), (1, 1))
NORTH = 2

# What the turtle tries, in order: its name, the cell's bearing, and the turn after the move.
_CHOICES = (("front-right", -1, -2), ("front", 0, 0), ("front-left", 1, 0))


@dataclass(frozen=True)
class TurtleStep:
    """The turtle at `position` tries cells, acts, and ends at `next_position`.

    Headings are Freeman codes. `action` is "front-right", "front", "front-left" or "turn left".
    `contour` holds every point stood on so far, so in the end it holds the start once more.
    """

    position: Point
    heading: int
    tried: tuple[Point, ...]
    action: str
    next_position: Point
    next_heading: int
    contour: tuple[Point, ...]
    code: tuple[int, ...]


def turtle_steps(A: PixelSet) -> Iterator[TurtleStep]:
    """Start at the easternmost pixel (the top one on a tie), facing north, and walk around.

    Move to the first of front-right, front and front-left that is in A; a move to the front-right
    also turns the turtle right. If none is, turn left. The cell at the turtle's right hand is thus
    always background. Stop at the start *and* facing north again.

    >>> [step.action for step in turtle_steps(PixelSet.parse("##"))]
    ['turn left', 'front', 'turn left', 'turn left', 'front', 'turn left']
    """
    if not A:
        return
    start = max(A, key=lambda point: (point[1], -point[0]))
    here, heading = start, NORTH
    contour: tuple[Point, ...] = (start,)
    code: tuple[int, ...] = ()
    while True:
        tried = []
        action, there, turn = "turn left", here, 2
        for name, bearing, turn_after in _CHOICES:
            move = (heading + bearing) % 8
            tried.append(_neighbor(here, move))
            if tried[-1] in A:
                action, there, turn = name, tried[-1], turn_after
                contour, code = (*contour, there), (*code, move)
                break
        facing = (heading + turn) % 8
        yield TurtleStep(here, heading, tuple(tried), action, there, facing, contour, code)
        here, heading = there, facing
        if (here, heading) == (start, NORTH):
            return


def trace_contour(A: PixelSet) -> list[Point]:
    """The points that the turtle stands on, without its last return to the start.

    >>> trace_contour(PixelSet.parse("###"))
    [(0, 2), (0, 1), (0, 0), (0, 1)]
    """
    walk: tuple[Point, ...] = ()
    for step in turtle_steps(A):
        walk = step.contour
    return list(walk[:-1] or walk)


def chain_code(A: PixelSet) -> list[int]:
    """The Freeman codes of the turtle's moves.

    >>> chain_code(PixelSet.parse("###"))
    [4, 4, 0, 0]
    """
    return [step.code[-1] for step in turtle_steps(A) if step.action != "turn left"]


def code_to_contour(code: Iterable[int], start: Point = (0, 0)) -> list[Point]:
    """Follow a closed code from `start`.

    >>> code_to_contour([4, 6, 1], start=(0, 1))
    [(0, 1), (0, 0), (1, 0)]
    """
    walk = [as_point(start, "start", "code_to_contour")]
    for move in _as_code(code):
        walk.append(_neighbor(walk[-1], move))
    if walk[-1] != walk[0]:
        raise ValueError(
            f"This code is not closed: it leads from {walk[0]} to {walk[-1]}. "
            "Add the steps that return to the start."
        )
    return walk[:-1] or walk


def code_to_region(code: Iterable[int], start: Point = (0, 0)) -> PixelSet:
    """The contour and all that it encloses. An outer contour knows of no holes: they are filled.

    >>> (0, -1) in code_to_region([3, 5, 7, 1])
    True
    """
    contour = PixelSet(code_to_contour(code, start))
    return fill_holes(contour, rectangle_around(contour))


def difference_code(code: Iterable[int]) -> list[int]:
    """t_i = (c_{i+1} − c_i) mod 8, where the first code follows the last.

    >>> difference_code([4, 6, 1])
    [2, 3, 3]
    """
    c = _as_code(code)
    return [(c[(i + 1) % len(c)] - c[i]) % 8 for i in range(len(c))]


def shape_number(code: Iterable[int]) -> list[int]:
    """The smallest cyclic shift of the difference code: the same from every starting point.

    >>> shape_number([6, 1, 4])
    [2, 3, 3]
    """
    d = difference_code(code)
    return min((d[i:] + d[:i] for i in range(len(d))), default=[])


def perimeter(code: Iterable[int]) -> float:
    """The length of the walk: 1 for each even code and √2 for each odd one.

    >>> round(perimeter([4, 6, 1]), 3)
    3.414
    """
    return math.fsum(math.sqrt(2) if move % 2 else 1 for move in _as_code(code))


def _neighbor(point: Point, move: int) -> Point:
    return point[0] + MOVES[move][0], point[1] + MOVES[move][1]


def _as_code(code: Iterable[int]) -> list[int]:
    moves = list(code)
    for move in moves:
        if hasattr(move, "__len__") or move not in range(8):
            raise ValueError(
                f"A chain code holds whole numbers from 0 to 7, but this one holds {move!r}. "
                "Make one with chain_code."
            )
    return [int(move) for move in moves]
