"""Dilation: B is stamped on A, or its reflection slides and is kept where it touches."""

from typing import Any

from dipcourse.core.arrays import Mask, Point
from dipcourse.core.pixelset import PixelSet, rectangle_around
from dipcourse.definitions import morphology as definition
from dipcourse.definitions.morphology import Step
from dipcourse.explorers.animation import Animation
from dipcourse.explorers.captions import counted
from dipcourse.explorers.controls import Choice, Slider, Toggle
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
from dipcourse.figures.grid import Grid
from dipcourse.figures.panels import grid, labels
from dipcourse.figures.show import show
from dipcourse.operations.morphology import dilate
from dipcourse.operations.regions import label

SHAPES = {
    "broken stroke": ".......\n.##.#..\n.#.....\n.#..#..\n.......\n.......",
    "one pixel": ".......\n.......\n...#...\n.......\n.......\n.......",
    "ring": ".......\n..###..\n..#.#..\n..###..\n.......\n.......",
    "block": ".......\n.#####.\n.#####.\n.#####.\n.#####.\n.......",
}


def animate_dilation(A: Any = None, B: Any = None, *, by: str = "both") -> Explorer:
    """Dilate A `by` "stamping" B, by "touching" with its reflection, or by "both" side by side.

    A and B may be sets, masks or ASCII art; B may be an Element.

    >>> animate_dilation("..#..", ".##").steps[-1].result
    PixelSet({(0, 2), (0, 3)})
    """
    way = Choice("Dilate by", ("both", "stamping", "touching"), by)
    return Explorer(_dilating, **_controls(A, B), by=way)


def animate_dilation_by_translates(A: Any = None, B: Any = None) -> Explorer:
    """Move A by each b of B, and keep what any of these translates covers.

    >>> animate_dilation_by_translates("..#..", ".##").steps[-1].result
    PixelSet({(0, 2), (0, 3)})
    """
    return Explorer(_uniting, **_controls(A, B))


def explore_dilation(image: Any = None, *, shape: str = "diamond", width: int = 3) -> Explorer:
    """Dilate a real mask, and see which of its pieces join.

    >>> explore_dilation("horse", width=15).result().shape
    (328, 400)
    """
    return Explorer(
        _joining,
        result=_dilated,
        image=Photo("Image", ("broken_text", "letters", "handwriting", "horse"), image, "mask"),
        shape=Choice("Element", list(ELEMENT_OF_WIDTH), shape),
        width=Slider("Width", 1, 41, width, 2),
    )


def explore_dilation_duality(A: Any = None, B: Any = None, *, reflect: bool = True) -> Explorer:
    """Compare the complement of A ⊖ B with the dilation of the complement of A.

    >>> "differ in 2 pixels" in repr(explore_dilation_duality(".###.", ".##", reflect=False))
    True
    """
    controls = _controls(SHAPES["block"] if A is None else A, B)
    controls["A"].folded = False  # No panel shows A itself.
    return Explorer(_duality, **controls, reflect=Toggle("Reflect B", reflect))


def _controls(A: Any, B: Any) -> dict[str, Any]:
    A, B = SHAPES["broken stroke"] if A is None else A, ELEMENTS["corner"] if B is None else B
    return paint_controls(A, B, SHAPES)


