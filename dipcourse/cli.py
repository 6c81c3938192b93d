"""The `dipcourse` command. Each verb imports what it needs late, so `doctor` always starts."""

import argparse
import io
import os
import re
import secrets
import sys
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from dipcourse import publish
from dipcourse.core.contents import PACKAGE
from dipcourse.course import PYTHON, CourseError
from dipcourse.course.chapters import (
    chapters,
    copy_in_use,
    find_chapter,
    find_chapters,
    find_course,
)

if TYPE_CHECKING:
    from dipcourse.publish.lesson import Lesson

DEFAULT_FOLDER = "image-course"
# JupyterLab's usual ones, and any --Class.setting.
_OPTION_WITH_VALUE = re.compile(r"--(port|port-retries|ip|browser|config|log-level|\w+\.\w+)")


def _copy(options: argparse.Namespace) -> int:
    """Lay the course out in a folder. Files that are already there are kept."""
    from dipcourse.course.handout import source_for

    source = options.source or source_for(options.folder)
    print(f"Copying from {source}")
    _lay_out(options.folder, source)
    return 0


def _lay_out(folder: Path, source: Path | None = None) -> None:
    from dipcourse.course.handout import copy_course

    handout = copy_course(folder, source)
    print(
        f"The course is in {folder}. Files added: {len(handout.added)}. "
        f"Already there, and kept: {len(handout.kept)}."
    )
    if handout.differing:
        print("These differ from the originals. `dipcourse update` brings in any newer text:")
        print(*(f"  {file}" for file in handout.differing), sep="\n")


def _update(options: argparse.Namespace) -> int:
    """Give a copy the newer course. Every cell that you wrote or changed is kept."""
    from dipcourse.course.handout import source_for
    from dipcourse.course.update import update_copy

    folder = options.folder or _own_copy()
    return update_copy(folder, options.source or source_for(folder))


def _own_copy() -> Path:
    course = copy_in_use()
    return course if course and course != PACKAGE else _path(DEFAULT_FOLDER)


def _start(options: argparse.Namespace) -> int:
    """Copy the course, then open it in JupyterLab. Other --options=... go to JupyterLab."""
    from dipcourse.course.editions import Record
    from dipcourse.course.launch import launch

    folder = options.folder or _own_copy()
    # An instructor's edition may have left chapters out on purpose.
    if not (chapters(folder) and Record(folder).source):
        _lay_out(folder)
    print("Starting JupyterLab. Leave this window open; press Ctrl+C here to stop.")
    return launch(folder, chapters(folder)[0], options.jupyter)


def _doctor(options: argparse.Namespace) -> int:
    """Look for the causes of failed imports and dead widgets."""
    from dipcourse.course.doctor import doctor

    return 0 if doctor() else 1


def _validate(options: argparse.Namespace) -> int:
    """Run chapters, and check that they give the outputs stored in them."""
    from dipcourse.course.validate import validate

    return _for_each(find_chapters(options.chapters), lambda path: f"{validate(path)} cells pass")


def _refresh(options: argparse.Namespace) -> int:
    """Run chapters, and store their outputs. A chapter that fails is left as it was."""
    from dipcourse.course.execute import refresh

    def report(chapter: Path) -> str:
        verdict = "refreshed" if refresh(chapter) else "unchanged"
        return f"{verdict}, {chapter.stat().st_size // 1000} KB"

    return _for_each(find_chapters(options.chapters), report)


def _present(options: argparse.Namespace) -> int:
    """Run a chapter and show it as live slides. Other --options=... go to JupyterLab."""
    chapter = find_chapter(options.chapter)
    publish.require(publish.FOR_PRESENTING)
    from dipcourse.course.launch import launch
    from dipcourse.publish.present import presenting_options

    if chapter.is_relative_to(PACKAGE):  # Saving must not change the installed package.
        _lay_out(folder := _path(DEFAULT_FOLDER))
        chapter = folder / chapter.relative_to(PACKAGE)
    course = chapter.parents[1] if chapter.parent.name == "notebooks" else chapter.parent
    print(f"Presenting {chapter}. Space goes on, C shows the code. Press Ctrl+C here to stop.")
    os.environ["DIPCOURSE_PROGRESS"] = "off"
    return launch(course, chapter, [*presenting_options(), *options.jupyter])


def _slides(options: argparse.Namespace) -> int:
    """Write chapters as slide decks that need no kernel and no network, and an index."""
    chosen = find_chapters(options.chapters)
    publish.require(publish.FOR_EXPORT)
    from dipcourse.publish.slides import Slides

    slides = Slides(options.out, chosen, handouts=options.pdf)
    status = _for_each_lesson(chosen, options, lambda lesson: f"{slides.add(lesson)} slides")
    _warn_of_answers(options, options.out)
    if status == 0:
        print(f"Open {options.out / 'index.html'}")
    return status


