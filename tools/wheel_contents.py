"""The build hook that says what a wheel holds: the package, with the course inside it."""

import os
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class WheelContents(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        self._scratch = tempfile.TemporaryDirectory()
        if version == "editable":
            # Python 3.11 reads a .pth file in the locale's encoding, and fails to start if it
            # cannot. So the usual bare path will not do for a folder named in Chinese. As bytes,
            # the path also outlasts a change of locale.
            pointer = Path(self._scratch.name) / "dipcourse.pth"
            line = f"import os, sys; sys.path.append(os.fsdecode({os.fsencode(root)!r}))\n"
            pointer.write_text(line, encoding="ascii")
            build_data["force_include_editable"] = {str(pointer): pointer.name}
            return
        sys.path.insert(0, str(root))
        from dipcourse.course.chapters import course_files

        build_data["force_include"][str(root / "dipcourse")] = "dipcourse"
        for file in course_files(root):
            build_data["force_include"][str(root / file)] = f"dipcourse/{file.as_posix()}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
