"""Check with nbval, in strict mode, that a chapter still gives the outputs stored in it."""

import re
import subprocess
import sys
from pathlib import Path

from dipcourse.course import CourseError
from dipcourse.course.chapters import scratch_folder
from dipcourse.course.execute import CELL_SECONDS, read, without_colors, write
from dipcourse.course.kernel import unattended_environment

_NBVAL = [
    "-p",
    "nbval.plugin",
    "--nbval",
    "--nbval-current-env",
    f"--nbval-cell-timeout={CELL_SECONDS}",
    "--nbval-kernel-startup-timeout=180",
]


def validate(chapter: Path) -> int:
    """Return how many code cells `chapter` has, or raise at the first that fails or differs."""
    notebook = read(chapter)
    code = [(n, cell) for n, cell in enumerate(notebook.cells, 1) if cell.cell_type == "code"]
    cure = f"store the outputs with `dipcourse refresh {chapter.stem}`."
    for number, cell in code:
        # nbval would pass such a cell without comparing anything.
        if cell.source.strip() and cell.execution_count is None:
            raise CourseError(f"{chapter.stem}: cell {number} has never been run. First {cure}")
    if not code:
        return 0
    with scratch_folder(chapter) as folder:
        write(notebook, folder / "chapter.ipynb")
        (folder / "pytest.ini").write_text("[pytest]\n", encoding="utf-8")
        only_nbval = {"PYTEST_ADDOPTS": "", "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
        result = subprocess.run(
            [sys.executable, "-P", "-m", "pytest", *_NBVAL, "-qx", "-rN", "chapter.ipynb"],
            cwd=folder,
            env=unattended_environment() | only_nbval | {"PYTHONIOENCODING": "utf-8"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )
    if result.returncode == 0:
        return len(code)
    report = without_colors(result.stdout).strip()
    failed = re.search(r"^Cell (\d+): (.*)", report, re.MULTILINE)
    if not failed:
        raise CourseError(f"{chapter.stem} could not be run.\n{report}")
    number = code[int(failed[1])][0]  # nbval counts only the code cells, from 0
    details = re.split(r"\n!{5,}|\n=+ warnings summary", report[failed.end() :])[0].strip()
    advice = f"\n\nIf the new output is right, {cure}" if "differ" in failed[2] else ""
    raise CourseError(f"{chapter.stem} failed at cell {number}: {failed[2]}\n\n{details}{advice}")
