"""A row of gray values, drawn as a landscape seen from the side."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dipcourse.core.arrays import Image, as_gray, as_numbers
from dipcourse.figures.chart import Chart
from dipcourse.figures.panels import chart

LONGEST_PROFILE = 200


def profile_choices(own: Any, presets: Mapping[str, ArrayLike]) -> dict[str, Image]:
    """Return the presets as arrays, after the reader's `own` profile if there is one.

    >>> list(profile_choices([1, 2], {"flat": [0, 0]}))
    ['yours', 'flat']
    """
    profiles = {name: np.array(values) for name, values in presets.items()}
    if own is None:
        return profiles
    row = as_numbers(own, "This animation")
    if row.ndim != 1 or len(row) > LONGEST_PROFILE:
        raise ValueError(
            f"A profile is one row of up to {LONGEST_PROFILE} numbers, but this has shape "
            f"{row.shape}. Take a piece of a row, as in image[100, :60]."
        )
    row = as_gray(row[None], "This animation")[0]
    return {"yours": row.astype(float if row.dtype.kind == "f" else np.int64), **profiles}


def stairs(values: Any, start: float = 0) -> tuple[Image, Image]:
    """Return the corners of a line with one tread for each value. None leaves a gap.

    >>> [part.tolist() for part in stairs([4, 7])]
    [[-0.5, 0.5, 0.5, 1.5], [4.0, 4.0, 7.0, 7.0]]
    """
    edges = start - 0.5 + np.arange(len(values) + 1)
    return edges.repeat(2)[1:-1], np.array(values, float).repeat(2)


def landscape(f: Image, room: float, floor: float = 0) -> Chart:
    """Draw the ground under `f`, down to `floor` at least, with some `room` over and under it."""
    low, high = min(f.min() - room, floor), f.max() + room
    panel = chart("x", "gray level", xlim=(-0.5, len(f) - 0.5), ylim=(low, high))
    return panel.area(*stairs(f), "A", "f", base=low, opacity=0.55)
