"""A mask as its runs: the unbroken stretches of foreground in each row.

A photo has far fewer runs than pixels, and a run always lies within one component.
"""

from dataclasses import dataclass

import numpy as np

from dipcourse.core.arrays import Image, Mask
from dipcourse.operations._union_find import Indices, number_groups, number_trees


@dataclass(frozen=True)
class Runs:
    """The runs of a mask in raster order, each from its start up to, not including, its stop.

    Positions count along the rows laid end to end, with one blank pixel after each row.
    """

    shape: tuple[int, ...]
    starts: Indices
    stops: Indices

    @classmethod
    def of(cls, mask: Mask) -> "Runs":
        """Find the runs of `mask`."""
        rows, cols = mask.shape
        line = np.zeros(1 + rows * (cols + 1), bool)
        line[1:].reshape(rows, cols + 1)[:, :cols] = mask
        changes = np.flatnonzero(line[1:] != line[:-1])
        return cls(mask.shape, changes[0::2].copy(), changes[1::2].copy())

    @property
    def stride(self) -> int:
        """How far apart two positions are when one lies below the other."""
        return self.shape[1] + 1

    def components(self, connectivity: int) -> tuple[Indices, int]:
        """Return each run's component, numbered from 0 in raster order, and the component count."""
        reach = 1 if connectivity == 8 else 0
        # In the row above it, a run touches the runs from `first` up to, not including, `last`.
        first = np.searchsorted(self.stops, self.starts - (self.stride + reach), side="right")
        last = np.searchsorted(self.starts, self.stops - (self.stride - reach), side="left")

        # The first pass of two-pass labeling: take the label of the first run above, or a new one.
        provisional, count = number_trees(np.where(first < last, first, np.arange(first.size)))

        # A run that touches several runs above makes each of them equivalent to the next.
        bridges = np.flatnonzero(last - first > 1)
        opened = np.zeros(first.size, np.int8)
        opened[first.take(bridges)] = 1
        opened[last.take(bridges) - 1] -= 1
        left = np.flatnonzero(np.cumsum(opened, dtype=np.int8).view(bool))
        final, count = number_groups(count, provisional.take(left), provisional.take(left + 1))
        return final.take(provisional), count

    def holding(self, pixels: Mask) -> Indices:
        """Return the runs that hold some of `pixels`, which must all lie in the mask."""
        return np.searchsorted(self.stops, Runs.of(pixels).starts, side="right")

    def on_frame(self) -> Mask:
        """Tell for each run whether it has a pixel in the first or last row or column."""
        rows, cols = self.shape
        row = self.starts // self.stride
        left, right = self.starts - row * self.stride, self.stops - row * self.stride
        return (row == 0) | (row == rows - 1) | (left == 0) | (right == cols)

    def paint(self, values: Image) -> Image:
        """Return the image in which each run has its own value, and all else is zero."""
        rows, cols = self.shape
        blanks_before = self.starts // self.stride
        cuts = np.empty(2 * values.size + 2, np.intp)
        cuts[0], cuts[-1] = 0, rows * cols
        cuts[1:-1:2], cuts[2:-1:2] = self.starts - blanks_before, self.stops - blanks_before
        gaps_and_runs = np.zeros(2 * values.size + 1, values.dtype)
        gaps_and_runs[1::2] = values
        return np.repeat(gaps_and_runs, np.diff(cuts)).reshape(rows, cols)

    def connected_to(self, seeds: Indices | Mask, connectivity: int) -> Mask:
        """Tell for each run whether it shares a component with one of the runs `seeds`."""
        component, count = self.components(connectivity)
        seeded = np.zeros(count, bool)
        seeded[component[seeds]] = True
        return seeded.take(component)
