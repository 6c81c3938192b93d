"""Otsu's threshold, found anew for each block or for each pixel's window.

Both functions return a map for `binarize`: `int64` for an integer image, `float64` for floats.
"""

from itertools import pairwise, product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dipcourse.core.arrays import Image, as_count, as_gray, as_real, check_option
from dipcourse.operations._bands import bands
from dipcourse.operations._levels import magnitude, occupied_levels, otsu_level
from dipcourse.operations._sliding_otsu import window_thresholds
from dipcourse.operations._windows import window_extremes


def block_otsu(
    image: ArrayLike,
    blocks: int | tuple[int, int],
    *,
    min_contrast: float = 0,
    foreground: str = "dark",
) -> Image:
    """Cut the image into `blocks` × `blocks` parts, or (down, across), and give each its Otsu T.

    Otsu splits even blank paper in two. So a block whose max − min is below `min_contrast` gets
    a T that finds no foreground: just below its minimum if the `foreground` is "dark", as ink is,
    and its maximum if it is "bright". Give `binarize` the same `foreground`.

    >>> block_otsu([[0, 90, 80, 83]], (1, 2))
    array([[ 0,  0, 80, 80]])
    >>> block_otsu([[0, 90, 80, 83]], (1, 2), min_contrast=15)
    array([[ 0,  0, 79, 79]])
    """
    image, min_contrast = _checked(image, min_contrast, foreground, "block_otsu")
    grid = blocks if isinstance(blocks, tuple | list) and len(blocks) == 2 else (blocks, blocks)
    down, across = (as_count(n, "blocks", "block_otsu") for n in grid)
    T: Image = np.empty(image.shape, _map_type(image))
    for block in product(_parts(image.shape[0], down), _parts(image.shape[1], across)):
        levels, counts = occupied_levels(image[block])
        darkest, brightest = levels.item(0), levels.item(-1)
        if brightest - darkest < min_contrast:
            T[block] = _just_below(darkest) if foreground == "dark" else brightest
        else:
            T[block] = otsu_level(levels, counts)
    return T


def sliding_otsu(
    image: ArrayLike, window: int, *, min_contrast: float = 0, foreground: str = "dark"
) -> Image:
    """Give each pixel the Otsu T of the square window around it. Pixels outside take no part.

    `min_contrast` and `foreground` keep blank windows blank, as in `block_otsu`. Variances that
    agree to 15 digits (12 for floats) are a tie. For whole numbers that span at most 256 levels,
    any window costs about the same; other images take longer, and more so as the window grows.

    >>> sliding_otsu([[0, 9, 50, 90]], 3)
    array([[ 0,  9,  9, 50]])
    """
    image, min_contrast = _checked(image, min_contrast, foreground, "sliding_otsu")
    window = as_count(window, "window", "sliding_otsu")
    T: Image = window_thresholds(image, window).astype(_map_type(image), order="C")
    if min_contrast > 0:
        lows, highs = (window_extremes(image, window, pick) for pick in (np.minimum, np.maximum))
        for band in bands(image):
            darkest, brightest = lows[band].astype(T.dtype), highs[band].astype(T.dtype)
            blank = _just_below(darkest) if foreground == "dark" else brightest
            np.copyto(T[band], blank, where=brightest - darkest < min_contrast)
    return T


def _checked(
    image: ArrayLike, min_contrast: float, foreground: str, caller: str
) -> tuple[Image, float]:
    image = as_gray(image, caller)
    check_option(foreground, "foreground", ("dark", "bright"), caller)
    if image.dtype.kind != "f" and magnitude(image) >= 2**62:
        raise ValueError(
            f"{caller} needs integers smaller than 2**62 in size, so that its map can hold them. "
            "Convert the image with image.astype(float)."
        )
    return image, as_real(min_contrast, "min_contrast", caller, least=0)


def _map_type(image: Image) -> type:
    return np.float64 if image.dtype.kind == "f" else np.int64


def _just_below(value: Any) -> Any:
    return np.nextafter(value, -np.inf) if np.asarray(value).dtype.kind == "f" else value - 1


def _parts(size: int, count: int) -> list[slice]:
    """Cut an axis into `count` nearly equal parts, none shorter than one pixel."""
    count = min(count, size)
    return [slice(*edges) for edges in pairwise(i * size // count for i in range(count + 1))]
