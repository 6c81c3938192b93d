"""Morphology on gray images. Use it as `dip.gray.erode(image, element)`.

An element is flat unless it has `heights`. Pixels outside the image take no part. Results keep
the image's dtype, and saturate instead of wrapping around.
"""

from dipcourse.operations.gray import black_hat, closing, dilate, erode, gradient, opening, top_hat
from dipcourse.operations.gray_reconstruction import reconstruct, regional_maxima

__all__ = [
    "black_hat",
    "closing",
    "dilate",
    "erode",
    "gradient",
    "opening",
    "reconstruct",
    "regional_maxima",
    "top_hat",
]
