"""Lay the course out in a folder, without ever replacing a file that is there."""

from dataclasses import dataclass
from pathlib import Path

from dipcourse.core.atomic import write_new
from dipcourse.course import CourseError
from dipcourse.course.chapters import chapters, course_files, original_course


@dataclass(frozen=True)
class Handout:
    """What copying did. `differing` are those of the kept files that are unlike the originals."""

    added: list[Path]
    kept: list[Path]
    differing: list[Path]


def copy_course(folder: Path, source: Path | None = None) -> Handout:
    """Add to `folder` each file of the course that it lacks."""
    source = source or original_course()
    if not chapters(source):
        raise CourseError(f"There are no chapters in {source}. Install the course again.")
    handout = Handout([], [], [])
    for file in course_files(source):
        content, target = (source / file).read_bytes(), folder / file
        try:
            added = write_new(target, content)
        except OSError as error:
            raise CourseError(
                f"Cannot write {target}: {error.strerror or error}. Mend that or choose another "
                "folder, then run this again. No file that was there has changed."
            ) from error
        (handout.added if added else handout.kept).append(file)
        if not added and not _holds(target, content):
            handout.differing.append(file)
    return handout


def _holds(file: Path, content: bytes) -> bool:
    try:
        return file.read_bytes() == content
    except OSError:
        return False
