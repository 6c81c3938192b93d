"""A mask as its runs: the unbroken stretches of foreground in each row.

A photo has far fewer runs than pixels, and a run always lies within one component.
"""

import numpy as np

from dipcourse.core.arrays import Image, Mask
from dipcourse.operations._union_find import (
    BATCH,
    Indices,
    index_type,
    number_groups,
    number_trees,
)


class Runs:
    """The runs of a mask in raster order, each from its start up to, not including, its stop.

    Positions count along the rows laid end to end, with one blank pixel after each row.

    >>> runs = Runs(np.array([[0, 1, 1], [1, 0, 0]], bool))
    >>> runs.starts.tolist(), runs.stops.tolist()
    ([1, 4], [3, 5])
    """

    def __init__(self, mask: Mask) -> None:
        self.rows, self.cols = mask.shape
        self.stride = self.cols + 1
        size = self.rows * self.stride
        line = np.zeros(size + -size % 64, bool)
        changed = line[:size].reshape(self.rows, self.stride)
        changed[:, 0], changed[:, -1] = mask[:, 0], mask[:, -1]
        np.not_equal(mask[:, 1:], mask[:, :-1], out=changed[:, 1:-1])

        self._changes = np.flatnonzero(line).astype(index_type(line.size))
        self.starts, self.stops = self._changes[0::2], self._changes[1::2]
        self._words = np.packbits(line, bitorder="little").view("<u8")
        in_word = np.bitwise_count(self._words)
        self._before_word = np.cumsum(in_word, dtype=self._changes.dtype) - in_word

    def at(self, positions: Indices) -> Indices:
        """Return the run at each position, or the next run if the position is background."""
        return self._changes_up_to(positions) >> 1

    def components(self, connectivity: int) -> tuple[Indices, int]:
        """Return each run's component, numbered from 0 in raster order, and the component count."""
        reach = 1 if connectivity == 8 else 0
        parent = np.arange(self.starts.size, dtype=self.starts.dtype)
        switches = np.zeros(parent.size, bool)
        below_first_row = self.at(np.array([self.cols]))[0]
        for start in range(below_first_row, parent.size, BATCH):
            batch = slice(start, start + BATCH)
            # In the row above it, a run touches the runs from `first` to `last`.
            first = self.at(np.maximum(self.starts[batch] - self.stride, reach) - reach)
            last = (self._changes_up_to(self.stops[batch] - (self.stride + 1 - reach)) - 1) >> 1
            # The first pass of two-pass labeling: copy the label of the first, if there is one.
            parent[batch] += (first - parent[batch]) * (first <= last)
            # Touching several makes each equivalent to the next, from `first` until `last`.
            bridges = np.flatnonzero(first < last)
            switches[first.take(bridges)] ^= True
            switches[last.take(bridges)] ^= True

        provisional, count = number_trees(parent)
        left = np.flatnonzero(np.logical_xor.accumulate(switches))
        final, count = number_groups(count, provisional.take(left), provisional.take(left + 1))
        return final.take(provisional), count

    def connected_to(self, seeds: Indices | Mask, connectivity: int) -> Mask:
        """Tell for each run whether it shares a component with one of the runs `seeds`."""
        component, count = self.components(connectivity)
        seeded = np.zeros(count, bool)
        seeded[component[seeds]] = True
        return seeded.take(component)

    def on_frame(self) -> Mask:
        """Tell for each run whether it has a pixel in the first or last row or column."""
        row = self.starts // self.stride
        left, right = self.starts - row * self.stride, self.stops - row * self.stride
        return (row == 0) | (row == self.rows - 1) | (left == 0) | (right == self.cols)

    def paint(self, values: Image) -> Image:
        """Return the image in which each run has its own value, and all else is zero."""
        size = self.rows * self.cols
        cuts = self._changes - self._changes // self.stride
        if values.size > size // 12:
            # Many short runs: switch each value on at its start and off at its stop.
            pixels = np.zeros(size + 1, values.dtype)
            pixels[cuts[0::2]] = values
            pixels[cuts[1::2]] ^= values
            pixels = np.bitwise_xor.accumulate(pixels, out=pixels)[:-1]
        else:
            gaps_and_runs = np.zeros(cuts.size + 1, values.dtype)
            gaps_and_runs[1::2] = values
            lengths = np.empty(cuts.size + 1, np.intp)
            lengths[:-1], lengths[-1] = cuts, size
            lengths[1:] -= cuts
            pixels = np.repeat(gaps_and_runs, lengths)
        return pixels.reshape(self.rows, self.cols)

    def _changes_up_to(self, positions: Indices) -> Indices:
        """Count the starts and stops at or before each position: quicker than a binary search."""
        word, later_bits = (positions >> 6).astype(np.intp), (~positions & 63).astype(np.uint64)
        return self._before_word.take(word) + np.bitwise_count(self._words.take(word) << later_bits)
