"""Open the course in JupyterLab."""

import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

_EXTENSIONS = Path(__file__).parents[1] / "explorers" / "extensions"


def lab_command(course: Path, chapter: Path | None = None) -> list[str]:
    """Return the command that serves the folder `course` and opens `chapter`, a file in it."""
    command = [
        sys.executable,
        "-P",  # A student's own random.py in the working folder must not be imported.
        "-m",
        "jupyterlab",
        f"--ServerApp.root_dir={course.resolve()}",
        "--ServerApp.kernel_spec_manager_class=dipcourse.course.kernel.OwnKernelFirst",
        # Installing the course copies its extension, but after an update this one is newer.
        f"--LabApp.extra_labextensions_path={_EXTENSIONS}",
        # The course needs no network, so JupyterLab should not ask for it either.
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    if chapter:
        path = chapter.relative_to(course).as_posix()
        command.append(f"--LabApp.default_url=/lab/tree/{quote(path)}")
    return command


def launch(course: Path, chapter: Path, options: Sequence[str]) -> int:
    """Hand this process over to JupyterLab. Only on Windows does that return, with its status."""
    command = [*lab_command(course, chapter), *options]
    if sys.platform != "win32":
        if os.geteuid() == 0:
            command.append("--ServerApp.allow_root=True")  # the only user in many containers
        sys.stdout.flush()
        os.execv(sys.executable, command)  # so that every signal reaches JupyterLab itself
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for JupyterLab to answer.
    return subprocess.call(command)
