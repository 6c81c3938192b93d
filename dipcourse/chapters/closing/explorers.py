"""Closing: the reflected B moves outside A, and a pipeline puts steps in order."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from dipcourse.core.arrays import Mask, Point
from dipcourse.core.element import square
from dipcourse.core.pixelset import PixelSet, rectangle_around
from dipcourse.definitions import morphology as definition
from dipcourse.definitions.morphology import Step
from dipcourse.explorers.animation import Animation
from dipcourse.explorers.captions import counted
from dipcourse.explorers.controls import Choice, Pick, Slider
from dipcourse.explorers.explorer import Explorer
from dipcourse.explorers.paint import Painting
from dipcourse.explorers.photos import Photo, Source
from dipcourse.explorers.probing import ELEMENT_OF_WIDTH, element_for
from dipcourse.explorers.sliding import (
    ELEMENTS,
    paint_controls,
    reach,
    side_by_side,
    to_and_fro,
)
from dipcourse.figures.figure import Figure
from dipcourse.figures.panels import bars, grid, photo
from dipcourse.figures.show import show
from dipcourse.operations.morphology import closing, dilate, erode, opening

_SHAPES = {
    "gulf, bay and hole": """
        ............
        .##.##....#.
        .##.##....#.
        .##.###..##.
        .##########.
        .#####.####.
        .##########.
        ............""",
    "two islands": """
        ............
        .###........
        .###..#####.
        .###..#####.
        .###..#####.
        ......#####.
        ......#####.
        ............""",
    "dashed line": """
        ............
        ............
        ............
        .###.###.##.
        ............
        ............
        ............
        ............""",
}
_OPERATIONS = {"erode": erode, "dilate": dilate, "open": opening, "close": closing}
_NOTHING, _MOST_STEPS, _CLOSE_UP = "nothing", 4, 72


def animate_closing(A: Any = None, B: Any = None) -> Explorer:
    """Move the reflected B around outside A, and clear all that it covers where it misses A.

    A and B may be sets, masks or ASCII art; B may be an Element.

    >>> animate_closing("#.#...#", "###").steps[-1].result
    PixelSet({(0, 0), (0, 1), (0, 2), (0, 6)})
    """
    A = _SHAPES["gulf, bay and hole"] if A is None else A
    return Explorer(_rolling, **paint_controls(A, ELEMENTS["square"] if B is None else B, _SHAPES))


def explore_closing(image: Any = None, *, shape: str = "disk", width: int = 21) -> Explorer:
    """Close a real mask by an element of any shape and width.

    >>> explore_closing("horse").result().shape
    (328, 400)
    """
    return Explorer(
        _filled_in,
        result=_closed,
        image=Photo("Image", ("horse", "broken_text", "letters", "bearings"), image, kind="mask"),
        shape=Choice("Element", list(ELEMENT_OF_WIDTH), shape),
        width=Slider("Width", 1, 61, width, 2),
    )


def explore_pipeline(
    image: Any = None, *, steps: Sequence[str] = ("open", "close"), width: int = 3
) -> Explorer:
    """Put up to four of "erode", "dilate", "open" and "close" in order, each by the same square.

    >>> explore_pipeline(np.ones((5, 5), bool), steps=["erode"]).result().sum().item()
    9
    """
    if isinstance(steps, str) or len(steps) > _MOST_STEPS:
        raise ValueError(
            f"The pipeline cannot take steps={steps!r}. Give a list of up to {_MOST_STEPS} names, "
            "as in steps=['open', 'close']."
        )
    chosen = [*steps, *[_NOTHING] * (_MOST_STEPS - len(steps))]
    menus: dict[str, Any] = {
        f"step{n}": Choice(f"Step {n}", (_NOTHING, *_OPERATIONS), step)
        for n, step in enumerate(chosen, start=1)
    }
    return Explorer(
        _pipeline,
        main="width",
        result=lambda image, width, at, **steps: _stages(image, width, steps)[-1],
        image=Photo("Image", ("fingerprint", "broken_text"), image, kind="mask"),
        width=Slider("Side of the square", 1, 7, width),
        **menus,
        at=Pick("Close-up at", (205, 235), within="image"),
    )


def _rolling(A: Painting, B: Painting) -> Animation[Step]:
    a, b = A.points, B.element.points
    # The closing lies within the rectangle around A, so only that needs clearing.
    floor = rectangle_around(a)
    positions = rectangle_around(definition.dilate(floor, b))
    frame = reach(positions, b.reflect()) | PixelSet.frame(A.shape)

    def draw(step: Step) -> Figure:
        scene = grid(a, frame=frame).element(b.reflect(), step.z, "purple")
        scene.mark(step.deciding, "cross").key({"A": "A", "B̂_z": "purple", "on A": "cross"})
        left = grid(step.result, color="result", frame=frame).fill(floor - step.result, "pale")
        left.outline(a).key({"not covered": "result", "covered": "pale", "outline of A": "ink"})
        verdict = (
            "B̂_z misses A, so the pixels under it stay background"
            if step.verdict
            else f"B̂_z has {counted(len(step.deciding), 'pixel')} on A, so nothing is cleared"
        )
        panels = {"B̂ rolls outside A": scene, "what stays becomes A • B": left}
        return side_by_side(panels, frame, f"At z = {step.z}, {verdict}.")

    return Animation(
        definition.closing_steps(a, b, to_and_fro(positions), frame=floor),
        draw,
        progress=lambda step: step.result,
        poster=lambda step: step.verdict and step.z in floor,
        seconds=0.45,
    )


def _closed(image: Source, shape: str, width: int) -> Mask:
    return closing(image.pixels, element_for(image, shape, width))


def _filled_in(image: Source, shape: str, width: int) -> Figure:
    mask = image.pixels
    added = _closed(image, shape, width) & ~mask
    closed = photo(mask).fill(added, "result").key({"A": "white", "added": "result"})
    return show(
        {"A": mask, "A • B": closed},
        caption=f"The {shape} of width {width} cannot reach "
        f"{counted(int(added.sum()), 'background pixel')}, which the closing adds to A.",
    )


def _stages(image: Source, width: int, steps: dict[str, str]) -> list[Mask]:
    """Return the image, and then what it is after each step."""
    stages, element = [image.pixels], square(image.length(width))
    for step in steps.values():
        stages.append(stages[-1] if step == _NOTHING else _OPERATIONS[step](stages[-1], element))
    return stages


def _pipeline(image: Source, width: int, at: Point, **steps: str) -> Figure:
    stages = _stages(image, width, steps)
    titles = ["start", *(f"{n}. {step}" for n, step in enumerate(steps.values(), start=1))]
    top, left = (max(0, min(at[i] - _CLOSE_UP // 2, image.shape[i] - _CLOSE_UP)) for i in (0, 1))
    near = np.s_[top : top + _CLOSE_UP, left : left + _CLOSE_UP]
    has_truth = image.truth is not None and image.truth.dtype == bool
    standard, word = (image.truth, "wrong") if has_truth else (stages[0], "changed")
    counts = [int(np.count_nonzero(stage != standard)) for stage in stages]
    whole = photo(stages[-1]).box(top, left, *stages[0][near].shape)._drives("at")
    recipe = ", ".join(step for step in steps.values() if step != _NOTHING) or "no step"
    return show(
        {title: photo(stage[near]) for title, stage in zip(titles, stages, strict=True)},
        {
            "result (click it)": whole,
            f"{word} pixels in all": bars(dict(zip(titles, counts, strict=True)), digits=0),
        },
        columns=len(titles),
        caption=f"After {recipe}, by a square of side {width}: "
        f"{counted(counts[-1], f'{word} pixel')}.",
    )
