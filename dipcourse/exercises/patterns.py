"""The pictures that test cases are made of. Each takes a random generator and a shape."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.random import Generator

from dipcourse.core.arrays import Image, Mask, Point

Pattern: TypeAlias = Callable[[Generator, Point], Image]


def noise(density: float) -> Pattern:
    """Scatter foreground pixels."""
    return lambda rng, shape: rng.random(shape) < density


def one_pixel(rng: Generator, shape: Point) -> Mask:
    """Set a single pixel."""
    return np.arange(shape[0] * shape[1]).reshape(shape) == rng.integers(shape[0] * shape[1])


def boxes(rng: Generator, shape: Point) -> Mask:
    """Lay a few rectangles over each other; they often touch the frame."""
    mask = np.zeros(shape, bool)
    for _ in range(rng.integers(1, 4) + mask.size // 150):
        top, left = rng.integers(shape)
        height, width = rng.integers(2, 9, 2)
        mask[max(top - 1, 0) : top + height - 1, max(left - 1, 0) : left + width - 1] = True
    return mask


def rings(rng: Generator, shape: Point) -> Mask:
    """Draw square or diamond rings around a point: holes, islands and diagonal walls."""
    center = [rng.integers(side // 3, side - side // 3) for side in shape]
    rows, cols = np.abs(np.indices(shape) - np.reshape(center, (2, 1, 1)))
    distance = rows + cols if rng.random() < 0.5 else np.maximum(rows, cols)
    return distance % rng.integers(2, 5) == rng.integers(1, 3)


def checkerboard(rng: Generator, shape: Point) -> Mask:
    """Alternate: one component under 8-connectivity, and as many as can be under 4."""
    return np.indices(shape).sum(axis=0) % 2 == rng.integers(2)


def dots(rng: Generator, shape: Point) -> Mask:
    """Set as many separate pixels as fit."""
    return (np.indices(shape) % 2 == 0).all(axis=0)


def snake(rng: Generator, shape: Point) -> Mask:
    """Wind one thin path through the whole image, so that growing along it takes long."""
    mask = np.zeros(shape, bool)
    lanes = mask if rng.random() < 0.5 else mask.T
    lanes[::2] = lanes[1::4, -1] = lanes[3::4, 0] = True
    return mask


def maze(rng: Generator, shape: Point) -> Mask:
    """Wall in a snake: a long, thin background."""
    if min(shape) < 3:
        return ~snake(rng, shape)
    mask = np.pad(~snake(rng, (shape[0] - 2, shape[1] - 2)), 1, constant_values=True)
    mask[1, 0] = rng.random() < 0.3
    return mask


def blob(rng: Generator, shape: Point) -> Mask:
    """Walk at random: one 8-connected object, with pinches and spurs."""
    mask = np.zeros(shape, bool)
    row, col = rng.integers(shape).tolist()
    for down, right in rng.integers(-1, 2, (rng.integers(1, 2 * mask.size + 1), 2)).tolist():
        mask[row, col] = True
        row, col = min(max(row + down, 0), shape[0] - 1), min(max(col + right, 0), shape[1] - 1)
    return mask


def levels(low: int, high: int) -> Pattern:
    """Draw every pixel from `low` to `high`, both included."""
    return lambda rng, shape: rng.integers(low, high + 1, shape).astype(np.uint8)


def flat(rng: Generator, shape: Point) -> Image:
    """Fill the image with one level."""
    return np.full(shape, rng.choice([0, 7, 128, 200, 255]), np.uint8)


def few_levels(rng: Generator, shape: Point) -> Image:
    """Use two to four levels, in unequal shares."""
    palette = rng.integers(0, 256, rng.integers(2, 5))
    return rng.choice(palette, shape, p=rng.dirichlet(np.ones(len(palette)))).astype(np.uint8)


def extremes(rng: Generator, shape: Point) -> Image:
    """Use the two ends of the range."""
    return rng.choice(np.array([0, 1, 254, 255], np.uint8), shape)


def narrow(rng: Generator, shape: Point) -> Image:
    """Use a few neighboring levels, where being one off matters."""
    low = int(rng.integers(0, 248))
    return levels(low, low + int(rng.integers(2, 9)))(rng, shape)


def two_modes(rng: Generator, shape: Point) -> Image:
    """Mix a dark and a bright class of different sizes and spreads."""
    dark = rng.normal(rng.uniform(20, 110), rng.uniform(3, 35), shape)
    bright = rng.normal(rng.uniform(130, 240), rng.uniform(3, 35), shape)
    mixed = np.where(rng.random(shape) < rng.uniform(0.15, 0.85), dark, bright)
    return mixed.clip(0, 255).astype(np.uint8)


def shaded(rng: Generator, shape: Point) -> Image:
    """Put dark specks on unevenly lit paper."""
    rows, cols = np.indices(shape)
    light = 110 + 90 * cols / shape[1] + 50 * rows / shape[0]
    return (light * np.where(rng.random(shape) < 0.2, 0.4, 1)).astype(np.uint8)


def in_color(pattern: Pattern) -> Pattern:
    """Draw each of three channels from a gray pattern."""
    return lambda rng, shape: np.stack([pattern(rng, shape) for _ in range(3)], axis=-1)
