"""A printed notice under a lamp, with the shadow of the phone that photographs it."""

import numpy as np
import PIL.Image
from PIL import ImageDraw
from scipy import ndimage

from dipcourse.core.arrays import Image, Mask
from tools.synthetic.drawing import FINE, depth, font, noise, photograph

SHAPE = (600, 698)  # 698 pixels of 3 bytes leave each BMP row 2 bytes short of a multiple of 4.
PAPER, INK = np.array([0.97, 0.95, 0.90]), np.array([0.23, 0.24, 0.30])
LAMP, SKY = np.array([196, 190, 178]), np.array([52, 56, 66])
LINES = [  # baseline, face, size, text
    (122, "Serif-Bold", 76, "Night Ferry"),
    (184, "Sans-Bold", 34, "Winter timetable"),
    (244, "Sans-Bold", 23, "The last boat leaves the north pier at"),
    (279, "Sans-Bold", 23, "ten, and crosses in about forty minutes."),
    (314, "Sans-Bold", 23, "Bicycles and quiet dogs travel free."),
    (349, "Sans-Bold", 23, "In fog, wait by the lamp until the bell"),
    (384, "Sans-Bold", 23, "rings twice. Please keep your ticket"),
    (419, "Sans-Bold", 23, "dry: we have to read it."),
    (478, "Serif", 19, "Sailings at 6:15, 8:30 and 10:00"),
]


def make(rng: np.random.Generator) -> tuple[Image, Mask]:
    coverage = _print()
    truth = coverage > 0.5
    # Dust for an opening to remove, and pinholes in the heading for a closing to fill.
    dust = _spots(rng, depth(~truth) > 6, 45)
    pinholes = _spots(rng, depth(truth) > 4, 30)
    ink = ((coverage + dust - pinholes) * (0.97 + 0.025 * noise(rng, SHAPE, 2)))[..., None]
    fibers = 1 + 0.009 * noise(rng, SHAPE, 0.8) + 0.005 * noise(rng, SHAPE, 9)
    surface = (PAPER * (1 - ink) + INK * ink) * fibers[..., None]
    return photograph(rng, surface * (SKY + LAMP * _lamplight()[..., None]), 0.6, 2.0), truth


def _print() -> Image:
    sheet = PIL.Image.new("L", (SHAPE[1] * FINE, SHAPE[0] * FINE))
    pen = ImageDraw.Draw(sheet)
    for baseline, face, size, text in LINES:
        pen.text((76 * FINE, baseline * FINE), text, 255, font(face, size * FINE), anchor="ls")
    return np.array(sheet.rotate(0.7).reduce(FINE)) / 255


def _spots(rng: np.random.Generator, allowed: Mask, count: int) -> Mask:
    spots = np.zeros(SHAPE, bool)
    for row, col in rng.choice(np.argwhere(allowed), count):
        spots[row : row + 2, col : col + 2] = True
    return spots


def _lamplight() -> Image:
    """The share of the lamp's light that reaches each pixel."""
    outline = PIL.Image.new("L", SHAPE[::-1])
    pen = ImageDraw.Draw(outline)
    pen.polygon([(315, 255), (560, 135), (698, 330), (698, 600), (480, 600)], 255)  # the phone
    pen.ellipse((390, 430, 860, 800), 255)  # the hand
    shadow = ndimage.gaussian_filter(np.array(outline) / 255, 56, mode="nearest")
    rows, cols = np.indices(SHAPE)
    falloff = 1 / (1 + (np.hypot(rows - 60, cols - 60) / 900) ** 2) ** 1.5
    return np.asarray(falloff * (1 - 0.98 * shadow))
