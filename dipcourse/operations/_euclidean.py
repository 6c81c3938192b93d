"""The column pass of the exact Euclidean distance.

If g(q) is the distance to the background within row q, then the squared distance at row r of
the same column is the least of g(q)² + (r − q)²: the lowest of one parabola for each row.
"""

import numpy as np
from numpy.typing import NDArray

_REACH = 32
_COLUMNS_AT_ONCE = 1024
_PIXELS_AT_ONCE = 1 << 17


def euclidean(along_rows: NDArray[np.int32]) -> NDArray[np.float64]:
    """Turn distances within each row into distances in the plane."""
    nearby = _lowest_nearby(along_rows)
    result = np.sqrt(nearby, dtype=np.float64)
    deep = np.flatnonzero(nearby.max(axis=0) > _REACH**2)
    width = max(_COLUMNS_AT_ONCE, _PIXELS_AT_ONCE // len(result))
    for first in range(0, len(deep), width):
        cols = deep[first : first + width]
        result[:, cols] = np.sqrt(_lower_envelope(along_rows.T[cols])).T
    return result


def _lowest_nearby(along_rows: NDArray[np.int32]) -> NDArray[np.uint16]:
    """Try only the parabolas of nearby rows. That settles every distance up to `_REACH`."""
    heights = np.minimum(along_rows, _REACH + 1).astype(np.uint16)
    heights *= heights
    heights = np.pad(heights, ((_REACH, _REACH), (0, 0)), constant_values=(_REACH + 1) ** 2)
    lowest = heights[_REACH:-_REACH].copy()
    band_rows = max(1, _PIXELS_AT_ONCE // lowest.shape[1])
    for top in range(0, len(lowest), band_rows):
        band = lowest[top : top + band_rows]
        for k in range(1, min(_REACH + 1, len(lowest))):
            if band.max() <= k * k:
                break
            above = heights[_REACH + top - k :][: len(band)]
            below = heights[_REACH + top + k :][: len(band)]
            np.minimum(band, np.minimum(above, below) + k * k, out=band)
    return lowest


def _lower_envelope(lines: NDArray[np.int32]) -> NDArray[np.float64]:
    """Return the least of g(q)² + (r − q)² at each r, for every line g of `lines`.

    Each line keeps a stack of the parabolas that are lowest somewhere, with the r at which each
    takes over. In one turn of the loop every line either pushes its next parabola or pops one
    that this hides. No line waits for another, so n parabolas take fewer than 2n turns.
    The floats hold whole numbers, so nothing is rounded.
    """
    count, n = lines.shape
    rows = np.arange(n, dtype=np.float64)
    # Less the r² that all share, a parabola is the straight line: height − 2qr.
    heights = (np.square(lines, dtype=np.float64) + rows**2).ravel()
    owners = np.zeros(count * n, np.intp)
    starts = np.zeros(count * n)
    sizes = np.ones(count, np.intp)

    bottom = np.arange(count) * n
    owners[bottom], starts[bottom] = bottom, -np.inf
    top, new, end = bottom.copy(), bottom + 1, bottom + n
    while new.size:
        for _ in range((end - new).min()):
            owner = owners[top]
            crossing = np.ceil((heights[new] - heights[owner]) / (2 * (new - owner)))
            push = crossing > starts[top]
            top += 1
            owners[top], starts[top] = new, crossing
            top -= 2 * ~push
            new += push
        done = new == end
        sizes[top[done] // n] = top[done] % n + 1
        top, new, end = top[~done], new[~done], end[~done]

    stacked = (np.arange(n) < sizes[:, None]).ravel()
    owners = owners[stacked]
    begins = starts[stacked].clip(0, n).astype(np.intp) + np.repeat(bottom, sizes)
    owner = np.repeat(owners, np.diff(begins, append=count * n))
    squares = np.square(np.arange(count * n) - owner, dtype=np.float64)
    squares += np.square(lines.ravel()[owner], dtype=np.float64)
    return squares.reshape(count, n)
