"""From color to gray, and from color straight to a mask."""

import numpy as np
from numpy.typing import ArrayLike

from dipcourse.core.arrays import Image, Mask, as_array, as_color, as_numbers, as_real, check_option
from dipcourse.operations._bands import bands
from dipcourse.operations._levels import magnitude


def to_gray(image: ArrayLike) -> Image:
    """Return the luma 0.299 R + 0.587 G + 0.114 B, in the image's own dtype.

    Integers are rounded, halves upward. A gray image comes back as a copy. RGBA is laid over
    white: 65,535 for `uint16`, 255 for other integers, and 1 for floats, unless a value above 1
    shows that they too run to 255.

    >>> to_gray(np.array([[[255, 0, 0], [0, 255, 0], [9, 9, 9]]], np.uint8))
    array([[ 76, 150,   9]], dtype=uint8)
    """
    image = as_numbers(image, "to_gray")
    if image.ndim == 2:
        return image.copy()
    if image.ndim != 3 or image.shape[2] not in (3, 4):
        raise ValueError(
            "to_gray needs shape (rows, cols), (rows, cols, 3) or (rows, cols, 4), but got "
            f"{image.shape}. Put the channels last, or pick one plane, as in image[..., 0]."
        )
    white = _white(image) if image.shape[2] == 4 else None
    luma = _float_luma if image.dtype.kind == "f" else _whole_luma
    gray = np.empty(image.shape[:2], image.dtype)
    for band in bands(image):
        gray[band] = luma(image[band], white)
    return gray


def hue(image: ArrayLike) -> Image:
    """Return each pixel's hue in degrees: red 0, green 120, blue 240. Gray has none, and gets NaN.

    >>> hue([[[255, 255, 0], [0, 0, 9], [7, 7, 7]]])
    array([[ 60., 240.,  nan]])
    """
    image = as_color(image, "hue")
    degrees = np.empty(image.shape[:2])
    for band in bands(image):
        r, g, b = _planes(image[band], float)
        top = np.maximum(np.maximum(r, g), b)
        chroma = top - np.minimum(np.minimum(r, g), b)
        chroma[chroma == 0] = np.nan
        turn = np.where(top == r, g - b, np.where(top == g, b - r + 2 * chroma, r - g + 4 * chroma))
        angle = 60 * turn / chroma
        degrees[band] = np.where(angle < 0, angle + 360, angle)
    return degrees


def color_mask(image: ArrayLike, color: ArrayLike, tolerance: float, *, rule: str = "ball") -> Mask:
    """Mark the pixels that are no further than `tolerance` from `color`, an (r, g, b).

    "ball" measures the straight distance in RGB space, and "box" the largest difference in any
    channel. "hue" measures degrees, the short way around the color wheel; it never marks gray.

    >>> color_mask([[[250, 9, 0], [60, 0, 5], [90, 90, 90]]], (255, 0, 0), 20)
    array([[ True, False, False]])
    >>> color_mask([[[250, 9, 0], [60, 0, 5], [90, 90, 90]]], (255, 0, 0), 20, rule="hue")
    array([[ True,  True, False]])
    """
    image = as_color(image, "color_mask")
    check_option(rule, "rule", ("ball", "box", "hue"), "color_mask")
    tolerance = as_real(tolerance, "tolerance", "color_mask", least=0)
    target = as_array(color, "a color (r, g, b)", "color_mask")
    if target.shape != (3,) or target.dtype.kind not in "buif" or not np.isfinite(target).all():
        raise ValueError(
            f"color_mask needs the color as three numbers (r, g, b), but got {color!r}. "
            "Take one from the picture with image[row, col]."
        )
    if rule == "hue":
        return _hue_mask(image, target, tolerance)
    mask = np.empty(image.shape[:2], bool)
    for band in bands(image):
        gaps = np.abs(_planes(image[band], float) - target.astype(float)[:, None, None])
        distance = gaps.max(axis=0) if rule == "box" else np.sqrt((gaps * gaps).sum(axis=0))
        mask[band] = distance <= tolerance
    return mask


def _hue_mask(image: Image, color: Image, tolerance: float) -> Mask:
    wanted = hue(color[None, None]).item()
    if np.isnan(wanted):
        raise ValueError(
            f"color_mask cannot match the hue of {tuple(color.tolist())}: gray has no hue. "
            'Pick a stronger color, or use rule="ball".'
        )
    gap = np.abs(hue(image) - wanted)
    # The allowance keeps a hue that lies exactly on the limit from being lost to rounding.
    return (gap <= tolerance + 1e-9) | (gap >= 360 - tolerance - 1e-9)


def _whole_luma(pixels: Image, white: int | None) -> Image:
    """Work in thousandths, so that the one rounding is exact."""
    narrow = pixels.itemsize <= 2 and white is None
    wide = pixels.itemsize == 8 and magnitude(pixels) > 2**40
    planes = _planes(pixels, np.int32 if narrow else object if wide else np.int64)
    luma = 299 * planes[0] + 587 * planes[1] + 114 * planes[2]
    if white is None:
        return (luma + 500) // 1000
    alpha = planes[3]
    return (luma * alpha + 1000 * white * (white - alpha) + 500 * white) // (1000 * white)


def _float_luma(pixels: Image, white: int | None) -> Image:
    r, g, b, *alpha = _planes(pixels, float)
    luma = g + 0.299 * (r - g) + 0.114 * (b - g)  # in this form a gray pixel keeps its exact value
    return luma if white is None else luma * (alpha[0] / white) + (white - alpha[0])


def _white(rgba: Image) -> int:
    if rgba.dtype.kind in "bf" and rgba.max() <= 1:
        return 1
    white = 65535 if rgba.dtype == np.uint16 else 255
    if rgba.dtype == np.int8 or rgba.min() < 0 or rgba.max() > white:
        raise ValueError(
            f"to_gray cannot tell what white is in an RGBA image of {rgba.dtype} that runs from "
            f"{rgba.min()} to {rgba.max()}. Scale it to uint8, or drop alpha with image[..., :3]."
        )
    return white


def _planes(pixels: Image, dtype: type) -> Image:
    return np.moveaxis(pixels, -1, 0).astype(dtype, order="C")