def _dilating(A: Painting, B: Painting, by: str) -> Animation[Step]:
    a, b = A.points, B.element.points
    positions = rectangle_around(PixelSet.frame(A.shape) | definition.dilate(a, b))
    frame = positions if by == "stamping" else reach(positions, b.reflect())
    stamps = list(definition.stamping_steps(a, b))

    def stamping(step: Step) -> Figure:
        scene = grid(a, frame=frame).element(b, step.z).key({"A": "A", "B_z": "B"})
        inked = grid(step.result, color="result", frame=frame).mark(step.deciding, "check")
        inked.key({"stamped": "result", "new": "check"})
        added = counted(len(step.deciding), "new pixel")
        panels = {"B is stamped on each pixel of A": scene, "A ⊕ B so far": inked}
        return side_by_side(panels, frame, f"At z = {step.z}, the stamp B_z adds {added}.")

    def touching(step: Step) -> Figure:
        scene = grid(a, frame=frame).element(b.reflect(), step.z, "purple")
        scene.fill(step.deciding, "blue").key({"A": "A", "B̂_z": "purple", "in both": "blue"})
        panels = {"B̂ slides over A": scene}
        so_far = result_so_far(step.result, step.z, positions, frame)
        verdict = "touches A, so z is kept" if step.verdict else "misses A, so z stays out"
        caption = f"At z = {step.z}, B̂_z {verdict}."
        if by == "touching":
            return side_by_side({**panels, "A ⊕ B so far": so_far}, frame, caption)
        laid = [stamp for stamp in stamps if stamp.z <= step.z]
        stamped = laid[-1].result if laid else PixelSet()
        if step.z == max(positions) and stamped == step.result:
            caption += f" Both ways end in the same {counted(len(stamped), 'pixel')}."
        elif step.z in a:
            caption += " As z is in A, B is stamped."
        panels["each z that touches"] = so_far
        panels["B stamped on A (outlined)"] = _stamped(
            a, b, laid[-1].z if laid else None, stamped, frame
        )
        return side_by_side(panels, frame, caption)

    return Animation(
        stamps if by == "stamping" else definition.touching_steps(a, b, positions),
        stamping if by == "stamping" else touching,
        progress=lambda step: step.result,
        poster=lambda step: step.z in a and 2 * sum(point < step.z for point in a) >= len(a),
        seconds=0.9 if by == "stamping" else 0.6,
    )


def _stamped(a: PixelSet, b: PixelSet, z: Point | None, inked: PixelSet, frame: PixelSet) -> Grid:
    """Draw the stamps so far, with B resting on the last pixel that it stamped."""
    panel = grid(a, frame=frame).fill(inked, "result").outline(a)
    if z is not None:
        panel.element(b, z)
    return panel.key({"stamped": "result", "last stamp": "B"})


def _uniting(A: Painting, B: Painting) -> Animation[Step]:
    a, b = A.points, B.element.points
    # A ⊕ B = B ⊕ A, so here the whole of A is the stamp.
    steps = list(definition.stamping_steps(b, a)) if a else []
    frame = reach(PixelSet.frame(A.shape), b)

    def draw(step: Step) -> Figure:
        moved = grid(step.placed, frame=frame).outline(a, "ink")
        moved.key({"A moved": "A", "outline of A": "ink"})
        pile = grid(step.result, color="result", frame=frame).mark(step.deciding, "check")
        panels = {
            "B": grid(B.element).outline([step.z]),
            "A moved by b": moved,
            "A ⊕ B so far": pile.key({"in the union": "result", "new": "check"}),
        }
        caption = (
            f"b = {step.z} moves A by {step.z}. With {steps.index(step) + 1} of {len(steps)} "
            f"translates laid down, the union has {counted(len(step.result), 'pixel')}."
        )
        return side_by_side(panels, frame, caption)

    return Animation(steps, draw, progress=lambda step: step.result, seconds=1.6)


def _dilated(image: Source, shape: str, width: int) -> Mask:
    return dilate(image.pixels, element_for(image, shape, width))


def _joining(image: Source, shape: str, width: int) -> Figure:
    (joined, count), (pieces, before) = label(_dilated(image, shape, width)), label(image.pixels)
    return show(
        {"A, each piece in a color": labels(pieces), "A ⊕ B": labels(joined)},
        caption=f"A has {counted(before, 'piece')}. "
        f"Dilated by the {shape} of width {width}, it has {count:,}.",
    )


def _duality(A: Painting, B: Painting, reflect: bool) -> Figure:
    a, b = A.points, B.element.points
    window = PixelSet.frame(A.shape)
    probe, name = (b.reflect(), "B̂") if reflect else (b, "B")
    # Of the endless background, only what the probe can carry into the window matters.
    background = a.complement(definition.dilate(window, probe.reflect()))
    shrunk = definition.erode(a, b).complement(window)
    grown = definition.dilate(background, probe) & window
    wrong = shrunk ^ grown
    panels = {
        "Aᶜ": grid(a.complement(window), frame=window),
        "(A ⊖ B)ᶜ": grid(shrunk, color="result", frame=window).outline(a),
        f"Aᶜ ⊕ {name}": grid(grown, color="result", frame=window).outline(a).mark(wrong, "cross"),
    }
    panels["(A ⊖ B)ᶜ"].key({"outline of A": "ink"})
    panels[f"Aᶜ ⊕ {name}"].key({"differs": "cross"})
    verdict = f"differ in {counted(len(wrong), 'pixel')}" if wrong else "are the same"
    return side_by_side(panels, window, f"On this grid the two green sets {verdict}.")
