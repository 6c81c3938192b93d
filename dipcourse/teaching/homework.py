"""Write a homework: the notebook for the students, and what marking it needs."""

import contextlib
import json
import keyword
import re
import secrets
import textwrap
from pathlib import Path

import nbformat

from dipcourse import tutor
from dipcourse.chapters import topic_homes
from dipcourse.core.atomic import write_new
from dipcourse.course import CourseError
from dipcourse.course.chapters import find_chapters
from dipcourse.course.kernel import KERNELSPEC
from dipcourse.exercises import registry
from dipcourse.exercises.questions import Pixels
from dipcourse.exercises.registry import Exercise
from dipcourse.exercises.tasks import Task
from dipcourse.teaching import personal, statements, variations
from dipcourse.teaching.assignment import (
    FILE,
    NOTEBOOK,
    OWN,
    Assignment,
    are_points,
    declared_in,
    find,
)
from dipcourse.teaching.statements import Cell
from dipcourse.teaching.weeks import WEEKS

_COLUMNS = ("student", "total", "notes")  # of marks.csv
_RULES = """\
**{total:g} points.** Answer in this notebook, save it, and hand in the file.

- Keep the name of each function and each answer: the marker looks for them. You may add cells.
- The marker runs your code again, without your other files, on inputs that you have not seen.
- An answer gets its points if it is right and done as the exercise asks. Otherwise it gets none.
- Before you hand in, choose *Kernel → Restart Kernel and Run All Cells*, and read the checks."""
_ON_PAINTING = """\
JupyterLab saves your painting in this notebook. Colab and VS Code do not: there, run \
`{0}.points`, and type the result into a new cell, as in `{0} = {{(0, 1), (2, 3)}}`."""


def write_homework(folder: Path, words: list[str], title: str | None = None) -> Assignment:
    """Write the homework that `words` name: exercises, weeks and files, each with any `=POINTS`."""
    for name in (NOTEBOOK, FILE):
        if (folder / name).exists():
            raise CourseError(
                f"{folder / name} exists, and may have been handed out. Name a new folder."
            )
    exercises, points, own = _choose(words)
    week = next((WEEKS[word].title for word in words if word in WEEKS), None)
    title = title or (f"Homework: {week}" if week else "Homework")
    assignment = Assignment(title, points, 1 + secrets.randbelow(2**31), list(own))
    notebook = _notebook(assignment, exercises)
    for name, file in own.items():
        if not write_new(copy := folder / OWN / name, file.read_bytes()) and copy != file:
            raise CourseError(f"{copy} exists already. Name a new folder.")
    write_new(folder / NOTEBOOK, f"{nbformat.writes(notebook)}\n".encode())
    write_new(folder / FILE, assignment.as_json())
    return assignment


def _choose(words: list[str]) -> tuple[dict[str, Exercise], dict[str, float], dict[str, Path]]:
    exercises: dict[str, Exercise] = {}
    points: dict[str, float] = {}
    own: dict[str, Path] = {}
    for word in words:
        name, worth = _split(word)
        if name.endswith(".py"):
            file = Path(name).expanduser().resolve()
            if own.setdefault(file.name, file) != file:
                raise CourseError(f"Two of the files are called {file.name}. Rename one.")
            found = declared_in(file)
        elif re.fullmatch(r"week\d+", name):
            if name not in WEEKS:
                raise CourseError(f"There is no {name}. The weeks are week1 to week{len(WEEKS)}.")
            found = [find(other) for other in WEEKS[name].exercises.split()]
        else:
            found = [exercises.get(name) or find(name)]
        for exercise in found:
            name = exercise.name
            if not name.isidentifier() or keyword.iskeyword(name) or name in _COLUMNS:
                raise CourseError(f"{name!r} cannot name a variable and a column. Rename it.")
            exercises[name] = exercise
            points[name] = points.get(name, _usual_points(exercise)) if worth is None else worth
    return exercises, points, own


def _split(word: str) -> tuple[str, float | None]:
    if "=" not in word or word.endswith(".py"):
        return word, None
    name, _, text = word.rpartition("=")
    with contextlib.suppress(ValueError):
        if are_points(worth := float(text)):
            return name, int(worth) if worth.is_integer() else worth
    raise CourseError(f"In {word}, give the points as a number of 0 or more, as in {name}=5.")


