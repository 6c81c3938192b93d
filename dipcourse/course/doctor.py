"""Look for the usual causes of failed imports and dead widgets, and name the cure of each.

Only the standard library is imported at the top: this must run when nothing else does.
"""

import json
import os
import shutil
import stat
import subprocess
import sys
import sysconfig
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from importlib import import_module, metadata
from pathlib import Path

from dipcourse.course import PYTHON
from dipcourse.course.chapters import chapters, find_course, original_course

# The name to import, and the name to install.
_NEEDED = {
    "numpy": "numpy",
    "PIL.Image": "pillow",
    "matplotlib": "matplotlib",
    "tifffile": "tifffile",
    "imagecodecs": "imagecodecs",
    "ipykernel": "ipykernel",
    "ipywidgets": "ipywidgets",
    "anywidget": "anywidget",
    "jupyterlab": "jupyterlab",
}
# The same, and the only thing that needs it.
_OPTIONAL = {
    "scipy": ("scipy", "chapter 23"),
    "skimage": ("scikit-image", "chapter 23"),
    "cv2": ("opencv-python-headless", "chapter 23"),
    "pillow_heif": ("pillow-heif", "opening a HEIC photo"),
}
_EXTENSIONS = {
    "@jupyter-widgets/jupyterlab-manager": "jupyterlab-widgets",
    "anywidget": "anywidget",
}


@dataclass(frozen=True)
class Finding:
    """Something wrong. It is not `serious` if `dipcourse start` works in spite of it."""

    problem: str
    cure: str
    serious: bool = True


def _reinstall(package: str) -> str:
    return f"{PYTHON} -m pip install --force-reinstall {package}"


def check_packages() -> Iterator[Finding]:
    for module in [*_NEEDED, *_OPTIONAL]:
        try:
            import_module(module)
        except Exception as error:  # a broken install can raise anything
            problem = f"`import {module}` fails: {error}."
            if module in _NEEDED:
                yield Finding(problem, _reinstall(_NEEDED[module]))
                continue
            package, use = _OPTIONAL[module]
            cure = (
                f"{PYTHON} -m pip install --upgrade --only-binary=:all: {package}\n"
                "         If pip finds none, set the course up with an older Python."
            )
            yield Finding(f"{problem} Only {use} needs it.", cure, serious=False)


def check_search_path() -> Iterator[Finding]:
    """run.py gets around a skipped .pth file, but an editor or a plain `jupyter lab` does not."""
    pointer = Path(sysconfig.get_path("purelib"), "dipcourse.pth")
    status = pointer.stat() if pointer.exists() else None
    on_a_mac = getattr(status, "st_flags", 0) & stat.UF_HIDDEN
    if on_a_mac or getattr(status, "st_file_attributes", 0) & stat.FILE_ATTRIBUTE_HIDDEN:
        yield Finding(
            f"{pointer} is marked as hidden, so Python skips it and may not find the course.",
            "open the course with `python run.py`; or move it out of the folders that iCloud "
            "or the like keeps, delete .venv, and set it up again",
            serious=False,
        )


def check_extensions() -> Iterator[Finding]:
    from jupyter_core.paths import jupyter_config_path, jupyter_path
    from jupyterlab_server.config import get_federated_extensions

    installed = get_federated_extensions(jupyter_path("labextensions"))
    disabled: dict[str, bool] = {}
    for folder in reversed(jupyter_config_path()):
        file = Path(folder, "labconfig", "page_config.json")
        if file.is_file():
            disabled |= json.loads(file.read_bytes()).get("disabledExtensions", {})
    for name, package in _EXTENSIONS.items():
        if name not in installed:
            problem = f"JupyterLab lacks the extension {name}, so explorers stay still."
            yield Finding(problem, f"{_reinstall(package)}, then restart JupyterLab")
        elif disabled.get(name):
            problem = f"The JupyterLab extension {name} is disabled, so explorers stay still."
            yield Finding(problem, f"{PYTHON} -m jupyterlab.labextensions enable {name}")
    # The course admits ipywidgets 7 for Colab's sake, so pip leaves it in an old environment.
    if metadata.version("ipywidgets").startswith("7."):
        problem = "JupyterLab 4 cannot show the widgets of ipywidgets 7, so explorers are dead."
        cure = f"{PYTHON} -m pip install --upgrade ipywidgets (but not in Colab, which needs 7)"
        yield Finding(problem, cure)


