"""Write into a folder that may hold other people's files, and leave those alone."""

import hashlib
import json
import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from dipcourse.core.atomic import write_whole
from dipcourse.course import CourseError


class Folder:
    """The place of one `product`, such as "slides".

    A record in the folder holds a digest of each file written. Only a file that still matches
    its digest is ever replaced or removed.
    """

    def __init__(self, path: Path, product: str) -> None:
        self.path, self._product = path, product
        self._record = path / f".dipcourse-{product}.json"
        if any(place.exists() and not place.is_dir() for place in (path, *path.parents)):
            raise CourseError(f"Cannot write into {path}: a file is in the way. Name a folder.")
        try:
            self._digests = {
                str(k): list(v) for k, v in json.loads(self._record.read_bytes()).items()
            }
        except (FileNotFoundError, ValueError, AttributeError, TypeError):
            self._digests = {}

    def names(self) -> list[str]:
        """Return the files written earlier that are still there."""
        return sorted(name for name in self._digests if (self.path / name).is_file())

    def claim(self, names: Iterable[str]) -> None:
        """Raise an error if writing these files would replace someone else's."""
        taken = [n for n in names if os.path.lexists(self.path / n) and not self._is_ours(n)]
        if taken:
            raise CourseError(
                f"{self.path} holds files that `dipcourse {self._product}` did not write, or that "
                f"were changed since: {', '.join(taken)}. They are kept. Move them away, or choose "
                "another folder."
            )

    def write(self, files: Mapping[str, bytes]) -> None:
        """Write each file, whole or not at all."""
        self.claim(files)
        new = {name: [_digest(content)] for name, content in files.items()}
        # Both versions are on record meanwhile, so that an interrupted run can be repeated.
        self._save({name: self._digests.get(name, []) + new[name] for name in new})
        for name, content in files.items():
            (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            write_whole(self.path / name, content)
        self._save(new)

    def replace_all(self, files: Mapping[str, bytes]) -> None:
        """Write `files`, and remove all others that were written earlier."""
        self.write(files)
        self.remove(set(self.names()) - set(files))

    def remove(self, names: Iterable[str]) -> None:
        """Remove those of these files that are as they were written."""
        for name in filter(self._is_ours, list(names)):
            (self.path / name).unlink()
            del self._digests[name]
        self._save({})

    def _is_ours(self, name: str) -> bool:
        file = self.path / name
        inside = file.resolve().is_relative_to(self.path.resolve())
        known = self._digests.get(name, [])
        return inside and file.is_file() and _digest(file.read_bytes()) in known

    def _save(self, changes: Mapping[str, list[str]]) -> None:
        self._digests.update(changes)
        self.path.mkdir(parents=True, exist_ok=True)
        write_whole(self._record, json.dumps(self._digests, indent=1, sort_keys=True).encode())


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
