"""Two words in a felt pen that bleeds into the paper. The truth is the path of the pen."""

import numpy as np

from dipcourse.core.arrays import Mask
from tools.synthetic.drawing import crumbs, depth, noise, spline, trace

SHAPE = (400, 560)
UNIT, SLANT, HALF_WIDTH = 6.2, 0.22, 5.0
# Each letter's width, and the points that the pen passes: (right, up), with an x-height of 10.
LETTERS = {
    "h": (16, [(-4, 2), (3.6, 10), (7, 19), (5, 23), (2.8, 18), (2.6, 8), (2.4, 0), (3.2, 4),
               (6, 8.6), (9.4, 9.6), (10.8, 6), (11, 1.6), (13.2, 0)]),
    "e": (12, [(1, 2.4), (5.6, 5.6), (7, 8.6), (4.6, 10.2), (1.8, 7), (2.8, 1.8), (7, 0)]),
    "l": (11, [(0.4, 3), (5, 11), (7, 19), (4.8, 23), (2.4, 18), (2.4, 8), (4, 1.4), (7.4, 0)]),
    "o": (15, [(2.2, 8.4), (6, 10), (2.6, 8), (1.6, 3.6), (5, 0), (9, 2.6), (9.4, 7.4),
               (6, 10), (8.4, 8.6), (13, 9)]),
    "w": (21, [(-1, 7), (1.6, 10), (1.4, 4), (3.8, 0), (7, 3), (8.4, 9.4), (8.2, 3.6), (11, 0),
               (14.6, 3.4), (15.2, 10), (16.4, 8.2), (19.6, 7.4)]),
    "r": (13, [(0.4, 11), (2.4, 9.8), (6.4, 9.6), (6.2, 5), (6.8, 1.2), (9.4, 0)]),
    "d": (16, [(0, 3), (2.6, 8), (6, 10), (8.6, 9), (6, 10), (2.6, 8), (1.4, 3.4), (4.4, 0),
               (8.2, 3), (9.6, 10), (10, 22), (9.6, 10), (10, 2), (12.4, 0), (15, 2.4)]),
}  # fmt: skip
WORDS = [("hello", 178, 66), ("world", 356, 38)]  # text, baseline, left


def make(rng: np.random.Generator) -> tuple[Mask, Mask]:
    path = np.zeros(SHAPE, bool)
    for word, baseline, left in WORDS:
        points, start = [], 0
        for letter in word:
            width, stroke = LETTERS[letter]
            for right, up in stroke:
                points.append((baseline - UNIT * up, left + UNIT * (start + right + SLANT * up)))
            start += width
        path |= trace(spline(points, 6000), SHAPE)
    pressure, bleed = 0.5 * noise(rng, SHAPE, 20), 0.7 * noise(rng, SHAPE, 1.7)
    feathering = 2.2 * np.clip(noise(rng, SHAPE, 2) - 0.9, 0, 1.8)
    ink = depth(~path) < HALF_WIDTH + pressure + bleed + feathering
    # Only the loops of the letters stay open: a pinhole would put a ring in the skeleton.
    ink |= crumbs(~ink)
    return ink & ~crumbs(ink), path
