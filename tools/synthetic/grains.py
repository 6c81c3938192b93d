"""Beads of three sizes on dark cloth, none touching another."""

import numpy as np

from dipcourse.core.arrays import Image, Mask
from tools.synthetic.drawing import noise, photograph

SHAPE = (420, 560)
COUNTS = {20: 14, 12: 40, 6: 130}  # radius: number of beads


def make(rng: np.random.Generator) -> tuple[Image, Mask]:
    rows, cols = np.indices(SHAPE)
    scene = 44 + 3 * noise(rng, SHAPE, 1) + 2 * noise(rng, SHAPE, 30)
    truth = np.zeros(SHAPE, bool)
    for row, col, radius in _scatter(rng):
        box = np.s_[row - radius : row + radius + 1, col - radius : col + radius + 1]
        down, right = (rows[box] - row) / (radius + 0.5), (cols[box] - col) / (radius + 0.5)
        bead = down**2 + right**2 <= 1
        bulge = np.sqrt(np.clip(1 - down**2 - right**2, 0, 1))
        glint = np.exp(-((down + 0.35) ** 2 + (right + 0.35) ** 2) / 0.05)
        shade = rng.uniform(152, 168) + 42 * bulge - 16 * (down + right) + 35 * glint
        scene[box][bead] = shade[bead]
        truth[box] |= bead
    return photograph(rng, scene, 0.45, 2.5), truth


def _scatter(rng: np.random.Generator) -> Image:
    placed = np.empty((0, 3), int)
    for radius, count in COUNTS.items():
        goal = len(placed) + count
        while len(placed) < goal:
            center = rng.integers(radius + 4, np.array(SHAPE) - radius - 4)
            if (np.linalg.norm(placed[:, :2] - center, axis=1) > placed[:, 2] + radius + 5).all():
                placed = np.vstack([placed, [*center, radius]])
    return placed
