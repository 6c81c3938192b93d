"""Give a folder the newer chapters, and keep the student's work."""

import time
from functools import cached_property
from itertools import count
from pathlib import Path

from dipcourse.core.atomic import write_new, write_whole
from dipcourse.course import CourseError, cells
from dipcourse.course.chapters import chapters, course_files, original_course
from dipcourse.course.editions import RECORD, Edition, Record, edition_of, make_untracked
from dipcourse.course.merge import likeliest, merge

BACKUPS = "before-update"


def updated_chapter(mine: bytes, editions: list[Edition], new: bytes) -> tuple[bytes, str]:
    """Return the chapter `mine` in the edition `new`, and a remark on it.

    Raises ValueError if either is no notebook.
    """
    notebook, theirs = cells.parse(mine), cells.parse(new)
    if _is_untouched(mine, editions):
        return new, "updated"
    base = likeliest(notebook, editions)
    if base[1:] == edition_of(Path("new.ipynb"), new)[1:]:
        return mine, ""
    merged = merge(notebook, base, theirs)
    if _substance(merged.notebook) == _substance(notebook):
        return mine, ""
    remark = "updated"
    if merged.own:
        remark += f"; {merged.own} of its cells {'is' if merged.own == 1 else 'are'} yours"
    if merged.doubled:
        remark += f' ({merged.doubled} marked "Your version", below the course\'s new one)'
    return new if merged.notebook == theirs else cells.serialize(merged.notebook), remark


def _is_untouched(content: bytes, editions: list[Edition]) -> bool:
    return any(edition[0].startswith(cells.digest(content)) for edition in editions)


def _substance(notebook: cells.Notebook) -> list[object]:
    return [(cells.fingerprint(cell), cells.settings(cell)) for cell in notebook["cells"]]


class Update:
    """One run of updating `folder`. Each file is replaced in one step, after its backup is made."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.record = Record(folder)
        self.changed: list[Path] = []
        self.failed: list[Path] = []
        self._backed_up = False

    def hand_over(self, files: dict[Path, bytes]) -> None:
        """Bring each of these files of the course up to date. One that fails stops no other."""
        self.record.save()  # A folder that cannot be written to fails here, once.
        for file, content in files.items():
            try:
                self._hand_over(file, content)
            except (CourseError, OSError) as error:
                self.failed.append(file)
                print(f"  {file.as_posix()}: NOT updated. {error}")
            if file in self.changed:
                self.record.save()
        self.record.save()

    def _hand_over(self, file: Path, new: bytes) -> None:
        target, editions = self.folder / file, self.record.editions(file)
        is_chapter = file.suffix == ".ipynb"
        if is_chapter:
            try:
                cells.parse(new)
            except ValueError as error:
                raise CourseError(f"The course's own version is damaged: {error}.") from error
        if write_new(target, new):
            self.changed.append(file)
            if is_chapter:
                print(f"  {file.as_posix()}: added")
        elif (mine := target.read_bytes()) == new:
            pass
        elif is_chapter:
            try:
                content, remark = updated_chapter(mine, editions, new)
            except ValueError as error:
                raise CourseError(
                    f"It is not a readable notebook ({error}), and is left as it is. Mend it, or "
                    "rename it and update again to get a new one."
                ) from error
            if content != mine:
                self.replace(file, mine, content)
                print(f"  {file.as_posix()}: {remark}")
        elif _is_untouched(mine, editions):
            self.replace(file, mine, new)
        elif editions[:1] != [edition_of(file, new)]:
            print(f"  {file.as_posix()}: yours is kept. For the course's, rename it and update.")
        self.record.settle(file, new)

    def replace(self, file: Path, mine: bytes, content: bytes) -> None:
        """Back up `mine`, which was read from `file`, and put `content` in its place."""
        write_new(self.backup / file, mine)
        self._backed_up = True
        if (self.folder / file).read_bytes() != mine:
            raise CourseError("It was saved just now, and that is kept. Update again.")
        write_whole(self.folder / file, content)
        self.changed.append(file)

    @cached_property
    def backup(self) -> Path:
        make_untracked(self.folder / BACKUPS)
        stamp = time.strftime("%Y-%m-%d_%H%M%S")
        names = (f"{stamp}_{n}" if n else stamp for n in count())
        return next(path for name in names if not (path := self.folder / BACKUPS / name).exists())

    def finish(self) -> int:
        """Sum up, and return the exit status."""
        changed = sum(file.suffix == ".ipynb" for file in self.changed)
        if self.changed:
            others = len(self.changed) - changed
            print(f"Chapters updated or added: {changed}. Other files: {others}.")
        elif not self.failed:
            print("Already up to date. Nothing was changed.")
        if self._backed_up:
            print(f"Your files as they were: {self.backup}")
            print(
                "If a chapter is open in JupyterLab, choose File > Reload Notebook from Disk and "
                "restart its kernel.\nIf it has unsaved work, save it (Overwrite) and update again."
            )
        if self.failed:
            print(f"Not updated: {', '.join(file.name for file in self.failed)}. See above.")
        return 1 if self.failed else 0


def update_copy(folder: Path, source: Path) -> int:
    """Update the copy in `folder` from the course in `source`, and return the exit status."""
    if not chapters(source):
        raise CourseError(
            f"There are no chapters in {source}. Name the newer course with `--from DIR`; "
            f"the installed one is {original_course()}."
        )
    if folder.resolve() == source.resolve():
        raise CourseError(
            f"{folder} is the course itself. Name a copy of it: `dipcourse update DIR`. "
            "In a clone, `python run.py update` brings the newer course."
        )
    if not chapters(folder) and not (folder / RECORD).exists() and any(folder.glob("[!.]*")):
        raise CourseError(
            f"{folder} is no copy of the course: it has no chapters in a folder `notebooks`. "
            "Name the copy, or make one with `dipcourse copy DIR`."
        )
    print(f"{'Updating' if chapters(folder) else 'Making the copy'} {folder} from {source}")
    update = Update(folder)
    update.record.follow(source)
    update.hand_over({file: (source / file).read_bytes() for file in course_files(source)})
    if (folder / "run.py").is_file():
        print(
            f"The program in {folder} is as it was. docs/updating.md tells how to get the new one."
        )
    return update.finish()
