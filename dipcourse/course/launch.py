"""Open the course in JupyterLab."""

import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote


def lab_command(course: Path, chapter: Path | None = None) -> list[str]:
    """Return the command that serves the folder `course` and opens `chapter`, a file in it."""
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        f"--ServerApp.root_dir={course.resolve()}",
        "--ServerApp.kernel_spec_manager_class=dipcourse.course.kernel.OwnKernelFirst",
        # The course needs no network, so JupyterLab should not ask for it either.
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    if chapter:
        path = chapter.relative_to(course).as_posix()
        command.append(f"--LabApp.default_url=/lab/tree/{quote(path)}")
    return command


def launch(course: Path, chapter: Path | None = None, options: Sequence[str] = ()) -> int:
    """Run JupyterLab until the user stops it, and return its exit status."""
    server = subprocess.Popen([*lab_command(course, chapter), *options])
    while True:
        try:
            return server.wait()
        except KeyboardInterrupt:
            continue  # JupyterLab got the Ctrl+C too, and is asking whether to stop.
