"""Gray reconstruction and regional maxima, at a cost that does not depend on how paths wind.

Read the mask as a landscape. A marker value travels along any path, and is cut down to the lowest
point on the way; the reconstruction is the highest value that arrives at each pixel. So all that
matters is the height of the passes between hills. We find the hills, merge each with its neighbor
across its highest pass until one is left (Borůvka's algorithm), and hand the answer back down.
"""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from dipcourse.core.arrays import Image, Mask, as_gray, check_option, check_same_shape
from dipcourse.operations import filling
from dipcourse.operations._bands import bands
from dipcourse.operations._levels import magnitude
from dipcourse.operations._union_find import Indices, index_type, number_groups, number_trees

_Window: TypeAlias = tuple[slice, slice]
# Entry i of the three arrays: hills a[i] and b[i] meet at a pass of height[i].
_Passes: TypeAlias = tuple[Indices, Indices, Image]

_PIXELS_AT_ONCE = 2**17


def reconstruct(marker: ArrayLike, mask: ArrayLike, *, connectivity: int = 8) -> Image:
    """Dilate `marker` again and again, never above `mask`, until nothing changes.

    Every value of the result is one of the marker's or the mask's, in their common dtype.

    >>> reconstruct([[0, 4, 0, 0, 0]], [[3, 5, 2, 6, 1]])
    array([[3, 4, 2, 2, 1]])
    """
    marker, mask = _as_marker_and_mask(marker, mask)
    check_option(connectivity, "connectivity", (4, 8), "gray.reconstruct")
    hill, count = _hills(mask, connectivity)
    level = _highest(marker.ravel(), hill.ravel(), count)
    level = _spread(level, list(_passes(mask, hill, connectivity)))
    return np.minimum(level[hill], mask)


def regional_maxima(image: ArrayLike, *, connectivity: int = 8) -> Mask:
    """Return the plateaus, of one pixel or many, that have no higher neighbor.

    A constant image is one such plateau.

    >>> regional_maxima([[1, 3, 3, 2, 2, 5]]).astype(int)
    array([[0, 1, 1, 0, 0, 1]])
    """
    image = as_gray(image, "gray.regional_maxima")
    check_option(connectivity, "connectivity", (4, 8), "gray.regional_maxima")
    unbeaten = np.ones(image.shape, bool)
    for here, there in _neighbor_windows(connectivity):
        unbeaten[here] &= image[here] >= image[there]
    # A plateau that has a higher neighbor anywhere is only a shelf on the side of a hill.
    shelf = np.zeros(image.shape, bool)
    for here, there in _neighbor_windows(connectivity):
        shelf[here] |= (image[here] == image[there]) & ~unbeaten[there]
    return unbeaten & ~filling.reconstruct(shelf & unbeaten, unbeaten, connectivity=connectivity)


def _windows(down: int, right: int) -> tuple[_Window, _Window]:
    """Return slices for the pixels that have a neighbor at this offset, and for the neighbors."""
    cut = {-1: slice(1, None), 0: slice(None), 1: slice(None, -1)}
    return (cut[down], cut[right]), (cut[-down], cut[-right])


def _offsets(connectivity: int) -> list[tuple[int, int]]:
    """Return the offsets of the neighbors, in raster order."""
    around = [(down, right) for down in (-1, 0, 1) for right in (-1, 0, 1) if down or right]
    return around if connectivity == 8 else [offset for offset in around if 0 in offset]


def _neighbor_windows(connectivity: int) -> list[tuple[_Window, _Window]]:
    return [_windows(*offset) for offset in _offsets(connectivity)]


