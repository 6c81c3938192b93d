"""Otsu's threshold in every window, without trying every level in every window.

The levels are gathered into groups. From a group's count and sum alone, we know the best score
that a cut inside it could reach. Only the groups that could win, about two a window, are opened.
"""

import math
from collections.abc import Callable, Iterator
from itertools import product

import numpy as np

from dipcourse.core.arrays import Image
from dipcourse.operations._levels import FLOAT_TIE, above_lowest, unit_range
from dipcourse.operations._windows import accumulate, reach, spans

_WHOLE_TIE = 1e-15
_BYTE_GROUPS = np.arange(256.0).reshape(16, 16)
_WINDOWS_IN_A_BAND = 2**14
_WINDOWS_AT_ONCE = 1024
_TILE = 24


def window_thresholds(image: Image, window: int) -> Image:
    """Return the Otsu threshold of each pixel's window, in the image's own dtype."""
    low, high = image.min(), image.max()
    whole = image.dtype.kind != "f" or bool((image == np.rint(image)).all())
    if not whole or high.item() - low.item() > 255:
        return _by_sorted_tiles(image, window, whole)
    heights = (
        above_lowest(image).astype(np.uint8)
        if image.dtype.kind != "f"
        else (image - low).astype(np.uint8)
    )
    return _by_sliding_histograms(heights, window).astype(image.dtype) + low


def _by_sliding_histograms(image: Image, window: int) -> Image:
    T = np.empty(image.shape, np.uint8)
    for band, fine, coarse in _histograms(image, window):
        fine, coarse = fine.reshape(-1, 16), coarse.reshape(-1, 2, 16)
        found = np.empty(len(coarse), np.uint8)
        for start in range(0, len(coarse), _WINDOWS_AT_ONCE):
            part = slice(start, start + _WINDOWS_AT_ONCE)
            counts, sums = coarse[part].transpose(1, 2, 0).astype(float, order="C")
            found[part] = _best_cuts(
                _BYTE_GROUPS,
                counts,
                sums,
                lambda group, which: fine[16 * start :].take(16 * which + group, axis=0),
                _WHOLE_TIE,
            )
        T[band] = found.reshape(image.shape[1], -1).T
    return T


