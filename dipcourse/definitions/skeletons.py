"""Skeletons, thinning, thickening and pruning as the lecture states them, on sets."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from dipcourse.core.arrays import as_count
from dipcourse.core.pixelset import PixelSet
from dipcourse.definitions._templates import Template, for_each_side, side_by_side
from dipcourse.definitions.connectivity import SQUARE
from dipcourse.definitions.morphology import dilate, erode, opening

# Background above and foreground below. The first three ask that no upper corner hangs on this
# pixel alone; the last two shave off a bump, but not the end of a line.
THINNING = for_each_side("""
    ?.?  ?..  ..?  ...  ...
    ###  ##?  ?##  ?#?  ?#?
    ?#?  ?#?  ?#?  ##?  ?##""")

# The same test for a background pixel: adding it must make no new link to an upper corner.
THICKENING = for_each_side("""
    ?.?  ?..  ..?  ...
    #.#  #.?  ?.#  ?.?
    ?#?  ?#?  ?#?  ?#?""")

# Neighbors along one side only, or in one corner only, or nowhere.
_ON_A_SIDE, _AT_A_CORNER, _ALONE = side_by_side("""
    ...  ...  ...
    .#.  .#.  .#.
    ?#?  #..  ...""")
TIPS = (*(T.turn(n) for T in (_ON_A_SIDE, _AT_A_CORNER) for n in range(4)), _ALONE)


@dataclass(frozen=True)
class SkeletonStep:
    """Layer k: `eroded` is A ⊖ kB, and `subset` is what its opening, `opened`, loses."""

    k: int
    eroded: PixelSet
    opened: PixelSet
    subset: PixelSet
    result: PixelSet


@dataclass(frozen=True)
class RebuildStep:
    """Subset k, which k dilations turn into `grown`, and the union so far."""

    k: int
    subset: PixelSet
    grown: PixelSet
    result: PixelSet


@dataclass(frozen=True)
class TemplateStep:
    """One template's `matches` in `before`, the shape as it was when this side's turn began."""

    iteration: int
    side: str
    template: Template
    before: PixelSet
    matches: PixelSet
    result: PixelSet


@dataclass(frozen=True)
class PruneStep:
    """Layer k is cut off (`phase` is "cut") or grows back ("regrow"); `pixels` are changed."""

    phase: str
    k: int
    pixels: PixelSet
    result: PixelSet


def skeleton_steps(A: PixelSet, B: PixelSet = SQUARE) -> Iterator[SkeletonStep]:
    """S_k = (A ⊖ kB) − (A ⊖ kB) ∘ B, for k = 0, 1, … while anything is left.

    >>> [len(step.eroded) for step in skeleton_steps(SQUARE)]
    [9, 1]
    """
    if (0, 0) not in B or len(B) < 2:
        raise ValueError(
            "A skeleton needs a B that holds (0, 0) and at least one more point, "
            "so that each erosion peels a layer off. Try square(3).points."
        )
    k, eroded, result = 0, A, PixelSet()
    while eroded:
        opened = opening(eroded, B)
        result |= eroded - opened
        yield SkeletonStep(k, eroded, opened, eroded - opened, result)
        k, eroded = k + 1, erode(eroded, B)


def skeleton_subsets(A: PixelSet, B: PixelSet = SQUARE) -> list[PixelSet]:
    """Lantuéjoul's subsets S_0, S_1, …, some of which may be empty.

    >>> skeleton_subsets(SQUARE)
    [PixelSet(), PixelSet({(0, 0)})]
    """
    return [step.subset for step in skeleton_steps(A, B)]


def skeleton(A: PixelSet, B: PixelSet = SQUARE) -> PixelSet:
    """S(A) = ⋃ S_k.

    >>> skeleton(SQUARE)
    PixelSet({(0, 0)})
    """
    return PixelSet(point for subset in skeleton_subsets(A, B) for point in subset)


def rebuild_steps(subsets: Sequence[PixelSet], B: PixelSet = SQUARE) -> Iterator[RebuildStep]:
    """Dilate each S_k k times and add it, the deepest first.

    >>> [(step.k, len(step.grown)) for step in rebuild_steps(skeleton_subsets(SQUARE))]
    [(1, 9), (0, 0)]
    """
    result = PixelSet()
    for k in reversed(range(len(subsets))):
        grown = subsets[k]
        for _ in range(k):
            grown = dilate(grown, B)
        result |= grown
        yield RebuildStep(k, subsets[k], grown, result)


