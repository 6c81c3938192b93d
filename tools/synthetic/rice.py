"""Grains of rice on a board that is lit from one corner."""

import numpy as np

from dipcourse.core.arrays import Image, Mask
from tools.synthetic.drawing import noise, photograph

SHAPE = (480, 480)
COUNT = 110
REACH = 26  # Each grain is drawn in a box that extends this far from its center.


def make(rng: np.random.Generator) -> tuple[Image, Mask]:
    surface = 0.46 + 0.012 * noise(rng, SHAPE, (0.7, 5)) + 0.006 * noise(rng, SHAPE, 8)
    truth = np.zeros(SHAPE, bool)
    down, right = np.mgrid[-REACH : REACH + 1, -REACH : REACH + 1]
    placed = 0
    while placed < COUNT:
        top, left = rng.integers(0, np.array(SHAPE) - 2 * REACH)
        box = np.s_[top : top + 2 * REACH + 1, left : left + 2 * REACH + 1]
        z = (right + 1j * down) * np.exp(1j * rng.uniform(0, 2 * np.pi))
        length, width = rng.uniform(16, 21), rng.uniform(5.2, 6.8)
        along, across = np.abs(z.real), np.abs(z.imag - 0.004 * z.real**2)
        if truth[box][(along / (length + 4)) ** 2.4 + (across / (width + 4)) ** 2 < 1].any():
            continue
        reach = (along / length) ** 2.4 + (across / width) ** 2
        grain = reach < 1
        surface[box][grain] = rng.uniform(0.9, 0.98) - 0.1 * reach[grain] ** 2
        truth[box] |= grain
        placed += 1
    rows, cols = np.indices(SHAPE)
    light = 78 + 174 * np.exp(-((np.hypot(rows - 40, cols - 90) / 330) ** 2))
    return photograph(rng, surface * light * (1 + 0.015 * noise(rng, SHAPE, 1.5)), 0.8, 2), truth
