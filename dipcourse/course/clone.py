"""Bring a git clone to a fetched commit, and keep the student's work, committed or not.

`run.py update` unpacks the package from that commit and runs this module, so the newest updater
does the work: `python -m dipcourse.course.clone CLONE COMMIT`. Older `run.py` files rely on that.

Git never merges in the student's folder. Files are replaced one at a time and the branch moves
last, so a run that was cut short is finished by the next.
"""

import contextlib
import io
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from dipcourse.core.atomic import write_new, write_whole
from dipcourse.course import CourseError
from dipcourse.course.update import Update, updated_chapter

_CHAPTERS = "notebooks/[0-9][0-9]_*.ipynb"
_UNFINISHED = {"MERGE_HEAD": "merge", "rebase-merge": "rebase", "rebase-apply": "rebase"}


def git(folder: Path, *arguments: str, feed: bytes = b"") -> bytes:
    command = ["git", "-C", str(folder), *arguments]
    result = subprocess.run(command, input=feed, capture_output=True)
    if result.returncode:
        reason = (result.stderr or result.stdout).decode("utf-8", "replace").strip()
        raise CourseError(f"`git {' '.join(arguments)}` failed. {reason}")
    return result.stdout


def _line(folder: Path, *arguments: str) -> str:
    return os.fsdecode(git(folder, *arguments)).strip()


def _entries(folder: Path, verb: str, *arguments: str) -> list[str]:
    return os.fsdecode(git(folder, verb, "-z", *arguments)).split("\0")[:-1]


def _is_chapter(file: Path) -> bool:
    return len(file.parts) == 2 and file.match(_CHAPTERS)


def _content(clone: Path, commit: str, file: Path) -> bytes:
    return git(clone, "cat-file", "blob", f"{commit}:{file.as_posix()}")


def _chapters(clone: Path, commit: str) -> dict[Path, bytes]:
    files = map(Path, _entries(clone, "ls-tree", "--name-only", commit, "notebooks/"))
    return {file: _content(clone, commit, file) for file in files if _is_chapter(file)}


def update_clone(clone: Path, commit: str) -> int:
    """Bring `clone` to `commit`, and return the exit status."""
    for sign, verb in _UNFINISHED.items():
        if (clone / _line(clone, "rev-parse", "--git-path", sign)).exists():
            raise CourseError(
                f"A git {verb} is unfinished here. Finish it, or undo it with "
                f"`git {verb} --abort`, and update again."
            )
    head, commit = _line(clone, "rev-parse", "HEAD", commit).split()
    try:
        base = _line(clone, "merge-base", head, commit)
    except CourseError as error:
        raise CourseError(
            "This clone and the course that it fetches share no history. Make a new clone, and "
            "see docs/updating.md for how to bring your work along."
        ) from error
    update, new, committed = Update(clone), _chapters(clone, commit), _chapters(clone, head)
    for file, content in _chapters(clone, base).items():
        update.record.settle(file, content)
        if file not in committed:  # An instructor has dropped it.
            new.pop(file, None)
    goal = {commit: head, head: commit}.get(base) or _merge_commit(update, head, commit, new)
    _undo_conflicts(update)
    update.hand_over(new)

    changes = _entries(clone, "diff-tree", "-r", "--no-renames", head, goal)
    index = ""
    # Removals go first, for a file that makes way for a folder.
    for change, name in sorted(zip(changes[::2], changes[1::2], strict=True), key=_removals_first):
        _, mode, _, blob, status = change.split()
        file = Path(name)
        if not _is_chapter(file):
            before = None if status == "A" else _content(clone, head, file)
            after = None if status == "D" else _content(clone, goal, file)
            _move_on(update, file, before, after)
            if mode == "100755":
                (clone / file).chmod((clone / file).stat().st_mode | 0o111)
        index += f"{mode} {blob}\t{name}\0"
    if goal != head:
        git(clone, "update-index", "-z", "--index-info", feed=os.fsencode(index))
        git(clone, "update-ref", "-m", "update the course", "HEAD", goal, head)
    return update.finish()


def _removals_first(change: tuple[str, str]) -> bool:
    return not change[0].endswith("D")


