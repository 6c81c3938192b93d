"""Distance transforms, in two parts: one along the rows, and one down and up the columns."""

from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dipcourse.core.arrays import Mask, as_mask, check_option
from dipcourse.operations._bands import bands, rows_in_place
from dipcourse.operations._euclidean import PIXELS_IN_CACHE, Integers, euclidean

_SHORT = 128  # Most distances are at most this, and bytes are quickest for those.


def distance(
    mask: ArrayLike, *, metric: str = "euclidean", border: str = "background"
) -> NDArray[Any]:
    """Return each pixel's exact distance to the nearest background pixel.

    `metric` is "euclidean" (floats), "d4" (city block) or "d8" (chessboard; both integers).
    With `border="background"` the pixels outside count as background; with "ignore" they do not.

    >>> distance(np.ones((3, 4), bool), metric="d4").tolist()
    [[1, 1, 1, 1], [1, 2, 2, 1], [1, 1, 1, 1]]
    >>> distance([[0, 1], [1, 1]], border="ignore").round(2).tolist()
    [[0.0, 1.0], [1.0, 1.41]]
    """
    mask = as_mask(mask, "distance")
    check_option(metric, "metric", ("euclidean", "d4", "d8"), "distance")
    check_option(border, "border", ("background", "ignore"), "distance")
    if border == "background":
        result = _distance(np.pad(mask, 1), metric)[1:-1, 1:-1]
    elif mask.all():
        raise ValueError(
            'distance has nothing to measure to: every pixel is foreground, and border="ignore" '
            'leaves out the pixels beyond the frame. Use border="background".'
        )
    else:
        result = _distance(mask, metric)
    return np.ascontiguousarray(result, np.float64 if metric == "euclidean" else np.int32)


@rows_in_place()
def _distance(mask: Mask, metric: str) -> NDArray[Any]:
    # Python loops over the rows and NumPy along them, so let the rows be the long side.
    if mask.shape[0] > mask.shape[1]:
        return _distance(mask.T, metric).T
    ones, far = np.ascontiguousarray(mask).view(np.uint8), sum(mask.shape)
    unknown = np.int16(far) if far < 2**14 else np.int32(far)  # more than any true distance
    if metric == "euclidean":
        return euclidean(_along_rows(ones, unknown))
    # Either part may come first. The sweeps leave small values, which need fewer jumps.
    steps, result = ones * unknown, np.empty(mask.shape, np.int32)
    _sweep(steps, diagonals=metric == "d8")
    _sweep(steps[::-1], diagonals=metric == "d8")
    for rows in bands(mask, 2 * PIXELS_IN_CACHE):
        band = steps[rows]
        result[rows] = _jump_sideways(band.astype(np.uint8) if band.max() <= _SHORT else band)
    return result


def _along_rows(ones: NDArray[np.uint8], unknown: np.signedinteger[Any]) -> Integers:
    """Measure within each row. A row with no background stays `unknown`."""
    steps = np.empty(ones.shape, unknown.dtype)
    for rows in bands(ones, 2 * PIXELS_IN_CACHE):
        steps[rows] = short = _jump_sideways(ones[rows] * np.uint8(_SHORT))
        if short.max() == _SHORT:
            np.copyto(steps[rows], unknown, where=short == _SHORT)
            _jump_sideways(steps[rows], _SHORT)
    return steps


def _jump_sideways(steps: NDArray[Any], jump: int = 1) -> NDArray[Any]:
    """Let each pixel of `steps` go through those `jump` away, then twice as far, and so on.

    Jumps of 1, 2, 4 ... add up to any distance.
    """
    while jump < min(int(steps.max()), steps.shape[1]):
        offer = steps + jump
        np.minimum(steps[:, jump:], offer[:, :-jump], out=steps[:, jump:])
        np.minimum(steps[:, :-jump], offer[:, jump:], out=steps[:, :-jump])
        jump *= 2
    return steps


def _sweep(steps: Integers, *, diagonals: bool) -> None:
    """Let each row, in turn, take a shorter way through the row before it."""
    # The offer has a spare cell at each end, so that it can be read shifted left and right.
    spare = np.full(steps.shape[1] + 2, np.iinfo(steps.dtype).max, steps.dtype)
    offer, one = spare[1:-1], np.ones(steps.shape[1], steps.dtype)
    ways = (offer, spare[:-2], spare[2:]) if diagonals else (offer,)
    add, minimum = np.add, np.minimum  # To look them up for each row would cost a tenth more.
    for before, row in pairwise(steps):
        add(before, one, offer)
        for way in ways:
            minimum(row, way, out=row)
