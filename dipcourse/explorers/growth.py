"""The one drawing of X_k = (X_{k−1} ⊕ B) ∩ mask, for filling, components and reconstruction."""

from collections.abc import Iterable
from typing import Any

from dipcourse.core.arrays import Point
from dipcourse.core.pixelset import PixelSet
from dipcourse.definitions.connectivity import CROSS, SQUARE
from dipcourse.definitions.reconstruction import GrowthStep
from dipcourse.explorers.animation import Animation
from dipcourse.explorers.captions import counted
from dipcourse.explorers.photos import Source
from dipcourse.figures.figure import Figure
from dipcourse.figures.grid import Grid
from dipcourse.figures.panels import grid
from dipcourse.figures.show import show

STEP_ELEMENTS = {"cross": CROSS, "square": SQUARE}


def growth(
    steps: Iterable[GrowthStep],
    shape: PixelSet,
    frame: tuple[int, ...],
    *,
    name: str = "A",
    within: str = "A",
    start: str = "the seed",
    ending: str = "",
    result: str = "",
    result_color: str = "result",
    pick: str = "",
) -> Animation[GrowthStep]:
    """Play each step as its two halves: the dilation, and what the intersection leaves of it.

    `shape` is drawn in blue as `name`. `within` names the set that X may grow in, and `start`
    names X_0. `ending` closes the last caption. `result` is the title of a third panel, with the
    step's result in `result_color`. A click on a panel sets the control called `pick`.

    >>> from dipcourse.definitions.labeling import component_steps
    >>> A = PixelSet.parse("##.#")
    >>> growth(component_steps(A, (0, 0)), A, (1, 4))[-1].caption
    'X_2 = X_1: nothing was added, so the growth stops with 2 pixels.'
    """
    played = list(steps)
    joined = {point: step.k for step in played for point in step.added}

    def ground() -> Grid:
        panel = grid(shape, frame=frame)
        return panel._drives(pick) if pick else panel

    def draw(step: GrowthStep) -> Figure:
        before = step.X - step.added if step.k else step.X
        reach = ground().fill(before, "result").fill(step.dilated - before - step.blocked, "B")
        reach.mark(step.blocked, "cross")
        reach.key({name: "A", "reached": "B", f"not in {within}": "cross"})
        grown = ground().fill(step.X, "result").write({point: joined[point] for point in step.X})
        grown.outline(step.added, "ink").key({"X_k, with the k that added each pixel": "result"})
        panels = {"dilate by B": reach, f"intersect with {within}": grown}
        if result:
            panels[result] = grid(step.result, color=result_color, frame=frame)
        return show(panels, caption=_caption(step, within, start, ending))

    return Animation(played, draw, poster=lambda step: step.k == min(3, len(played) - 1))


def no_growth(
    shape: PixelSet, frame: tuple[int, ...], seed: Any, caption: str, *, pick: str = ""
) -> Figure:
    """Answer a seed from which nothing can grow, with a picture that still takes a click.

    >>> no_growth(PixelSet.parse("#."), (1, 2), (0, 1), "Click a pixel of A.").caption
    'Click a pixel of A.'
    """
    panel = grid(shape, frame=frame).mark([seed], "cross").key({"A": "A", "seed": "cross"})
    panels = {"no place for a seed": panel._drives(pick) if pick else panel}
    return show(panels | {"nothing grows": grid(frame=frame)}, caption=caption)


def at_scale(seed: Point, image: Source) -> Point:
    """Return the pixel of `image` under the middle of a seed that was clicked on its preview."""
    row, col = (int((n + 0.5) * image.zoom) for n in seed)
    return min(row, image.shape[0] - 1), min(col, image.shape[1] - 1)


def _caption(step: GrowthStep, within: str, start: str, ending: str) -> str:
    size = counted(len(step.X), "pixel")
    now, last = (f"X_{k}" if k < 10 else f"X_{{{k}}}" for k in (step.k, step.k - 1))
    if step.k == 0:
        return f"X_0 is {start}: {size}."
    if step.stable:
        stop = f"{now} = {last}: nothing was added, so the growth stops with {size}."
        return f"{stop} {ending}".strip()
    return f"{now} = ({last} ⊕ B) ∩ {within} gains {len(step.added)}, and now has {size}."
