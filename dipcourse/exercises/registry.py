"""Find the declared exercises."""

from __future__ import annotations

import difflib
import functools
import importlib
import pkgutil
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from dipcourse.exercises import topics
from dipcourse.exercises.chapters import NOTEBOOKS
from dipcourse.exercises.results import Result, Solution


@dataclass(kw_only=True, eq=False)
class Exercise:
    """What every kind of exercise has."""

    name: str
    chapter: int
    title: str
    hints: Sequence[str]
    why: str

    def __post_init__(self) -> None:
        if self.chapter not in range(len(NOTEBOOKS)):
            raise ValueError(f"{self.name}: chapter must be 0 to {len(NOTEBOOKS) - 1}.")
        if isinstance(self.hints, str) or not self.hints:
            raise ValueError(f"{self.name}: give hints as a list of one or more sentences.")

    @property
    def nudge(self) -> str:
        """The sentence that points a student to the hints."""
        return f'`dip.hint("{self.name}")` gives a hint.'

    def grade(self, answer: Any) -> Result:
        """Judge an answer."""
        raise NotImplementedError

    def reveal(self) -> Solution:
        """Return the solution."""
        raise NotImplementedError

    def sections(self) -> set[tuple[int, str]]:
        """Return the (chapter, heading) of every section that feedback may link to."""
        raise NotImplementedError


@functools.cache
def discover() -> tuple[dict[str, Exercise], dict[str, Exception]]:
    """Return the exercises by name in course order, and the error of each topic that is broken.

    A topic that someone is still writing must not take the other chapters down with it.
    """
    found: dict[str, Exercise] = {}
    broken: dict[str, Exception] = {}
    for topic in sorted(module.name for module in pkgutil.iter_modules(topics.__path__)):
        try:
            importlib.import_module(f"{topics.__name__}.{topic}")
        except Exception as error:
            broken[topic] = error
            _declared[:] = [pair for pair in _declared if pair[0] != topic]
    for topic, exercise in sorted(_declared, key=lambda pair: (pair[1].chapter, pair[0])):
        if found.setdefault(exercise.name, exercise) is not exercise:
            broken[topic] = ValueError(f"another exercise is already called {exercise.name!r}")
    return found, broken


_declared: list[tuple[str, Exercise]] = []


def register(exercise: Exercise, module: str) -> None:
    """Add an exercise to the course, if `module` is one of the topics."""
    package, _, topic = module.rpartition(".")
    if package == topics.__name__:
        _declared.append((topic, exercise))


def find(name: str, caller: str) -> Exercise:
    """Return the exercise called `name`, or say which names are near it."""
    if not isinstance(name, str):
        example = f'{caller}("erode", erode)' if caller == "check" else f'{caller}("erode")'
        raise TypeError(f"{caller} needs the exercise's name first, in quotes, as in {example}.")
    exercises, broken = discover()
    if name in exercises:
        return exercises[name]
    near = difflib.get_close_matches(name.lower(), exercises, n=4)
    near += [other for other in exercises if name.lower() in other and other not in near]
    cure = f"Did you mean {' or '.join(map(repr, near[:5]))}? " if near else ""
    trouble = "".join(f" The topic {t!r} did not load: {error!r}." for t, error in broken.items())
    raise ValueError(f"No exercise is called {name!r}. {cure}progress() lists them all.{trouble}")
