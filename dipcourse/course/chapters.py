"""Find the course, and a chapter by its name or number."""

import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from dipcourse.core.contents import chapters_in, shipped
from dipcourse.course import CourseError

# Beside the chapters may lie marks and answers, so only modules are taken from there.
_COMPANIONS = ("docs/**/*", "data/**/*", "notebooks/*.py")


def original_course() -> Path:
    """Return the folder that holds the `notebooks` and `docs` that came with this package."""
    return shipped("notebooks").parent


def find_course() -> Path:
    """Return the copy of the course that the working folder lies in, or else the original."""
    return copy_in_use() or original_course()


def copy_in_use() -> Path | None:
    """Return the course that the working folder lies in, if it lies in one."""
    here = Path.cwd().resolve()
    return next(filter(chapters, (here, *here.parents)), None)


def chapters(course: Path) -> list[Path]:
    """Return the chapters of `course`, in order: its files `notebooks/NN_name.ipynb`."""
    return chapters_in(course / "notebooks")


def course_files(course: Path) -> list[Path]:
    """Return what a student is handed, relative to `course`: the chapters and what they use."""
    companions = sorted(path for pattern in _COMPANIONS for path in course.glob(pattern))
    files = [path.relative_to(course) for path in chapters(course) + companions if path.is_file()]
    return [file for file in files if not any(part.startswith(".") for part in file.parts)]


def find_chapter(name: str, course: Path | None = None) -> Path:
    """Return the chapter called `name`: "3", "03", "otsu", "03_otsu", or a notebook's path."""
    if name.endswith(".ipynb") and Path(name).is_file():
        return Path(name).resolve()
    course = course or find_course()
    known = chapters(course)
    wanted = re.sub(r"[- ]", "_", name.removesuffix(".ipynb").lower())
    matches = [path for path in known if wanted in _names_of(path)]
    if len(matches) == 1:
        return matches[0]
    problem = "More than one chapter is" if matches else "No chapter is"
    listing = "".join(f"\n  {path.stem}" for path in matches or known)
    cure = f"Choose one of:{listing}" if known else "That folder holds no chapters."
    raise CourseError(f"{problem} called {name!r} in {course / 'notebooks'}. {cure}")


def find_chapters(names: Iterable[str], course: Path | None = None) -> list[Path]:
    """Return the chapters with these names, each once, or all of them if none is named."""
    course = course or find_course()
    found = [find_chapter(name, course) for name in names] or chapters(course)
    if not found:
        raise CourseError(f"There are no chapters in {course / 'notebooks'}.")
    return list(dict.fromkeys(found))


def _names_of(chapter: Path) -> set[str]:
    stem = re.sub(r"[- ]", "_", chapter.stem.lower())
    number, title = stem.split("_", 1)
    return {stem, number, str(int(number)), title}


@contextmanager
def scratch_folder(chapter: Path) -> Iterator[Path]:
    """Yield a temporary folder to run `chapter` in, so that what it writes is thrown away.

    The files beside the chapters and in `../data`, such as an instructor's photos, are copied.
    What the labs wrote into `results` is not: they number their folders, and print the number.
    """
    with tempfile.TemporaryDirectory(prefix="dipcourse-", ignore_cleanup_errors=True) as root:
        folder = Path(root) / "notebooks"
        if chapter.parent.name == "notebooks":
            skip = shutil.ignore_patterns("*.ipynb", ".*", "__pycache__", "results")
            for source in filter(Path.is_dir, (chapter.parent, chapter.parent.with_name("data"))):
                target = Path(root) / source.name
                shutil.copytree(source, target, ignore=skip, ignore_dangling_symlinks=True)
        folder.mkdir(exist_ok=True)
        yield folder
