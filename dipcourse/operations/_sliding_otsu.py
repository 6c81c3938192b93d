"""Otsu's threshold in every window, without trying every level in every window.

The levels are gathered into groups. A group's count and sum tell the best score that a cut inside
it could reach. Only the groups that could win, a few in each window, are opened.
"""

import math
from collections.abc import Callable, Iterator
from itertools import chain, product

import numpy as np

from dipcourse.core.arrays import Image
from dipcourse.core.long_work import reported
from dipcourse.operations._bands import bands, rows_in_place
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
# A pixel of each level adds these three amounts to these three entries of the flattened table.
_GROUP, _MEMBER = np.divmod(np.arange(256), 16)
_AMOUNTS = np.array([np.ones_like(_MEMBER), np.ones_like(_MEMBER), _MEMBER])
_ENTRIES = np.array([16 * _GROUP + _MEMBER, 16 * _COUNTS + _GROUP, 16 * _EXCESS + _GROUP])
_WINDOWS_IN_A_BAND = 8192
_WINDOWS_AT_ONCE = 2048
_STRIP, _TILE = 512, 24
_TASK = "Sliding the window"


@rows_in_place()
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
    T = np.empty(image.shape, np.uint8)
    # Strips of columns keep the tables in the cache, however wide the image is.
    strips = bands(image.T, _STRIP * len(image), least_rows=4 * window)
    row_bands = bands(image[:, strips[0]], _WINDOWS_IN_A_BAND, least_rows=8)
    tables = chain.from_iterable(_running_tables(image, window, s, row_bands) for s in strips)
    places = reported(_TASK, list(product(strips, row_bands)))
    for (strip, band), (before, through) in zip(places, tables, strict=True):
        parts = max(1, len(before) // _WINDOWS_AT_ONCE)
        pairs = zip(np.array_split(before, parts), np.array_split(through, parts), strict=True)
        cuts = np.concatenate([_cuts_between(start, end, levels) for start, end in pairs])
        T[band, strip] = cuts.reshape(strip.stop - strip.start, -1).T
    return T


def _cuts_between(start: Image, end: Image, levels: Image) -> Image:
    """Return the threshold of each window, whose table is `end` less `start`."""
    by_group = end[:, _COUNTS:] - start[:, _COUNTS:]
    counts, sums = by_group.transpose(1, 2, 0).astype(levels.dtype, order="C")
    sums += levels[:, :1] * counts

    def open_groups(group: Image, which: Image) -> Image:
        line = _LINES * which + group
        return end.reshape(-1, 16).take(line, axis=0) - start.reshape(-1, 16).take(line, axis=0)

    return _best_cuts(levels, counts, sums, open_groups, _WHOLE_TIE)


def _running_tables(
    image: Image, window: int, strip: slice, row_bands: list[slice]
) -> Iterator[tuple[Image, Image]]:
    """Yield, for each band, two tables for each of its windows in `strip`, column after column.

    One counts all that lies left of the window, in its rows, and the other takes in the window
    too. They may wrap around, but their difference is the window's own table.
    """
    (up, down), (left, right) = (reach(window, size) for size in image.shape)
    first = max(strip.start - left, 0)
    image = image[:, first : strip.stop + right]
    wanted = slice(strip.start - first, strip.stop - first)
    rows, cols = image.shape
    greatest_entry = 15 * largest_window(image, window)
    dtype = np.promote_types(np.min_scalar_type(greatest_entry), np.uint16)
    # Each column has a table too. As the window moves down, one pixel enters it and one leaves.
    columns = np.zeros((cols, _LINES, 16), dtype)
    first_entries, amounts = np.arange(0, columns.size, _LINES * 16), _AMOUNTS.astype(dtype)

    def count(change: np.ufunc, r: int) -> None:
        if 0 <= r < rows:
            entries = _ENTRIES.take(image[r], axis=1) + first_entries
            change.at(columns.ravel(), entries.ravel(), amounts.take(image[r], axis=1).ravel())

    for r in range(down):
        count(np.add, r)
    totals = np.zeros((0, 0), dtype)
    for band in row_bands:
        if totals.shape[1] != band.stop - band.start:
            totals = np.zeros((left + 1 + cols + right, band.stop - band.start, _LINES, 16), dtype)
        inside = totals[left + 1 :][:cols]
        for r in range(band.start, band.stop):
            count(np.add, r + down)
            count(np.subtract, r - up - 1)
            inside[:, r - band.start] = columns
        accumulate(inside)
        totals[left + 1 + cols :] = inside[-1]
        before, through = totals[wanted], totals[-cols:][wanted]
        yield before.reshape(-1, _LINES, 16), through.reshape(-1, _LINES, 16)


def _by_sorted_tiles(image: Image, window: int, whole: bool) -> Image:
    """For any other values: work on a small tile of windows at a time."""
    T = np.empty(image.shape, image.dtype)
    (tops, bottoms), (lefts, rights) = (spans(window, size) for size in image.shape)
    lows, highs = (window_extremes(image, window, pick) for pick in (np.minimum, np.maximum))
    for r, c in reported(_TASK, list(product(*(range(0, size, _TILE) for size in image.shape)))):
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
    size, moment = _running_sum(counts), _running_sum(sums)
    n, total = size[-1], moment[-1]
    mean = total / n
    at_end = _rough_score(size, moment, n, mean)
    # Rounding moves the root of a score by less than this, and that of a bound by 11 times it.
    error = np.finfo(levels.dtype).eps * levels[-1, -1] * np.sqrt(n)
    to_beat = _lowered(at_end.max(axis=0), 12 * error)
    # The score is convex, so a cut inside a group does best if the group's pixels
    # all lie at its two outer levels, in the proportion that gives their sum.
    low, high = levels[:, :1], levels[:, -1:]
    at_high = sums - low * counts
    at_high /= np.where(high > low, high - low, np.inf)
    above, below = _score_as_fraction(size - at_high, moment - high * at_high, n, mean)
    below *= to_beat
    pairs = np.flatnonzero(((above > below) | (at_end >= to_beat)) & (counts > 0))
    group = pairs // len(n)
    which = pairs - group * len(n)

    members = open_groups(group, which).T.astype(levels.dtype, order="C")
    occupied = members > 0
    moments = levels.T.repeat(np.bincount(group, minlength=len(levels)), axis=1)
    moments *= members
    members[0] += size.take(pairs) - counts.take(pairs)
    moments[0] += moment.take(pairs) - sums.take(pairs)
    accumulate(members)
    accumulate(moments)
    score = _rough_score(members, moments, n.take(which), mean.take(which))
    to_beat = _lowered(_greatest(score.max(axis=0), which, len(n)), 2 * error)
    finalists = np.flatnonzero((score >= to_beat.take(which)) & occupied)

    # The few that are left are scored again, in double precision and with no rounded mean.
    member = finalists // len(pairs)
    pair = finalists - member * len(pairs)
    which = which.take(pair)
    terms = members.take(finalists), moments.take(finalists), n.take(which), total.take(which)
    size, moment, n, total = np.array(terms, float)
    score = (total * size - n * moment) ** 2 / np.where(size < n, size * (n - size), np.inf)
    wins = score >= _greatest(score, which, len(mean)).take(which) * (1 - tie)
    cuts = np.full(len(mean), levels.size)
    np.minimum.at(cuts, which[wins], (group.take(pair) * len(members) + member)[wins])
    return cuts


def _running_sum(values: Image) -> Image:
    values = values.copy()
    accumulate(values)
    return values


def _greatest(scores: Image, which: Image, windows: int) -> Image:
    best = np.zeros(windows, scores.dtype)
    np.maximum.at(best, which, scores)
    return best


def _lowered(score: Image, error: Image) -> Image:
    """Return a score low enough that rounding cannot put a true rival of `score` below it."""
    return np.maximum(np.sqrt(score) * (1 - 1e-6) - error, 0) ** 2


def _score_as_fraction(size: Image, moment: Image, n: Image, mean: Image) -> tuple[Image, Image]:
    """Return the between-class variance as (above, below), from the dark class's size and sum."""
    above, below = mean * size, n - size
    above -= moment
    above *= above
    below *= size
    return above, below


def _rough_score(size: Image, moment: Image, n: Image, mean: Image) -> Image:
    above, below = _score_as_fraction(size, moment, n, mean)
    # Only an empty class is below n − 1. It then scores 0, but for rounding.
    above /= np.maximum(below, np.maximum(n - 1, 1), out=below)
    return above
