"""What the pictures share: type, curves, noise and a camera's rounding."""

from collections.abc import Sequence
from pathlib import Path

import matplotlib
import numpy as np
import PIL.Image
from PIL import ImageDraw, ImageFont
from scipy import interpolate, ndimage

from dipcourse.core.arrays import Image, Mask

Shape = tuple[int, int]
FINE = 4  # Outlines are drawn this much larger and then averaged, for true partial coverage.


def font(face: str, size: int) -> ImageFont.FreeTypeFont:
    """Return one of the DejaVu faces that come with matplotlib."""
    path = Path(matplotlib.get_data_path(), "fonts", "ttf", f"DejaVu{face}.ttf")
    return ImageFont.truetype(path, size, layout_engine=ImageFont.Layout.BASIC)


def glyph(character: str, face: str, size: int) -> Mask:
    """Return a character in a cell as wide as its ink and two font sizes tall."""
    cell = PIL.Image.new("L", (2 * size * FINE, 2 * size * FINE))
    baseline = (size * FINE // 2, size * FINE)
    ImageDraw.Draw(cell).text(baseline, character, 255, font(face, size * FINE), anchor="ls")
    ink = np.array(cell.reduce(FINE)) > 127
    return ink[:, ink.any(axis=0)]


def typeset(lines: Sequence[str], face: str, size: int, gap: int, shape: Shape) -> Image:
    """Stamp `lines`, `gap` pixels between letters. Ink holds its character's code, paper 0."""
    stamps = {character: glyph(character, face, size) for character in set("".join(lines))}
    page = np.zeros(shape, np.uint8)
    for number, line in enumerate(lines):
        top, left = size // 2 + number * size * 3 // 2, size * 2 // 3
        for character in line:
            stamp = stamps[character]
            page[top : top + 2 * size, left : left + stamp.shape[1]][stamp] = ord(character)
            left += size * 2 // 5 if character == " " else stamp.shape[1] + gap
    return page


def spline(points: Sequence[tuple[float, float]], count: int = 600) -> Image:
    """Return `count` points on a smooth curve through `points`."""
    # Spacing the knots by the root of the distance keeps tight turns from overshooting.
    steps = np.sqrt(np.linalg.norm(np.diff(points, axis=0), axis=1))
    knots = np.concatenate([[0], np.cumsum(steps)])
    curve = interpolate.CubicSpline(knots, points, bc_type="natural")
    return np.asarray(curve(np.linspace(0, knots[-1], count)))


def trace(path: Image, shape: Shape) -> Mask:
    """Return the pixels on a path of closely spaced (row, col) points."""
    mask = np.zeros(shape, bool)
    mask[tuple(np.rint(path).astype(int).T)] = True
    return mask


def depth(mask: Mask) -> Image:
    """Return each pixel's distance from the background."""
    return np.asarray(ndimage.distance_transform_edt(mask))


def crumbs(mask: Mask) -> Mask:
    """Return the pieces of `mask` that are too small to be meant."""
    labels, _ = ndimage.label(mask)
    return np.asarray(mask & (np.bincount(labels.ravel()) < 60)[labels])


def noise(rng: np.random.Generator, shape: Shape, scale: float | tuple[float, float]) -> Image:
    """Return smooth noise of mean 0 and deviation 1, with features about `scale` pixels wide."""
    spectrum = ndimage.fourier_gaussian(np.fft.fft2(rng.normal(size=shape)), scale)
    field = np.fft.ifft2(spectrum).real
    return np.asarray((field - field.mean()) / field.std())


def photograph(rng: np.random.Generator, scene: Image, blur: float, grain: float) -> Image:
    """Pass a scene through a lens and a noisy 8-bit sensor."""
    seen = ndimage.gaussian_filter(scene, blur, axes=(0, 1)) + rng.normal(0, grain, scene.shape)
    return np.asarray(np.rint(seen).clip(0, 255), np.uint8)
