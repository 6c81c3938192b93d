"""A worn photocopy, whose letters have cracked into pieces."""

import numpy as np
from scipy import ndimage

from dipcourse.core.arrays import Mask
from tools.synthetic.drawing import noise, typeset

SHAPE = (310, 680)
LINES = [
    "A copy of a copy of a page",
    "loses a part of every letter.",
    "The eye leaps over the cracks,",
    "but a program counts each",
    "crumb as a shape of some sort.",
]


def make(rng: np.random.Generator) -> tuple[Mask, Mask]:
    truth = typeset(LINES, "Serif", 36, 5, SHAPE) > 0
    worn = truth.copy()
    labels, _ = ndimage.label(truth, np.ones((3, 3)))
    for number, box in enumerate(ndimage.find_objects(labels), start=1):
        letter = labels[box] == number
        worn[box] &= ~letter | _crack(rng, letter)
    return worn, truth


def _crack(rng: np.random.Generator, letter: Mask) -> Mask:
    """Cut along wavering lines, keeping only cuts that one dilation by the cross can mend."""
    rows, cols = np.indices(letter.shape)
    holes = _pieces(~_dilated(letter))
    for row, col in rng.choice(np.argwhere(letter), min(4, letter.sum() // 30)):
        angle = rng.uniform(0, np.pi)
        across = (rows - row) * np.cos(angle) + (cols - col) * np.sin(angle)
        across += 0.3 * noise(rng, letter.shape, 1)
        cut = letter & ~((np.abs(across) < 0.95) & (np.hypot(rows - row, cols - col) < 6))
        if _pieces(_dilated(cut)) == 1 and _pieces(~_dilated(cut)) == holes:
            letter = cut
    return letter


def _dilated(mask: Mask) -> Mask:
    return np.asarray(ndimage.binary_dilation(np.pad(mask, 2)))


def _pieces(mask: Mask) -> int:
    return int(ndimage.label(mask)[1])
