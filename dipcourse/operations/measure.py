"""Turn a label image into a table with one row for each object."""

import numpy as np
from numpy.typing import ArrayLike

from dipcourse.core.arrays import Image, as_gray, as_numbers
from dipcourse.core.table import Table
from dipcourse.operations._union_find import Indices

_LABEL_FIRST = "Number the objects first: labels, count = label(mask), then measure(labels)."


def measure(labels: ArrayLike) -> Table:
    """Return the area, centroid and bounding box of each label above 0, in rising order.

    The centroid is (`row`, `col`); the box is `top`, `left`, `height` and `width`.

    >>> measure([[1, 1, 0], [0, 0, 7]])
    label  area   row   col  top  left  height  width
        1     2  0.00  0.50    0     0       1      2
        7     1  1.00  2.00    1     2       1      1
    """
    labels = _as_labels(labels)
    value, row, left, length = _runs_by_label(labels)
    is_first = np.ones(value.size, bool)
    is_first[1:] = value[1:] != value[:-1]
    firsts = np.flatnonzero(is_first)

    area = np.add.reduceat(length, firsts)
    top, leftmost = row[firsts], np.minimum.reduceat(left, firsts)
    return Table(
        {
            "label": value[firsts],
            "area": area,
            "row": np.add.reduceat(length * row, firsts) / area,
            "col": np.add.reduceat(length * (left + (length - 1) / 2), firsts) / area,
            "top": top,
            "left": leftmost,
            "height": np.maximum.reduceat(row, firsts) + 1 - top,
            "width": np.maximum.reduceat(left + length, firsts) - leftmost,
        }
    )


def _runs_by_label(labels: Image) -> tuple[Image, Indices, Indices, Indices]:
    """Return the label, row, first column and length of each run, sorted by label, then row."""
    begins = np.ones(labels.shape, bool)
    begins[:, 1:] = labels[:, 1:] != labels[:, :-1]
    starts = np.flatnonzero(begins)
    value = labels.take(starts)
    order = np.flatnonzero(value)
    order = order[np.argsort(value[order], kind="stable")]
    length = np.diff(starts, append=labels.size)[order]
    row, left = np.divmod(starts[order], labels.shape[1])
    return value[order], row, left, length


def _as_labels(labels: ArrayLike) -> Image:
    if isinstance(labels, tuple) and [type(part) for part in labels] == [np.ndarray, int]:
        raise TypeError(
            "measure needs a label image, but got the pair (labels, count). "
            "Unpack it: labels, count = label(mask), then measure(labels)."
        )
    array = as_numbers(labels, "measure")
    if array.dtype == bool:
        raise TypeError(f"measure needs a label image, but this is a binary mask. {_LABEL_FIRST}")
    if array.ndim == 3:
        raise ValueError(
            f"measure needs a label image of shape (rows, cols), not {array.shape}. {_LABEL_FIRST}"
        )
    array = as_gray(array, "measure")
    if array.dtype.kind == "f":
        raise TypeError(
            f"measure needs integer labels, but these are {array.dtype}. "
            "Use label(mask), or labels.astype(int) if they are whole numbers already."
        )
    if array.min() < 0:
        raise ValueError(
            f"measure needs labels of 0 (the background) or more, but found {array.min()}. "
            "Clear the negative ones with np.maximum(labels, 0), or use label(mask)."
        )
    return array
