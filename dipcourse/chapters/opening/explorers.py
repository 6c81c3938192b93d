"""Opening: B rolls inside A and paints what it reaches, and a sieve sorts objects by size."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dipcourse.core.arrays import Mask
from dipcourse.core.pixelset import PixelSet
from dipcourse.definitions import morphology as definition
from dipcourse.definitions.morphology import Step
from dipcourse.explorers.animation import Animation
from dipcourse.explorers.captions import counted
from dipcourse.explorers.controls import Choice, Slider
from dipcourse.explorers.explorer import Explorer
from dipcourse.explorers.paint import Painting
from dipcourse.explorers.photos import Photo, Source
from dipcourse.explorers.probing import ELEMENT_OF_WIDTH, element_for
from dipcourse.explorers.sliding import ELEMENTS, paint_controls, reach, side_by_side, to_and_fro
from dipcourse.figures.figure import Figure
from dipcourse.figures.panels import chart, grid, photo
from dipcourse.figures.show import show
from dipcourse.operations.morphology import opening

SHAPES = {
    "neck, spur and speck": """
        .............
        .####....###.
        .####...####.
        .###########.
        .####...####.
        ..#..........
        ..#...#......
        .............""",
    "block": """
        .............
        ..#########..
        ..#########..
        ..#########..
        ..#########..
        ..#########..
        .............
        .............""",
    "wedge": """
        .............
        .##..........
        .####........
        .######......
        .########....
        .##########..
        .###########.
        .............""",
}
_LARGEST_RADIUS = 25


def animate_opening(A: Any = None, B: Any = None) -> Explorer:
    """Roll B about in A, and paint all that it covers wherever it fits.

    A and B may be sets, masks or ASCII art; B may be an Element.

    >>> animate_opening("###.##", "###").steps[-1].result
    PixelSet({(0, 0), (0, 1), (0, 2)})
    """
    A = SHAPES["neck, spur and speck"] if A is None else A
    return Explorer(_rolling, **paint_controls(A, ELEMENTS["square"] if B is None else B, SHAPES))


def explore_opening(image: Any = None, *, shape: str = "square", width: int = 15) -> Explorer:
    """Open a real mask by an element of any shape and width.

    >>> explore_opening("horse", shape="disk").result().shape
    (328, 400)
    """
    samples = ("wirebond", "horse", "fingerprint", "letters")
    return Explorer(
        _kept_and_removed,
        result=_opened,
        image=Photo("Image", samples, image, kind="mask"),
        shape=Choice("Element", list(ELEMENT_OF_WIDTH), shape),
        width=Slider("Width", 1, 61, width, 2),
    )


def explore_sieve(image: Any = None, *, shape: str = "disk", radius: int = 8) -> Explorer:
    """Open a mask by ever larger elements, beside the spectrum of the area lost at each size.

    >>> explore_sieve("grains", radius=21).result().any().item()
    False
    """
    return Explorer(
        _sieve,
        result=_sieved,
        image=Photo("Image", ("grains", "wirebond", "horse"), image, kind="mask"),
        shape=Choice("Element", ("disk", "square", "diamond"), shape),
        radius=Slider("Radius r", 0, _LARGEST_RADIUS, radius),
    )


def _rolling(A: Painting, B: Painting) -> Animation[Step]:
    a, b = A.points, B.element.points
    positions = a | definition.erode(a, b)
    frame = reach(positions, b) | PixelSet.frame(A.shape) if a else PixelSet()

    def draw(step: Step) -> Figure:
        scene = grid(a, frame=frame).element(b, step.z).mark(step.deciding, "cross")
        scene.key({"A": "A", "B_z": "B", "outside A": "cross"})
        painted = grid(frame=frame).fill(a, "rule").fill(step.result, "result")
        painted.outline(step.placed if step.verdict else ())
        painted.key({"painted": "result", "rest of A": "rule"})
        outside = counted(len(step.deciding), "pixel")
        verdict = (
            "B_z ⊆ A: it fits, so all of B_z is painted"
            if step.verdict
            else f"B_z has {outside} outside A, so nothing is painted"
        )
        panels = {"B rolls inside A": scene, "A ∘ B so far": painted}
        return side_by_side(panels, frame, f"At z = {step.z}, {verdict}.")

    return Animation(
        definition.opening_steps(a, b, to_and_fro(positions)),
        draw,
        progress=lambda step: step.result,
        poster=lambda step: step.verdict and 2 * len(step.result) > len(a),
        seconds=0.45,
    )


def _opened(image: Source, shape: str, width: int) -> Mask:
    return opening(image.pixels, element_for(image, shape, width))


def _kept_and_removed(image: Source, shape: str, width: int) -> Figure:
    mask, opened = image.pixels, _opened(image, shape, width)
    kept = photo(mask, color="slate").fill(opened, "result")
    kept.key({"kept": "result", "removed": "slate"})
    return show(
        {"A": mask, "A ∘ B": kept},
        caption=f"The {shape} of width {width} reaches {int(opened.sum()):,} of the "
        f"{counted(int(mask.sum()), 'pixel')} of A.",
    )


def _sieved(image: Source, shape: str, radius: int) -> Mask:
    return _opened(image, shape, 2 * radius + 1)


@lru_cache(maxsize=3)
def _areas(image: Source, shape: str) -> NDArray[np.int64]:
    radii = range(_LARGEST_RADIUS + 1)
    return np.array([np.count_nonzero(_sieved(image, shape, radius)) for radius in radii])


def _sieve(image: Source, shape: str, radius: int) -> Figure:
    areas = _areas(image, shape)
    radii, lost = np.arange(1, len(areas)), areas[:-1] - areas[1:]
    passed = radii <= radius
    spectrum = chart("radius r", "pixels lost from r − 1 to r", xlim=(-0.6, len(areas) - 0.4))
    spectrum.bars(radii[passed], lost[passed], "slate", "removed")
    spectrum.bars(radii[~passed], lost[~passed], "result", "kept").vline(radius + 0.5)
    held = photo(image.pixels, color="slate").fill(_sieved(image, shape, radius), "result")
    change = lost[radius - 1] if radius else 0
    step = f", {abs(change):,} {'more' if change < 0 else 'fewer'} than at r = {radius - 1}"
    return show(
        {"A ∘ B": held, "pattern spectrum": spectrum._drives("radius")},
        caption=f"The {shape} of radius {radius} keeps {areas[radius]:,} of "
        f"{counted(areas[0], 'pixel')}{step if change else ''}.",
    )
