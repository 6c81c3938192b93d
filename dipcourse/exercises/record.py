"""Remember what is solved, in a small file in the working folder. Nothing here ever raises."""

import contextlib
import json
import os
import re
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from dipcourse.core.atomic import write_whole

FILE = "dipcourse-progress.json"
VERSION = 1
_STALE_LOCK_SECONDS = 3

# What this kernel has solved in each folder, with saving off or on.
_solved_here: defaultdict[tuple[Path, bool], set[str]] = defaultdict(set)


class _Newer(Exception):
    """The file was written by a later version of the course."""


def sync(*newly_solved: str) -> tuple[set[str], str]:
    """Merge this kernel's marks with the file's. Return them all, and a note on any trouble."""
    try:
        path = Path.cwd() / FILE
    except OSError:  # the working folder is gone
        path = Path(FILE)
    is_off = os.environ.get("DIPCOURSE_PROGRESS", "").lower() == "off"
    solved = _solved_here[path, is_off]
    solved.update(newly_solved)
    if is_off:
        return set(solved), ""
    stored: set[str] = set()
    try:
        stored, _ = _read(path)
        if solved <= stored:
            return stored, ""
        with _locked(path):
            stored, is_damaged = _read(path)
            note = f"{FILE} was damaged; it is kept as {_keep_copy(path)}." if is_damaged else ""
            content = {"version": VERSION, "solved": sorted(solved | stored)}
            write_whole(path, (json.dumps(content, indent=1) + "\n").encode())
        return solved | stored, note
    except _Newer:
        trouble = "comes from a newer version of the course and is left as it is"
    except OSError:
        trouble = "cannot be read or written here"
    return solved | stored, f"{FILE} {trouble}, so new marks last until the kernel restarts."


def _read(path: Path) -> tuple[set[str], bool]:
    """Return the names in the file, and whether they had to be rescued from a damaged one."""
    try:
        content = path.read_bytes()
    except FileNotFoundError:
        return set(), False
    text = content.decode(json.detect_encoding(content), errors="replace")  # Notepad may use UTF-16
    with contextlib.suppress(ValueError, RecursionError):
        match json.loads(text):
            case {"version": int(version)} if version > VERSION:
                raise _Newer
            case {"version": 1, "solved": list(names)} if all(isinstance(n, str) for n in names):
                return set(names), False
    return set(re.findall(r'"(\w+)"', text)) - {"version", "solved"}, True


def _keep_copy(path: Path) -> str:
    number = 1
    while (copy := path.with_name(f"{path.stem}.damaged-{number}.json")).exists():
        number += 1
    write_whole(copy, path.read_bytes())
    return copy.name


@contextlib.contextmanager
def _locked(path: Path) -> Iterator[None]:
    """Keep other kernels out between reading and writing. Making a folder is atomic everywhere."""
    lock = path.with_name(f".{path.name}.lock")
    holder, since = None, time.monotonic()
    while True:
        try:
            lock.mkdir()
            break
        except FileExistsError:
            with contextlib.suppress(FileNotFoundError):
                if (made := lock.lstat().st_mtime_ns) != holder:
                    holder, since = made, time.monotonic()
                elif time.monotonic() - since > _STALE_LOCK_SECONDS:
                    lock.rmdir()  # left by a kernel that died
            time.sleep(0.01)
    try:
        yield
    finally:
        with contextlib.suppress(OSError):
            lock.rmdir()
