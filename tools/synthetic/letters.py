"""Clean text in which all copies of a letter have the same pixels."""

import numpy as np

from dipcourse.core.arrays import Image, Mask
from tools.synthetic.drawing import typeset

SHAPE = (360, 600)
LINES = [  # No i, j or punctuation, so that one letter is one component.
    "Every letter on the page",
    "was made by a stamp",
    "Look for the holes",
    "B has two and O has one",
    "but E has none at all",
    "Now keep the tall ones",
]


def make(rng: np.random.Generator) -> tuple[Mask, Image]:
    codes = typeset(LINES, "Sans-Bold", 36, 5, SHAPE)
    return codes > 0, codes
