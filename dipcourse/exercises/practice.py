"""A generated question as a student meets it: shown, checked and explained."""

import html
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from dipcourse.core.element import Element
from dipcourse.core.pixelset import PixelSet
from dipcourse.exercises.pencil import TOLERANCE, Answer, Topic, decimal, listed
from dipcourse.exercises.pictures import spell
from dipcourse.exercises.questions import as_points
from dipcourse.exercises.results import BLUE, Result, Solution, as_img, card, prose

# The sheet last shown for each topic and seed, so that a question asked for again finds it.
_sheets: dict[tuple[str, str], Any] = {}


class Practice:
    """The question that a `topic` gives for a `seed`. A notebook displays it."""

    def __init__(self, topic: Topic, seed: int | str) -> None:
        self.topic, self.seed, self.draft = topic, seed, topic.draw(seed)

    def check(self, answer: Any = ...) -> Result:
        """Check an answer, or without one, what you have painted. Nothing is recorded."""
        draft, name = self.draft, self.topic.name
        if answer is ... and (sheet := _sheets.get((name, str(self.seed)))):
            answer = sheet.points or ...
        if answer is ... or answer is None or (isinstance(answer, str) and not answer.strip(". ")):
            return Result(name, False, self._how_to_answer(), attempted=False)
        try:
            given = self._read(answer)
        except (TypeError, ValueError, ArithmeticError) as error:
            cause = error if isinstance(error, _MisfitError) else "This answer cannot be read."
            return Result(name, False, f"{cause} {self._how_to_answer()}")
        if draft.agree(given, draft.answer):
            return Result(name, True, draft.why)
        known = (m for m, (wrong, _) in draft.wrong.items() if draft.agree(given, wrong))
        mistake = next(known, None)
        return Result(
            name,
            False,
            self._difference(given),
            mistake=mistake,
            advice=draft.wrong[mistake][1] if mistake else "",
            section=(self.topic.chapter, self.topic.section),
        )

    def solution(self) -> Solution:
        """Show the answer, and how to reach it."""
        words, panels = self.in_words(self.draft.answer), self.answer_panels()
        caption = "" if "answer" in panels else words
        draw = (lambda: _show(panels, caption)) if panels else None
        return Solution(self.topic.name, words, self.draft.why, draw)

    def in_words(self, answer: Answer) -> str:
        """Write an answer of this question's form as text."""
        values = self.draft.as_array(answer)
        if isinstance(self.draft.answer, Mapping):
            pairs = zip(self.draft.answer, values, strict=True)
            return ", ".join(f"{name} = {decimal(value)}" for name, value in pairs)
        return spell(values) if values.ndim == 2 else listed(values)

    def panels(self) -> dict[str, Any]:
        """Return the question's pictures by title, for `show`."""
        given = self.draft.given
        panels = {name: self.panel(value) for name, value in given.items() if _is_drawn(value)}
        for name, value in given.items():
            if isinstance(value, tuple):
                title, panel = next(iter(panels.items()))
                panel.outline([value])
                if isinstance(given[title], PixelSet):
                    panel.write({value: name})
        return panels

    def answer_panels(self) -> dict[str, Any]:
        """Return the pictures of the working, and of the answer if that is one."""
        panels = {title: self.panel(value) for title, value in self.draft.working.items()}
        if _is_drawn(self.draft.answer):
            panels["answer"] = self.panel(self.draft.answer, "result")
        return panels

    def panel(self, value: Any, color: str = "A") -> Any:
        """Draw a set, an element or an array. Numbers stand on white, to leave room for pencil."""
        from dipcourse.figures.panels import grid

        if isinstance(value, Element):
            return grid(value, frame=Element(np.ones_like(value.mask), value.origin).points)
        panel = grid(frame=self.draft.as_array(value).shape)
        if color != "A":
            panel.fill(self.backdrop, "A", 0.25)
        if isinstance(value, PixelSet):
            panel.fill(value, color)
        else:
            panel.write(value)
        # These words are the picture's alt text, and tell one kept painting from another.
        panel._summary = f" with the rows {' / '.join(self._as_text(value).splitlines())}"
        return panel

    @property
    def backdrop(self) -> PixelSet:
        """The set A, which lies faintly under the answer."""
        return self.draft.given.get("A", PixelSet())

    def __repr__(self) -> str:
        given = self.draft.given.items()
        pictures = [f"{name}:\n{self._as_text(value)}" for name, value in given if _is_drawn(value)]
        return "\n".join([f"{self.topic.title}. {self.draft.text}", *pictures, self._footer()])

    def _ipython_display_(self) -> None:
        from IPython.display import display

        is_painted = self.draft.form == "pixels"
        panels = {} if is_painted else self.panels()
        statement = card(
            BLUE,
            f"<b>{html.escape(self.topic.title)}.</b> {prose(self.draft.text)}",
            as_img(_show(panels)) if panels else "",
            prose(self._footer()),
        )
        display({"text/html": statement, "text/plain": repr(self)}, raw=True)
        if is_painted:
            display(self._new_sheet())

    def _new_sheet(self) -> Any:
        from dipcourse.explorers.sheet import explore_paint

        given = self.panels() | ({"A": self.backdrop} if self.backdrop else {})
        _sheets[self.topic.name, str(self.seed)] = sheet = explore_paint(self.draft.shape, **given)
        return sheet

    def _as_text(self, value: Any) -> str:
        if isinstance(value, Element):
            return f"{spell(value.mask)}  (origin at {value.origin})"
        return spell(self.draft.as_array(value))

    def _footer(self) -> str:
        again = f"q = dip.practice({self.topic.name!r}, {self.seed!r})".replace("'", '"')
        return f"This is `{again}`. {self._how_to_answer()} `q.solution()` explains."

    def _how_to_answer(self) -> str:
        match self.draft.answer:
            case PixelSet():
                return "Paint, then run `q.check()` in a new cell."
            case Mapping() as parts:
                call = ", ".join("..." for _ in parts)
                call = f"[{call}]" if len(parts) > 1 else call
                return f"In a new cell, give {', '.join(parts)}: `q.check({call})`."
            case np.ndarray() as rows if len(rows) > 1:
                return 'In a new cell, give all the rows, as in `q.check("0 1 2 / 3 4 5")`.'
        return 'In a new cell, give the numbers in order, as in `q.check("0 1 2")`.'

    def _read(self, answer: Any) -> Answer:
        draft = self.draft
        if draft.form == "pixels":
            points = as_points(answer)
            if outside := points - PixelSet.frame(draft.shape):
                raise _MisfitError(f"{min(outside)} lies outside the sheet.")
            return points
        right = draft.as_array(draft.answer)
        if isinstance(answer, str):
            words = _words(answer, is_grid=draft.form == "grid")
            is_digits = draft.form != "numbers" and 0 <= right.min() <= right.max() <= 9
            answer = list("".join(words)) if is_digits and "".join(words).isdigit() else words
        items = np.asarray(answer, object).ravel()
        values = np.array([float(Fraction(v) if isinstance(v, str) else v) for v in items])
        if draft.form == "list":
            return values
        if values.size != right.size:
            raise _MisfitError(f"Numbers needed: {right.size}. Numbers given: {values.size}.")
        return values.reshape(right.shape)

    def _difference(self, given: Answer) -> str:
        draft = self.draft
        if isinstance(given, PixelSet) and isinstance(draft.answer, PixelSet):
            extra, missing = len(given - draft.answer), len(draft.answer - given)
            return f"Right: {len(given) - extra}. Extra: {extra}. Missing: {missing}."
        yours, right = draft.as_array(given), draft.as_array(draft.answer)
        if yours.shape != right.shape:
            return f"Your list is too {'short' if len(yours) < len(right) else 'long'}."
        wrong = np.argwhere(~(abs(yours - right) < TOLERANCE)).tolist()
        if isinstance(draft.answer, Mapping):
            names = ", ".join(list(draft.answer)[index] for (index,) in wrong)
            is_close = right.dtype.kind == "f" and (abs(yours - right) <= 0.05).all()
            return f"Look again at {names}." + " That is close: give two decimals." * bool(is_close)
        place = tuple(wrong[0]) if right.ndim == 2 else f"number {wrong[0][0] + 1}"
        return f"Wrong: {len(wrong)} of {right.size}. The first is at {place}."


class _MisfitError(ValueError):
    """An answer that can be read, but has not the size that is asked for."""


def _words(text: str, is_grid: bool) -> list[str]:
    """In a grid, a slash ends a row and a dot is 0. Elsewhere a slash makes a fraction.

    >>> _words("1 . / 2 3", True), _words("(3 / 4, −1)", False)
    (['1', '0', '2', '3'], ['3/4', '-1'])
    """
    text = re.sub(r"\s*/\s*", " " if is_grid else "/", text.replace("−", "-"))
    text = re.sub(r"\.(?!0\b)", "0", text) if is_grid else text
    return re.findall(r"[^\s,;()\[\]]+", text)


def _is_drawn(value: Any) -> bool:
    return isinstance(value, PixelSet | Element | np.ndarray)


def _show(panels: Mapping[str, Any], caption: str = "") -> Any:
    from dipcourse.figures.show import show

    return show(panels, caption=caption)
