"""Otsu's threshold, found anew for each block or for each pixel's window."""

from itertools import pairwise, product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dipcourse.core.arrays import Image, as_count, as_gray, check_option
from dipcourse.definitions.local import window_at
from dipcourse.definitions.thresholds import otsu


def guarded_otsu(pixels: ArrayLike, min_contrast: float = 0, foreground: str = "dark") -> Any:
    """Return Otsu's T; but if max − min is below `min_contrast`, a T that finds no foreground.

    >>> guarded_otsu([[200, 203]]), guarded_otsu([[200, 203]], min_contrast=15)
    (200, 199)
    """
    check_option(foreground, "foreground", ("dark", "bright"), "guarded_otsu")
    pixels = as_gray(pixels, "guarded_otsu")
    darkest, brightest = pixels.min().item(), pixels.max().item()
    if brightest - darkest >= min_contrast:
        return otsu(pixels)
    if foreground == "bright":
        return brightest
    return np.nextafter(darkest, -np.inf) if isinstance(darkest, float) else darkest - 1


def block_otsu(
    image: ArrayLike,
    blocks: int | tuple[int, int],
    *,
    min_contrast: float = 0,
    foreground: str = "dark",
) -> Image:
    """Cut the image into `blocks` × `blocks` parts, or (down, across), and give each its own T.

    >>> block_otsu([[0, 9, 50, 90]], (1, 2)).tolist()
    [[0, 0, 50, 50]]
    """
    image = as_gray(image, "block_otsu")
    down, across = blocks if isinstance(blocks, tuple | list) else (blocks, blocks)

    def parts(size: int, n: int) -> list[slice]:
        edges = {i * size // n for i in range(as_count(n, "blocks", "block_otsu") + 1)}
        return [slice(start, stop) for start, stop in pairwise(sorted(edges))]

    T = np.empty(image.shape, float if image.dtype.kind == "f" else np.int64)
    for block in product(parts(image.shape[0], down), parts(image.shape[1], across)):
        T[block] = guarded_otsu(image[block], min_contrast, foreground)
    return T


def sliding_otsu(
    image: ArrayLike, window: int, *, min_contrast: float = 0, foreground: str = "dark"
) -> Image:
    """Give each pixel the T of the window around it.

    >>> sliding_otsu([[0, 9, 50, 90]], 3).tolist()
    [[0, 9, 9, 50]]
    """
    image = as_gray(image, "sliding_otsu")
    T = np.empty(image.shape, float if image.dtype.kind == "f" else np.int64)
    for r, c in np.ndindex(image.shape):
        T[r, c] = guarded_otsu(window_at(image, (r, c), window), min_contrast, foreground)
    return T
