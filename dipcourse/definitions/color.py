"""Gray from color, and masks from color, one pixel at a time."""

import colorsys
import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from dipcourse.core.arrays import Image, Mask, as_color, as_numbers, check_option


def to_gray(image: ArrayLike) -> Image:
    """Return 0.299 R + 0.587 G + 0.114 B for an RGB image. Integers round, halves upward.

    >>> to_gray([[[255, 0, 0], [0, 255, 0]]]).tolist()
    [[76, 150]]
    """
    image = as_numbers(image, "to_gray")
    if image.ndim == 2:
        return image.copy()
    image = as_color(image, "to_gray")

    def luma(r: float, g: float, b: float) -> float:
        y = (299 * Fraction(r) + 587 * Fraction(g) + 114 * Fraction(b)) / 1000
        return float(y) if image.dtype.kind == "f" else math.floor(y + Fraction(1, 2))

    return np.array([[luma(*pixel) for pixel in row] for row in image.tolist()], image.dtype)


def hue(color: Sequence[float]) -> float | None:
    """Return the angle of an (r, g, b) on the color wheel, in degrees. Gray has none.

    >>> hue((0, 255, 255)), hue((7, 7, 7))
    (180.0, None)
    """
    lowest = float(min(color))
    r, g, b = (float(channel) - lowest for channel in color)
    return None if r == g == b else 360 * colorsys.rgb_to_hsv(r, g, b)[0]


def color_mask(image: ArrayLike, color: ArrayLike, tolerance: float, *, rule: str = "ball") -> Mask:
    """Mark the pixels whose distance from `color` is at most `tolerance`.

    >>> color_mask([[[3, 4, 0], [4, 4, 0]]], (0, 0, 0), 5).tolist()
    [[True, False]]
    """
    check_option(rule, "rule", ("ball", "box", "hue"), "color_mask")
    target = np.asarray(color, float).tolist()

    def distance(pixel: list[float]) -> float:
        if rule == "ball":
            return math.sqrt(sum((p - t) ** 2 for p, t in zip(pixel, target, strict=True)))
        if rule == "box":
            return max(abs(p - t) for p, t in zip(pixel, target, strict=True))
        here, wanted = hue(pixel), hue(target)
        if here is None or wanted is None:
            return math.inf
        return round(min(abs(here - wanted), 360 - abs(here - wanted)), 9)

    rows = as_color(image, "color_mask").tolist()
    return np.array([[distance(pixel) <= tolerance for pixel in row] for row in rows])
