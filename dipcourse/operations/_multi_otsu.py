"""Otsu's rule for many classes, by dynamic programming.

The between-class variance is, but for constants, the sum over the classes of sum² / size. So the
best way to cut the levels from some start onward is one class, then the best way to cut the rest.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np

from dipcourse.core.arrays import Image
from dipcourse.operations._levels import FLOAT_TIE, Counts, running_totals, unit_range

_MOST_CUTS = 65536


def best_cuts(levels: Image, counts: Counts, classes: int) -> Image:
    """Return the index of the last level of each class but the brightest."""
    heights = unit_range(levels)
    ends = _possible_ends(heights)
    heights -= (heights * counts).sum() / counts.sum()
    sizes = np.append(0, counts.cumsum()[ends])
    sums = np.append(0, (heights * counts).cumsum()[ends])
    last = ends.size

    def gain(start: Any, stop: Any) -> Image:
        return (sums[stop] - sums[start]) ** 2 / (sizes[stop] - sizes[start])

    best = {1: gain(np.arange(last), last)}
    for k in range(2, classes):
        best[k] = _with_one_more_class(best[k - 1], gain)

    def scores(start: int, k: int) -> Image:
        return gain(start, np.arange(start + 1, best[k - 1].size)) + best[k - 1][start + 1 :]

    allowance = scores(0, classes).max() * FLOAT_TIE

    def finalists(start: int, k: int) -> list[int]:
        score = scores(start, k)
        return (start + 1 + np.flatnonzero(score >= score.max() - allowance)).tolist()

    if levels.dtype.kind == "f":
        stops = [0]
        for k in range(classes, 1, -1):
            stops.append(finalists(stops[-1], k)[0])
        return ends[np.array(stops[1:]) - 1]

    exact_sums = [0, *running_totals(levels, counts)[1][ends].tolist()]

    def exact_gain(start: int, stop: int) -> Fraction:
        return Fraction(
            (exact_sums[stop] - exact_sums[start]) ** 2, int(sizes[stop] - sizes[start])
        )

    @cache
    def settle(start: int, k: int) -> tuple[Fraction, tuple[int, ...]]:
        """Run the close races again in fractions; `max` keeps the first, and so the lowest."""
        if k == 1:
            return exact_gain(start, last), ()
        options = []
        for stop in finalists(start, k):
            rest, later_stops = settle(stop, k - 1)
            options.append((exact_gain(start, stop) + rest, (stop, *later_stops)))
        return max(options, key=lambda option: option[0])

    return ends[np.array(settle(0, classes)[1]) - 1]


def _possible_ends(heights: Image) -> Image:
    """Return the levels at which a class may end: all, or a spread by rank and by value."""
    if heights.size <= _MOST_CUTS:
        return np.arange(heights.size)
    spread = np.linspace(0, 1, _MOST_CUTS // 2)
    by_rank = (spread * (heights.size - 1)).astype(int)
    return np.union1d(by_rank, np.searchsorted(heights, spread, side="right") - 1)


def _with_one_more_class(rest: Image, gain: Callable[[Image, Image], Image]) -> Image:
    """Return, for each start, the greatest gain(start, stop) + rest[stop].

    A later start never has an earlier best stop. So each round solves the starts halfway between
    those already solved, and searches only between the stops of these two neighbors.
    """
    count = rest.size - 1
    best = np.empty(count)
    best_stop = np.empty(count, int)
    for step in 2 ** np.arange(count.bit_length())[::-1]:
        starts = np.arange(step - 1, count, 2 * step)
        fences = np.concatenate([[0], best_stop[2 * step - 1 :: 2 * step], [count]])
        lows = np.maximum(fences[: starts.size], starts + 1)
        lengths = fences[1 : starts.size + 1] - lows + 1
        firsts = lengths.cumsum() - lengths
        stops = np.arange(lengths.sum()) + (lows - firsts).repeat(lengths)
        score = gain(starts.repeat(lengths), stops) + rest[stops]
        best[starts] = np.maximum.reduceat(score, firsts)
        winners = np.where(score == best[starts].repeat(lengths), stops, count)
        best_stop[starts] = np.minimum.reduceat(winners, firsts)
    return best
