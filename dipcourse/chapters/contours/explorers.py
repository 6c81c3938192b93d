"""Contours: the turtle writes a chain code, and the code follows a shape that moves and turns."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np

from dipcourse.core.arrays import Image, Mask
from dipcourse.core.pixelset import PixelSet, rectangle_around
from dipcourse.definitions import contours as definition
from dipcourse.definitions.contours import MOVES, TurtleStep
from dipcourse.explorers.animation import Animation
from dipcourse.explorers.captions import counted
from dipcourse.explorers.controls import Slider
from dipcourse.explorers.explorer import Explorer
from dipcourse.explorers.paint import Paint, Painting
from dipcourse.explorers.photos import Photo, Source
from dipcourse.figures.figure import Figure
from dipcourse.figures.grid import Grid
from dipcourse.figures.panels import grid, photo, text
from dipcourse.figures.show import show
from dipcourse.operations.contours import chain_code, trace_contour
from dipcourse.operations.regions import label

SHAPES = {
    "boot": ".........\n..###....\n..###....\n..####...\n.#######.\n.#######.\n.........",
    "ring": ".........\n..####...\n.######..\n.##..##..\n.######..\n..####...\n.........",
    "whisker": ".........\n.........\n.###.....\n.#######.\n.###.....\n.........\n.........",
    "pinched": ".........\n..###....\n..###....\n.....#...\n..###....\n..###....\n.........",
}
SMALL_SHAPES = {
    "flag": "......\n.####.\n.###..\n.#....\n.#....\n......",
    "block": "......\n.####.\n.####.\n.####.\n.####.\n......",
    "hook": "......\n.##...\n.##...\n.####.\n.####.\n......",
}
_HEADINGS = {0: "east", 2: "north", 4: "west", 6: "south"}
_FARTHEST_MOVE = 2
_DIGITS_SHOWN = 96


def explore_contour(image: Any = None, *, walked: int = 40) -> Explorer:
    """Walk around the largest object of a real mask, and see the digits that record the walk.

    >>> explore_contour(np.ones((3, 3), bool), walked=100).result().sum().item()
    8
    """
    return Explorer(
        _outline,
        result=_walked_pixels,
        image=Photo("Image", ("horse", "handwriting", "wirebond"), image, kind="mask"),
        walked=Slider("Walked, %", 0, 100, walked),
    )


def animate_turtle(A: Any = None) -> Explorer:
    """Let the turtle walk around A, a set, a mask or ASCII art, and write its chain code.

    >>> animate_turtle("###").steps[-1].code
    (4, 4, 0, 0)
    """
    start = SHAPES["boot"] if A is None else A
    return Explorer(_turtle, A=Paint("Paint A", start, (5, 5), presets=SHAPES))


def explore_chain_code(A: Any = None, *, angle: int = 90) -> Explorer:
    """Move A and turn it counter-clockwise, and compare the codes of the two shapes.

    >>> "shape number is the same" in repr(explore_chain_code("##\\n#.", angle=180))
    True
    """
    start = SMALL_SHAPES["flag"] if A is None else A
    return Explorer(
        _compared,
        A=Paint("Paint A", start, (6, 6), presets=SMALL_SHAPES),
        angle=Slider("Turn, degrees", 0, 360, angle, 15),
        down=Slider("Move down", 0, _FARTHEST_MOVE, 0),
        right=Slider("Move right", 0, _FARTHEST_MOVE, 0),
    )


def _spaced(digits: Iterable[int]) -> str:
    return " ".join(map(str, digits))


@lru_cache(maxsize=2)
def _largest(image: Source) -> tuple[Mask, Image, Image]:
    """Return the largest component, its contour and its code."""
    labels, _ = label(image.pixels)
    areas = np.bincount(labels.ravel(), minlength=2)
    shape = labels == 1 + areas[1:].argmax()
    return shape, trace_contour(shape), chain_code(shape)


def _steps_walked(code: Image, walked: int) -> int:
    return round(len(code) * walked / 100)


def _walked_pixels(image: Source, walked: int) -> Mask:
    shape, contour, code = _largest(image)
    trail = np.zeros_like(shape)
    trail[tuple(contour[: _steps_walked(code, walked) + 1].T)] = True
    return trail


def _outline(image: Source, walked: int) -> Figure:
    shape, contour, code = _largest(image)
    done = _steps_walked(code, walked)
    trail = np.concatenate([contour, contour[:1]])[: done + 1].tolist()
    scene = photo(image.pixels, color="slate").path(trail, "result").mark(trail[-1:], "ring", "B")
    scene.key({"walked": "result", "the walker": "B"})
    latest = ("… " if done > _DIGITS_SHOWN else "") + _spaced(code[:done][-_DIGITS_SHOWN:])
    return show(
        {"the walk": scene, "its latest digits": text(latest, width=200, lines=9)},
        caption=f"Step {done:,} of {len(code):,}, one digit each. "
        f"The object has {counted(int(shape.sum()), 'pixel')}.",
    )


def _turtle(A: Painting) -> Animation[TurtleStep]:
    a = A.points
    steps = list(definition.turtle_steps(a))
    frame = rectangle_around(PixelSet.frame(A.shape) | {p for step in steps for p in step.tried})
    lines = max(4, len(steps[-1].code) // 12 + 1) if steps else 0

    def draw(step: TurtleStep) -> Figure:
        moves = step.action != "turn left"
        (row, col), (down, right) = step.position, MOVES[step.heading]
        trail = step.contour[:-1] if moves else step.contour
        scene = grid(a, frame=frame).fill(trail, "result")
        scene.path(trail, "white").element({(0, 0)}, step.position)
        scene.mark([p for p in step.tried if p not in a], "cross")
        scene.mark([p for p in step.tried if p in a], "check")
        scene.arrow(step.position, (row + 0.78 * down, col + 0.78 * right))
        scene.key({"turtle": "B", "visited": "result", "not in A": "cross", "next": "check"})
        panels = {
            "the turtle faces along its arrow": scene,
            "digits": _compass(step.code[-1:] if moves else ()),
            "code so far": text(_spaced(step.code), width=200, lines=lines),
        }
        return show(panels, caption=_narration(step, is_last=step is steps[-1]))

    return Animation(
        steps,
        draw,
        progress=lambda step: step.code,
        poster=lambda step: step.action == "front-left" and len(step.code) > 2,
        seconds=0.9,
    )


def _compass(chosen: Iterable[int]) -> Grid:
    panel = grid(frame=set(MOVES)).fill(MOVES, "pale").fill([MOVES[d] for d in chosen], "result")
    return panel.write({move: digit for digit, move in enumerate(MOVES)}).mark([(0, 0)], "dot")


def _narration(step: TurtleStep, is_last: bool) -> str:
    if step.action == "turn left":
        deed = "none of the three is in A: turn left"
    else:
        turn = ", turn right" if step.action == "front-right" else ""
        deed = f"{step.action} is in A: move there{turn} and write {step.code[-1]}"
    end = " That is the start, facing north: stop." if is_last else ""
    return f"Facing {_HEADINGS[step.heading]}, {deed}.{end}"


def _turned(mask: Mask, angle: int) -> PixelSet:
    """Turn a mask in the middle of a square, each new pixel copying the nearest old one."""
    side = max(mask.shape)
    points, middle = PixelSet.from_mask(mask), (side - 1) / 2
    margin = _margin(side)
    places = np.argwhere(np.ones((side + 2 * margin,) * 2)) - margin
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    # Rounding twice makes exact halves all fall the same way.
    sources = ((places - middle) @ np.array([[cos, -sin], [sin, cos]]) + middle).round(9)
    pairs = zip(places.tolist(), np.floor(sources + 0.5).astype(int).tolist(), strict=True)
    return PixelSet((row, col) for (row, col), source in pairs if tuple(source) in points)


def _margin(side: int) -> int:
    """Return how many pixels a square of this side can stick out by when it is turned."""
    return int(side * (2**0.5 - 1) / 2 + 0.5)


def _compared(A: Painting, angle: int, down: int, right: int) -> Figure:
    side = max(A.shape)
    far = side + _margin(side) + _FARTHEST_MOVE - 1
    frame = {(-_margin(side), -_margin(side)), (far, far)}
    shapes = {"A": A.points, "moved and turned": _turned(A.mask, angle).translate((down, right))}
    panels: dict[str, Any] = {}
    for title, points in shapes.items():
        contour = definition.trace_contour(points)
        panel = grid(points, frame=frame).path(contour + contour[:1]).mark(contour[:1], "ring", "B")
        panels[title] = panel.key({"start": "B"})
    first, second = (_descriptions(points) for points in shapes.values())
    panels["codes of the two"] = text(
        "\n".join(f"{name}\n{first[name]}\n{second[name]}" for name in first), width=300, lines=11
    )
    verdicts = [
        f"the {name} {'is the same' if first[name] == second[name] else 'differs'}"
        for name in first
    ]
    return show(panels, caption="{}, {} and {}.".format(*verdicts).capitalize())


def _descriptions(points: PixelSet) -> dict[str, str]:
    code = definition.chain_code(points)
    codes = {
        "chain code": code,
        "difference code": definition.difference_code(code),
        "shape number": definition.shape_number(code),
    }
    return {name: _spaced(digits) or "(empty)" for name, digits in codes.items()}
