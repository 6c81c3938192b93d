import os
import sys
from pathlib import Path

import nbformat
import pytest

import dipcourse as dip
from dipcourse.exercises import registry

ROOT = Path(__file__).resolve().parents[1]

# No test or doctest may touch the reader's record of solved exercises, or open a window.
os.environ["DIPCOURSE_PROGRESS"] = "off"
os.environ["MPLBACKEND"] = "agg"


@pytest.fixture(scope="session")
def public_data():
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public test images are not beside this checkout")
    return folder


@pytest.fixture
def passes():
    """Assert that an answer in another style passes: `passes("erode", my_erode)`."""

    def check(name, answer):
        result = dip.check(name, answer)
        assert result.passed, result.message

    return check


@pytest.fixture(autouse=True)
def forget_own_exercises():
    """What a test declares must not show in the progress of the next."""
    yield
    for module, name in list(registry._declared):
        if not module.startswith("dipcourse.") or module.startswith("dipcourse.teaching."):
            del registry._declared[module, name]


@pytest.fixture(autouse=True)
def first_check():
    """No check remembers another test's."""
    if tutor := sys.modules.get("dipcourse.tutor"):
        tutor._wrong_versions.clear()


# A test gets the student's reply. But the search for a repair is bounded by time, so a test that
# depends on its outcome takes one of these two.
@pytest.fixture
def with_repairs(monkeypatch):
    """Give the search all the time that it needs, as on a fast machine."""
    monkeypatch.setattr("dipcourse.exercises.diagnosis.repairs.PATIENCE", 30)


@pytest.fixture
def without_repairs(monkeypatch):
    """Give the search no time, as for a slow answer."""
    monkeypatch.setattr("dipcourse.exercises.diagnosis.repairs.PATIENCE", 0)


@pytest.fixture
def write_chapter(tmp_path):
    """Return a function that adds a chapter, a title and these code cells, to a small course."""

    def write(name, *sources):
        chapter = tmp_path / "my 课程" / "notebooks" / f"{name}.ipynb"
        chapter.parent.mkdir(parents=True, exist_ok=True)
        cells = [nbformat.v4.new_markdown_cell("# Title"), *map(nbformat.v4.new_code_cell, sources)]
        metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=metadata), chapter)
        return chapter

    return write


@pytest.fixture
def foreign_kernel(tmp_path, monkeypatch):
    """Register, under the name python3, a kernel that cannot start."""
    folder = tmp_path / "jupyter" / "kernels" / "python3"
    folder.mkdir(parents=True)
    spec = '{"argv": ["/elsewhere/python"], "display_name": "Other", "language": "python"}'
    (folder / "kernel.json").write_text(spec)
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "jupyter"))
