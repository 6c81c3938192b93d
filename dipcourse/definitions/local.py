"""Thresholds that follow the light: each pixel gets its own, from the window around it."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from dipcourse.core.arrays import Image, Point, as_count, as_gray


def window_at(image: ArrayLike, center: Point, window: int) -> Image:
    """Return the pixels under a square window whose entry `window // 2` lies on `center`.

    Pixels outside the image take no part, so the window is smaller near the frame.

    >>> window_at([[1, 2, 3, 4]], (0, 0), 3).tolist()
    [[1, 2]]
    """
    window = as_count(window, "window", "window_at")
    top, left = center[0] - window // 2, center[1] - window // 2
    rows, cols = (slice(max(start, 0), max(start + window, 0)) for start in (top, left))
    return np.asarray(image)[rows, cols]


def integral_image(image: ArrayLike) -> Image:
    """Return S, where S[r, c] is the sum of the pixels in rows 0 to r and columns 0 to c.

    >>> integral_image([[1, 2], [3, 4]]).tolist()
    [[1, 3], [4, 10]]
    """
    image = as_gray(image, "integral_image")
    image = image.astype(float if image.dtype.kind == "f" else np.int64)
    rows, cols = image.shape
    return np.array([[image[: r + 1, : c + 1].sum() for c in range(cols)] for r in range(rows)])


def box_sum(S: Image, top: int, left: int, bottom: int, right: int) -> float:
    """Return the sum of a box, its last row and column included, from four entries of S.

    >>> box_sum(integral_image([[1, 2], [3, 4]]), 0, 1, 1, 1)
    6
    """

    def at(r: int, c: int) -> float:
        return S.item(r, c) if r >= 0 and c >= 0 else 0

    return at(bottom, right) - at(top - 1, right) - at(bottom, left - 1) + at(top - 1, left - 1)


def local_mean(image: ArrayLike, window: int, c: float = 0) -> Image:
    """Return T = m − c, where m is the mean of each pixel's window.

    >>> local_mean([[0, 6, 0]], 3, c=1).tolist()
    [[2.0, 1.0, 2.0]]
    """
    return _from_each_window(as_gray(image, "local_mean"), window, lambda m, s: m - c)


def local_gaussian(image: ArrayLike, window: int, c: float = 0) -> Image:
    """Return T = m − c, where m weights a pixel at distance d by exp(−d² / 2σ²).

    >>> local_gaussian([[0, 6, 0]], 3).round(2).tolist()
    [[1.88, 3.13, 1.88]]
    """
    image = as_gray(image, "local_gaussian").astype(float)
    sigma = 0.3 * ((as_count(window, "window", "local_gaussian") - 1) / 2 - 1) + 0.8
    rows, cols = np.indices(image.shape)
    T = np.empty(image.shape)
    for p in np.ndindex(image.shape):
        pixels, down, right = (window_at(a, (p[0], p[1]), window) for a in (image, rows, cols))
        weights = np.exp(-((down - p[0]) ** 2 + (right - p[1]) ** 2) / (2 * sigma**2))
        T[p] = image[p] + np.average(pixels - image[p], weights=weights) - c
    return T


def niblack(image: ArrayLike, window: int, k: float = -0.2) -> Image:
    """Return T = m + k·s, where s is the standard deviation of each pixel's window.

    >>> niblack([[0, 10]], 3).tolist()
    [[4.0, 4.0]]
    """
    return _from_each_window(as_gray(image, "niblack"), window, lambda m, s: m + k * s)


def sauvola(image: ArrayLike, window: int, k: float = 0.2, *, r: float | None = None) -> Image:
    """Return T = m·(1 + k·(s / R − 1)). R is `r`, or else half of the image's brightest value.

    >>> sauvola([[0, 10]], 3, r=10).tolist()
    [[4.5, 4.5]]
    """
    image = as_gray(image, "sauvola")
    R = (np.abs(image.astype(float)).max() / 2 or 1) if r is None else r
    return _from_each_window(image, window, lambda m, s: m * (1 + k * (s / R - 1)))


def _from_each_window(image: Image, window: int, rule: Callable[[float, float], float]) -> Image:
    image = image.astype(float)
    T = np.empty(image.shape)
    for r, c in np.ndindex(image.shape):
        # Measured from the center pixel, a flat window is all zeros, which no rounding can disturb.
        offsets = window_at(image, (r, c), window) - image[r, c]
        T[r, c] = rule(image[r, c] + offsets.mean(), offsets.std())
    return T
