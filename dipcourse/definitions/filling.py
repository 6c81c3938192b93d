"""Fill a region from a seed, or every hole from the rim of the image.

The `frame`, an image's shape or a set of points, keeps the complement of A finite. The fill
spreads by B: the cross respects an 8-connected boundary, and the square leaks through it.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace

from dipcourse.core.arrays import Point, as_point
from dipcourse.core.pixelset import PixelSet
from dipcourse.definitions.connectivity import CROSS
from dipcourse.definitions.morphology import dilate
from dipcourse.definitions.reconstruction import Frame, GrowthStep, as_frame, reconstruct_steps, rim


def fill_region_steps(
    A: PixelSet, seed: Point, frame: Frame, B: PixelSet = CROSS
) -> Iterator[GrowthStep]:
    """X_0 = {seed}, and X_k = (X_{k−1} ⊕ B) ∩ Aᶜ until X_k = X_{k−1}. The result is A ∪ X.

    >>> [len(step.X) for step in fill_region_steps(PixelSet.parse("#..#"), (0, 1), (1, 5))]
    [1, 2, 2]
    """
    A = PixelSet(A)
    X = PixelSet({_as_seed(seed, A, frame)})
    for step in reconstruct_steps(X, A.complement(frame), B):
        yield replace(step, result=A | step.X)


def fill_region(A: PixelSet, seed: Point, frame: Frame, B: PixelSet = CROSS) -> PixelSet:
    """The boundary A together with the background that `seed` can reach.

    >>> fill_region(PixelSet.parse("#.#"), (0, 1), (1, 4))
    PixelSet({(0, 0), (0, 1), (0, 2)})
    """
    *_, last = fill_region_steps(A, seed, frame, B)
    return last.result


def fill_holes_steps(A: PixelSet, frame: Frame, B: PixelSet = CROSS) -> Iterator[GrowthStep]:
    """Grow the outside X within Aᶜ from all the background on the rim. The result is Xᶜ.

    >>> [len(step.X) for step in fill_holes_steps(PixelSet.parse("###"), (3, 3))]
    [5, 6, 6]
    """
    background = PixelSet(A).complement(frame)
    for step in reconstruct_steps(background & rim(frame), background, B):
        yield replace(step, result=step.X.complement(frame))


def fill_holes(A: PixelSet, frame: Frame, B: PixelSet = CROSS) -> PixelSet:
    """A with its holes: the background that cannot be reached from the rim.

    >>> len(fill_holes(PixelSet.parse(".#.\\n#.#\\n.#."), (3, 3)))
    5
    """
    *_, last = fill_holes_steps(A, frame, B)
    return last.result


@dataclass(frozen=True)
class FloodStep:
    """One `pixel` taken from the queue, the neighbors `looked_at`, and those `added` to the queue.

    `queue` is what still waits, next first. `X` is all that was ever queued; `result` is A ∪ X.
    """

    pixel: Point
    looked_at: PixelSet
    added: PixelSet
    queue: tuple[Point, ...]
    X: PixelSet
    result: PixelSet


def flood_fill_steps(
    A: PixelSet, seed: Point, frame: Frame, B: PixelSet = CROSS
) -> Iterator[FloodStep]:
    """Take a pixel from a queue, and queue its unfilled neighbors: one step for each pixel.

    >>> [step.queue for step in flood_fill_steps(PixelSet.parse("...#"), (0, 1), (1, 5))]
    [((0, 0), (0, 2)), ((0, 2),), ()]
    """
    A, frame = PixelSet(A), as_frame(frame)
    queue = deque([_as_seed(seed, A, frame)])
    X = PixelSet(queue)
    while queue:
        pixel = queue.popleft()
        looked_at = (dilate(PixelSet({pixel}), B) - {pixel}) & frame
        added = looked_at - A - X
        queue.extend(added)
        X |= added  # Marked on joining the queue, so that no pixel joins twice.
        yield FloodStep(pixel, looked_at, added, tuple(queue), X, A | X)


def flood_fill(A: PixelSet, seed: Point, frame: Frame, B: PixelSet = CROSS) -> PixelSet:
    """The same set as `fill_region`, visiting each pixel once.

    >>> flood_fill(PixelSet.parse("#.#"), (0, 1), (1, 4))
    PixelSet({(0, 0), (0, 1), (0, 2)})
    """
    return deque(flood_fill_steps(A, seed, frame, B), maxlen=1).pop().result


def _as_seed(seed: Point, A: PixelSet, frame: Frame) -> Point:
    seed = as_point(seed, "the seed", "Filling")
    if seed not in as_frame(frame):
        raise ValueError(
            f"Filling cannot start at {seed}: it lies outside the image. "
            "Choose a (row, col) inside the frame."
        )
    if seed in A:
        raise ValueError(
            f"Filling cannot start at {seed}: that pixel is part of the wall. "
            "Choose a background pixel, as (row, col)."
        )
    return seed
