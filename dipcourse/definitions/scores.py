"""How well a mask agrees with the ground truth, as counts of sets of pixels."""

from numpy.typing import ArrayLike

from dipcourse.core.pixelset import PixelSet


def precision(mask: ArrayLike, truth: ArrayLike) -> float:
    """Return |M ∩ G| / |M|: how much of what was marked is true. Marking nothing scores 1.

    >>> precision([[1, 1, 0]], [[1, 0, 0]])
    0.5
    """
    M, G = PixelSet.from_mask(mask), PixelSet.from_mask(truth)
    return len(M & G) / len(M) if M else 1.0


def recall(mask: ArrayLike, truth: ArrayLike) -> float:
    """Return |M ∩ G| / |G|: how much of what is true was marked. An empty truth scores 1.

    >>> recall([[1, 1, 0]], [[1, 0, 0]])
    1.0
    """
    M, G = PixelSet.from_mask(mask), PixelSet.from_mask(truth)
    return len(M & G) / len(G) if G else 1.0


def f_measure(mask: ArrayLike, truth: ArrayLike) -> float:
    """Return 2PR / (P + R), the harmonic mean of precision and recall.

    >>> f_measure([[1, 1, 1, 0]], [[1, 0, 0, 0]])
    0.5
    """
    P, R = precision(mask, truth), recall(mask, truth)
    return 2 * P * R / (P + R) if P + R else 0.0
