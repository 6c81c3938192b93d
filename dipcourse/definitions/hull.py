"""The true convex hull, and the coarser one that hit-or-miss can grow."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, product

from dipcourse.core.arrays import Point
from dipcourse.core.pixelset import PixelSet, rectangle_around
from dipcourse.definitions._templates import Template, for_each_side

# A background pixel with three foreground pixels along one side. This one grows northward.
HULL = for_each_side("""
    ???
    ?.?
    ###""")


@dataclass(frozen=True)
class HullStep:
    """X_k of one template (`grown`), its new pixels (`matches`), and the union of all so far."""

    side: str
    template: Template
    k: int
    matches: PixelSet
    grown: PixelSet
    result: PixelSet


def convex_hull(A: PixelSet) -> PixelSet:
    """The points that no straight line separates from A.

    It is enough to try the sides of A's box, and the lines through two points of A.

    >>> convex_hull(PixelSet({(0, 0), (2, 4)}))
    PixelSet({(0, 0), (1, 2), (2, 4)})
    """
    if not A:
        return A
    points = list(A)
    fences = [(p, q) for p, q in product(points, repeat=2) if all(_left(p, q, a) for a in points)]
    return PixelSet(z for z in rectangle_around(A) if all(_left(p, q, z) for p, q in fences))


def hit_or_miss_hull_steps(A: PixelSet, *, limit: bool = False) -> Iterator[HullStep]:
    """For each template T: X_0 = A and X_k = X_{k−1} ∪ (X_{k−1} ⊛ T), until nothing is added.

    With `limit`, nothing grows beyond the box around A.

    >>> [(step.side, step.matches) for step in hit_or_miss_hull_steps(PixelSet.parse("###"))][:2]
    [('north', PixelSet({(-1, 1)})), ('north', PixelSet())]
    """
    result, box = A, rectangle_around(A)
    for side, (T,) in HULL.items():
        X = A
        for k in count(1):
            matches = T.matches(X) & box if limit else T.matches(X)
            X, result = X | matches, result | matches
            yield HullStep(side, T, k, matches, X, result)
            if not matches:
                break


def hit_or_miss_hull(A: PixelSet, *, limit: bool = False) -> PixelSet:
    """The union of what the four templates grow. It may overshoot the true hull, or fall short.

    >>> len(hit_or_miss_hull(PixelSet.parse("###"))), len(hit_or_miss_hull(PixelSet.parse("#.#")))
    (5, 2)
    """
    return [step.result for step in hit_or_miss_hull_steps(A, limit=limit)][-1]


def _left(p: Point, q: Point, z: Point) -> bool:
    """Is z on the line from p to q, or to its left?"""
    return (q[0] - p[0]) * (z[1] - p[1]) >= (q[1] - p[1]) * (z[0] - p[0])
