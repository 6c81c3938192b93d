"""Neighbors, adjacency, paths and distances.

`A` is the set of pixels whose values lie in the value set V: in a binary image, the foreground.
An adjacency is 4, 8 or "m".
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, pairwise, product
from typing import TypeAlias

from dipcourse.core.arrays import Point, as_point, check_option
from dipcourse.core.pixelset import PixelSet

Adjacency: TypeAlias = int | str
Path: TypeAlias = tuple[Point, ...]

CROSS = PixelSet.parse(".#.\n###\n.#.", origin=(1, 1))
SQUARE = PixelSet.parse("###\n###\n###", origin=(1, 1))


def n4(p: Point) -> PixelSet:
    """N4(p): the four pixels that share an edge with p.

    >>> n4((1, 1))
    PixelSet({(0, 1), (1, 0), (1, 2), (2, 1)})
    """
    r, c = p
    return PixelSet({(r - 1, c), (r, c - 1), (r, c + 1), (r + 1, c)})


def nd(p: Point) -> PixelSet:
    """ND(p): the four pixels that share only a corner with p.

    >>> nd((1, 1))
    PixelSet({(0, 0), (0, 2), (2, 0), (2, 2)})
    """
    r, c = p
    return PixelSet({(r - 1, c - 1), (r - 1, c + 1), (r + 1, c - 1), (r + 1, c + 1)})


def n8(p: Point) -> PixelSet:
    """N8(p) = N4(p) ∪ ND(p).

    >>> len(n8((1, 1)))
    8
    """
    return n4(p) | nd(p)


def element_for(connectivity: int) -> PixelSet:
    """The element whose dilation takes one step: the cross for 4, the square for 8.

    >>> element_for(4) == CROSS
    True
    """
    check_option(connectivity, "connectivity", (4, 8), "element_for")
    return CROSS if connectivity == 4 else SQUARE


def opposite(connectivity: int) -> int:
    """The connectivity of the background, given that of the foreground.

    >>> opposite(8)
    4
    """
    check_option(connectivity, "connectivity", (4, 8), "opposite")
    return 8 if connectivity == 4 else 4


def m_adjacent(p: Point, q: Point, A: PixelSet) -> bool:
    """p and q are in A, and q ∈ N4(p), or q ∈ ND(p) and N4(p) ∩ N4(q) holds no pixel of A.

    >>> m_adjacent((0, 0), (1, 1), PixelSet.parse("#.\\n.#"))
    True
    >>> m_adjacent((0, 0), (1, 1), PixelSet.parse("##\\n.#"))
    False
    """
    return p in A and q in A and (q in n4(p) or (q in nd(p) and not n4(p) & n4(q) & A))


def adjacent(p: Point, q: Point, A: PixelSet, adjacency: Adjacency = 8) -> bool:
    """Tell whether p and q are both in A and are 4-, 8- or m-adjacent.

    >>> [adjacent((0, 0), (1, 1), PixelSet.parse("##\\n.#"), kind) for kind in (4, 8, "m")]
    [False, True, False]
    """
    check_option(adjacency, "adjacency", (4, 8, "m"), "adjacent")
    if adjacency == "m":
        return m_adjacent(p, q, A)
    return p in A and q in A and q in (n4(p) if adjacency == 4 else n8(p))


def is_path(points: Sequence[Point], A: PixelSet, adjacency: Adjacency = 8) -> bool:
    """A path is a sequence of distinct pixels of A, each adjacent to the next.

    A closed path may repeat its first pixel as its last. Its length is its number of steps.

    >>> is_path([(0, 0), (0, 1), (1, 1), (0, 0)], PixelSet.parse("##\\n.#"))
    True
    """
    check_option(adjacency, "adjacency", (4, 8, "m"), "is_path")
    if len(points) == 0 or points[0] not in A:
        return False
    visited = points[1:] if points[0] == points[-1] else points
    distinct = len(set(visited)) == len(visited)
    return distinct and all(adjacent(p, q, A, adjacency) for p, q in pairwise(points))


@dataclass(frozen=True)
class PathStep:
    """The `front` of pixels `length` steps from p, all those `reached`, and the path once found."""

    length: int
    front: PixelSet
    reached: PixelSet
    result: Path | None


def shortest_path_steps(
    p: Point, q: Point, A: PixelSet, adjacency: Adjacency = 8
) -> Iterator[PathStep]:
    """Spread from p one step at a time, until the front reaches q or dies out.

    >>> [len(s.front) for s in shortest_path_steps((0, 1), (0, 3), PixelSet.parse("####"))]
    [1, 2, 1]
    """
    check_option(adjacency, "adjacency", (4, 8, "m"), "shortest_path")
    p, q, A = as_point(p, "p", "shortest_path"), as_point(q, "q", "shortest_path"), PixelSet(A)
    paths: dict[Point, Path] = {p: (p,)} if p in A else {}
    front = PixelSet(paths)
    for length in count():
        yield PathStep(length, front, PixelSet(paths), paths.get(q))
        if q in paths or not front:
            return
        arrivals = []
        for here in front:
            for there in [*n4(here), *nd(here)]:
                if there not in paths and adjacent(here, there, A, adjacency):
                    paths[there] = (*paths[here], there)
                    arrivals.append(there)
        front = PixelSet(arrivals)


def shortest_path(p: Point, q: Point, A: PixelSet, adjacency: Adjacency = 8) -> Path | None:
    """One of the shortest paths from p to q in A, with both ends, or None if there is none.

    >>> shortest_path((0, 0), (1, 1), PixelSet.parse("##\\n.#"), "m")
    ((0, 0), (0, 1), (1, 1))
    """
    *_, last = shortest_path_steps(p, q, A, adjacency)
    return last.result


def d4(p: Point, q: Point) -> int:
    """The city-block distance |Δr| + |Δc|.

    >>> d4((0, 0), (3, 4))
    7
    """
    return abs(p[0] - q[0]) + abs(p[1] - q[1])


def d8(p: Point, q: Point) -> int:
    """The chessboard distance max(|Δr|, |Δc|).

    >>> d8((0, 0), (3, 4))
    4
    """
    return max(abs(p[0] - q[0]), abs(p[1] - q[1]))


def euclidean(p: Point, q: Point) -> float:
    """The straight-line distance √(Δr² + Δc²).

    >>> euclidean((0, 0), (3, 4))
    5.0
    """
    return math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2)


def disk(radius: float, metric: Callable[[Point, Point], float] = euclidean) -> PixelSet:
    """The pixels within `radius` of (0, 0): a diamond for `d4`, a square for `d8`.

    >>> [len(disk(3, metric)) for metric in (d4, euclidean, d8)]
    [25, 29, 49]
    """
    span = range(-int(radius), int(radius) + 1)
    return PixelSet(p for p in product(span, span) if metric(p, (0, 0)) <= radius)