def _hills(mask: Image, connectivity: int) -> tuple[Indices, int]:
    """Number each pixel by the summit that it reaches when it always takes the highest step."""
    offsets = [(0, 0), *_offsets(connectivity)]
    best, choice = mask.copy(), np.zeros(mask.shape, np.uint8)
    for index, offset in enumerate(offsets[1:], start=1):
        here, there = _windows(*offset)
        # On level ground a pixel steps only to an earlier one, so no walk goes in a circle.
        beats = np.greater_equal if offset < (0, 0) else np.greater
        np.maximum(choice[here], beats(mask[there], best[here]) * np.uint8(index), out=choice[here])
        np.maximum(best[here], mask[there], out=best[here])
    steps = np.array([r * mask.shape[1] + c for r, c in offsets], index_type(mask.size))
    hill, count = number_trees(np.arange(mask.size, dtype=steps.dtype) + steps[choice.ravel()])
    return hill.reshape(mask.shape), count


def _passes(mask: Image, hill: Indices, connectivity: int) -> Iterator[_Passes]:
    """Yield the pairs of neighbors that lie on different hills, a band of rows at a time."""
    onward = [offset for offset in _offsets(connectivity) if offset > (0, 0)]
    for band in bands(mask, _PIXELS_AT_ONCE):
        with_next_row = slice(band.start, band.stop + 1)
        ground, owner = mask[with_next_row], hill[with_next_row]
        for down, right in onward:
            here, there = _windows(down, right)
            height = np.minimum(ground[here], ground[there])
            needed = owner[here] != owner[there]
            if down and right:  # A diagonal step matters only if both detours are lower.
                needed &= height > np.maximum(ground[here[0], there[1]], ground[there[0], here[1]])
            chosen = np.flatnonzero(needed)
            yield owner[here].take(chosen), owner[there].take(chosen), height.take(chosen)


def _spread(level: Image, passes: list[_Passes]) -> Image:
    """Return the highest level that reaches each hill. This uses up `passes`, to save memory."""
    if level.size == 1:
        return level
    highest = np.full_like(level, min(height.min() for _, _, height in passes if height.size))
    for a, b, height in passes:
        np.maximum.at(highest, a, height)
        np.maximum.at(highest, b, height)

    partner = np.empty(level.size, passes[0][0].dtype)
    for a, b, height in passes:
        for one, other in (a, b), (b, a):
            best = np.flatnonzero(height == highest.take(one))
            partner[one.take(best)] = other.take(best)
    group, count = number_groups(level.size, np.arange(level.size, dtype=partner.dtype), partner)

    for index, (a, b, height) in enumerate(passes):
        a, b = group.take(a), group.take(b)
        apart = np.flatnonzero(a != b)
        passes[index] = a.take(apart), b.take(apart), height.take(apart)

    # Whatever enters or leaves a hill is cut down to its highest pass. Each call has at most half
    # the hills of the one before, so a billion hills need only 30 calls.
    shared = _spread(_highest(np.minimum(level, highest), group, count), passes)
    return np.maximum(level, np.minimum(shared.take(group), highest))


def _highest(values: Image, group: Indices, count: int) -> Image:
    """Return the highest of the values in each group."""
    highest = np.full(count, values.min())
    np.maximum.at(highest, group, values)
    return highest


def _as_marker_and_mask(marker: ArrayLike, mask: ArrayLike) -> tuple[Image, Image]:
    marker, mask = as_gray(marker, "gray.reconstruct"), as_gray(mask, "gray.reconstruct")
    check_same_shape("gray.reconstruct", marker=marker, mask=mask)
    common = np.result_type(marker, mask)
    for image in marker, mask:
        rounds = common.kind == "f" and image.dtype.kind != "f"
        if rounds and magnitude(image) > 2**53:
            raise TypeError(
                f"gray.reconstruct cannot mix {marker.dtype} and {mask.dtype} without rounding "
                "these large values. Give both images one dtype with .astype."
            )
    if (above := marker > mask).any():
        at = divmod(int(above.argmax()), mask.shape[1])
        raise ValueError(
            f"gray.reconstruct needs a marker that is nowhere above its mask, but at {at} it has "
            f"{marker[at]} over {mask[at]}. Pass the marker first, and trim it with "
            "np.minimum(marker, mask). If it is image - h, use image.astype(int) - h: "
            "unsigned values wrap around below 0."
        )
    return np.ascontiguousarray(marker, common), np.ascontiguousarray(mask, common)
