"""Templates applied again and again: thinning, thickening, pruning and the convex hull."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np

from dipcourse.chapters.skeletons.explorers import SHAPES
from dipcourse.core.arrays import Mask
from dipcourse.core.element import square
from dipcourse.core.pixelset import PixelSet, rectangle_around
from dipcourse.definitions import skeletons as definition
from dipcourse.definitions._templates import Template
from dipcourse.definitions.contours import MOVES
from dipcourse.definitions.hull import HullStep, hit_or_miss_hull_steps
from dipcourse.definitions.skeletons import PruneStep, TemplateStep
from dipcourse.explorers.animation import Animation
from dipcourse.explorers.captions import counted
from dipcourse.explorers.controls import Slider, Toggle
from dipcourse.explorers.explorer import Explorer
from dipcourse.explorers.paint import Paint, Painting
from dipcourse.explorers.photos import Photo, Source
from dipcourse.figures.figure import Figure
from dipcourse.figures.grid import Grid
from dipcourse.figures.panels import grid, photo
from dipcourse.figures.photo import Photo as PhotoPanel
from dipcourse.figures.show import show
from dipcourse.operations.hull import convex_hull
from dipcourse.operations.morphology import dilate, hit_or_miss
from dipcourse.operations.regions import label
from dipcourse.operations.skeletons import prune, thin

SEEDS = """
    ...........
    ..##.......
    ..##....#..
    ........#..
    ...........
    ....#......
    ..........."""
TWIG = """
    .................
    .........#.......
    .........#.......
    .....#...#.......
    .....#...#.......
    .###############.
    ................."""
HOOK = """
    .........
    .#.......
    .#.......
    .#.......
    .#.......
    .#######.
    ........."""
_HULL_SHAPES = {
    "hook": HOOK,
    "bar": ".......\n.......\n.#####.\n.......",
    "chevron": ".....\n.#...\n..#..\n...#.\n..#..\n.#...\n.....",
}
_MASKS = ("handwriting", "horse", "letters", "fingerprint_truth")
_MOST_DOTS = 40


def explore_thinning(image: Any = None, *, iterations: int = 2) -> Explorer:
    """Peel a real mask, one iteration after another, down to its center lines.

    >>> explore_thinning(np.ones((3, 5), bool)).result().sum().item()
    5
    """
    return Explorer(
        _peeled,
        result=_thinned,
        image=Photo("Image", _MASKS, image, kind="mask"),
        iterations=Slider("Iterations", 0, 60, iterations),
    )


def explore_pruning(image: Any = None, *, length: int = 0) -> Explorer:
    """Thin a real mask, and cut off its side branches up to a length.

    >>> explore_pruning(np.ones((3, 5), bool), length=4).result().sum().item()
    5
    """
    return Explorer(
        _spurs,
        result=_pruned,
        image=Photo("Image", _MASKS, image, kind="mask"),
        length=Slider("Length", 0, 40, length),
    )


def animate_thinning(A: Any = None) -> Explorer:
    """Thin A side by side. Templates that match nowhere are skipped.

    >>> animate_thinning("##\\n##").steps[-1].result
    PixelSet({(1, 0), (1, 1)})
    """
    start = SHAPES["key"] if A is None else A
    return Explorer(_thinning, A=Paint("Paint A", start, (5, 5), presets=SHAPES))


def animate_thickening(A: Any = None) -> Explorer:
    """Grow the components of A until they can grow no more without joining.

    >>> len(animate_thickening("#...#").steps[-1].result)
    20
    """
    paint = Paint("Paint A", SEEDS if A is None else A, (5, 5), folded=False)
    return Explorer(_thickening, A=paint)


def animate_pruning(A: Any = None, *, length: int = 2) -> Explorer:
    """Cut the tips of a thin shape back, and let those that survive grow again.

    >>> len(animate_pruning("...#...\\n#######", length=1).steps[-1].result)
    7
    """
    paint = Paint("Paint A", TWIG if A is None else A, (5, 5))
    return Explorer(_pruning, A=paint, length=Slider("Length", 1, 6, length))


def animate_convex_hull(A: Any = None, *, limit: bool = False) -> Explorer:
    """Grow a hull with four templates, beside the true one. `limit` keeps it in A's box.

    >>> len(animate_convex_hull("###").steps[-1].result)
    5
    """
    paint = Paint("Paint A", HOOK if A is None else A, (5, 5), presets=_HULL_SHAPES, folded=False)
    return Explorer(_hull, A=paint, limit=Toggle("Stay in the bounding box", limit))


def _lines_on(mask: Mask, lines: dict[str, Mask]) -> PhotoPanel:
    """Draw lines in their colors on a mask, two pixels wide where one would be too faint."""
    panel, is_large = photo(mask, color="slate"), max(mask.shape) > 200
    for color, line in lines.items():
        panel.fill(dilate(line, square(2)) & mask if is_large else line, color)
    return panel.key({f"kept{', drawn 1 pixel wider' * is_large}": "result"})


def _thinned(image: Source, iterations: int) -> Mask:
    return thin(image.pixels, iterations=round(iterations * image.zoom))


@lru_cache(maxsize=2)
def _center_lines(image: Source) -> Mask:
    return thin(image.pixels)


def _peeled(image: Source, iterations: int) -> Figure:
    left = _thinned(image, iterations)
    panel = _lines_on(image.pixels, {"result": left}).key({"peeled": "slate"})
    end = " No more can go." if np.array_equal(left, _center_lines(image)) else ""
    return show(
        {f"after {counted(iterations, 'iteration')}": panel},
        caption=f"Left: {left.sum():,} of {counted(int(image.pixels.sum()), 'pixel')}, "
        f"in {counted(label(left)[1], 'component')}.{end}",
    )


def _pruned(image: Source, length: int) -> Mask:
    return prune(_center_lines(image), image.length(length))


def _spurs(image: Source, length: int) -> Figure:
    lines, kept = _center_lines(image), _pruned(image, length)
    matches = [hit_or_miss(kept, {(0, 0), move}, set(MOVES) - {move}) for move in MOVES]
    ends = np.argwhere(np.any(matches, axis=0))
    panel = _lines_on(image.pixels, {"purple": lines & ~kept, "result": kept})
    panel.key({"cut off": "purple"})
    if len(ends) <= _MOST_DOTS:  # More would hide the spurs that they mark.
        panel.mark(ends, "dot").key({"end point": "dot"})
    return show(
        {f"pruned by {length}": panel},
        caption=f"Pruning cuts off {counted(int((lines & ~kept).sum()), 'pixel')} "
        f"and leaves {counted(len(ends), 'end point')}.",
    )


def _template(T: Template) -> Grid:
    window = square(3).points
    panel = grid(window, color="pale", frame=window).fill(T.hit, "B").fill(T.miss, "purple")
    panel.write({p: "#" if p in T.hit else "." if p in T.miss else "?" for p in window})
    return panel.key({"in A": "B", "not in A": "purple"})


def _matching(A: Painting, steps: Iterable[TemplateStep], deed: str) -> Animation[TemplateStep]:
    """Play the steps that match somewhere, and the very last, which shows the result."""
    *earlier, last = steps
    shown = [step for step in earlier if step.matches]

    def draw(step: TemplateStep) -> Figure:
        scene = grid(A.points, color="pale", frame=A.shape).fill(step.before, "A")
        scene.fill(step.matches, "B").mark(step.matches, "dot")
        result = grid(step.result, color="result", frame=A.shape).outline(A.points)
        panels = {
            "template": _template(step.template),
            f"{step.side} side": scene.key({"before": "A", "matches": "dot"}),
            "so far": result.key({"result": "result", "outline of A": "ink"}),
        }
        caption = (
            f"In iteration {step.iteration} no template matches on any side: we are done."
            if step is last
            else f"Iteration {step.iteration}, {step.side} side: this template {deed} "
            f"{counted(len(step.matches), 'pixel')}."
        )
        return show(panels, caption=caption)

    return Animation(
        [*shown, last],
        draw,
        progress=lambda step: step.result,
        poster=lambda step: len(step.matches) > 2,
        seconds=1,
    )


def _thinning(A: Painting) -> Animation[TemplateStep]:
    return _matching(A, definition.thin_steps(A.points), "removes")


def _thickening(A: Painting) -> Animation[TemplateStep]:
    return _matching(A, definition.thicken_steps(A.points, A.shape, iterations=None), "adds")


def _pruning(A: Painting, length: int) -> Animation[PruneStep]:
    def draw(step: PruneStep) -> Figure:
        panel = grid(A.points, color="pale", frame=A.shape).fill(step.result, "A")
        is_cut, pixels = step.phase == "cut", counted(len(step.pixels), "pixel")
        panel.fill(step.pixels, "purple" if is_cut else "result")
        panel.write(dict.fromkeys(step.pixels, "−" if is_cut else "+"))
        panel.key({"kept": "A", "cut now": "purple", "regrown": "result", "gone": "pale"})
        caption = (
            f"Cut {step.k} takes {pixels} off the tips."
            if is_cut
            else f"Cut {step.k} is undone where it touches a tip, which brings back {pixels}."
        )
        return show(panel, caption=caption if step.k else "The shape before pruning.")

    start = PruneStep("cut", 0, PixelSet(), A.points)
    steps = [start, *definition.prune_steps(A.points, length)]
    return Animation(steps, draw, progress=lambda step: step.result, seconds=1.6)


def _hull(A: Painting, limit: bool) -> Animation[HullStep]:
    steps = list(hit_or_miss_hull_steps(A.points, limit=limit))
    frame = rectangle_around(PixelSet.frame(A.shape) | steps[-1].result)
    true = PixelSet.from_mask(convex_hull(A.mask))

    def draw(step: HullStep) -> Figure:
        scene = grid(step.grown, color="result", frame=frame).fill(A.points, "A")
        scene.mark(step.matches, "dot").key({"A": "A", "grown": "result", "new": "dot"})
        extra, missing = step.result - true, true - step.result
        union = grid(step.result, color="result", frame=frame).fill(A.points, "A").outline(true)
        union.mark(extra, "cross").mark(missing, "ring")
        union.key({"true hull": "ink", "extra": "cross", "missing": "ring"})
        panels = {
            "template": _template(step.template),
            f"growing {step.side}": scene,
            "union so far": union,
        }
        caption = (
            f"Round {step.k} to the {step.side} adds {counted(len(step.matches), 'pixel')}. "
            f"Against the true hull: {len(extra)} extra, {len(missing)} missing."
        )
        return show(panels, caption=caption)

    return Animation(
        steps,
        draw,
        progress=lambda step: step.result,
        poster=lambda step: step is steps[-1],
        seconds=1,
    )
