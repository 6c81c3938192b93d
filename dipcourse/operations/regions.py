"""Number the connected components of a mask, and filter them by size."""

import numpy as np
from numpy.typing import ArrayLike

from dipcourse.core.arrays import Image, Mask, as_count, as_mask, check_option
from dipcourse.operations._runs import Runs


def label(mask: ArrayLike, *, connectivity: int = 8) -> tuple[Image, int]:
    """Return `(labels, count)`: the components numbered 1 to count, on a background of 0.

    They are numbered in the order in which a row-by-row scan meets them. This is two-pass
    labeling, done on whole runs of pixels at once.

    >>> labels, count = label([[1, 0, 1], [0, 1, 1]], connectivity=4)
    >>> labels.tolist(), count
    ([[1, 0, 2], [0, 2, 2]], 2)
    """
    mask = as_mask(mask, "label")
    check_option(connectivity, "connectivity", (4, 8), "label")
    runs = Runs(mask)
    component, count = runs.components(connectivity)
    return runs.paint(component + 1), count


def remove_small(mask: ArrayLike, min_area: int, *, connectivity: int = 8) -> Mask:
    """Return the components of `mask` that have at least `min_area` pixels.

    >>> remove_small([[1, 0, 1, 1]], 2).astype(int)
    array([[0, 0, 1, 1]])
    """
    mask = as_mask(mask, "remove_small")
    min_area = as_count(min_area, "min_area", "remove_small", least=0)
    check_option(connectivity, "connectivity", (4, 8), "remove_small")
    runs = Runs(mask)
    component, _ = runs.components(connectivity)
    area = np.bincount(component, weights=runs.stops - runs.starts)
    return runs.paint((area >= min_area).take(component))
