"""Keep what is painted on a sheet, for the next time that its cell runs.

Each painting has a small file in the working folder, which any kernel can write. The course's
JupyterLab extension also copies it into the cell's metadata, so that it travels with the notebook;
JupyterLab sends that back when the cell runs. The newer of the two counts.
"""

import contextlib
import hashlib
import json
import os
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np

from dipcourse.core.arrays import Mask
from dipcourse.core.atomic import write_whole

FOLDER = ".dipcourse-paintings"
_LONGEST_SVG = 60_000

# The sheets that the running cell has made so far, under the id of that run.
_made: dict[str, list[str]] = {}


class Keeper:
    """The place of one sheet, found by the cell that makes it and by the `question` that it shows.

    Outside a notebook nothing is kept. Nothing here raises.
    """

    def __init__(self, question: str, shape: tuple[int, ...]) -> None:
        request = _running_request()
        metadata = request.get("metadata") or {}
        run = request.get("header", {}).get("msg_id", "")
        if not run or run not in _made:
            _made.clear()
        self._siblings = _made.setdefault(run, [])
        asked = _digest(question)
        self.key = f"{asked}-{sum(key.startswith(asked) for key in self._siblings)}"
        self._siblings.append(self.key)

        self._file: Path | None = None
        cell = metadata.get("cellId") or _at(metadata, "colab", "cell_id")
        cell = cell or _at(request, "content", "code")
        stored = [_at(metadata, "dipcourse", "paintings", self.key)]
        if cell and os.environ.get("DIPCOURSE_PROGRESS", "").lower() != "off":
            with contextlib.suppress(OSError, ValueError, RecursionError):
                self._file = Path.cwd() / FOLDER / f"{_digest(f'{cell} {self.key}')}.json"
                stored.append(json.loads(self._file.read_bytes()))
        whole = (painting for painting in stored if _is_whole(painting, shape))
        self._painting = max(whole, key=lambda painting: painting["time"], default=None)

    def recall(self) -> Mask | None:
        """Return what was last painted here, if anything was."""
        if self._painting is None:
            return None
        return np.array([[mark == "#" for mark in row] for row in self._painting["rows"]])

    def keep(self, mask: Mask) -> str:
        """Store `mask`, and return a note on any trouble."""
        rows = ["".join(".#"[value] for value in row) for row in mask.tolist()]
        # A painting from a computer whose clock runs ahead must not outrank this one.
        earliest = self._painting["time"] + 1 if self._painting else 0
        self._painting = {"rows": rows, "time": max(round(time.time() * 1000), earliest)}
        if self._file:
            try:
                self._file.parent.mkdir(exist_ok=True)
                write_whole(self._file, json.dumps(self._painting).encode())
            except OSError:
                return f"{FOLDER} cannot be written here. Save the notebook to keep your painting."
        return ""

    def for_notebook(self, svg: str) -> dict[str, Any]:
        """Return what the extension needs. It shows `svg` while the sheet is asleep."""
        if self._painting is None:
            return {}
        painting = {key: self._painting[key] for key in ("rows", "time")}
        painting |= {"svg": svg} if len(svg) <= _LONGEST_SVG else {}
        return {"sheet": self.key, "others": self._siblings, "painting": painting}


def _running_request() -> dict[str, Any]:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    kernel = getattr(shell, "kernel", None)
    # Only JupyterLite's kernel has to be asked in the second way.
    request = getattr(shell, "parent_header", None) or getattr(kernel, "_parent_header", None)
    return request if isinstance(request, dict) else {}


def _at(tree: Any, *keys: str) -> Any:
    for key in keys:
        tree = tree.get(key) if isinstance(tree, dict) else None
    return tree


def _is_whole(painting: Any, shape: tuple[int, ...]) -> bool:
    match painting:
        case {"rows": list(rows), "time": int()}:
            widths = [len(row) if isinstance(row, str) else 0 for row in rows]
            return widths == [shape[1]] * shape[0]
    return False


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]
