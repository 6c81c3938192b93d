"""Erosion: B slides and is kept where it fits, or the translates of A pile up."""

from collections import Counter
from typing import Any

from dipcourse.core.arrays import Mask
from dipcourse.core.pixelset import PixelSet, rectangle_around
from dipcourse.definitions import morphology as definition
from dipcourse.definitions.morphology import Step
from dipcourse.explorers.animation import Animation
from dipcourse.explorers.captions import counted
from dipcourse.explorers.controls import Choice, Slider
from dipcourse.explorers.explorer import Explorer
from dipcourse.explorers.paint import Painting
from dipcourse.explorers.photos import Photo, Source
from dipcourse.explorers.probing import ELEMENT_OF_WIDTH, element_for
from dipcourse.explorers.sliding import (
    ELEMENTS,
    paint_controls,
    reach,
    result_so_far,
    side_by_side,
)
from dipcourse.figures.figure import Figure
from dipcourse.figures.panels import grid, photo
from dipcourse.figures.show import show
from dipcourse.operations.morphology import erode

SHAPES = {
    "pad and wire": ".........\n.####....\n.#######.\n.####..#.\n.####..#.\n.........",
    "ring": ".........\n.#######.\n.#######.\n.##...##.\n.#######.\n.#######.",
    "stairs": ".........\n.##......\n.####....\n.######..\n.#######.\n.........",
}


def animate_erosion(A: Any = None, B: Any = None) -> Explorer:
    """Slide B over A, and keep each position z at which it fits.

    A and B may be sets, masks or ASCII art; B may be an Element.

    >>> animate_erosion(".####.", "###").steps[-1].result
    PixelSet({(0, 2), (0, 3)})
    """
    return Explorer(_fitting, **_controls(A, B))


def animate_erosion_by_translates(A: Any = None, B: Any = None) -> Explorer:
    """Move A by −b for each b of B, and keep what all these translates cover.

    >>> animate_erosion_by_translates(".####.", "###").steps[-1].result
    PixelSet({(0, 2), (0, 3)})
    """
    return Explorer(_intersecting, **_controls(A, B))


def explore_erosion(image: Any = None, *, shape: str = "square", width: int = 11) -> Explorer:
    """Erode a real mask by an element of any shape and width.

    >>> explore_erosion("horse", width=15).result().shape
    (328, 400)
    """
    return Explorer(
        _size_filter,
        result=_eroded,
        image=Photo("Image", ("wirebond", "horse", "bearings", "letters"), image, kind="mask"),
        shape=Choice("Element", list(ELEMENT_OF_WIDTH), shape),
        width=Slider("Width", 1, 61, width, 2),
    )


def _controls(A: Any, B: Any) -> dict[str, Any]:
    A, B = SHAPES["pad and wire"] if A is None else A, ELEMENTS["corner"] if B is None else B
    return paint_controls(A, B, SHAPES)


def _fitting(A: Painting, B: Painting) -> Animation[Step]:
    a, b = A.points, B.element.points
    positions = rectangle_around(PixelSet.frame(A.shape) | definition.erode(a, b))
    frame = reach(positions, b)

    def draw(step: Step) -> Figure:
        scene = grid(a, frame=frame).element(b, step.z).mark(step.deciding, "cross")
        scene.key({"A": "A", "B_z": "B", "outside A": "cross"})
        so_far = result_so_far(step.result, step.z, positions, frame)
        outside = counted(len(step.deciding), "pixel")
        verdict = (
            "B_z ⊆ A: it fits, so z joins the result"
            if step.verdict
            else f"B_z has {outside} outside A, so z stays out"
        )
        panels = {"B slides over A": scene, "A ⊖ B so far": so_far}
        return side_by_side(panels, frame, f"At z = {step.z}, {verdict}.")

    return Animation(
        definition.fitting_steps(a, b, positions),
        draw,
        progress=lambda step: step.result,
        poster=lambda step: step.z in a and not step.verdict and len(step.result) > 1,
    )


def _intersecting(A: Painting, B: Painting) -> Animation[Step]:
    a, b = A.points, B.element.points
    steps = list(definition.intersecting_steps(a, b))
    frame = reach(PixelSet.frame(A.shape), b.reflect())

    def draw(step: Step) -> Figure:
        laid = steps[: steps.index(step) + 1]
        point = (-step.z[0], -step.z[1])
        moved = grid(step.placed, frame=frame).outline(a, "ink")
        moved.key({"A moved": "A", "outline of A": "ink"})
        pile = grid(step.result, color="result", frame=frame)
        pile.write(Counter(p for earlier in laid for p in earlier.placed))
        pile.outline(step.deciding, "failure").key({"in all": "result", "just lost": "failure"})
        panels = {
            "B": grid(B.element).outline([point]),
            "A moved by −b": moved,
            "translates on each pixel": pile,
        }
        caption = (
            f"b = {point} moves A by {step.z}. With {len(laid)} of {len(steps)} translates laid "
            f"down, the intersection has {counted(len(step.result), 'pixel')}."
        )
        return side_by_side(panels, frame, caption)

    return Animation(steps, draw, progress=lambda step: step.result, seconds=1.6)


def _eroded(image: Source, shape: str, width: int) -> Mask:
    return erode(image.pixels, element_for(image, shape, width))


def _size_filter(image: Source, shape: str, width: int) -> Figure:
    mask, eroded = image.pixels, _eroded(image, shape, width)
    kept = photo(mask, color="slate").fill(eroded, "result")
    kept.key({"kept": "result", "eroded away": "slate"})
    return show(
        {"A": mask, "A ⊖ B": kept},
        caption=f"The {shape} of width {width} fits at {counted(int(eroded.sum()), 'position')}; "
        f"A has {counted(int(mask.sum()), 'pixel')}.",
    )
