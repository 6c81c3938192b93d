"""A chip's die, joined to twenty pads by wires of three classes of width."""

import numpy as np
from scipy import ndimage

from dipcourse.core.arrays import Mask
from tools.synthetic.drawing import trace

SHAPE = (486, 486)
PAD_COLS = (103, 173, 243, 313, 383)
DIE_COLS = (177, 208, 243, 278, 309)
# For each side, the largest square that can travel along each of its wires.
WIDTHS = [(3, 13, 25, 7, 5), (5, 7, 13, 13, 3), (5, 7, 25, 13, 3), (3, 13, 13, 7, 5)]


def make(rng: np.random.Generator) -> tuple[Mask, Mask]:
    pads, wires = np.zeros(SHAPE, bool), np.zeros(SHAPE, bool)
    for widths in WIDTHS:
        for pad, die, width in zip(PAD_COLS, DIE_COLS, widths, strict=True):
            pads[12:65, pad - 26 : pad + 27] = True
            wires |= _wire(pad, die, width)
        pads, wires = np.rot90(pads), np.rot90(wires)
    pads[165:321, 165:321] = True
    return pads | wires, pads


def _wire(pad: int, die: int, width: int) -> Mask:
    """Run down from the pad, across at 45 degrees, and down again into the die."""
    rows = np.arange(40, 190)
    run = abs(die - pad)
    cols = pad + np.sign(die - pad) * np.clip(rows - (115 - run // 2), 0, run)
    return np.asarray(ndimage.maximum_filter(trace(np.column_stack([rows, cols]), SHAPE), width))
