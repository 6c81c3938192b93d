"""Sliding windows, for the known mistakes that differ only in what lies beyond the frame."""

from typing import Any

import numpy as np

from dipcourse.core.arrays import Image, Mask
from dipcourse.core.element import square

_SQUARE = square(3).mask


def windows(image: Image, element: Mask = _SQUARE, **padding: Any) -> Image:
    """Return, for every position, the part of the image that lies under the element's array."""
    padded = np.pad(image, [(side // 2, side // 2) for side in element.shape], **padding)
    return np.lib.stride_tricks.sliding_window_view(padded, element.shape)
