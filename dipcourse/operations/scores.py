"""How well a mask agrees with the ground truth. Every score runs from 0 to 1."""

import numpy as np
from numpy.typing import ArrayLike

from dipcourse.core.arrays import as_mask, check_same_shape


def precision(mask: ArrayLike, truth: ArrayLike) -> float:
    """Return the share of the marked pixels that are true; 1 if none is marked.

    >>> precision([[1, 1, 0]], [[1, 0, 0]])
    0.5
    """
    hits, marked, _ = _tally(mask, truth, "precision")
    return hits / marked if marked else 1.0


def recall(mask: ArrayLike, truth: ArrayLike) -> float:
    """Return the share of the true pixels that are marked; 1 if there is none to find.

    >>> recall([[1, 1, 0]], [[1, 0, 0]])
    1.0
    """
    hits, _, true = _tally(mask, truth, "recall")
    return hits / true if true else 1.0


def f_measure(mask: ArrayLike, truth: ArrayLike) -> float:
    """Return the harmonic mean of precision and recall, from 0 to 1. Two empty masks score 1.

    >>> f_measure([[1, 1, 1, 0]], [[1, 0, 0, 0]])
    0.5
    """
    hits, marked, true = _tally(mask, truth, "f_measure")
    return 2 * hits / (marked + true) if marked + true else 1.0


def _tally(mask: ArrayLike, truth: ArrayLike, caller: str) -> list[int]:
    mask, truth = as_mask(mask, caller), as_mask(truth, caller)
    check_same_shape(caller, mask=mask, truth=truth)
    return [int(np.count_nonzero(pixels)) for pixels in (mask & truth, mask, truth)]
