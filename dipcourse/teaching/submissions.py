"""Find each student's notebook in a folder or a zip file. Nothing is unpacked, or written."""

import contextlib
import functools
import io
import itertools
import json
import os
import re
import unicodedata
import zipfile
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

from dipcourse.course import CourseError
from dipcourse.teaching.assignment import NOTEBOOK

MOST_BYTES = 50_000_000
MOST_FILES = 20_000
_MOST_EACH = 200  # files of one student that are looked at
_MOODLE = re.compile(r"_assignsubmission_.*")
_AS_HANDED_OUT = {(NOTEBOOK,), (f"notebooks_{NOTEBOOK}",)}  # the second from the browser edition
_ENDINGS = re.compile(r"(\.ipynb)?(\.[A-Za-z]\w{0,4})?$", re.IGNORECASE)
_CLUTTER = {"__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini"}


@dataclass
class Submission:
    """The code `cells` of a student's notebook, or None. The `notes` say why, or what was odd."""

    student: str
    file: str = ""
    cells: list[dict[str, Any]] | None = None
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _File:
    parts: tuple[str, ...]
    open: Callable[[], IO[bytes]] | None  # a folder has none


class _Unusable(Exception):
    """Says what is wrong with a file, in words that follow its name."""


def collect(source: Path, names: Collection[str]) -> list[Submission]:
    """Return a submission for each student in `source`. `names` are those of the exercises."""
    with contextlib.ExitStack() as stack:
        if source.is_dir():
            files = _listed(_in_folder(source), source)
        elif source.is_file() and source.suffix.lower() == ".ipynb":
            files = [_File((source.name,), functools.partial(_open, source))]
        else:
            try:
                files = _listed(_in_zip(stack.enter_context(zipfile.ZipFile(source))), source)
            except (zipfile.BadZipFile, FileNotFoundError) as error:
                raise CourseError(
                    f"{source} is neither a folder nor a whole zip file. Check the name, or "
                    "download it again."
                ) from error
        found = [_choose(student, own, names) for student, own in _by_student(files).items()]
    found = _without_receipts(found)
    if not any(submission.file for submission in found):
        raise CourseError(f"There is no notebook in {source}.")
    return sorted(found, key=lambda submission: (submission.student.casefold(), submission.student))


def _listed(files: Iterator[_File], source: Path) -> list[_File]:
    listed = list(itertools.islice(files, MOST_FILES + 1))
    if len(listed) > MOST_FILES:
        raise CourseError(f"{source} holds over {MOST_FILES:,} files. Name only the submissions.")
    return listed


def _is_clutter(name: str) -> bool:
    return name in _CLUTTER or (name.startswith(".") and name not in (".", ".."))


def _in_folder(source: Path) -> Iterator[_File]:
    for folder, folders, files in os.walk(source):
        folders[:] = sorted(name for name in folders if not _is_clutter(name))
        for name in [*folders, *sorted(name for name in files if not _is_clutter(name))]:
            path = Path(folder, name)
            parts = tuple(_decoded(os.fsencode(part)) for part in path.relative_to(source).parts)
            yield _File(parts, None if name in folders else functools.partial(_open, path))


def _open(path: Path) -> IO[bytes]:
    if path.is_symlink() or not path.is_file():
        raise _Unusable("is a link or a device, and was not followed")
    return path.open("rb")


def _in_zip(archive: zipfile.ZipFile) -> Iterator[_File]:
    for entry in archive.infolist():
        name = entry.filename
        if not entry.flag_bits & 0x800:  # the name's encoding is not stated
            with contextlib.suppress(UnicodeError):
                name = _decoded(name.encode("cp437"))
        parts = [part for part in re.split(r"[/\\]", name) if part not in ("", ".", "..")]
        if parts and not any(map(_is_clutter, parts)):
            opener = None if name.endswith(("/", "\\")) else functools.partial(archive.open, entry)
            yield _File(tuple(parts), opener)


def _decoded(name: bytes) -> str:
    for encoding in ("utf-8", "gbk"):
        with contextlib.suppress(UnicodeError):
            return name.decode(encoding)
    return name.decode("cp437")


