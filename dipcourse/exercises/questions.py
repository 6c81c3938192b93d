"""Declare a pencil question: a number, a choice, or pixels to predict.

The question itself is asked in the notebook. A wrong answer never reveals the right one.
"""

from __future__ import annotations

import inspect
import numbers
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from dipcourse.core.arrays import Point
from dipcourse.core.pixelset import PixelSet
from dipcourse.exercises.pictures import spell
from dipcourse.exercises.registry import Exercise, register
from dipcourse.exercises.results import Result, Solution


@dataclass(kw_only=True, eq=False)
class Question(Exercise):
    """An exercise whose answer is a value. `section` is the heading that a wrong one links to."""

    answer: Any
    section: str | None

    def grade(self, answer: Any) -> Result:
        if answer is ... or answer is None or (isinstance(answer, str) and not answer.strip(". ")):
            return self._not_attempted("Put your answer in place of the `...`")
        return self._grade(answer)

    def _grade(self, answer: Any) -> Result:
        raise NotImplementedError

    def reveal(self) -> Solution:
        return Solution(self.name, repr(self.answer), self.why)

    def sections(self) -> set[tuple[int, str]]:
        return {(self.chapter, self.section)} if self.section else set()

    def _not_attempted(self, what_next: str) -> Result:
        summary = f"{what_next} and run this cell again. {self.nudge}"
        return Result(self.name, False, summary, attempted=False)

    def _wrong(self, summary: str, mistake: str | None, reason: str, **picture: Any) -> Result:
        return Result(
            self.name,
            False,
            summary,
            mistake=mistake,
            advice=reason or self.nudge,
            section=next(iter(self.sections()), None),
            **picture,
        )


@dataclass(kw_only=True, eq=False)
class Number(Question):
    """A question whose answer is a number, or a tuple of numbers."""

    wrong: Mapping[Any, str]
    tolerance: float | None

    def _grade(self, answer: Any) -> Result:
        given, right = _as_floats(answer), np.asarray(self.answer, float)
        if given is None or given.shape != right.shape:
            form = f"{right.size} numbers in a list" if right.ndim else "one number, such as 2.5"
            return Result(self.name, False, f"The answer is {form}, but this is {_kind(answer)}.")
        if self._is_near(given, right):
            return Result(self.name, True, self.why)
        spelled = spell(given)
        summary = f"It is not {f'({spelled[1:-1]})' if isinstance(answer, tuple) else spelled}."
        for value, reason in self.wrong.items():
            if self._is_near(given, np.asarray(value, float)):
                return self._wrong(summary, str(value), reason)
        is_rounded = (right % 1).any() and given.any() and np.array_equal(given, right.round(1))
        return self._wrong(summary, None, "That is close. Give more digits." if is_rounded else "")

    def _is_near(self, given: Any, value: Any) -> bool:
        # Unless told otherwise: whole numbers exactly, others to two decimals and to one percent.
        usual = np.where(value % 1 == 0, 0, np.minimum(0.005, np.abs(value) / 100))
        tolerance = usual if self.tolerance is None else self.tolerance
        return given.shape == value.shape and bool((abs(given - value) <= tolerance + 1e-9).all())


@dataclass(kw_only=True, eq=False)
class Choice(Question):
    """A question whose answer is one of a few letters or words."""

    wrong: Mapping[str, str]

    def _grade(self, answer: Any) -> Result:
        options = {option.lower(): option for option in [self.answer, *self.wrong]}
        chosen = options.get(str(answer).strip().strip("().").lower())
        if chosen is None:
            listed = ", ".join(f'`"{option}"`' for option in sorted(options.values()))
            return Result(self.name, False, f"Answer with one of {listed}.")
        if chosen == self.answer:
            return Result(self.name, True, self.why)
        return self._wrong(f'It is not "{chosen}".', chosen, self.wrong[chosen])


