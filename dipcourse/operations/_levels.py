"""An image's gray levels: their counts, their range, and Otsu's cut among them."""

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dipcourse.core.arrays import Image

Counts = NDArray[np.int64]

FLOAT_TIE = 1e-12
"""On a float image, scores this close, as a share of the best, are a tie."""


def count_bytes(image: Image) -> Counts:
    """Return the 256 counts of a `uint8` image."""
    if image.size < 16384:
        return np.bincount(image.ravel(), minlength=256)
    import PIL.Image

    # Read as RGBA, neighbors go to four separate tables, so equal ones do not wait on each other.
    pixels = np.ascontiguousarray(image.ravel(order="K"))
    quads = pixels.size // 4
    counts = np.bincount(pixels[4 * quads :], minlength=256)
    for start in range(0, quads, 2**24):
        part = pixels[4 * start : 4 * min(start + 2**24, quads)]
        row = PIL.Image.frombuffer("RGBA", (part.size // 4, 1), part, "raw", "RGBA", 0, 1)
        counts += np.reshape(row.histogram(), (4, 256)).sum(axis=0)
    return counts


def occupied_levels(image: Image) -> tuple[Image, Counts]:
    """Return the distinct values of `image` in rising order, and how often each occurs."""
    if image.dtype == np.uint8:
        counts = count_bytes(image)
    elif image.dtype == np.uint16 and image.size > 65536:
        counts = np.bincount(image.ravel())
    else:
        return np.unique(image, return_counts=True)
    levels = np.flatnonzero(counts)
    return levels.astype(image.dtype), counts[levels]


def magnitude(values: Image) -> Any:
    """Return the largest absolute value. Unlike `np.abs`, it is right for an `int8` of −128."""
    return max(values.max().item(), -values.min().item())


def is_whole(values: Image) -> bool:
    """Tell whether all the values are whole numbers, whatever their dtype."""
    return values.dtype.kind != "f" or bool((values == np.rint(values)).all())


def above_lowest(values: Image) -> Image:
    """Return `values` less their minimum. Integers become unsigned, so no range overflows."""
    if values.dtype.kind == "f":
        return np.subtract(values, values.min(), dtype=float)
    return (values - values.min()).view(f"u{values.itemsize}")


def unit_range(values: Image) -> Image:
    """Return `values` stretched to run from 0 to 1, as `float64`. Constant values become 0."""
    if values.dtype.kind == "f":
        heights = values.astype(float)
        heights /= 2  # or the distance between the extremes might overflow
        heights -= heights.min()
    else:
        heights = above_lowest(values).astype(float)
    heights /= heights.max() or 1
    return heights


def otsu_level(levels: Image, counts: Counts) -> Any:
    """Return the lowest of `levels` at which the between-class variance is greatest."""
    if levels.size == 1:
        return levels.item(0)
    between = _between(levels, counts)
    if levels.dtype.kind == "f":
        return levels.item(np.argmax(between >= between.max() * (1 - FLOAT_TIE)))
    finalists = np.flatnonzero(between >= between.max() * (1 - 1e-9))
    if finalists.size == 1:
        return levels.item(finalists[0])
    # Rounding must not settle a close race: run it again in whole numbers.
    sizes, sums = running_totals(levels, counts)
    n, total = int(sizes[-1]), int(sums[-1])

    def exact_between(cut: int) -> Fraction:
        size, dark_sum = int(sizes[cut]), int(sums[cut])
        return Fraction((total * size - n * dark_sum) ** 2, size * (n - size))

    return levels.item(max(finalists.tolist(), key=exact_between))


def running_totals(levels: Image, counts: Counts) -> tuple[Counts, Image]:
    """Return the exact number and sum of the pixels up to each integer level, counted from 0."""
    heights = above_lowest(levels)
    fits = int(heights[-1]) * int(counts.sum()) < 2**63
    return counts.cumsum(), (heights.astype(np.int64 if fits else object) * counts).cumsum()


def _between(levels: Image, counts: Counts) -> Image:
    """Return (μT·w − m)² / (w·(1 − w)), up to a factor, for a cut after each level but the last."""
    n = counts.sum()
    score = unit_range(levels)
    score -= (score * counts).sum() / n
    score *= counts
    score = score.cumsum(out=score)[:-1]
    score *= score
    sizes = counts[:-1].cumsum(dtype=float)
    score /= sizes
    score /= np.subtract(n, sizes, out=sizes)
    return score
