"""Have Otter build a Gradescope autograder, which gives the marks that `dipcourse mark` gives."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from dipcourse.core.atomic import write_whole
from dipcourse.course import CourseError
from dipcourse.publish.wheels import course_wheel
from dipcourse.teaching import assignment, autograder, submissions
from dipcourse.teaching.limits import Limits
from dipcourse.teaching.marking import Marker

ZIP = "gradescope.zip"


def export(folder: Path) -> Path:
    """Write the autograder for the homework in `folder`, and return its path."""
    with tempfile.TemporaryDirectory(prefix="dipcourse-") as name:
        wheel = lay_out(folder, Path(name))
        command = [sys.executable, "-m", "otter", "generate", "--output-path", ZIP, wheel]
        done = subprocess.run(command, cwd=name, capture_output=True, text=True, errors="replace")
        if done.returncode:
            raise CourseError(f"Otter could not build the autograder:\n{done.stderr[-1000:]}")
        write_whole(folder / ZIP, Path(name, ZIP).read_bytes())
    return folder / ZIP


def lay_out(folder: Path, target: Path) -> str:
    """Write what `otter generate` reads into `target`. Return the name of the course's wheel."""
    homework = assignment.read(folder)
    autograder.write_tests(homework, target)
    paths = [assignment.FILE, *(f"{assignment.OWN}/{name}" for name in homework.own)]
    files = {path: (folder / path).read_text(encoding="utf-8") for path in paths}
    # With no public test, Otter's summary would tell everyone that all tests have passed.
    config = {
        "show_hidden": True,
        "force_public_test_summary": False,
        "plugins": [{f"{__name__}.Plugin": files}],
    }
    (target / "otter_config.json").write_text(json.dumps(config), encoding="ascii")
    wheel, content = course_wheel()  # Gradescope must check with the very code that is here.
    (target / wheel).write_bytes(content)
    (target / "requirements.txt").write_text(f"/autograder/source/files/{wheel}\n")
    return wheel


class Plugin:
    """Gives Otter the guarded notebook. A first run finds the steps that would bring it down."""

    def __init__(self, path: str, about: Any, files: dict[str, str]) -> None:
        self._scratch = tempfile.TemporaryDirectory(prefix="dipcourse-", ignore_cleanup_errors=True)
        self._path, self._files = path, files  # no path yet while Otter builds the zip

    def before_execution(self, notebook: Any) -> Any:
        folder = Path(self._scratch.name)
        for made in (assignment.OWN, "job"):
            (folder / made).mkdir()
        for path, text in self._files.items():
            (folder / path).write_text(text, encoding="utf-8")
        (submission,) = submissions.collect(Path(self._path), assignment.read(folder).points)
        marker, cells = Marker(folder, folder, Limits()), submission.cells or []
        events, skip = marker.grade(cells)
        if not any("passed" in event for event in events):  # given up
            cells, skip = [], {event["note"]: event["note"] for event in events}
        marker.write_job(folder / "job", cells, skip | {note: note for note in submission.notes})
        return autograder.notebook_of(folder / "job")
