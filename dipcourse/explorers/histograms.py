"""What the explorers that draw an 8-bit histogram have in common."""

import numpy as np

from dipcourse.core.arrays import Image

LEVELS = np.arange(256)


def height_without_spikes(counts: Image) -> float:
    """Return the height to scale a histogram by. A spike of one or two levels would dwarf the rest.

    >>> height_without_spikes(np.array([900, 4, 7, 5, 800]))
    7.0
    """
    return float(np.sort(counts)[-3] or counts.max())