def _by_student(files: list[_File]) -> dict[str, list[_File]]:
    files = [file for file in files if file.parts != ("index.html",)]
    while _is_wrapped(files):
        files = [_File(file.parts[1:], file.open) for file in files if file.parts[1:]]
    students: dict[str, list[_File]] = {}
    for file in files:
        name = file.parts[0]
        is_loose = len(file.parts) == 1 and file.open
        name = _MOODLE.sub("", _ENDINGS.sub("", name) if is_loose else name) or name
        name = unicodedata.normalize("NFC", re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", name))
        students.setdefault(name, []).extend([file] if file.open else [])
    return students


def _is_wrapped(files: list[_File]) -> bool:
    """Tell whether all lies in one folder that is the class's, and not a single student's."""
    inner = [file.parts[1:] for file in files if file.open]
    if len({file.parts[0] for file in files}) != 1 or not inner or not all(inner):
        return False
    # A student may add a second notebook. More are a class, of whom one kept the file's name.
    notebooks = [parts for parts in inner if parts[-1].lower().endswith(".ipynb")]
    is_own = len(notebooks) <= 2 and not _AS_HANDED_OUT.isdisjoint(notebooks)
    return len(inner) > 1 and not is_own and not _MOODLE.search(files[0].parts[0])


def _choose(student: str, files: list[_File], names: Collection[str]) -> Submission:
    """Take the notebook that names most exercises and, among those, has the most code."""
    notebooks, faults = [], []
    for name, outcome in _read_all(files):
        if isinstance(outcome, _Unusable):
            faults.append((name, f"{name} {outcome}."))
        else:
            code = "\n".join(cell["source"] for cell in outcome)
            named = len(set(re.findall(r"\w+", code)).intersection(names))
            notebooks.append((named, len(code), name, outcome))
    notes = [note for _, note in faults[:3]]
    if not notebooks:
        listed = ", ".join(file.parts[-1] for file in files[:3]) + ", ..." * (len(files) > 3)
        absent = f"No notebook was handed in{listed and ', only '}{listed}."
        return Submission(student, faults[0][0] if faults else "", None, notes or [absent])
    named, _, name, cells = max(notebooks, key=lambda notebook: notebook[:3])
    if len(notebooks) > 1:
        notes.append(f"Of {len(notebooks)} notebooks, {name} was marked.")
    if not named:
        notes.append(f"{name} names no exercise of this homework. Is it the wrong notebook?")
    return Submission(student, name, cells if named else None, notes)


def _read_all(files: list[_File], nested: bool = False) -> Iterator[tuple[str, Any]]:
    """Yield the name of each file that is or should be a notebook, with its cells or its fault."""
    likely = sorted(files, key=lambda file: ".ipynb" not in file.parts[-1].lower())
    for file in [file for file in likely if file.open][:_MOST_EACH]:
        name = "/".join(file.parts[1:] or file.parts)
        is_zip, claims = name.lower().endswith(".zip"), ".ipynb" in file.parts[-1].lower()
        try:
            assert file.open
            with file.open() as stream:
                content = stream.read(4096)
                if not (claims or (is_zip and not nested) or b'"cells"' in content):
                    continue
                content += stream.read(MOST_BYTES)
            if len(content) > MOST_BYTES:
                raise _Unusable(f"is larger than {MOST_BYTES // 10**6} MB")
            if content.startswith(b"PK") and not nested:
                inner = _in_zip(zipfile.ZipFile(io.BytesIO(content)))
                yield from _read_all([_File(("", name, *f.parts), f.open) for f in inner], True)
            else:
                yield name, code_cells(content)
        except _Unusable as fault:
            yield name, fault
        except Exception as error:  # each way of packing a zip fails with an error of its own
            yield name, _Unusable(f"cannot be read ({type(error).__name__})")


def code_cells(content: bytes) -> list[dict[str, Any]]:
    """Return the number, source and paintings of each code cell. Stored outputs play no part."""
    if not content.strip():
        raise _Unusable("is empty")
    try:
        cells = json.loads(content)["cells"]
        return [
            {"number": number, "source": "".join(cell["source"]), "paintings": _paintings(cell)}
            for number, cell in enumerate(cells, 1)
            if cell["cell_type"] == "code"
        ]
    except (ValueError, LookupError, TypeError, RecursionError):
        cut = content.lstrip().startswith(b"{") and not content.rstrip().endswith(b"}")
        raise _Unusable("is cut short" if cut else "is not a readable notebook") from None


def _paintings(cell: Any) -> list[list[str]]:
    """Return the rows of each painting of a cell, the newest first."""
    try:
        stored = cell["metadata"]["dipcourse"]["paintings"].values()
        rows = [p["rows"] for p in sorted(stored, key=lambda p: -p.get("time", 0))]
        return [r for r in rows if re.fullmatch(r"[#.\n]{1,5000}", "\n".join(r))]
    except (LookupError, TypeError, AttributeError):
        return []


def _without_receipts(found: list[Submission]) -> list[Submission]:
    """Blackboard adds a receipt NAME.txt to each NAME_homework.ipynb."""
    handed = [submission.student for submission in found if submission.file]
    return [
        submission
        for submission in found
        if submission.file
        or "_attempt_" not in submission.student
        or not any(other.startswith(f"{submission.student}_") for other in handed)
    ]
