"""An X-ray of a chicken fillet on a conveyor belt, with splinters of bone left in it."""

import numpy as np
import PIL.Image
from PIL import ImageDraw
from scipy import ndimage

from dipcourse.core.arrays import Image, Mask
from tools.synthetic.drawing import depth, noise, photograph, spline

SHAPE = (400, 640)
OUTLINE = [  # (row, col), from the tip around to the tip
    (262, 612), (190, 560), (112, 440), (58, 300), (46, 170), (96, 66), (196, 36), (292, 78),
    (346, 190), (340, 320), (312, 440), (296, 550), (262, 612),
]  # fmt: skip
FRAGMENTS = [  # row, col, half length, half width, angle
    (140, 205, 46, 8.5, 0.45),
    (250, 160, 17, 9.5, -0.9),
    (236, 318, 33, 7.5, -0.35),
    (160, 372, 12, 7.0, 1.2),
    (238, 468, 22, 6.5, 0.7),
]


def make(rng: np.random.Generator) -> tuple[Image, Mask]:
    outline = PIL.Image.new("1", SHAPE[::-1])
    ImageDraw.Draw(outline).polygon([(col, row) for row, col in spline(OUTLINE)], 1)
    fillet = np.array(outline.convert("L")) > 0
    inside = np.clip(depth(fillet) - 5 + 1.6 * noise(rng, SHAPE, 9), 0, None)
    thickness = ndimage.gaussian_filter(1 - np.exp(-((inside / 34) ** 0.75)), 2)
    fibers = ndimage.rotate(noise(rng, SHAPE, (1.5, 18)), -18, reshape=False, mode="reflect")
    meat = thickness * (116 + 5 * noise(rng, SHAPE, 26) + 2.8 * fibers)
    belt = 26 + 1.5 * rng.normal(size=(SHAPE[0], 1))  # Each row has its own detector.

    bones = _fragments(rng)
    specks = np.zeros(SHAPE, bool)
    for row, col in rng.choice(np.argwhere((inside > 30) & (depth(~bones) > 10)), 60):
        specks[row : row + rng.integers(2, 4), col : col + rng.integers(2, 5)] = True
    dense = bones * (92 + 5 * noise(rng, SHAPE, 2)) + specks * 100
    return photograph(rng, belt + meat + dense, 0.8, 3.5), bones


def _fragments(rng: np.random.Generator) -> Mask:
    rows, cols = np.indices(SHAPE)
    ragged = 0.13 * noise(rng, SHAPE, 2.5)
    bones = np.zeros(SHAPE, bool)
    for row, col, length, width, angle in FRAGMENTS:
        z = ((cols - col) + 1j * (rows - row)) * np.exp(-1j * angle)
        along = z.real / length
        across = (z.imag - 0.12 * length * along**2) / width * np.exp(0.3 * along.clip(-1, 1))
        bones |= np.abs(along) ** 3 + np.abs(across) ** 2 < 1 + ragged
    return bones