def rebuild(subsets: Sequence[PixelSet], B: PixelSet = SQUARE) -> PixelSet:
    """A = ⋃ (S_k ⊕ kB).

    >>> rebuild(skeleton_subsets(SQUARE)) == SQUARE
    True
    """
    return PixelSet(point for step in rebuild_steps(subsets, B) for point in step.grown)


def thin_steps(A: PixelSet, *, iterations: int | None = None) -> Iterator[TemplateStep]:
    """Side by side, A ← A − ⋃ (A ⊛ T), until a whole iteration removes nothing.

    The five templates of a side all look at the same A. Never do two sides at once: they would
    take both halves of a line that is two pixels thick.

    >>> [(step.side, len(step.matches)) for step in thin_steps(SQUARE) if step.matches][:3]
    [('north', 1), ('north', 2), ('north', 2)]
    """
    for iteration in _iterations(iterations, "thin"):
        start = A
        for side, templates in THINNING.items():
            before = A
            for T in templates:
                matches = T.matches(before)
                A = A - matches
                yield TemplateStep(iteration, side, T, before, matches, A)
        if start == A:
            return


def thin(A: PixelSet, *, iterations: int | None = None) -> PixelSet:
    """What `thin_steps` leaves.

    >>> thin(PixelSet.parse("##\\n##"))
    PixelSet({(1, 0), (1, 1)})
    """
    return [A, *(step.result for step in thin_steps(A, iterations=iterations))][-1]


def thicken_steps(
    A: PixelSet, shape: tuple[int, ...], *, iterations: int | None = 1
) -> Iterator[TemplateStep]:
    """Side by side, A ← A ∪ ⋃ (A ⊛ T), within an image of `shape`.

    This is not Aᶜ thinned with the templates of `thin`. Those keep Aᶜ only 8-connected, and so
    would let two objects meet at a corner.

    >>> next(thicken_steps(PixelSet({(1, 1)}), (3, 3))).side
    'north'
    """
    frame = PixelSet.frame(shape)
    for iteration in _iterations(iterations, "thicken"):
        start = A
        for side, templates in THICKENING.items():
            before = A
            for T in templates:
                matches = T.matches(before) & frame
                A = A | matches
                yield TemplateStep(iteration, side, T, before, matches, A)
        if start == A:
            return


def thicken(A: PixelSet, shape: tuple[int, ...], *, iterations: int | None = 1) -> PixelSet:
    """What `thicken_steps` grows.

    >>> len(thicken(PixelSet({(2, 2)}), (5, 5)))
    9
    """
    return [A, *(step.result for step in thicken_steps(A, shape, iterations=iterations))][-1]


def end_points(A: PixelSet) -> PixelSet:
    """The pixels of A with exactly one of their eight neighbors in A.

    >>> end_points(PixelSet.parse("####.#"))
    PixelSet({(0, 0), (0, 3)})
    """
    return PixelSet(z for z in A if len(SQUARE.translate(z) & A) == 2)


def tips(A: PixelSet) -> PixelSet:
    """⋃ (A ⊛ T) over `TIPS`: end points, lone pixels, and the stub that a cut branch leaves.

    >>> tips(PixelSet.parse("..#..\\n#####"))
    PixelSet({(0, 2), (1, 0), (1, 4)})
    """
    return PixelSet(point for T in TIPS for point in T.matches(A))


def prune_steps(A: PixelSet, length: int) -> Iterator[PruneStep]:
    """Cut the tips off `length` times. Then undo the cuts, last first, but only at the tips.

    >>> A = PixelSet.parse("...#...\\n#######")
    >>> [(step.phase, len(step.pixels)) for step in prune_steps(A, 1)]
    [('cut', 3), ('regrow', 2)]
    """
    cuts: list[PixelSet] = []
    for k in range(1, as_count(length, "length", "prune", least=0) + 1):
        ends = tips(A)
        cut = ends & dilate(A - ends, SQUARE)  # The last pixels of a component stay.
        if not cut:
            break
        A = A - cut
        cuts.append(cut)
        yield PruneStep("cut", k, cut, A)
    for k in range(len(cuts), 0, -1):
        regrown = cuts[k - 1] & dilate(tips(A), SQUARE)
        A = A | regrown
        yield PruneStep("regrow", k, regrown, A)


def prune(A: PixelSet, length: int) -> PixelSet:
    """A without its side branches of at most `length` pixels.

    >>> prune(PixelSet.parse("...#...\\n#######"), 1) == PixelSet.parse(".......\\n#######")
    True
    """
    return [A, *(step.result for step in prune_steps(A, length))][-1]


def _iterations(iterations: int | None, caller: str) -> Iterator[int]:
    if iterations is None:
        return count(1)
    return iter(range(1, as_count(iterations, "iterations", caller, least=0) + 1))
