"""A loop-type fingerprint, grown from noise by filters that follow the flow of its ridges."""

import numpy as np
from scipy import fft, ndimage

from dipcourse.core.arrays import Image, Mask
from tools.synthetic.drawing import noise

SHAPE = (540, 432)
PERIOD = 13  # Ridges and valleys are half this wide, so a 3×3 square fits in both.
CORE, DELTA = 205 + 235j, 305 + 400j  # col + row·i
DIRECTIONS = 16


def make(rng: np.random.Generator) -> tuple[Mask, Mask]:
    rows, cols = np.indices(SHAPE)
    half_width = 172 + 0.07 * (rows - 270)
    reach = np.abs((rows - 270) / 250) ** 2.4 + np.abs((cols - 216) / half_width) ** 2.4
    ridges = _grow(rng) > 0.12 + 0.08 * noise(rng, SHAPE, 4) + np.clip(reach - 0.85, 0, 1) * 5
    square = np.ones((3, 3), bool)
    truth = ndimage.binary_closing(ndimage.binary_opening(ridges, square), square)
    return (truth & ~_specks(rng, 0.007)) | (~truth & _specks(rng, 0.03)), truth


def _grow(rng: np.random.Generator) -> Image:
    rows, cols = np.indices(SHAPE)
    z = cols + 1j * rows
    # The ridges make half a turn about the core, and half a turn back about the delta.
    flow = (np.angle(z - CORE) - np.angle(z - DELTA)) / 2
    flow += 0.55 * np.tanh((cols - 216) / 130) * np.clip((300 - rows) / 220, 0, 1)
    nearest = np.rint(flow / np.pi * DIRECTIONS).astype(int) % DIRECTIONS
    filters = np.array([_ridge_filter(np.pi * k / DIRECTIONS) for k in range(DIRECTIONS)], "f4")
    field = (rng.random(SHAPE) < 0.0004).astype("f4")
    for _ in range(9):
        responses = fft.irfft2(fft.rfft2(field) * filters, SHAPE)
        field = responses[nearest, rows, cols]
        field = np.tanh(2 * field / field.std())
    return np.asarray(ndimage.gaussian_filter(field, 1))


def _ridge_filter(angle: float) -> Image:
    """Pass stripes of the right period that run along `angle`."""
    down, right = fft.fftfreq(SHAPE[0])[:, None], fft.rfftfreq(SHAPE[1])
    along = right * np.cos(angle) + down * np.sin(angle)
    across = down * np.cos(angle) - right * np.sin(angle)
    return np.asarray(np.exp(-(along**2 + (np.abs(across) - 1 / PERIOD) ** 2) / (2 * 0.024**2)))


def _specks(rng: np.random.Generator, density: float) -> Mask:
    larger = ndimage.maximum_filter(rng.random(SHAPE) < density / 8, 2)
    return np.asarray((rng.random(SHAPE) < density) | larger)
