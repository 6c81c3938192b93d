"""Lay the course out in a folder, without ever replacing a file that is there."""

from dataclasses import dataclass
from pathlib import Path

from dipcourse.core.atomic import write_new
from dipcourse.course import CourseError
from dipcourse.course.chapters import chapters, copy_in_use, course_files, original_course
from dipcourse.course.editions import Record


@dataclass(frozen=True)
class Handout:
    """What copying did. `differing` are those of the kept files that are unlike the originals."""

    added: list[Path]
    kept: list[Path]
    differing: list[Path]


def source_for(folder: Path) -> Path:
    """Return the course that `folder` is filled from, when none is named.

    That is the copy that you are in, with your edits. From `folder` itself or from outside any
    copy, it is the course that `folder` last came from.
    """
    if (here := copy_in_use()) and here != folder:
        return here
    return Path(Record(folder).source or original_course())


def copy_course(folder: Path, source: Path | None = None) -> Handout:
    """Add to `folder` each file of the course that it lacks."""
    source = source or original_course()
    if not chapters(source):
        raise CourseError(
            f"There are no chapters in {source}. Name the course with `--from DIR`, or install "
            "it again."
        )
    if folder.resolve() == source.resolve():
        return Handout([], course_files(source), [])
    handout = Handout([], [], [])
    files = {file: (source / file).read_bytes() for file in course_files(source)}
    record, target = Record(folder), folder
    if not chapters(folder):
        record.follow(source)
    try:
        for file, content in files.items():
            if not (folder / file).exists() or _holds(folder / file, content):
                record.settle(file, content)
        record.save()
        for file, content in files.items():
            added = write_new(target := folder / file, content)
            (handout.added if added else handout.kept).append(file)
            if not added and not _holds(target, content):
                handout.differing.append(file)
    except OSError as error:
        raise CourseError(
            f"Cannot write {target}: {error.strerror or error}. Mend that or choose another "
            "folder, then run this again. No file that was there has changed."
        ) from error
    return handout


def _holds(file: Path, content: bytes) -> bool:
    try:
        return file.read_bytes() == content
    except OSError:
        return False
