"""Gray morphology: minimum and maximum filters, and what is built from them.

An element is flat unless it has `heights`: one for each pixel of its mask, or one for all.
Pixels outside the image take no part. A result keeps the image's dtype (bool becomes 0/1 in
`uint8`), and a value beyond that dtype's range stops at its end instead of wrapping around.
"""

import numpy as np
from numpy.typing import ArrayLike

from dipcourse.core.arrays import Image, as_gray, value_range
from dipcourse.core.element import ElementLike, as_element, as_heights, square
from dipcourse.operations._gray_filters import flat_filter, non_flat_filters

SQUARE = square(3)


def erode(
    image: ArrayLike, element: ElementLike = SQUARE, *, heights: ArrayLike | None = None
) -> Image:
    """Return the minimum of f(x + s) − height(s) over the offsets s of `element`.

    >>> erode([[5, 1, 7, 8]], [[1, 1, 1]])
    array([[1, 1, 1, 7]])
    >>> erode(np.array([[0, 5, 255]], np.uint8), [[1]], heights=1)
    array([[  0,   4, 254]], dtype=uint8)
    """
    return _apply("gray.erode", [np.minimum], image, element, heights)


def dilate(
    image: ArrayLike, element: ElementLike = SQUARE, *, heights: ArrayLike | None = None
) -> Image:
    """Return the maximum of f(x − s) + height(s) over the offsets s of `element`.

    >>> dilate([[0, 0, 9, 0, 0]], [[0, 1, 1]])
    array([[0, 0, 9, 9, 0]])
    """
    return _apply("gray.dilate", [np.maximum], image, element, heights)


def opening(
    image: ArrayLike, element: ElementLike = SQUARE, *, heights: ArrayLike | None = None
) -> Image:
    """Erode, then dilate: level the bright peaks that are too narrow for `element`.

    >>> opening([[2, 2, 9, 2, 2]], [[1, 1, 1]])
    array([[2, 2, 2, 2, 2]])
    """
    return _apply("gray.opening", [np.minimum, np.maximum], image, element, heights)


def closing(
    image: ArrayLike, element: ElementLike = SQUARE, *, heights: ArrayLike | None = None
) -> Image:
    """Dilate, then erode: fill the dark valleys that are too narrow for `element`.

    >>> closing([[7, 7, 0, 7, 7]], [[1, 1, 1]])
    array([[7, 7, 7, 7, 7]])
    """
    return _apply("gray.closing", [np.maximum, np.minimum], image, element, heights)


def gradient(
    image: ArrayLike, element: ElementLike = SQUARE, *, heights: ArrayLike | None = None
) -> Image:
    """Return the dilation minus the erosion, which is large at edges.

    >>> gradient([[1, 1, 6, 6]], [[1, 1, 1]])
    array([[0, 5, 5, 0]])
    """
    dilated = _apply("gray.gradient", [np.maximum], image, element, heights)
    return _subtract(dilated, erode(image, element, heights=heights))


def top_hat(
    image: ArrayLike, element: ElementLike = SQUARE, *, heights: ArrayLike | None = None
) -> Image:
    """Return the image minus its opening: the small bright details, freed from their ground.

    >>> top_hat([[2, 2, 9, 2, 2]], [[1, 1, 1]])
    array([[0, 0, 7, 0, 0]])
    """
    image = as_gray(image, "gray.top_hat")
    opened = _apply("gray.top_hat", [np.minimum, np.maximum], image, element, heights)
    return _subtract(image, opened)


def black_hat(
    image: ArrayLike, element: ElementLike = SQUARE, *, heights: ArrayLike | None = None
) -> Image:
    """Return the closing minus the image: the small dark details, turned bright.

    >>> black_hat([[7, 7, 3, 7, 7]], [[1, 1, 1]])
    array([[0, 0, 4, 0, 0]])
    """
    image = as_gray(image, "gray.black_hat")
    closed = _apply("gray.black_hat", [np.maximum, np.minimum], image, element, heights)
    return _subtract(closed, image)


def _apply(
    caller: str,
    passes: list[np.ufunc],
    image: ArrayLike,
    element: ElementLike,
    heights: ArrayLike | None,
) -> Image:
    """Erode for each `np.minimum` in `passes`, and dilate for each `np.maximum`."""
    image, element = as_gray(image, caller), as_element(element, caller)
    if heights is not None:
        return non_flat_filters(image, as_heights(heights, element, image, caller), passes)
    for extreme in passes:
        image = flat_filter(image, element if extreme is np.minimum else element.reflect(), extreme)
    return image


def _subtract(first: Image, second: Image) -> Image:
    """Return `first - second`, stopping at the ends of the dtype's range."""
    lowest, highest = value_range(first.dtype)
    if first.dtype.kind == "u":
        return first - np.minimum(first, second)
    if first.dtype.kind == "i":
        # These are first − highest and first − lowest wherever those can be reached at all.
        least, most = np.maximum(first, -1) - highest, np.minimum(first, -1) - lowest
        return first - np.clip(second, least, most)
    with np.errstate(over="ignore"):
        return np.clip(first - second, lowest, highest)
