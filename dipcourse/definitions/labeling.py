"""Connected components: grown one at a time from a pixel, or all labeled in two passes."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from dipcourse.core.arrays import Image, Point, as_count, as_mask, as_point, check_option
from dipcourse.core.pixelset import PixelSet, rectangle_around
from dipcourse.definitions.connectivity import SQUARE, element_for, n4, n8, opposite
from dipcourse.definitions.reconstruction import GrowthStep, reconstruct_steps

Event: TypeAlias = Literal["start", "new", "copy", "merge", "resolve", "relabel"]


def component_steps(A: PixelSet, seed: Point, B: PixelSet = SQUARE) -> Iterator[GrowthStep]:
    """X_0 = {seed}, and X_k = (X_{k−1} ⊕ B) ∩ A until X_k = X_{k−1}.

    >>> [len(step.X) for step in component_steps(PixelSet.parse("###.#"), (0, 1))]
    [1, 3, 3]
    """
    A, seed = PixelSet(A), as_point(seed, "the seed", "component")
    if seed not in A:
        raise ValueError(
            f"A component cannot grow from {seed}: it is not in A. "
            "Choose a foreground pixel, as (row, col)."
        )
    return reconstruct_steps(PixelSet({seed}), A, B)


def component(A: PixelSet, seed: Point, B: PixelSet = SQUARE) -> PixelSet:
    """The component of A that holds `seed`: 8-connected with the square, 4- with the cross.

    >>> component(PixelSet.parse("##.#"), (0, 0))
    PixelSet({(0, 0), (0, 1)})
    """
    *_, last = component_steps(A, seed, B)
    return last.result


def components(A: PixelSet, *, connectivity: int = 8) -> list[PixelSet]:
    """Grow the component of the first pixel left, take it away, and repeat.

    >>> components(PixelSet.parse("##.#"))
    [PixelSet({(0, 0), (0, 1)}), PixelSet({(0, 3)})]
    """
    check_option(connectivity, "connectivity", (4, 8), "components")
    found, left = [], PixelSet(A)
    while left:
        found.append(component(left, min(left), element_for(connectivity)))
        left -= found[-1]
    return found


def remove_small(A: PixelSet, min_area: int, *, connectivity: int = 8) -> PixelSet:
    """The union of the components C of A with |C| ≥ `min_area`.

    >>> remove_small(PixelSet.parse("##.#"), 2)
    PixelSet({(0, 0), (0, 1)})
    """
    min_area = as_count(min_area, "min_area", "remove_small", least=0)
    large = [C for C in components(A, connectivity=connectivity) if len(C) >= min_area]
    return PixelSet(p for C in large for p in C)


def holes(A: PixelSet, *, connectivity: int = 8) -> list[PixelSet]:
    """The components of the background, under the other connectivity, that A encloses.

    >>> holes(PixelSet.parse(".#.\\n#.#\\n.#."))
    [PixelSet({(1, 1)})]
    """
    check_option(connectivity, "connectivity", (4, 8), "holes")
    background = rectangle_around(A, margin=1) - A
    _outside, *enclosed = components(background, connectivity=opposite(connectivity))
    return enclosed


def euler_number(A: PixelSet, *, connectivity: int = 8) -> int:
    """The number of components minus the number of holes.

    >>> ring = PixelSet.parse(".#.\\n#.#\\n.#.")
    >>> euler_number(ring), euler_number(ring, connectivity=4)
    (0, 4)
    """
    return len(components(A, connectivity=connectivity)) - len(holes(A, connectivity=connectivity))


@dataclass(frozen=True, eq=False)
class LabelStep:
    """One moment of two-pass labeling, after its `event`.

    Pass 1 has a "start" step, then one for each foreground `pixel`. Among the neighbors
    `looked_at` it has `seen` some labels, and its own `label` is "new", or a "copy" of the lowest,
    or a copy that also has to "merge" two classes. Pass 2 has a "resolve" step, which numbers the
    classes, then one "relabel" for each pixel, with its provisional label in `seen`.

    `labels` is the label image so far, and `parent` the union–find forest. `equivalences` lists
    the classes of provisional labels; the class at index i ends as label i + 1.
    """

    pass_number: int
    event: Event
    pixel: Point | None
    looked_at: PixelSet
    seen: tuple[int, ...]
    label: int
    labels: Image
    parent: dict[int, int]
    equivalences: tuple[tuple[int, ...], ...]


def label_steps(mask: ArrayLike, *, connectivity: int = 8) -> Iterator[LabelStep]:
    """Scan once to hand out provisional labels and note which meet, and again to rename them.

    >>> [step.event for step in label_steps([[1, 0, 1], [0, 1, 0]]) if step.pass_number == 1]
    ['start', 'new', 'new', 'merge']
    """
    mask = as_mask(mask, "label")
    check_option(connectivity, "connectivity", (4, 8), "label")
    A, frame = PixelSet.from_mask(mask), PixelSet.frame(mask.shape)
    neighbors = n4 if connectivity == 4 else n8
    labels = np.zeros(mask.shape, np.int32)
    parent: dict[int, int] = {}

    def step(event: Event, p: Point | None, looked_at: list[Point], seen: list[int]) -> LabelStep:
        pass_number = 2 if event in ("resolve", "relabel") else 1
        own = 0 if p is None else labels.item(p)
        state = labels.copy(), dict(parent), _classes(parent)
        return LabelStep(pass_number, event, p, PixelSet(looked_at), tuple(seen), own, *state)

    yield step("start", None, [], [])
    for p in A:
        earlier = [q for q in neighbors(p) & frame if q < p]
        seen = sorted({labels.item(q) for q in earlier if q in A})
        if seen:
            labels[p] = seen[0]
            roots = {find(parent, other) for other in seen}
            for root in roots:
                parent[root] = min(roots)
            yield step("merge" if len(roots) > 1 else "copy", p, earlier, seen)
        else:
            labels[p] = new = len(parent) + 1
            parent[new] = new
            yield step("new", p, earlier, seen)

    final = {old: new for new, olds in enumerate(_classes(parent), start=1) for old in olds}
    yield step("resolve", None, [], [])
    for p in A:
        provisional = labels.item(p)
        labels[p] = final[provisional]
        yield step("relabel", p, [], [provisional])


def label(mask: ArrayLike, *, connectivity: int = 8) -> tuple[Image, int]:
    """Two-pass labeling: `(labels, count)`, with the components numbered in raster order.

    >>> labels, count = label([[1, 0, 1], [1, 1, 1]])
    >>> labels.tolist(), count
    ([[1, 0, 1], [1, 1, 1]], 1)
    """
    last = deque(label_steps(mask, connectivity=connectivity), maxlen=1).pop()
    return last.labels, len(last.equivalences)


def find(parent: dict[int, int], label: int) -> int:
    """Follow the parents of a provisional label up to the root, which stands for its class.

    >>> find({1: 1, 2: 1, 3: 2}, 3)
    1
    """
    while parent[label] != label:
        label = parent[label]
    return label


def _classes(parent: dict[int, int]) -> tuple[tuple[int, ...], ...]:
    members: dict[int, list[int]] = {}
    for provisional in parent:
        members.setdefault(find(parent, provisional), []).append(provisional)
    return tuple(map(tuple, members.values()))
