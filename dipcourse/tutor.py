"""The functions that a student calls, and how they find an exercise."""

import secrets
import warnings
from collections import Counter, defaultdict
from dataclasses import replace
from numbers import Integral
from typing import Any

from dipcourse import chapters
from dipcourse.core.contents import notebooks
from dipcourse.core.spelling import did_you_mean
from dipcourse.exercises import pictures, record, registry, worked
from dipcourse.exercises.grading import grade
from dipcourse.exercises.overview import Progress
from dipcourse.exercises.practice import Practice
from dipcourse.exercises.registry import Exercise
from dipcourse.exercises.results import Hints, Result, Solution
from dipcourse.exercises.tasks import Task

_hints_asked: Counter[str] = Counter()
# For each exercise, the code of each wrong answer so far, and the mistake that it was told.
_wrong_versions: defaultdict[str, dict[object, str | None]] = defaultdict(dict)


def check(name: str, answer: Any) -> Result:
    """Check your answer to an exercise: a function, a number, a choice or some pixels.

    The result has `.passed`, `.message`, `.mistake`, and in `.inputs` the arguments on which
    your function went wrong. It is `.earned`, and recorded, if it is right and done as the
    exercise asks: without a ready-made version of the same thing, and at the cost that it names.

    >>> check("erosion_wire", 12).passed
    False
    """
    exercise = find(name, "check")
    versions, code = _wrong_versions[name], getattr(answer, "__code__", None)
    result = grade(exercise, answer, told=[m for c, m in versions.items() if c != code])
    if result.inputs:
        versions[code] = result.mistake
    if isinstance(exercise, Task) and pictures.can_be_painted(exercise, result.inputs):
        offer = f'To paint on it: `dip.explore.answer("{name}", {name})`'
        return replace(result, footer=f"{result.footer}. {offer}")
    return replace(result, footer=record.sync(name)[1]) if result.earned else result


def hint(name: str) -> Hints:
    """Show one more hint at each call.

    >>> print(hint("erode"))  # doctest: +ELLIPSIS
    Hint 1 of ...
    """
    hints = find(name, "hint").hints
    _hints_asked[name] += 1
    return Hints(name, hints[: _hints_asked[name]], len(hints))


def solution(name: str) -> Solution | worked.WorkedAnswer:
    """Show an exercise's solution, or the worked answer to a problem such as "7.1".

    >>> solution("erode").source.splitlines()[0]
    'def erode(image, element):'
    """
    if not (isinstance(name, str) and worked.NAME.fullmatch(name)):
        return find(name, "solution").reveal()
    answers = chapters.worked_answers(int(name.partition(".")[0]))
    if name not in answers:
        cure = f"That chapter has {', '.join(answers)}." if answers else 'A name looks like "7.1".'
        raise ValueError(f"There is no worked answer {name!r}. {cure}")
    return answers[name]


def practice(topic: str, seed: int | str | None = None) -> Practice:
    """Get a fresh pencil question. It has `.check(answer)` and `.solution()`.

    `progress(chapter)` names a chapter's topics. The same seed gives the same question.

    >>> practice("erosion", 1).check({(0, 0)}).passed
    False
    """
    if not isinstance(topic, str):
        names = ", ".join(chapters.topic_homes())
        raise TypeError(f'practice needs a topic in quotes, as in practice("erosion"): {names}.')
    if not isinstance(seed, Integral | str | None):
        raise TypeError(f"practice needs a whole number or a word as its seed, but got {seed!r}.")
    seed = secrets.randbelow(100_000) if seed is None else seed
    return Practice(chapters.find_topic(topic), seed if isinstance(seed, str) else int(seed))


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
    topics = [] if number is None else list(chapters.topic_homes(number))
    return Progress(list(exercises.values()), solved & exercises.keys(), number, note, topics)


def _chapter_number(chapter: int | str) -> int:
    for number, notebook in notebooks().items():
        if str(chapter).removesuffix(".ipynb") in (str(number), *notebook.split("_", 1), notebook):
            return number
    for exercise in discover()[0].values():  # an instructor's notebook may have no number
        if str(chapter) == str(exercise.chapter):
            return exercise.chapter
    last = max(notebooks(), default=0)
    raise ValueError(f"progress knows no chapter {chapter!r}. Give a number from 0 to {last}.")


def discover(name: str | None = None) -> tuple[dict[str, Exercise], dict[str, Exception]]:
    """Return the exercises by name in course order, and the error of each broken module.

    With a `name`, only the chapters that may declare it are sure to be among them.
    """
    broken = chapters.load_exercises(name)
    declared = registry.declared()
    owners: dict[str, str] = {}
    for module, exercise in sorted(declared, key=lambda pair: not _is_ours(pair[0])):
        owner = owners.setdefault(exercise.name, module)
        if owner != module and name in (None, exercise.name):
            warnings.warn(
                f"The exercise {exercise.name!r} of {module} is not used, because {owner} has one "
                "of that name. Give it another name, and restart the kernel.",
                stacklevel=4,
            )
    return {e.name: e for module, e in declared if owners[e.name] == module}, broken


def _is_ours(module: str) -> bool:
    return module.startswith(f"{chapters.__name__}.")


def find(name: str, caller: str) -> Exercise:
    """Return the exercise called `name`, or say which names are near it."""
    if not isinstance(name, str):
        takes_answer = caller in ("check", "explore.answer")
        example = f'{caller}("erode", erode)' if takes_answer else f'{caller}("erode")'
        raise TypeError(f"{caller} needs the exercise's name first, in quotes, as in {example}.")
    if worked.NAME.fullmatch(name):
        raise ValueError(
            f"{name} is not checked by the computer, and has no hints. "
            f'Compare your answer with dip.solution("{name}").'
        )
    if exercise := discover(name)[0].get(name):
        return exercise
    exercises, broken = discover()
    if name in exercises:
        return exercises[name]
    cure = did_you_mean(name, exercises)
    trouble = "".join(f" {module} did not load: {error!r}." for module, error in broken.items())
    raise ValueError(
        f"No exercise is called {name!r}. {cure}progress() lists them all. If a file beside the "
        f"notebook declares it, import that file first.{trouble}"
    )
