"""The convex hull, in whole numbers only."""

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dipcourse.core.arrays import Mask, Point, as_mask


def convex_hull(mask: ArrayLike) -> Mask:
    """Return the pixels whose centers lie in or on the convex hull of the foreground's centers.

    All components share one hull.

    >>> convex_hull([[1, 0, 0], [0, 0, 0], [1, 0, 1]]).astype(int)
    array([[1, 0, 0],
           [1, 1, 0],
           [1, 1, 1]])
    """
    mask = as_mask(mask, "convex_hull")
    if mask.shape[0] > mask.shape[1]:  # Python loops over the rows, so have few of them.
        return np.ascontiguousarray(convex_hull(mask.T).T)
    return _right_of_left_side(mask) & _right_of_left_side(mask[:, ::-1])[:, ::-1]


def _right_of_left_side(mask: Mask) -> Mask:
    """Return the pixels that are level with the hull, and on or right of its left side."""
    rows = np.flatnonzero(mask.any(axis=1))
    corners = _corners(rows, mask.argmax(axis=1)[rows])
    first_col = np.full(len(mask), mask.shape[1])
    for row, col in corners:
        first_col[row] = col
    for (r0, c0), (r1, c1) in pairwise(corners):
        # Subtracting a floor rounds up, to the first pixel center inside.
        first_col[r0:r1] = c0 - np.arange(r1 - r0) * (c0 - c1) // (r1 - r0)
    return np.arange(mask.shape[1]) >= first_col[:, None]


def _corners(rows: NDArray[np.intp], cols: NDArray[np.intp]) -> list[Point]:
    """Return the points that a string touches, pulled tight down their left side."""
    corners: list[Point] = []
    for row, col in zip(rows.tolist(), cols.tolist(), strict=True):
        while len(corners) >= 2:
            (r0, c0), (r1, c1) = corners[-2:]
            if (c1 - c0) * (row - r0) < (col - c0) * (r1 - r0):
                break
            corners.pop()
        corners.append((row, col))
    return corners