def _usual_points(exercise: Exercise) -> int:
    """What `dip.solution` gives away counts for less."""
    if not isinstance(exercise, Task):
        return 2 if isinstance(exercise, personal.Personal) else 1
    return 2 if exercise.solution.__module__.startswith("dipcourse.chapters.") else 3


def _notebook(assignment: Assignment, exercises: dict[str, Exercise]) -> nbformat.NotebookNode:
    varied = [name for name in exercises if name in variations.names()]
    setup = "import numpy as np\n\nimport dipcourse as dip"
    has_personal = any(isinstance(e, personal.Personal) for e in exercises.values())
    if modules := ["personal"] * has_personal + ["variations"] * bool(varied):
        setup += f"\nfrom dipcourse.teaching import {', '.join(modules)}\n"
    if varied:
        setup += f"\nvariations.declare({json.dumps(varied)[1:-1]})"
    if has_personal:
        setup += '\nstudent = "..."  # Write your student number. It chooses your questions.'
    cells = [
        Cell("markdown", f"# {assignment.title}\n\n{_RULES.format(total=assignment.total)}"),
        Cell("code", setup),
    ]
    chapters = find_chapters([])
    for number, (name, exercise) in enumerate(exercises.items(), 1):
        first, *rest = _ask(exercise, chapters, personal.paper_of(assignment.seed))
        worth = assignment.points[name]
        heading = f"## {number}. {exercise.title} ({worth:g} point{'s' * (worth != 1)})"
        cells += [Cell("markdown", f"{heading}\n\n{first.text}".strip()), *rest]
        if _is_painted(exercise):
            cells.append(Cell("markdown", _ON_PAINTING.format(name)))
    make = {"markdown": nbformat.v4.new_markdown_cell, "code": nbformat.v4.new_code_cell}
    return nbformat.v4.new_notebook(
        cells=[
            make[kind](text, id=f"cell-{n}") for n, (kind, text) in enumerate(cells) if kind in make
        ],
        metadata={"kernelspec": KERNELSPEC},
    )


def _is_painted(exercise: Exercise) -> bool:
    if isinstance(exercise, personal.Personal):
        return exercise.topic.draw(0).form == "pixels"
    return isinstance(exercise, Pixels)


def _ask(exercise: Exercise, chapters: list[Path], paper: str) -> list[Cell]:
    name = exercise.name
    if isinstance(exercise, personal.Personal):
        topic = exercise.topic.name
        words = f'This question is your own, and has no check. `dip.practice("{topic}")` gives '
        call = f'personal.ask("{topic}", student, "{paper}")'
        code = [f"{name} = {call}\n{name}"] if _is_painted(exercise) else [call, f"{name} = ..."]
        return [Cell("markdown", f"{words}others to try first."), *(Cell("code", c) for c in code)]
    if name in variations.names():
        return statements.from_declaration(exercise, checked=True)
    cells = statements.from_chapters(exercise, chapters)
    is_ours = any(e is exercise and m.startswith("dipcourse.") for m, e in registry.declared())
    if cells is None or (not is_ours and isinstance(exercise, Task) and exercise.solution.__doc__):
        return statements.from_declaration(exercise, checked=is_ours)
    if is_ours:
        return cells
    # The students do not get the instructor's file, and so cannot check against it.
    unchecked = [Cell(k, re.sub(r"\s*^dip\.check\(.*", "", text, flags=re.M)) for k, text in cells]
    return [cell for cell in unchecked if cell.text]


def catalog() -> str:
    """Return all that can be set, as text."""
    lines = ["Ready assignments (* marks a variation, whose solution dip.solution does not give):"]
    for name, week in WEEKS.items():
        marked = [e + "*" * (e in variations.names()) for e in week.exercises.split()]
        lines.append(f"  {name:<7} {week.title}: {' '.join(marked)}")
    lines.append("\nPencil questions that differ from student to student:")
    topics = " ".join(personal.PREFIX + topic for topic in topic_homes())
    lines.append(textwrap.fill(topics, 100, initial_indent="  ", subsequent_indent="  "))
    lines.append("\nThe exercises of each chapter:")
    by_chapter: dict[int, list[str]] = {}
    for exercise in tutor.discover()[0].values():
        by_chapter.setdefault(exercise.chapter, []).append(exercise.name)
    return "\n".join([*lines, *(f"  {n:<7} {' '.join(all)}" for n, all in by_chapter.items())])
