"""Binary morphology as the lecture states it, on sets of the unbounded plane.

`A` is the image and `B` the structuring element, as a set of offsets from its origin. Each
`*_steps` generator reaches the same set as its formula, one position at a time.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product

from dipcourse.core.arrays import Point, check_option
from dipcourse.core.pixelset import PixelSet, rectangle_around
from dipcourse.definitions.connectivity import SQUARE


def erode(A: PixelSet, B: PixelSet) -> PixelSet:
    """A ⊖ B = {z : B_z ⊆ A}.

    >>> erode(PixelSet.parse("###"), PixelSet.parse("##"))
    PixelSet({(0, 0), (0, 1)})
    """
    _refuse_empty(B)
    return PixelSet(z for z in _candidates(A, B) if B.translate(z) <= A)


def dilate(A: PixelSet, B: PixelSet) -> PixelSet:
    """A ⊕ B = {a + b : a ∈ A, b ∈ B}.

    >>> dilate(PixelSet.parse("..#"), PixelSet.parse("##"))
    PixelSet({(0, 2), (0, 3)})
    """
    _refuse_empty(B)
    return PixelSet((a[0] + b[0], a[1] + b[1]) for a, b in product(A, B))


def opening(A: PixelSet, B: PixelSet) -> PixelSet:
    """A ∘ B = (A ⊖ B) ⊕ B.

    >>> opening(PixelSet.parse("##.#"), PixelSet.parse("##"))
    PixelSet({(0, 0), (0, 1)})
    """
    return dilate(erode(A, B), B)


def closing(A: PixelSet, B: PixelSet) -> PixelSet:
    """A • B = (A ⊕ B) ⊖ B.

    >>> closing(PixelSet.parse("#.#"), PixelSet.parse("##"))
    PixelSet({(0, 0), (0, 1), (0, 2)})
    """
    return erode(dilate(A, B), B)


def hit_or_miss(A: PixelSet, hit: PixelSet, miss: PixelSet) -> PixelSet:
    """(A ⊖ hit) ∩ (Aᶜ ⊖ miss): where `hit` lies in A and `miss` lies wholly outside it.

    >>> hit_or_miss(PixelSet.parse("###"), hit=PixelSet({(0, 0)}), miss=PixelSet({(0, 1)}))
    PixelSet({(0, 2)})
    """
    _refuse_empty_hit(hit)
    return PixelSet(z for z in erode(A, hit) if miss.translate(z).isdisjoint(A))


def boundary(A: PixelSet, B: PixelSet = SQUARE, *, side: str = "inner") -> PixelSet:
    """The inner boundary A − (A ⊖ B), or the outer boundary (A ⊕ B) − A.

    >>> len(boundary(SQUARE)), len(boundary(SQUARE, side="outer"))
    (8, 16)
    """
    check_option(side, "side", ("inner", "outer"), "boundary")
    return A - erode(A, B) if side == "inner" else dilate(A, B) - A


@dataclass(frozen=True)
class Step:
    """One set laid down at `z`, the pixels that decide, the verdict, and the result so far."""

    z: Point
    placed: PixelSet
    deciding: PixelSet
    verdict: bool
    result: PixelSet


@dataclass(frozen=True)
class HitOrMissStep:
    """Both parts of a template laid down at `z`, each with the pixels where it is wrong."""

    z: Point
    hit: PixelSet
    miss: PixelSet
    hit_offending: PixelSet
    miss_offending: PixelSet
    verdict: bool
    result: PixelSet


def fitting_steps(
    A: PixelSet, B: PixelSet, positions: Iterable[Point] | None = None
) -> Iterator[Step]:
    """Erode by sliding: keep z when B_z fits. The pixels of B_z outside A decide.

    >>> [step.verdict for step in fitting_steps(PixelSet.parse("##.#"), PixelSet.parse("##"))]
    [True, False, False, False]
    """
    _refuse_empty(B)
    result = PixelSet()
    for z in _fitting_positions(A, B) if positions is None else positions:
        placed = B.translate(z)
        if fits := placed <= A:
            result |= {z}
        yield Step(z, placed, placed - A, fits, result)


def intersecting_steps(A: PixelSet, B: PixelSet) -> Iterator[Step]:
    """Erode by intersecting the translates of A by z = −b, one for each b of B.

    The pixels that a translate removes decide, and the verdict is whether there are any.

    >>> [len(s.result) for s in intersecting_steps(PixelSet.parse("###"), PixelSet.parse("##"))]
    [3, 2]
    """
    _refuse_empty(B)
    result = None
    for row, col in B:
        placed = A.translate((-row, -col))
        before = placed if result is None else result
        result = before & placed
        yield Step((-row, -col), placed, before - placed, result != before, result)


def touching_steps(
    A: PixelSet, B: PixelSet, positions: Iterable[Point] | None = None
) -> Iterator[Step]:
    """Dilate by sliding the reflected B: keep z when B̂_z touches A. The shared pixels decide.

    >>> [step.verdict for step in touching_steps(PixelSet.parse("#..#"), PixelSet.parse("##"))]
    [True, True, False, True, True]
    """
    result = PixelSet()
    for z in rectangle_around(A | dilate(A, B)) if positions is None else positions:
        placed = B.reflect().translate(z)
        if touches := not placed.isdisjoint(A):
            result |= {z}
        yield Step(z, placed, placed & A, touches, result)


def stamping_steps(A: PixelSet, B: PixelSet) -> Iterator[Step]:
    """Dilate by stamping B, unreflected, on each pixel z of A. An empty A gives no steps.

    The pixels that a stamp adds decide, and the verdict is whether there are any.

    >>> [len(step.result) for step in stamping_steps(PixelSet.parse("##"), PixelSet.parse("##"))]
    [2, 3]
    """
    _refuse_empty(B)
    result = PixelSet()
    for z in A:
        placed = B.translate(z)
        added = placed - result
        result |= placed
        yield Step(z, placed, added, bool(added), result)


def opening_steps(
    A: PixelSet, B: PixelSet, positions: Iterable[Point] | None = None
) -> Iterator[Step]:
    """Open by uniting the translates B_z that fit. The pixels of B_z outside A decide.

    >>> [len(step.result) for step in opening_steps(PixelSet.parse("###.#"), PixelSet.parse("##"))]
    [2, 3, 3, 3, 3]
    """
    result = PixelSet()
    for step in fitting_steps(A, B, positions):
        if step.verdict:
            result |= step.placed
        yield Step(step.z, step.placed, step.deciding, step.verdict, result)


def closing_steps(
    A: PixelSet,
    B: PixelSet,
    positions: Iterable[Point] | None = None,
    *,
    frame: PixelSet | None = None,
) -> Iterator[Step]:
    """Close by carving out of `frame` each translate B̂_z that misses A.

    The verdict is whether it misses, and the pixels that it shares with A decide. The default
    frame is the rectangle around A, which always holds the closing.

    >>> [len(step.result) for step in closing_steps(PixelSet.parse("#..#"), PixelSet.parse("##"))]
    [4, 4, 2, 2, 2]
    """
    result = rectangle_around(A) if frame is None else frame
    reaching_frame = rectangle_around(dilate(result, B))
    for z in reaching_frame if positions is None else positions:
        placed = B.reflect().translate(z)
        if misses := placed.isdisjoint(A):
            result -= placed
        yield Step(z, placed, placed & A, misses, result)


def hit_or_miss_steps(
    A: PixelSet, hit: PixelSet, miss: PixelSet, positions: Iterable[Point] | None = None
) -> Iterator[HitOrMissStep]:
    """Slide both parts: keep z when no hit pixel is outside A and no miss pixel is inside.

    >>> A, hit, miss = PixelSet.parse("##"), PixelSet({(0, 0)}), PixelSet({(0, 1)})
    >>> [step.miss_offending for step in hit_or_miss_steps(A, hit, miss)]
    [PixelSet({(0, 1)}), PixelSet()]
    """
    if positions is None:
        _refuse_empty_hit(hit)
        positions = _fitting_positions(A, hit)
    result = PixelSet()
    for z in positions:
        hit_z, miss_z = hit.translate(z), miss.translate(z)
        if matches := hit_z <= A and miss_z.isdisjoint(A):
            result |= {z}
        yield HitOrMissStep(z, hit_z, miss_z, hit_z - A, miss_z & A, matches, result)


def _candidates(A: PixelSet, B: PixelSet) -> PixelSet:
    """B_z can fit only where z puts one chosen pixel of B on A."""
    row, col = (0, 0) if (0, 0) in B else min(B)
    return A.translate((-row, -col))


def _fitting_positions(A: PixelSet, B: PixelSet) -> PixelSet:
    return rectangle_around(A | erode(A, B))


def _refuse_empty(B: PixelSet) -> None:
    if not B:
        raise ValueError("B is empty, but a structuring element needs a pixel. Add at least one.")


def _refuse_empty_hit(hit: PixelSet) -> None:
    if not hit:
        raise ValueError(
            "With no hit pixel, a template matches all over the empty plane. Add a hit pixel, "
            "or give hit_or_miss_steps the positions to try."
        )
