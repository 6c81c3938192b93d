"""Gray morphology as the lecture states it, one pixel at a time.

`f` maps each pixel of the image to its value, and `b` each offset of the element to its height,
which is 0 for a flat element. Pixels outside the image take no part. The arithmetic is Python's,
which cannot wrap around; only the finished result is saturated to the image's dtype.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from math import inf
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from dipcourse.core.arrays import Image, Point, as_gray, as_numbers, value_range
from dipcourse.core.element import ElementLike, as_element, as_heights, square

Surface: TypeAlias = dict[Point, float]
SQUARE = square(3)


def eroded(f: Surface, b: Surface) -> Surface:
    """(f ⊖ b)(x) = min over s of f(x + s) − b(s).

    >>> eroded({(0, 0): 5, (0, 1): 3}, {(0, 0): 0, (0, 1): 1})
    {(0, 0): 2, (0, 1): 3}
    """
    return {x: min((f[_plus(x, s)] - b[s] for s in b if _plus(x, s) in f), default=inf) for x in f}


def dilated(f: Surface, b: Surface) -> Surface:
    """(f ⊕ b)(x) = max over s of f(x − s) + b(s).

    >>> dilated({(0, 0): 5, (0, 1): 3}, {(0, 0): 0, (0, 1): 1})
    {(0, 0): 5, (0, 1): 6}
    """
    return {
        x: max((f[_minus(x, s)] + b[s] for s in b if _minus(x, s) in f), default=-inf) for x in f
    }


def erode(
    image: ArrayLike, element: ElementLike = SQUARE, *, heights: ArrayLike | None = None
) -> Image:
    """f ⊖ b, as an array.

    >>> erode([[5, 1, 7, 8]], [[1, 1, 1]])
    array([[1, 1, 1, 7]])
    """
    return _on_array(eroded, image, element, heights)


def dilate(
    image: ArrayLike, element: ElementLike = SQUARE, *, heights: ArrayLike | None = None
) -> Image:
    """f ⊕ b, as an array.

    >>> dilate([[0, 0, 9, 0, 0]], [[0, 1, 1]])
    array([[0, 0, 9, 9, 0]])
    """
    return _on_array(dilated, image, element, heights)


def opening(
    image: ArrayLike, element: ElementLike = SQUARE, *, heights: ArrayLike | None = None
) -> Image:
    """f ∘ b = (f ⊖ b) ⊕ b.

    >>> opening([[2, 2, 9, 2, 2]], [[1, 1, 1]])
    array([[2, 2, 2, 2, 2]])
    """
    return _on_array(lambda f, b: dilated(eroded(f, b), b), image, element, heights)


def closing(
    image: ArrayLike, element: ElementLike = SQUARE, *, heights: ArrayLike | None = None
) -> Image:
    """f • b = (f ⊕ b) ⊖ b.

    >>> closing([[7, 7, 0, 7, 7]], [[1, 1, 1]])
    array([[7, 7, 7, 7, 7]])
    """
    return _on_array(lambda f, b: eroded(dilated(f, b), b), image, element, heights)


def gradient(
    image: ArrayLike, element: ElementLike = SQUARE, *, heights: ArrayLike | None = None
) -> Image:
    """(f ⊕ b) − (f ⊖ b).

    >>> gradient([[1, 1, 6, 6]], [[1, 1, 1]])
    array([[0, 5, 5, 0]])
    """
    return _subtract(
        dilate(image, element, heights=heights), erode(image, element, heights=heights)
    )


def top_hat(
    image: ArrayLike, element: ElementLike = SQUARE, *, heights: ArrayLike | None = None
) -> Image:
    """f − (f ∘ b).

    >>> top_hat([[2, 2, 9, 2, 2]], [[1, 1, 1]])
    array([[0, 0, 7, 0, 0]])
    """
    return _subtract(as_gray(image, "top_hat"), opening(image, element, heights=heights))


def black_hat(
    image: ArrayLike, element: ElementLike = SQUARE, *, heights: ArrayLike | None = None
) -> Image:
    """(f • b) − f.

    >>> black_hat([[7, 7, 3, 7, 7]], [[1, 1, 1]])
    array([[0, 0, 4, 0, 0]])
    """
    return _subtract(closing(image, element, heights=heights), as_gray(image, "black_hat"))


@dataclass(frozen=True)
class ProfileStep:
    """The element at rest against a 1-D profile, with its origin at position `x` and at `level`.

    `placed` holds its (position, height) points, and `touching` the positions of contact.
    `levels` is the path of the origin so far, and `result` the outline of all that the element
    has covered; both are None where nothing is known yet.
    """

    x: int
    level: float
    placed: tuple[tuple[int, float], ...]
    touching: tuple[int, ...]
    levels: tuple[float | None, ...]
    result: tuple[float | None, ...]


def pushing_up_steps(
    profile: ArrayLike, element: Mapping[int, float] | Iterable[int]
) -> Iterator[ProfileStep]:
    """Push the element up under a profile: its origin traces the erosion, its top the opening.

    `element` maps offsets to heights, or lists the offsets of a flat element.

    >>> *_, last = pushing_up_steps([1, 5, 5, 5, 1, 9, 1], [-1, 0, 1])
    >>> last.levels, last.result
    ((1, 1, 5, 1, 1, 1, 1), (1, 5, 5, 5, 1, 1, 1))
    """
    return _pushing(profile, _as_mapping(element), stop=min, outline=max)


def pushing_down_steps(
    profile: ArrayLike, element: Mapping[int, float] | Iterable[int]
) -> Iterator[ProfileStep]:
    """Lower the element, given a half turn, onto a profile: this traces dilation and closing.

    >>> *_, last = pushing_down_steps([9, 5, 5, 5, 9, 1, 9], [-1, 0, 1])
    >>> last.levels, last.result
    ((9, 9, 5, 9, 9, 9, 9), (9, 5, 5, 5, 9, 9, 9))
    """
    turned = {-s: -height for s, height in _as_mapping(element).items()}
    return _pushing(profile, turned, stop=max, outline=min)


def _pushing(
    profile: ArrayLike, b: dict[int, float], stop: Callable[..., Any], outline: Callable[..., Any]
) -> Iterator[ProfileStep]:
    array = as_numbers(profile, "Pushing an element")
    if array.ndim != 1:
        raise ValueError(f"A profile is 1-D, but this one has shape {array.shape}. Try image[row].")
    f = array.tolist()
    levels: list[float | None] = [None] * len(f)
    result = levels.copy()
    for x in range(len(f)):
        room = {x + s: f[x + s] - b[s] for s in sorted(b) if 0 <= x + s < len(f)}
        # With nothing in its way, the element travels on forever.
        levels[x] = level = stop(room.values(), default=outline(inf, -inf))
        placed = tuple((p, level + b[p - x]) for p in room)
        for p, height in placed:
            result[p] = height if result[p] is None else outline(result[p], height)
        touching = tuple(p for p in room if room[p] == level)
        yield ProfileStep(x, level, placed, touching, tuple(levels), tuple(result))


def _as_mapping(element: Mapping[int, float] | Iterable[int]) -> dict[int, float]:
    b = element if isinstance(element, Mapping) else dict.fromkeys(element, 0)
    if not b:
        raise ValueError("The element is empty. Give at least one offset, as in [-1, 0, 1].")
    # As Python numbers: NumPy's small integers would wrap around.
    return {int(s): np.asarray(height).item() for s, height in b.items()}


def _plus(x: Point, s: Point) -> Point:
    return x[0] + s[0], x[1] + s[1]


def _minus(x: Point, s: Point) -> Point:
    return x[0] - s[0], x[1] - s[1]


def _on_array(
    formula: Callable[[Surface, Surface], Surface],
    image: ArrayLike,
    element: ElementLike,
    heights: ArrayLike | None,
) -> Image:
    caller = "Gray morphology"
    image, element = as_gray(image, caller), as_element(element, caller)
    f = {(r, c): value for r, row in enumerate(image.tolist()) for c, value in enumerate(row)}
    b = as_heights(0 if heights is None else heights, element, image, caller)
    return _saturate(formula(f, b).values(), like=image)


def _subtract(first: Image, second: Image) -> Image:
    pairs = zip(first.ravel().tolist(), second.ravel().tolist(), strict=True)
    return _saturate((p - q for p, q in pairs), like=first)


def _saturate(values: Iterable[float], like: Image) -> Image:
    lowest, highest = np.array(value_range(like.dtype), like.dtype).tolist()
    return np.array([min(max(v, lowest), highest) for v in values], like.dtype).reshape(like.shape)