def _move_on(update: Update, file: Path, before: bytes | None, after: bytes | None) -> None:
    """Take a file that is no chapter from `before` to `after`, where None is no file."""
    target = update.folder / file
    mine = target.read_bytes() if target.is_file() else None
    if mine == after:
        return
    if after is None:
        if mine != before:
            print(f"  {file.as_posix()}: the course has dropped it; yours is kept")
            return
        target.unlink()
        with contextlib.suppress(OSError):
            os.removedirs(target.parent)
    elif mine is None:
        if not write_new(target, after):
            raise CourseError(f"{target} is in the way of a new file. Rename it and update again.")
    elif mine == before:
        write_whole(target, after)
    else:
        if merged := _merged_lines(update.folder, mine, before or b"", after):
            remark = "updated, with your changes"
        elif file.parts[0] in ("data", "docs", "notebooks"):
            print(f"  {file.as_posix()}: yours is kept. `git restore` gives the course's.")
            return
        else:  # Half of an old program would not run with the new one.
            remark = "replaced, as your changes clash with the course's. Yours is in the backup."
        if merged != mine:
            update.replace(file, mine, merged or after)
            print(f"  {file.as_posix()}: {remark}")
        return
    update.changed.append(file)


def _merged_lines(clone: Path, *versions: bytes) -> bytes | None:
    with tempfile.TemporaryDirectory(prefix="dipcourse-") as folder:
        files = [Path(folder, name) for name in ("mine", "before", "after")]
        for file, content in zip(files, versions, strict=True):
            file.write_bytes(content)
        try:
            return git(clone, "merge-file", "--stdout", *map(str, files))
        except CourseError:
            return None


def _merge_commit(update: Update, head: str, commit: str, new: dict[Path, bytes]) -> str:
    """Join the student's commits and the course's in a scratch clone, and return the result."""
    clone = update.folder
    name, email = _line(clone, "log", "-1", "--format=%cn%n%ce", head).split("\n")
    author = ["-c", f"user.name={name}", "-c", f"user.email={email}", "-c", "commit.gpgSign=false"]
    with tempfile.TemporaryDirectory(prefix="dipcourse-", ignore_cleanup_errors=True) as folder:
        scratch = Path(folder)
        git(clone, "clone", "--quiet", "--shared", "--no-checkout", ".", folder)
        git(scratch, "fetch", "--quiet", "--update-shallow", str(clone), head, commit)
        git(scratch, "checkout", "--quiet", "--detach", head)
        try:
            git(scratch, *author, "merge", "--no-commit", "--no-ff", commit)
        except CourseError:
            if not _entries(scratch, "ls-files", "--unmerged"):
                raise
        committed = _chapters(clone, head)
        for file in _chapters(clone, commit).keys() - new.keys():
            (scratch / file).unlink(missing_ok=True)
        for file, content in (new | committed).items():
            if file in new:
                with contextlib.suppress(ValueError):  # It is reported later, and stays.
                    content, _ = updated_chapter(content, update.record.editions(file), new[file])
            (scratch / file).write_bytes(content)
        git(scratch, "add", "--", _CHAPTERS)
        if clashes := _entries(scratch, "diff", "--name-only", "--diff-filter=U"):
            raise CourseError(
                f"Your commits and the course both changed {', '.join(clashes)}. Nothing was "
                "updated. Move your change into a file of your own, commit, and update again."
            )
        git(scratch, *author, "commit", "--no-verify", "--message=Merge the newer course")
        git(clone, "fetch", "--quiet", folder, "HEAD")
        return _line(scratch, "rev-parse", "HEAD")


def _undo_conflicts(update: Update) -> None:
    """Take back the student's chapters in which `git pull --autostash` left conflict markers."""
    clone = update.folder
    for name in _entries(clone, "diff", "--name-only", "--diff-filter=U"):
        file = Path(name)
        if _is_chapter(file) and (clone / file).is_file():
            update.record.settle(file, _content(clone, ":1", file))
            update.record.save()
            if b"\n<<<<<<< " in (marked := (clone / file).read_bytes()):
                update.replace(file, marked, _content(clone, ":3", file))
                update.changed.pop()  # It is counted when it is merged.
            git(clone, "reset", "--quiet", "--", name)


def main(clone: str, commit: str) -> int:
    """Return 0 if all is done, 3 if all is but some chapters, and 1 if the update is unfinished."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)
    try:
        return 3 if update_clone(Path(clone), commit) else 0
    except (CourseError, OSError) as error:
        print(error, file=sys.stderr)
    except KeyboardInterrupt:
        pass  # run.py says what to do.
    return 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
