"""The four functions that a student calls."""

from collections import Counter
from dataclasses import replace
from typing import Any

from dipcourse.exercises import record
from dipcourse.exercises.chapters import NOTEBOOKS
from dipcourse.exercises.overview import Progress
from dipcourse.exercises.registry import discover, find
from dipcourse.exercises.results import Hints, Result, Solution

_hints_asked: Counter[str] = Counter()


def check(name: str, answer: Any) -> Result:
    """Check your answer to an exercise: a function, a number, a choice or some pixels.

    The result has `.passed`, `.message`, `.mistake`, and in `.inputs` the arguments on which
    your function went wrong.

    >>> check("erosion_wire", 12).passed
    False
    """
    result = find(name, "check").grade(answer)
    return replace(result, footer=record.sync(name)[1]) if result.passed else result


def hint(name: str) -> Hints:
    """Show one more hint at each call.

    >>> print(hint("erode"))  # doctest: +ELLIPSIS
    Hint 1 of ...
    """
    hints = find(name, "hint").hints
    _hints_asked[name] += 1
    return Hints(name, hints[: _hints_asked[name]], len(hints))


def solution(name: str) -> Solution:
    """Show a solution, and why it works.

    >>> solution("erode").source.splitlines()[0]
    'def erode(image, element):'
    """
    return find(name, "solution").reveal()


def progress(chapter: int | str | None = None) -> Progress:
    """Show what you have solved in the course, or in one chapter, given as 3 or "03_otsu".

    The marks are kept in dipcourse-progress.json, beside the notebooks.

    >>> print(progress(3))  # doctest: +ELLIPSIS
    Solved: ... in this chapter, ... in the course.
    ...
    """
    number = None if chapter is None else _chapter_number(chapter)
    exercises = discover()[0]
    solved, note = record.sync()
    return Progress(list(exercises.values()), solved & exercises.keys(), number, note)


def _chapter_number(chapter: int | str) -> int:
    for number, notebook in enumerate(NOTEBOOKS):
        if str(chapter).removesuffix(".ipynb") in (str(number), *notebook.split("_", 1), notebook):
            return number
    raise ValueError(
        f"progress knows no chapter {chapter!r}. Give a number from 0 to {len(NOTEBOOKS) - 1}."
    )
