"""Check the numbers that tune a threshold."""

import math
from numbers import Real
from typing import Any


def as_real(value: Any, name: str, caller: str, least: float = -math.inf) -> float:
    """Return `value` as a finite float that is at least `least`."""
    if not isinstance(value, Real):
        raise TypeError(f"{caller} needs one number for {name}, but got {value!r}.")
    number = float(value)
    if not math.isfinite(number) or number < least:
        bound = f" of {least:g} or more" if least > -math.inf else ""
        raise ValueError(f"{caller} cannot work with {name} = {value}. Use a finite number{bound}.")
    return number
