"""Otsu's threshold in every window, without trying every level in every window.

The levels are gathered into groups. A group's count and sum tell the best score that a cut inside
it could reach. Only the groups that could win, a few in each window, are opened.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

import numpy as np

from dipcourse.core.arrays import Image
from dipcourse.operations._levels import (
    FLOAT_TIE,
    above_lowest,
    is_whole,
    occupied_levels,
    otsu_level,
    unit_range,
)
from dipcourse.operations._windows import accumulate, largest_window, reach, spans, window_extremes

_WHOLE_TIE = 1e-15
# One window's table has 16 lines of counts by level, then these two lines with an entry per group.
_COUNTS, _EXCESS, _LINES = 16, 17, 18
_WINDOWS_IN_A_BAND = 8192
_WINDOWS_AT_ONCE = 2048
_TILE = 24


def window_thresholds(image: Image, window: int) -> Image:
    """Return the Otsu threshold of each pixel's window, in the image's own dtype."""
    whole = is_whole(image)
    if not whole or image.max().item() - image.min().item() > 255:
        return _by_sorted_tiles(image, window, whole)
    heights = above_lowest(image).astype(np.uint8)
    # A whole row of histograms is held at once, so the shorter side serves as the row.
    is_tall = image.shape[0] >= image.shape[1]
    T = _by_histograms(heights, window) if is_tall else _by_histograms(heights.T, window).T
    return T.astype(image.dtype) + image.min()


def _by_histograms(image: Image, window: int) -> Image:
    """For bytes: slide a histogram along, and read it as 16 groups of 16 levels."""
    greatest_sum = 255 * largest_window(image, window)
    exact_type = np.float32 if greatest_sum < 2**24 else np.float64
    levels = np.arange(256).astype(exact_type).reshape(16, 16)
    found = []
    for tables in _sliding_tables(image, window):
        counts, sums = tables[:, _COUNTS:].transpose(1, 2, 0).astype(exact_type, order="C")
        sums += levels[:, :1] * counts
        cuts = _best_cuts(levels, counts, sums, partial(_lines, tables), _WHOLE_TIE)
        found.append(cuts.astype(np.uint8))
    return np.concatenate(found).reshape(image.shape)


def _lines(tables: Image, group: Image, which: Image) -> Image:
    return tables.reshape(-1, 16).take(_LINES * which + group, axis=0)


def _sliding_tables(image: Image, window: int) -> Iterator[Image]:
    """Yield the table of every window in raster order, some at a time, in one reused array.

    A row's tables are those of the row above, plus the pixels that enter, less those that leave.
    """
    rows, cols = image.shape
    up, down = reach(window, rows)
    greatest_entry = 15 * largest_window(image, window)
    dtype = np.promote_types(np.min_scalar_type(greatest_entry), np.uint16)
    height = min(max(8, _WINDOWS_IN_A_BAND // cols), rows)
    changes = np.empty((cols + 1, height, _LINES, 16), dtype)
    tables = np.zeros((max(1, _WINDOWS_AT_ONCE // cols), cols, _LINES, 16), dtype)
    for top in range(-down, rows, height):
        changes.fill(0)
        _mark(changes, image, top + down, window, np.add, np.subtract)
        _mark(changes, image, top - up - 1, window, np.subtract, np.add)
        accumulate(changes)
        for r in range(top, min(top + height, rows)):
            slot = r % len(tables)
            np.add(tables[slot - 1], changes[:cols, r - top], out=tables[slot])
            if r >= 0 and (slot == len(tables) - 1 or r == rows - 1):
                ready = tables[: slot + 1].reshape(-1, _LINES, 16)
                yield from np.array_split(ready, max(1, len(ready) // _WINDOWS_AT_ONCE))


def _mark(
    changes: Image, image: Image, top: int, window: int, do: np.ufunc, undo: np.ufunc
) -> None:
    """Enter each pixel of a band at the first window that holds it, and undo that past the last.

    A running sum along the row then spreads it over all the windows between.
    """
    height, cols = changes.shape[1], image.shape[1]
    r = np.arange(max(top, 0), min(top + height, len(image)))
    levels = image[r].T
    group, excess = levels >> 4, (levels & 15).ravel().astype(changes.dtype)
    left, right = reach(window, cols)
    entries, one = changes.ravel(), changes.dtype.type(1)
    for change, shift in ((do, -right), (undo, left + 1)):
        c = (np.arange(cols) + shift).clip(0, cols)
        table = (c[:, None] * height + (r - top)) * (_LINES * 16)
        change.at(entries, (table + levels).ravel(), one)
        in_group = (table + group).ravel()
        change.at(entries[_COUNTS * 16 :], in_group, one)
        change.at(entries[_EXCESS * 16 :], in_group, excess)


def _by_sorted_tiles(image: Image, window: int, whole: bool) -> Image:
    """For any other values: work on a small tile of windows at a time."""
    T = np.empty(image.shape, image.dtype)
    (tops, bottoms), (lefts, rights) = (spans(window, size) for size in image.shape)
    lows, highs = (window_extremes(image, window, pick) for pick in (np.minimum, np.maximum))
    for r, c in product(*(range(0, size, _TILE) for size in image.shape)):
        down, across = slice(r, r + _TILE), slice(c, c + _TILE)
        top, left = tops[r], lefts[c]
        patch = image[top : bottoms[down][-1], left : rights[across][-1]]
        in_rows = _membership(tops[down] - top, bottoms[down] - top)
        in_cols = _membership(lefts[across] - left, rights[across] - left)
        exact = whole and (patch.max().item() - patch.min().item()) * patch.size**2 < 2**53
        T[down, across] = _tile_thresholds(patch, in_rows, in_cols, exact)
        if not exact:
            # Beside far larger values a faint window drowns in rounding, so it is done alone.
            low, high = unit_range(np.stack([lows[down, across], highs[down, across]]))
            faint = (high - low < 1e-3) & (lows[down, across] < highs[down, across])
            for i, j in np.argwhere(faint) + (r, c):
                pixels = image[tops[i] : bottoms[i], lefts[j] : rights[j]]
                T[i, j] = otsu_level(*occupied_levels(pixels))
    return T


def _membership(starts: Image, stops: Image) -> Image:
    """Return whether each span holds each position, with one more position that none holds."""
    position = np.arange(stops[-1] + 1)
    return (starts[:, None] <= position) & (position < stops[:, None])


def _tile_thresholds(patch: Image, in_rows: Image, in_cols: Image, exact: bool) -> Image:
    """Sort the pixels under the tile once. Each then counts as a level, and is grouped by rank."""
    members = math.isqrt(patch.size)
    order = np.pad(patch.argsort(axis=None), (0, -patch.size % members), mode="edge")
    rows, cols = np.divmod(order, patch.shape[1])
    values = patch[rows, cols]
    rows[patch.size :] = len(patch)  # the padding that fills the last group lies in no window
    levels = (above_lowest(values) if exact else unit_range(values)).astype(float)
    levels = levels.reshape(-1, members)

    in_rows = in_rows.take(rows.reshape(levels.shape), axis=1).swapaxes(0, 1)
    in_cols = in_cols.take(cols.reshape(levels.shape), axis=1).swapaxes(0, 1)
    across, width = in_cols.astype(float).swapaxes(1, 2), in_cols.shape[1]
    counts = (in_rows.astype(float) @ across).reshape(len(levels), -1)
    sums = ((in_rows * levels[:, None]) @ across).reshape(len(levels), -1)

    def open_groups(group: Image, which: Image) -> Image:
        return in_rows[group, which // width] & in_cols[group, which % width]

    cuts = _best_cuts(levels, counts, sums, open_groups, _WHOLE_TIE if exact else FLOAT_TIE)
    return values[cuts].reshape(-1, width)


def _best_cuts(
    levels: Image,
    counts: Image,
    sums: Image,
    open_groups: Callable[[Image, Image], Image],
    tie: float,
) -> Image:
    """Return, for each window, the index of its threshold in the flattened `levels`.

    `levels` is indexed [group, member]; `counts` and `sums` are indexed [group, window].
    `open_groups(groups, windows)` gives the counts of the members for each such pair.
    """
    size, moment = counts.copy(), sums.copy()
    accumulate(size)
    accumulate(moment)
    n, total = size[-1], moment[-1]
    at_end = _between(size, moment, n, total)
    # The score is convex, so a cut inside a group does best if the group's pixels
    # all lie at its two outer levels, in the proportion that gives their sum.
    low, high = levels[:, :1], levels[:, -1:]
    at_high = (sums - low * counts) / np.where(high > low, high - low, np.inf)
    inside = _between(size - at_high, moment - high * at_high, n, total)
    # Rounding moves the root of a score by less than this, and that of a bound by under 8 times it.
    error = np.finfo(levels.dtype).eps * levels[-1, -1] * n * np.sqrt(n)
    to_beat = _lowered(at_end.max(axis=0), 9 * error)
    pairs = np.flatnonzero(((inside >= to_beat) | (at_end >= to_beat)) & (counts > 0))
    group = pairs // len(n)
    which = pairs - group * len(n)

    members = open_groups(group, which).T.astype(levels.dtype, order="C")
    occupied = members > 0
    moments = members * levels.T.repeat(np.bincount(group, minlength=len(levels)), axis=1)
    members[0] += size.take(pairs) - counts.take(pairs)
    moments[0] += moment.take(pairs) - sums.take(pairs)
    accumulate(members)
    accumulate(moments)
    score = _between(members, moments, n[which], total[which])
    to_beat = _lowered(_greatest(score.max(axis=0), which, len(n)), 2 * error)
    finalists = np.flatnonzero((score >= to_beat[which]) & occupied)

    # The few that are left are scored again, in double precision.
    member = finalists // len(pairs)
    pair = finalists - member * len(pairs)
    which = which[pair]
    terms = members.take(finalists), moments.take(finalists), n[which], total[which]
    score = _between(*(term.astype(float) for term in terms))
    wins = score >= _greatest(score, which, len(n))[which] * (1 - tie)
    cuts = np.full(len(n), levels.size)
    np.minimum.at(cuts, which, np.where(wins, group[pair] * len(members) + member, levels.size))
    return cuts


def _greatest(scores: Image, which: Image, windows: int) -> Image:
    best = np.zeros(windows, scores.dtype)
    np.maximum.at(best, which, scores)
    return best


def _lowered(score: Image, error: Image) -> Image:
    """Return a score low enough that rounding cannot put a true rival of `score` below it."""
    return np.maximum(np.sqrt(score) * (1 - 1e-6) - error, 0) ** 2


def _between(size: Image, moment: Image, n: Image, total: Image) -> Image:
    """Return n² times the between-class variance, from the dark class's size and sum."""
    score = total * size
    scratch = n * moment
    score -= scratch
    score *= score
    np.subtract(n, size, out=scratch)
    scratch *= size
    scratch[scratch == 0] = np.inf  # an empty class scores 0
    score /= scratch
    return score
