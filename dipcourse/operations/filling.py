"""Fill regions and holes, clear the border, reconstruct: each keeps the components with a seed.

The lecture grows a seed one dilation at a time, which takes as many passes as the longest path has
pixels. Finding the components first gives the same pixels, however the shape winds.
"""

import numpy as np
from numpy.typing import ArrayLike

from dipcourse.core.arrays import Mask, Point, as_mask, as_point, check_option, check_same_shape
from dipcourse.operations._runs import Runs

_OF_BACKGROUND = {4: 8, 8: 4}


def fill_region(mask: ArrayLike, seed: Point, *, connectivity: int = 8) -> Mask:
    """Return the boundary `mask` together with the background region that holds `seed`.

    `connectivity` is the boundary's. The fill spreads with the other one, so it cannot slip
    through the diagonal steps of an 8-connected boundary.

    >>> fill_region([[0, 1, 0], [1, 0, 1], [0, 1, 0]], (1, 1)).astype(int)
    array([[0, 1, 0],
           [1, 1, 1],
           [0, 1, 0]])
    """
    mask = as_mask(mask, "fill_region")
    check_option(connectivity, "connectivity", (4, 8), "fill_region")
    row, col = _as_seed(seed, mask)
    background = Runs(~mask)
    seed_run = background.at(np.array([row * background.stride + col]))
    return mask | background.paint(background.connected_to(seed_run, _OF_BACKGROUND[connectivity]))


def fill_holes(mask: ArrayLike, *, connectivity: int = 8) -> Mask:
    """Return `mask` with its holes filled: the background that has no path to the frame.

    `connectivity` is the foreground's; paths through the background use the other one.

    >>> fill_holes([[0, 1, 0], [1, 0, 1], [0, 1, 0]]).astype(int)
    array([[0, 1, 0],
           [1, 1, 1],
           [0, 1, 0]])
    """
    mask = as_mask(mask, "fill_holes")
    check_option(connectivity, "connectivity", (4, 8), "fill_holes")
    background = Runs(~mask)
    outside = background.connected_to(background.on_frame(), _OF_BACKGROUND[connectivity])
    return ~background.paint(outside)


def clear_border(mask: ArrayLike, *, connectivity: int = 8) -> Mask:
    """Return `mask` without the components that touch the frame of the image.

    >>> clear_border([[1, 0, 0, 0], [1, 0, 1, 0], [0, 0, 0, 0]]).astype(int)
    array([[0, 0, 0, 0],
           [0, 0, 1, 0],
           [0, 0, 0, 0]])
    """
    mask = as_mask(mask, "clear_border")
    check_option(connectivity, "connectivity", (4, 8), "clear_border")
    runs = Runs(mask)
    return runs.paint(~runs.connected_to(runs.on_frame(), connectivity))


def reconstruct(marker: ArrayLike, mask: ArrayLike, *, connectivity: int = 8) -> Mask:
    """Return the components of `mask` that hold a pixel of `marker`, a subset of `mask`.

    >>> reconstruct([[1, 0, 0, 0]], [[1, 1, 0, 1]]).astype(int)
    array([[1, 1, 0, 0]])
    """
    marker, mask = as_mask(marker, "reconstruct"), as_mask(mask, "reconstruct")
    check_same_shape("reconstruct", marker=marker, mask=mask)
    check_option(connectivity, "connectivity", (4, 8), "reconstruct")
    if (stray := marker & ~mask).any():
        raise ValueError(
            "reconstruct needs a marker inside its mask, but this one lies outside at "
            f"{divmod(int(stray.argmax()), mask.shape[1])} ({stray.sum()} in all). "
            "Pass the marker first, and trim it with marker & mask."
        )
    runs = Runs(mask)
    return runs.paint(runs.connected_to(runs.at(Runs(marker).starts), connectivity))


def _as_seed(seed: Point, mask: Mask) -> Point:
    row, col = seed = as_point(seed, "the seed", "fill_region")
    rows, cols = mask.shape
    if not (0 <= row < rows and 0 <= col < cols):
        raise ValueError(
            f"fill_region cannot start at {seed}: it lies outside the image. A seed is (row, col); "
            f"choose a row from 0 to {rows - 1} and a col from 0 to {cols - 1}."
        )
    if mask[seed]:
        raise ValueError(
            f"fill_region cannot start at {seed}: that pixel is part of the wall. "
            "Choose a background pixel, as (row, col)."
        )
    return seed