def _histograms(image: Image, window: int) -> Iterator[tuple[slice, Image, Image]]:
    rows, cols = image.shape
    (up, down) = reach(window, rows)
    left, right = reach(window, cols)
    area = min(window, rows) * min(window, cols)
    height = max(1, min(rows, _WINDOWS_IN_A_BAND // cols))
    fine = np.zeros((cols + 1, height, 256), np.uint16 if area < 2**16 else np.uint32)
    coarse = np.zeros((cols + 1, height, 32), np.int32 if area < 2**23 else np.int64)
    c = np.arange(cols)
    first, stop = np.maximum(c - right, 0), np.minimum(c + left + 1, cols)
    carry = [0, 0]
    for top in range(-down, rows, height):
        fine[:] = 0
        coarse[:] = 0
        for shift, sign in ((down, 1), (-up - 1, -1)):
            r = np.arange(max(top + shift, 0), min(top + height + shift, rows))
            v = image[r]
            for col, op in (
                (first, np.add if sign > 0 else np.subtract),
                (stop, np.subtract if sign > 0 else np.add),
            ):
                cell = col * height + (r - shift - top)[:, None]
                op.at(fine.ravel(), (cell * 256 + v).ravel(), fine.dtype.type(1))
                at = (cell * 32 + (v >> 4)).ravel()
                op.at(coarse.ravel(), at, coarse.dtype.type(1))
                op.at(coarse.ravel(), at + 16, v.ravel().astype(coarse.dtype))
        for i, table in enumerate((fine, coarse)):
            accumulate(table)
            table[:, 0] += carry[i]
            accumulate(table.swapaxes(0, 1))
            carry[i] = table[:, -1].copy()
        a, b = max(top, 0), min(top + height, rows)
        if b > a:
            yield slice(a, b), fine[:cols, a - top : b - top], coarse[:cols, a - top : b - top]


def _by_sorted_tiles(image: Image, window: int, whole: bool) -> Image:
    """For many levels: sort the pixels under a tile of windows once, and group them by rank."""
    T = np.empty(image.shape, image.dtype)
    (tops, bottoms), (lefts, rights) = (spans(window, size) for size in image.shape)
    for r, c in product(*(range(0, size, _TILE) for size in image.shape)):
        down, across = slice(r, r + _TILE), slice(c, c + _TILE)
        top, left = tops[r], lefts[c]
        patch = image[top : bottoms[down][-1], left : rights[across][-1]]
        row_spans = tops[down] - top, bottoms[down] - top
        col_spans = lefts[across] - left, rights[across] - left
        T[down, across] = _tile_thresholds(patch, row_spans, col_spans, whole)
    return T


def _tile_thresholds(
    patch: Image, row_spans: tuple[Image, Image], col_spans: tuple[Image, Image], whole: bool
) -> Image:
    members = max(2, math.isqrt(patch.size))
    order = patch.argsort(axis=None)
    order = np.pad(order, (0, -patch.size % members), mode="edge").reshape(-1, 1, members)
    rows, cols = np.divmod(order, patch.shape[1])
    values = patch[rows, cols].ravel()
    rows.flat[patch.size :] = -1  # the padding lies in no window
    exact = whole and values.item(-1) - values.item(0) < 2**53
    heights = (
        (
            values.astype(float) - float(values[0])
            if values.dtype.kind == "f"
            else above_lowest(values).astype(float)
        )
        if exact
        else unit_range(values)
    )
    heights = heights.reshape(-1, members)
    in_rows = (row_spans[0][:, None] <= rows) & (rows < row_spans[1][:, None])
    in_cols = (col_spans[0][:, None] <= cols) & (cols < col_spans[1][:, None])
    across = in_cols.astype(float).swapaxes(1, 2)
    counts = (in_rows.astype(float) @ across).reshape(len(heights), -1)
    sums = ((in_rows * heights[:, None]) @ across).reshape(len(heights), -1)
    width = in_cols.shape[1]

    def open_groups(group: Image, which: Image) -> Image:
        return in_rows[group, which // width] & in_cols[group, which % width]

    cuts = _best_cuts(heights, counts, sums, open_groups, _WHOLE_TIE if whole else FLOAT_TIE)
    return values[cuts].reshape(-1, width)


def _best_cuts(
    levels: Image,
    counts: Image,
    sums: Image,
    open_groups: Callable[[Image, Image], Image],
    tie: float,
) -> Image:
    groups, members = levels.shape
    W, M = np.tri(groups) @ counts, np.tri(groups) @ sums
    n, total = W[-1], M[-1]
    at_ends = _between(W, M, n, total)
    low, high = levels[:, :1], levels[:, -1:]
    at_top = (sums - low * counts) / np.where(high > low, high - low, 1)
    inside = _between(W - at_top, M - high * at_top, n, total)
    to_beat = at_ends.max(axis=0) * (1 - 1e-9)
    pairs = np.flatnonzero(((inside >= to_beat) | (at_ends >= to_beat)) & (counts > 0))
    group, which = np.divmod(pairs, len(n))

    fine = open_groups(group, which).T.astype(float, order="C")
    present = fine > 0
    moments = fine * levels.T.take(group, axis=1)
    fine[0] += W.take(pairs) - counts.take(pairs)
    moments[0] += M.take(pairs) - sums.take(pairs)
    score = _between(np.tri(members) @ fine, np.tri(members) @ moments, n[which], total[which])
    score *= present
    best = np.zeros(len(n))
    np.maximum.at(best, which, score.max(axis=0))
    wins = np.flatnonzero((score >= best[which] * (1 - tie)) & present)
    member, pair = np.divmod(wins, len(pairs))
    cuts = np.full(len(n), levels.size)
    np.minimum.at(cuts, which[pair], group[pair] * members + member)
    return cuts


def _between(W: Image, M: Image, n: Image, total: Image) -> Image:
    score = total * W
    score -= n * M
    score *= score
    spread = n - W
    spread *= W
    spread += 1e-300
    score /= spread
    return score