def _book(options: argparse.Namespace) -> int:
    """Write the course as a web site that needs no kernel and no network."""
    course = find_course()
    chosen = find_chapters([], course)
    publish.require(publish.FOR_EXPORT)
    from dipcourse.publish.book import Book

    book = Book(options.out, course)
    if _for_each_lesson(chosen, options, lambda lesson: f"{book.add(lesson)} sections"):
        raise CourseError(f"The book was not written, and {options.out} is as it was.")
    book.write()
    _warn_of_answers(options, options.out / "slides")
    if book.dead_links:
        print("These links lead to no file of the course, and became plain text:")
        print(*(f"  {link}" for link in dict.fromkeys(book.dead_links)), sep="\n")
    print(f"Open {options.out / 'index.html'}")
    return 0


def _lite(options: argparse.Namespace) -> int:
    """Write the course as a web site that runs it in the browser, with nothing to install."""
    course = find_course()
    publish.require(publish.FOR_LITE)
    from dipcourse.publish import lite

    runtime = options.pyodide and lite.publishable_runtime(options.pyodide, course)
    print(f"Building from {course}", flush=True)
    lite.write_site(options.out, course, runtime)
    print(
        f"Put {options.out} on a web server. To try it, run this and open http://127.0.0.1:8000\n"
        f'    {PYTHON} -m http.server --bind 127.0.0.1 --directory "{options.out}"'
    )
    return 0


def _exam(options: argparse.Namespace) -> int:
    """Print variants of an exam as PDF, and their key. The same seed gives the same papers."""
    chosen = find_chapters(options.chapters)
    publish.require(publish.FOR_EXPORT)
    from dipcourse.teaching.exam import compose
    from dipcourse.teaching.papers import print_exam

    seed = secrets.randbelow(10**9) if options.seed is None else options.seed
    choices = {name: getattr(options, name) for name in ("variants", "questions", "problems")}
    exam = compose(chosen, seed=seed, **choices)
    print(f"Questions: {','.join(q.topic.name for q in exam.variants['A']) or 'none'}")
    print(f"Problems: {','.join(problem.name for problem in exam.problems) or 'none'}")
    print_exam(exam, options.out, options.title, options.paper)
    print(f"The exam is in {options.out}. Its seed is {seed}: keep that as secret as the key.")
    return 0


def _homework(options: argparse.Namespace) -> int:
    """Write an assignment: a notebook for the students, and what marking it needs."""
    from dipcourse.teaching import gradescope
    from dipcourse.teaching.homework import catalog, write_homework

    if options.list:
        print(catalog())
        return 0
    if not (options.folder and (options.exercises or options.gradescope)):
        raise CourseError(
            "Name a new folder and the exercises, as in `dipcourse homework hw4 week4`. "
            "`dipcourse homework --list` shows what can be set."
        )
    if options.gradescope:
        publish.require(publish.FOR_MARKING)
    if options.exercises:
        homework = write_homework(options.folder, options.exercises, options.title)
        listed = ", ".join(f"{name} {points:g}" for name, points in homework.points.items())
        print(f"{homework.total:g} points: {listed}")
        print(f"Hand out {options.folder / 'homework.ipynb'}, and keep the rest of that folder.")
    if options.gradescope:
        print(f"Upload {gradescope.export(options.folder)} to Gradescope as the autograder.")
    return 0


def _mark(options: argparse.Namespace) -> int:
    """Mark the notebooks that came back. This runs the students' code, with your rights."""
    publish.require(publish.FOR_MARKING)
    from dipcourse.teaching.limits import Limits
    from dipcourse.teaching.marking import mark_class

    limits = Limits(options.seconds, options.memory)
    marks = mark_class(options.folder, options.submissions, limits, options.jobs)
    unmarked = sum(all(v.status == "unmarked" for v in m.verdicts.values()) for m in marks)
    flagged = sum(bool(mark.flags) for mark in marks)
    print(
        f"\nStudents: {len(marks)}. Not markable: {unmarked}. Flagged for you to read: {flagged}."
    )
    print(f"In {options.folder}: marks.csv, students.html, summary.html and feedback.")
    return 0


def _above_zero(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"give a whole number above 0, not {text!r}")
    return int(text)


def _warn_of_answers(options: argparse.Namespace, folder: Path) -> None:
    from dipcourse.publish.slides import decks_with_answers

    if options.no_answers and (decks := decks_with_answers(folder)):
        names = ", ".join(deck.name for deck in decks)
        print(f"Earlier decks in {folder} still hold answers: {names}", file=sys.stderr)


def _for_each_lesson(
    chosen: list[Path], options: argparse.Namespace, action: Callable[["Lesson"], str]
) -> int:
    from dipcourse.publish.lesson import run
    from dipcourse.publish.withholding import without_answers

    print(f"Running {len(chosen)} of the chapters in {chosen[0].parent}", flush=True)
    with closing(run(chosen)) as lessons:

        def report(chapter: Path) -> str:
            if isinstance(lesson := next(lessons), CourseError):
                raise lesson
            lesson = without_answers(lesson) if options.no_answers else lesson
            return f"{action(lesson)} ({chosen.index(chapter) + 1} of {len(chosen)})"

        return _for_each(chosen, report)


