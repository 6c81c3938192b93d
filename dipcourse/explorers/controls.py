"""The controls that an explorer declares. They describe values; `live` makes widgets of them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeAlias

import numpy as np

from dipcourse.core.arrays import Point, as_point

Values: TypeAlias = Mapping[str, Any]


@dataclass
class Control(ABC):
    """A labeled value. It is grayed out unless `when(values)` holds."""

    label: str
    _: KW_ONLY
    when: Callable[[Values], bool] | None = None

    @abstractmethod
    def start(self) -> Any:
        """Return the value that the control opens with."""

    @abstractmethod
    def accept(self, given: Any) -> Any:
        """Return what the view gets for `given`, or raise an error that says what would do."""

    @abstractmethod
    def trials(self, values: Values) -> list[Any]:
        """Return values that cover the control's range, its ends included."""


@dataclass
class Slider(Control):
    low: float
    high: float
    value: float
    step: float = 1

    @property
    def is_whole(self) -> bool:
        return all(isinstance(n, int | np.integer) for n in (self.low, self.high, self.step))

    def start(self) -> float:
        return self.accept(self.value)

    def accept(self, given: Any) -> float:
        if not isinstance(given, int | float | np.number) or not self.low <= given <= self.high:
            raise ValueError(
                f"{self.label} cannot be {given!r}. Use a number from {self.low} to {self.high}."
            )
        return round(float(given)) if self.is_whole else round(float(given), 10)

    def stops(self, most: int) -> list[float]:
        """Return up to `most` evenly spread positions, from end to end."""
        last = int((self.high - self.low) / self.step + 1e-9)
        steps = np.unique(np.linspace(0, last, most).round())
        return [self.accept(min(self.low + self.step * n, self.high)) for n in steps.tolist()]

    def trials(self, values: Values) -> list[float]:
        return self.stops(4)


@dataclass
class Choice(Control):
    """One of several `options`; the first, unless `value` names another."""

    options: Sequence[Any]
    value: Any = None

    def start(self) -> Any:
        return self.accept(self.options[0] if self.value is None else self.value)

    def accept(self, given: Any) -> Any:
        if given not in self.options:
            known = ", ".join(map(repr, self.options))
            raise ValueError(f"{self.label} cannot be {given!r}. Use one of {known}.")
        return given

    def trials(self, values: Values) -> list[Any]:
        return list(self.options)


@dataclass
class Toggle(Control):
    value: bool = False

    def start(self) -> bool:
        return self.value

    def accept(self, given: Any) -> bool:
        return bool(given)

    def trials(self, values: Values) -> list[bool]:
        return [False, True]


@dataclass
class Pick(Control):
    """A (row, col), chosen by a click on a panel that `_drives` it, or with the arrow keys.

    It stays `within` a shape, or within the photo or painting of the control with that name.
    """

    value: Point
    within: str | tuple[int, int]

    def start(self) -> Point:
        return self.accept(self.value)

    def accept(self, given: Any) -> Point:
        return as_point(given, self.label, "This explorer")

    def shape(self, values: Values) -> tuple[int, ...]:
        return values[self.within].shape[:2] if isinstance(self.within, str) else self.within

    def held(self, point: Point, values: Values) -> Point:
        rows, cols = self.shape(values)
        return min(max(point[0], 0), rows - 1), min(max(point[1], 0), cols - 1)

    def trials(self, values: Values) -> list[Point]:
        rows, cols = self.shape(values)
        return [(0, 0), (rows // 2, cols // 2), (rows // 3, cols // 4), (rows - 1, cols - 1)]
