"""Bearing rings on a light table, thresholded. The truth has every ring as a solid disk."""

import numpy as np

from dipcourse.core.arrays import Mask
from tools.synthetic.drawing import crumbs, noise

SHAPE = (420, 560)
ALONE = [  # row, col, outer radius
    (72, 92, 42), (62, 330, 30), (176, 388, 44), (200, 108, 30), (352, 292, 42), (236, 478, 22),
    (132, 178, 22), (372, 196, 22),
]  # fmt: skip
TOUCHING = [(206, 232, 42), (258, 278, 30), (318, 408, 30), (346, 458, 30)]
TOUCHING += [(300, 84, 30), (334, 120, 22)]
ON_THE_FRAME = [(24, 218, 30), (92, 526, 42), (412, 48, 42), (170, 6, 30)]  # two holes cut open


def make(rng: np.random.Generator) -> tuple[Mask, Mask]:
    rows, cols = np.indices(SHAPE)
    rough = 0.22 * noise(rng, SHAPE, 1.5)
    rings, disks = np.zeros(SHAPE, bool), np.zeros(SHAPE, bool)
    for row, col, radius in ALONE + TOUCHING + ON_THE_FRAME:
        distance = np.hypot(rows - row, cols - col) + rough
        disks |= distance <= radius
        rings |= (distance <= radius) & (distance > radius * rng.choice([0.4, 0.5, 0.6]))
    pinholes = crumbs(~disks)  # They form where two rough rims meet.
    return rings | pinholes, disks | pinholes