def _for_each(chosen: list[Path], action: Callable[[Path], str]) -> int:
    failed = []
    for chapter in chosen:
        try:
            print(f"{chapter.stem}: {action(chapter)}", flush=True)
        except (CourseError, OSError) as error:
            print(error, file=sys.stderr)
            failed.append(chapter.stem)
    if failed:
        print(f"\nFailed: {', '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


def _path(text: str) -> Path:
    return Path(text).expanduser().resolve()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("dipcourse", description="A course on binary images.")
    verbs = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def verb(run: Callable[[argparse.Namespace], int]) -> argparse.ArgumentParser:
        name, summary = run.__name__.lstrip("_"), run.__doc__
        command = verbs.add_parser(name, help=summary, description=summary)
        command.set_defaults(run=run)
        return command

    start, copy, update = verb(_start), verb(_copy), verb(_update)
    default = f"default: the copy that you are in, or else ./{DEFAULT_FOLDER}"
    for command in (start, update):
        command.add_argument("folder", metavar="DIR", nargs="?", type=_path, help=default)
    start.set_defaults(jupyter=[])
    copy.add_argument("folder", metavar="DIR", type=_path)
    default = "default: the copy that you are in, or the one DIR came from, or the installed course"
    for command in (copy, update):
        command.add_argument("--from", dest="source", metavar="COURSE", type=_path, help=default)
    verb(_doctor)
    present = verb(_present)
    present.add_argument("chapter", metavar="CHAPTER", help="a name, number or path")
    present.set_defaults(jupyter=[])
    slides, book, lite, exam = verb(_slides), verb(_book), verb(_lite), verb(_exam)
    local = "an unpacked release of Pyodide to serve too, so that no internet is needed"
    lite.add_argument("--pyodide", metavar="DIR", type=_path, help=local)
    exam.add_argument("--variants", metavar="N", type=int, default=2, help="default: 2")
    exam.add_argument("--seed", metavar="S", type=int, help="default: a random one")
    exam.add_argument("--questions", help="how many (default: 6), or topics: erosion,otsu")
    exam.add_argument("--problems", help="how many (default: 2), or names: 7.2,9.1")
    exam.add_argument("--title", default="Binary Image Processing", help="the papers' heading")
    exam.add_argument("--paper", type=str.lower, choices=("a4", "letter"), default="a4")
    for command in (slides, book, lite, exam):
        command.add_argument("out", metavar="OUT", type=_path, help="the folder to write into")
    for command in (slides, book):
        command.add_argument(
            "--no-answers", action="store_true", help="leave out answers and solutions"
        )
    slides.add_argument("--pdf", action="store_true", help="also print each deck as a handout")
    for command in (slides, exam, verb(_validate), verb(_refresh)):
        command.add_argument(
            "chapters", metavar="CHAPTER", nargs="*", help="a name, number or path (default: all)"
        )
    homework, mark = verb(_homework), verb(_mark)
    homework.add_argument("folder", metavar="DIR", nargs="?", type=_path, help="a new folder")
    kinds = "a name, a week such as week4, or FILE.py of your own; NAME=5 sets the points"
    homework.add_argument("exercises", metavar="EXERCISE", nargs="*", help=kinds)
    homework.add_argument("--title", help="the notebook's heading")
    homework.add_argument("--list", action="store_true", help="show all that can be set")
    homework.add_argument("--gradescope", action="store_true", help="have Otter export DIR")
    mark.add_argument("folder", metavar="DIR", type=_path, help="the homework's folder")
    mark.add_argument("submissions", metavar="SUBMISSIONS", type=_path, help="a folder or a zip")
    for name, usual, meaning in [
        ("--jobs", None, "notebooks at a time (default: one a core, up to 4)"),
        ("--seconds", 60, "CPU time for checking one answer (default: 60)"),
        ("--memory", 2000, "megabytes for one notebook (default: 2000)"),
    ]:
        mark.add_argument(name, metavar="N", type=_above_zero, default=usual, help=meaning)
    return parser


def _with_values_attached(arguments: list[str]) -> list[str]:
    """Write `--port 9000` as `--port=9000`, or argparse would take 9000 for the folder."""
    words: list[str] = []
    for word in arguments:
        if words and _OPTION_WITH_VALUE.fullmatch(words[-1]) and not word.startswith("-"):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words


def main(arguments: list[str] | None = None) -> int:
    """Run the command that `arguments` give, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors == "strict":
        sys.stdout.reconfigure(errors="backslashreplace")  # a path the terminal cannot spell
    parser = _parser()
    arguments = sys.argv[1:] if arguments is None else arguments
    options, unknown = parser.parse_known_args(_with_values_attached(arguments) or ["--help"])
    for names in {"chapters", "exercises"} & set(vars(options)):
        # argparse leaves over the names that follow an option
        getattr(options, names).extend(word for word in unknown if not word.startswith("-"))
        unknown = [word for word in unknown if word.startswith("-")]
    if unknown and "jupyter" not in options:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    options.jupyter = unknown
    try:
        return options.run(options)
    except (CourseError, OSError) as error:
        print(error, file=sys.stderr)
    except ModuleNotFoundError as error:
        print(f"{error}. Run `dipcourse doctor` for the cure.", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return 1
