"""Global thresholds. T is the last level of the dark class."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, pairwise
from math import floor, inf
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dipcourse.core.arrays import Image, Mask, as_count, as_gray, as_numbers, check_option

Value = TypeVar("Value")


@dataclass(frozen=True)
class Split(Generic[Value]):
    """The weight, mean and variance of the dark class (0) and of the bright class (1).

    An empty class has all three equal to 0, so within + between is the total variance at every T.

    >>> split([1, 0, 1], 0).between
    1.0
    """

    w0: Value
    w1: Value
    mu0: Value
    mu1: Value
    var0: Value
    var1: Value
    within: Value
    between: Value


@dataclass(frozen=True)
class MeanStep:
    """One round of the mean-of-means rule: a threshold, its class means, and the next threshold.

    >>> next(mean_of_means_steps([[0, 2, 10]]))
    MeanStep(threshold=4, mu0=1.0, mu1=10.0, next_threshold=5)
    """

    threshold: float
    mu0: float
    mu1: float
    next_threshold: float


def histogram(image: ArrayLike) -> NDArray[np.int64]:
    """Count the pixels at each level 0, 1, 2, ...

    >>> histogram([[0, 2, 2]])[:4].tolist()
    [1, 0, 2, 0]
    """
    image = as_gray(image, "histogram")
    if image.min() < 0 or (image != np.floor(image)).any():
        raise ValueError("histogram needs whole levels from 0 up. Shift and round the image.")
    levels = 65536 if image.dtype == np.uint16 else max(256, int(image.max()) + 1)
    counts = np.zeros(levels, np.int64)
    for level in image.flat:
        counts[int(level)] += 1
    return counts


def binarize(image: ArrayLike, threshold: Any, *, foreground: str = "bright") -> Mask:
    """Mark the bright pixels, those above the threshold, or else all the others.

    >>> binarize([[4, 5, 6]], 5).tolist()
    [[False, False, True]]
    """
    check_option(foreground, "foreground", ("bright", "dark"), "binarize")
    image = as_gray(image, "binarize")
    return image > threshold if foreground == "bright" else image <= threshold


def split(counts: ArrayLike, T: float) -> Split[float]:
    """Describe the two classes into which `T` cuts a histogram.

    >>> s = split([1, 1, 0, 2], 1)
    >>> s.w0, s.mu0, s.mu1, s.within, s.between
    (0.5, 0.5, 3.0, 0.125, 1.5625)
    """
    counts = _as_counts(counts, "split")
    levels = np.arange(counts.size)

    def describe(members: Mask) -> tuple[float, float, float]:
        if not counts[members].any():
            return 0.0, 0.0, 0.0
        mu = np.average(levels[members], weights=counts[members])
        var = np.average((levels[members] - mu) ** 2, weights=counts[members])
        return float(counts[members].sum() / counts.sum()), float(mu), float(var)

    w0, mu0, var0 = describe(levels <= T)
    w1, mu1, var1 = describe(levels > T)
    return Split(w0, w1, mu0, mu1, var0, var1, w0 * var0 + w1 * var1, w0 * w1 * (mu0 - mu1) ** 2)


def splits(counts: ArrayLike) -> Split[Image]:
    """Return `split(counts, T)` for every T at once: each field is an array indexed by T.

    >>> splits([1, 0, 1]).between.tolist()
    [1.0, 1.0, 0.0]
    """
    counts = _as_counts(counts, "splits")
    moments = counts * np.arange(counts.size, dtype=float) ** [[0], [1], [2]]
    up_to = moments.cumsum(axis=1)
    above = np.zeros_like(moments)
    above[:, :-1] = moments[:, :0:-1].cumsum(axis=1)[:, ::-1]

    def describe(size: Image, total: Image, squares: Image) -> tuple[Image, Image, Image]:
        divisor = np.where(size > 0, size, 1)
        mu = total / divisor
        return size / counts.sum(), mu, np.maximum(squares / divisor - mu**2, 0)

    w0, mu0, var0 = describe(*up_to)
    w1, mu1, var1 = describe(*above)
    return Split(w0, w1, mu0, mu1, var0, var1, w0 * var0 + w1 * var1, w0 * w1 * (mu0 - mu1) ** 2)


def otsu(image: ArrayLike) -> Any:
    """Try every T and keep the lowest with the least within-class variance, in exact fractions.

    >>> otsu([[0, 100, 200]])
    0
    """
    counts = Counter(as_gray(image, "otsu").ravel().tolist())
    return min(sorted(counts), key=lambda T: _within(counts, (T,)))


def multi_otsu(image: ArrayLike, classes: int = 3) -> tuple[Any, ...]:
    """Try every choice of `classes` − 1 thresholds and keep the least within-class variance.

    >>> multi_otsu([[0, 1, 50, 51, 90]], 3)
    (1, 51)
    """
    counts = Counter(as_gray(image, "multi_otsu").ravel().tolist())
    if as_count(classes, "classes", "multi_otsu", least=2) > max(2, len(counts)):
        raise ValueError(f"multi_otsu found only {len(counts)} gray levels. Ask for fewer classes.")
    return min(combinations(sorted(counts), classes - 1), key=lambda Ts: _within(counts, Ts))


def mean_of_means_steps(image: ArrayLike, start: float | None = None) -> Iterator[MeanStep]:
    """Move T halfway between the two class means, again and again, until it stays.

    T begins at `start`, or at the image's mean, and is rounded down for an integer image.
    An empty class borrows the mean of the other.

    >>> [step.threshold for step in mean_of_means_steps([[0, 2, 10]], start=0)]
    [0, 3, 5]
    """
    image = as_gray(image, "mean_of_means")
    values = image.astype(float)
    as_level = float if image.dtype.kind == "f" else floor
    T = as_level(values.mean() if start is None else start)
    tried = set()
    while T not in tried:
        tried.add(T)
        classes = [
            part if part.size else values for part in (values[values <= T], values[values > T])
        ]
        # The clip keeps a rounded mean of equal values from straying off that value.
        mu0, mu1 = (float(part.mean().clip(part.min(), part.max())) for part in classes)
        step = MeanStep(T, mu0, mu1, as_level((mu0 + mu1) / 2))
        yield step
        T = step.next_threshold


def mean_of_means(image: ArrayLike, start: float | None = None) -> float:
    """Return the threshold at which `mean_of_means_steps` comes to rest.

    >>> mean_of_means([[0, 2, 10]])
    5
    """
    *_, last = mean_of_means_steps(image, start)
    return last.threshold


def _within(counts: Counter[Any], thresholds: tuple[Any, ...]) -> Fraction:
    """Return the sum, over the classes, of weight × variance."""
    within = Fraction(0)
    for low, high in pairwise((-inf, *thresholds, inf)):
        members = [(_exact(v), n) for v, n in counts.items() if low < v <= high]
        if size := sum(n for _, n in members):
            mean = Fraction(sum(n * v for v, n in members), size)
            variance = Fraction(sum(n * v * v for v, n in members), size) - mean**2
            within += Fraction(size, counts.total()) * variance
    return within


def _exact(level: Any) -> int | Fraction:
    return level if isinstance(level, int) else Fraction(*level.as_integer_ratio())


def _as_counts(counts: ArrayLike, caller: str) -> Image:
    array = as_numbers(counts, caller).astype(float)
    if array.ndim != 1 or array.min() < 0 or not array.any():
        raise ValueError(
            f"{caller} needs a histogram: one row of counts, none negative and not all zero. "
            "Try histogram(image)."
        )
    return array