def check_kernel() -> Iterator[Finding]:
    from jupyter_client.kernelspec import KernelSpecManager

    kernel = KernelSpecManager().get_kernel_spec("python3")
    program = kernel.argv[0]
    # Jupyter reads these bare names as the interpreter that it runs in.
    bare = ("python", "python3", f"python3.{sys.version_info.minor}")
    if program not in bare and Path(program).parent != Path(sys.executable).parent:
        yield Finding(
            f"A plain `jupyter lab` runs the chapters in another Python, {program}, "
            "where `import dipcourse` may fail.",
            f"open the course with `python run.py` or `dipcourse start`; or remove "
            f"{kernel.resource_dir}",
            serious=False,
        )


def check_jupyter_command() -> Iterator[Finding]:
    found = shutil.which("jupyter")
    schemes = (sysconfig.get_default_scheme(), sysconfig.get_preferred_scheme("user"))
    own = {Path(sysconfig.get_path("scripts", scheme)).resolve() for scheme in schemes}
    if found and Path(found).resolve().parent not in own:
        yield Finding(
            f"The command `jupyter` is {found}, which may belong to another Python.",
            "open the course with `python run.py` or `dipcourse start`",
            serious=False,
        )


def check_file_names() -> Iterator[Finding]:
    imported = {name.split(".")[0] for name in [*_NEEDED, *_OPTIONAL]}
    taken = imported | sys.stdlib_module_names | {"dipcourse"}
    for file in sorted((find_course() / "notebooks").glob("*.py")):
        if file.stem in taken:
            yield Finding(f"{file} can hide the real module {file.stem}.", "rename that file")


def check_course_files() -> Iterator[Finding]:
    if not chapters(original_course()):
        yield Finding(f"{original_course()} holds no chapters.", "install the course again")
    for chapter in chapters(find_course()):
        try:
            json.loads(chapter.read_bytes())
        except ValueError:
            cure = "move it aside, then get the original back with `dipcourse copy` or from git"
            yield Finding(f"{chapter} is damaged, and will not open.", cure)


def check_first_cell() -> Iterator[Finding]:
    """Do what a chapter does first, in a new process and in the chapters' folder."""
    folder = find_course() / "notebooks"
    result = subprocess.run(
        [sys.executable, "-c", "import dipcourse as dip; dip.otsu(dip.sample('coins'))"],
        cwd=folder if folder.is_dir() else None,
        env=os.environ | {"PYTHONIOENCODING": "utf-8"},
        capture_output=True,
        encoding="utf-8",
    )
    if result.returncode:
        reason = result.stderr.strip().rpartition("\n")[2] or f"exit status {result.returncode}"
        cure = "mend any problem above; if there is none, install the course again"
        yield Finding(f"Thresholding a course image fails: {reason}", cure)


CHECKS: dict[str, Callable[[], Iterator[Finding]]] = {
    "packages": check_packages,
    "search path": check_search_path,
    "widget extensions": check_extensions,
    "kernel": check_kernel,
    "jupyter command": check_jupyter_command,
    "file names": check_file_names,
    "chapters": check_course_files,
    "a first cell": check_first_cell,
}


def doctor() -> bool:
    """Print the result of every check. Return whether the course can run."""
    print(f"Python {sys.version.split()[0]} at {sys.executable}\nCourse in {find_course()}\n")
    healthy = True
    for title, check in CHECKS.items():
        try:
            findings = list(check())
        except Exception as error:  # one broken part must not hide the state of the others
            cure = "mend any problem above, then run this again"
            findings = [Finding(f"Cannot be checked: {error!r}", cure)]
        if not findings:
            print(f"ok       {title}")
        for finding in findings:
            print(f"{'PROBLEM' if finding.serious else 'note':8} {title}: {finding.problem}")
            print(f"         Cure: {finding.cure}")
            healthy = healthy and not finding.serious
    print("\nThe course can run." if healthy else "\nThe course needs the cures above.")
    return healthy