@dataclass(kw_only=True, eq=False)
class Pixels(Question):
    """A question whose answer is a set of pixels, on a sheet of `shape`."""

    wrong: Mapping[str, tuple[PixelSet, str]]
    shape: Point | None

    def _grade(self, answer: Any) -> Result:
        try:
            given = as_points(answer)
        except (TypeError, ValueError):
            forms = "a set of (row, col) points, a drawing in # and dots, a mask, or the sheet"
            return Result(self.name, False, f"Give {forms}. This cannot be read as one of those.")
        if not given and (self.answer or hasattr(answer, "points")):
            return self._not_attempted("Mark the pixels that you expect")
        if given == self.answer:
            return Result(self.name, True, self.why)
        extra, missing = given - self.answer, self.answer - given
        summary = f"Right: {len(given) - len(extra)}. Extra: {len(extra)}. Missing: {len(missing)}."
        known = ((name, why) for name, (points, why) in self.wrong.items() if points == given)
        mistake, reason = next(known, (None, ""))
        example = f"extra: {spell(list(extra))}" if extra else ""
        return self._wrong(
            summary, mistake, reason, example=example, draw=lambda: self._draw("yours", given)
        )

    def reveal(self) -> Solution:
        source = repr(set() if not self.answer else self.answer).removeprefix("PixelSet")
        source = source[1:-1] if self.answer else source
        return Solution(self.name, source, self.why, lambda: self._draw("answer", self.answer))

    def _draw(self, title: str, points: PixelSet) -> Any:
        from dipcourse import draw
        from dipcourse.figures.show import show

        on_sheet = self.shape and points <= PixelSet.frame(self.shape)
        grid = draw.grid(points.to_mask(self.shape) if on_sheet else points, color="result")
        extra = points - self.answer
        return show({title: grid.mark(extra, "cross")}, caption="× extra" if extra else "")


def as_points(answer: Any) -> PixelSet:
    """Read a paint sheet, a set or list of points, a drawing or a mask.

    >>> as_points(".#") == as_points([(0, 1)]) == as_points(np.array([[False, True]]))
    True
    """
    answer = getattr(answer, "points", answer)
    if isinstance(answer, str):
        return PixelSet.parse(answer)
    if isinstance(answer, Set) or len(answer) == 0:
        return PixelSet(answer)
    if all(isinstance(row, str) for row in answer):
        return PixelSet.parse("\n".join(answer))
    array = np.asarray(answer)
    is_pairs = array.shape[1:] == (2,) and array.dtype != bool
    if is_pairs and (isinstance(answer[0], tuple) or not np.isin(array, (0, 1, 255)).all()):
        return PixelSet(array)
    return PixelSet.from_mask(array)


def _as_floats(answer: Any) -> Any:
    try:
        if isinstance(answer, str | numbers.Number):
            return np.asarray(float(Fraction(answer) if isinstance(answer, str) else answer))  # type: ignore[arg-type]
        return np.asarray(answer, float)
    except (TypeError, ValueError, ArithmeticError):
        return None


def _kind(answer: Any) -> str:
    return "a function" if callable(answer) else f"`{spell(answer)}`"


def _declare(question: Question) -> None:
    frame: Any = inspect.currentframe()
    register(question, frame.f_back.f_back.f_globals["__name__"])


def number(
    name: str,
    *,
    chapter: int,
    title: str,
    answer: Any,
    why: str,
    hints: Sequence[str],
    wrong: Mapping[Any, str] | None = None,
    tolerance: float | None = None,
    section: str | None = None,
) -> Number:
    """Declare a question with a number or tuple for an answer. `wrong` maps numbers to reasons."""
    common: Any = {"chapter": chapter, "title": title, "why": why, "hints": hints}
    plain = np.asarray(answer).tolist()
    question = Number(
        name=name, answer=plain, wrong=wrong or {}, tolerance=tolerance, section=section, **common
    )
    _declare(question)
    return question


def choice(
    name: str,
    *,
    chapter: int,
    title: str,
    answer: str,
    why: str,
    hints: Sequence[str],
    wrong: Mapping[str, str],
    section: str | None = None,
) -> Choice:
    """Declare a multiple-choice question. `wrong` gives a reason for every other choice."""
    common: Any = {"chapter": chapter, "title": title, "why": why, "hints": hints}
    question = Choice(name=name, answer=answer, wrong=wrong, section=section, **common)
    _declare(question)
    return question


def pixels(
    name: str,
    *,
    chapter: int,
    title: str,
    answer: Any,
    why: str,
    hints: Sequence[str],
    shape: Point | None = None,
    wrong: Mapping[str, tuple[Any, str]] | None = None,
    section: str | None = None,
) -> Pixels:
    """Declare a predict-the-pixels question. `wrong` maps a name to (pixels, reason)."""
    common: Any = {"chapter": chapter, "title": title, "why": why, "hints": hints}
    known = {key: (as_points(points), reason) for key, (points, reason) in (wrong or {}).items()}
    question = Pixels(
        name=name, answer=as_points(answer), shape=shape, wrong=known, section=section, **common
    )
    _declare(question)
    return question
