"""The column pass of the exact Euclidean distance.

If g(q) is the distance to the background within row q, then the squared distance at row r of
the same column is the least of g(q)² + (r − q)²: the lowest of one parabola for each row.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from dipcourse.operations._bands import bands

Integers: TypeAlias = NDArray[np.signedinteger[Any]]

_REACH = 40
_RIVALS = (0, 2, 4, 6, 8)  # How many rows away, as powers of two.
PIXELS_IN_CACHE = 1 << 16
_COLUMNS_AT_ONCE = 2100


def euclidean(along_rows: Integers) -> NDArray[np.float64]:
    """Turn distances within each row into distances in the plane."""
    result = np.empty(along_rows.shape)
    width = max(_COLUMNS_AT_ONCE, PIXELS_IN_CACHE // len(result))
    for first in range(0, along_rows.shape[1], width):
        g, out = along_rows[:, first : first + width], result[:, first : first + width]
        if not _try_nearby_rows(g, out):
            _use_lower_envelope(g, out)
    return result


def _try_nearby_rows(g: Integers, out: NDArray[np.float64]) -> bool:
    """Try only the parabolas within `_REACH` rows, and tell whether that settled every pixel."""
    heights = np.full((len(g) + 2 * _REACH, g.shape[1]), _REACH + 1, np.uint16)
    np.minimum(g, _REACH + 1, out=heights[_REACH:-_REACH], casting="unsafe")
    heights *= heights
    for rows in bands(g, PIXELS_IN_CACHE):
        top, end = rows.start + _REACH, rows.stop + _REACH
        lowest, k = heights[top:end].copy(), 1
        while lowest.max() > k * k:
            if k == _REACH:
                return False
            lower = np.minimum(heights[top - k : end - k], heights[top + k : end + k])
            np.minimum(lowest, lower + k * k, out=lowest)
            k += 1
        np.sqrt(lowest, out=out[rows], dtype=np.float64)
    return True


def _use_lower_envelope(g: Integers, out: NDArray[np.float64]) -> None:
    """Find the stretch of rows in which each parabola is the lowest, and evaluate it there."""
    n = len(g)
    exact = np.int32 if int(g.max()) ** 2 + n**2 < 2**30 else np.int64
    groups = bands(g.T, PIXELS_IN_CACHE)
    found = [_candidates(g[:, cols].T.astype(exact, order="C")) for cols in groups]
    q, heights, counts = (np.concatenate(parts) for parts in zip(*found, strict=True))
    owners, lengths, bounds = _envelope(q, heights, counts, n)
    r = np.arange(n, dtype=exact)
    for cols in groups:
        part = slice(bounds[cols.start], bounds[cols.stop])
        row = q[owners[part]].repeat(lengths[part]).reshape(-1, n)
        height = heights[owners[part]].repeat(lengths[part]).reshape(-1, n)
        squares = height + r * (r - 2 * row)
        np.sqrt(squares.T * (g[:, cols] > 0), out=out[:, cols])


def _candidates(lines: Integers) -> tuple[Integers, Integers, Integers]:
    """List the parabolas that may matter, line by line: q, g(q)² + q², and how many a line has.

    Less the r² that all share, a parabola is the straight line height − 2qr.
    """
    count, n = lines.shape
    heights = lines**2 + np.arange(n, dtype=lines.dtype) ** 2
    # A parabola can be the lowest only from row `first` to just before `end`. Meeting a few
    # rivals, near and far, leaves most parabolas no row at all.
    first, end = np.zeros_like(lines), np.full_like(lines, n)
    for power in _RIVALS:
        gap = 1 << power
        takes_over = (heights[:, gap:] - heights[:, :-gap] + (2 * gap - 1)) >> (power + 1)
        np.maximum(first[:, gap:], takes_over, out=first[:, gap:])
        np.minimum(end[:, :-gap], takes_over, out=end[:, :-gap])
    useful = first < end
    useful[:, 1:-1] &= (lines[:, :-2] | lines[:, 2:]) > 0  # Amid zeros it serves only itself.
    places = np.flatnonzero(useful)
    counts = np.diff(np.searchsorted(places, np.arange(count + 1) * n))
    return places.astype(lines.dtype) % n, heights.ravel()[places], counts


def _envelope(
    q: Integers, heights: Integers, counts: Integers, n: int
) -> tuple[Integers, Integers, Integers]:
    """Return the lowest parabolas in order, how many rows each owns, and where each line begins.

    Each line keeps a stack of parabolas, with the row at which each takes over. In one turn every
    line either pushes its next parabola or pops one that this hides. No line waits for another,
    so n parabolas take fewer than 2n turns.
    """
    bottom = counts.cumsum() - counts
    owners, starts = np.empty(len(q), np.intp), np.empty(len(q))
    owners[bottom], starts[bottom] = bottom, -np.inf
    tops = bottom.copy()
    busy = np.flatnonzero(counts > 1)
    top, new, end = bottom[busy], bottom[busy] + 1, (bottom + counts)[busy]
    while busy.size:
        for _ in range((end - new).min()):
            owner = owners[top]
            # A quotient of integers below 2⁵³ never rounds onto a whole number, so this is exact.
            start = np.ceil((heights[new] - heights[owner]) / (2 * (q[new] - q[owner])))
            push = start > starts[top]
            top += 1
            owners[top], starts[top] = new, start
            top -= 2 * ~push
            new += push
        tops[busy] = top
        going = new < end
        busy, top, new, end = busy[going], top[going], new[going], end[going]

    stacked = np.arange(len(q)) <= tops.repeat(counts)
    bounds = np.append(0, (tops - bottom + 1).cumsum())
    first_rows = starts[stacked].clip(0, n).astype(np.intp)
    lengths = np.diff(first_rows, append=0)
    lengths[bounds[1:] - 1] += n  # The last parabola of a line runs to its end.
    return owners[stacked], lengths, bounds
