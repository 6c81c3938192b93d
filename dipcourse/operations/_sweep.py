"""Combine the pixels under a structuring element at every position at once.

The image's rows are laid end to end as one long *tape*. To look `r` rows down and `c` columns
right of every pixel is then to skip `r * row_length + c` pixels of the tape. The element is cut
into boxes, and a box is covered by doubling: 1, 2, 4, 8 ... pixels, so a side of 45 takes six
passes. With AND this is erosion, with OR dilation, and with min and max their gray versions.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from dipcourse.core.arrays import Image, Mask


class Box(NamedTuple):
    """A full rectangle of an element's pixels. Boxes sort by width."""

    width: int
    height: int
    top: int
    left: int

    def repeated(self, n: int) -> "Box":
        """Return the one box that does the work of `n` sweeps with this one."""
        return Box(n * (self.width - 1) + 1, n * (self.height - 1) + 1, n * self.top, n * self.left)


def boxes(element: Mask) -> list[Box]:
    """Cut each row into runs, and stack equal runs of adjacent rows. The narrowest comes first.

    >>> boxes(np.array([[1, 1], [1, 1], [0, 1]], bool))
    [Box(width=1, height=1, top=2, left=1), Box(width=2, height=2, top=0, left=0)]
    """
    rows, edges = np.nonzero(np.diff(element, axis=1, prepend=False, append=False))
    heights: dict[tuple[int, int, int], int] = {}
    for row, (left, right) in zip(rows[::2].tolist(), edges.reshape(-1, 2).tolist(), strict=True):
        heights[row, left, right] = heights.pop((row - 1, left, right), 0) + 1
    return sorted(
        Box(right - left, height, bottom - height + 1, left)
        for (bottom, left, right), height in heights.items()
    )


def sweep(
    tape: Image,
    row_length: int,
    element: list[Box],
    combine: np.ufunc,
    skip: Callable[[Image, int], Image],
) -> Image:
    """Give each pixel the combination of those under `element`, whose top left corner is on it.

    `skip(tape, n)` drops the first n pixels. The result is a shorter tape, and is right wherever
    the element stays within the rows: the caller adds the margins.

    >>> pair = boxes(np.ones((1, 2), bool))
    >>> sweep(np.array([5, 1, 7, 8]), 4, pair, np.minimum, lambda tape, n: tape[n:])
    array([1, 1, 7])
    """

    def merge(first: Image, second: Image) -> Image:
        length = min(len(first), len(second))
        return combine(first[:length], second[:length])

    def stretch(tape: Image, covered: int, wanted: int, spacing: int) -> Image:
        while covered < wanted:
            more = min(covered, wanted - covered)
            tape = merge(tape, skip(tape, more * spacing))
            covered += more
        return tape

    result, width = None, 1
    for box in element:
        # Each box carries on from the width that the one before it reached.
        tape, width = stretch(tape, width, box.width, 1), box.width
        part = skip(stretch(tape, 1, box.height, row_length), box.top * row_length + box.left)
        result = part if result is None else merge(result, part)
    assert result is not None, "an element has at least one box"
    return result


def overlap(source: Image, window: Image, top: int, left: int) -> tuple[Image, Image]:
    """Lay `window` on `source` with its corner at (top, left); return the shared part of each.

    >>> overlap(np.array([[7, 8, 9]]), np.array([[1, 2, 3]]), 0, -1)
    (array([[7, 8]]), array([[2, 3]]))
    """
    seen = source[max(top, 0) :, max(left, 0) :]
    covered = window[max(-top, 0) :, max(-left, 0) :]
    rows, cols = map(min, seen.shape, covered.shape)
    return seen[:rows, :cols], covered[:rows, :cols]


def paste(source: Image, window: Image, top: int, left: int) -> None:
    """Copy into `window` what it sees of `source` when its corner lies at (top, left)."""
    seen, covered = overlap(source, window, top, left)
    covered[:] = seen
