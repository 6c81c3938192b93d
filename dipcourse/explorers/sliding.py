"""What the animations of a set B that slides over a set A have in common."""

from collections.abc import Mapping
from typing import Any

from dipcourse.core.arrays import Point
from dipcourse.core.pixelset import PixelSet
from dipcourse.explorers.paint import Paint
from dipcourse.figures.figure import Figure
from dipcourse.figures.grid import Grid
from dipcourse.figures.panels import grid
from dipcourse.figures.plane import Window
from dipcourse.figures.show import show

ELEMENTS = {
    "corner": {(0, 0), (0, 1), (1, 0)},
    "cross": ".#.\n###\n.#.",
    "square": "###\n###\n###",
    "horizontal bar": "###",
    "vertical bar": "#\n#\n#",
    "diagonal": "#..\n.#.\n..#",
    "no origin": "#.#",
}
ROW_ELEMENTS = {"three": "###", "asymmetric": ".##", "five": "#####", "no origin": "#.#"}


def paint_controls(A: Any, B: Any, shapes: Mapping[str, Any]) -> dict[str, Any]:
    """Return the grids for A and B, which have a single row if both of these do."""
    is_row = Paint("A", A).start().shape[0] == Paint("B", B, kind="element").start().shape[0] == 1
    if is_row:
        return {
            "A": Paint("Paint A", A),
            "B": Paint("Paint B", B, (1, 5), "element", ROW_ELEMENTS),
        }
    return {
        "A": Paint("Paint A", A, (6, 7), presets=shapes),
        "B": Paint("Paint B", B, (5, 5), "element", ELEMENTS),
    }


def reach(positions: PixelSet, B: PixelSet) -> PixelSet:
    """Return two opposite corners of all that B covers, or its origin, at these positions."""
    corners = Window.around(positions).corners
    covered = (point for z in corners for point in (z, *B.translate(z)))
    return PixelSet(Window.around(covered).corners)


def to_and_fro(positions: PixelSet) -> list[Point]:
    """Take the rows as a plow does, so that B need not jump back across the picture."""
    top = min((row for row, _ in positions), default=0)
    return sorted(positions, key=lambda z: (z[0], -z[1] if (z[0] - top) % 2 else z[1]))


def result_so_far(result: PixelSet, z: Point, positions: PixelSet, frame: PixelSet) -> Grid:
    """Draw the result, with z outlined and the positions still to come in gray."""
    waiting = PixelSet(position for position in positions if position > z)
    panel = grid(result, color="result", frame=frame).fill(waiting - result, "pale").outline([z])
    return panel.key({"in the result": "result", "not tried yet": "pale"})


def side_by_side(panels: Mapping[str, Any], frame: PixelSet, caption: str) -> Figure:
    """Show panels in a row, or one under the other if they are single rows themselves."""
    return show(panels, caption=caption, columns=1 if Window.around(frame).rows == 1 else None)
