"""Imports run one way, and the algorithms stand on NumPy alone."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
LAYERS = [
    "core",
    "definitions operations gray",
    "figures draw",
    "explorers explore animate exercises",
    "course",
    "publish",
    "cli __main__",
]
LEVEL = {part: level for level, parts in enumerate(LAYERS) for part in parts.split()}
# Tests hold an operation equal to its definition, which proves nothing if one calls the other.
APART = {("definitions", "operations"), ("definitions", "gray")}
PEERS = {"scipy", "skimage", "cv2"}
# The peers are the subject of the last chapter, whose modules import them only as they run.
ON_THE_PEERS = {f"dipcourse/{part}/topics/libraries.py" for part in ("explorers", "exercises")}
MODULES = sorted(
    path.relative_to(ROOT).as_posix()
    for path in (ROOT / "dipcourse").rglob("*.py")
    if path != ROOT / "dipcourse" / "__init__.py" and ".ipynb_checkpoints" not in path.parts
)


def imported_names(module, source):
    package = ".".join(Path(module).parent.parts)
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{origin}.{alias.name}" for alias in node.names)


def wrong_imports(module, source):
    part = Path(module).with_suffix("").parts[1]
    assert part in LEVEL, f"Give dipcourse.{part} its place in LAYERS."
    wrong = []
    for name in imported_names(module, source):
        library, other, *_ = [*name.split("."), None]
        if library == "dipcourse":
            allowed = other is None or (
                LEVEL.get(other, len(LAYERS)) <= LEVEL[part] and (part, other) not in APART
            )
        elif LEVEL[part] == LEVEL["operations"]:
            allowed = library in {"numpy", "PIL", *sys.stdlib_module_names}
        elif library in PEERS:
            allowed = module in ON_THE_PEERS
        else:
            allowed = library not in {"tools", "tests", "benchmarks"}
            if LEVEL[part] <= LEVEL["figures"]:
                allowed &= library not in {"ipywidgets", "anywidget"}
        if not allowed:
            wrong.append(name)
    return wrong


def test_imports_run_one_way():
    found = {name: wrong_imports(name, (ROOT / name).read_bytes()) for name in MODULES}
    assert {name: wrong for name, wrong in found.items() if wrong} == {}


@pytest.mark.parametrize(
    ("module", "source"),
    [
        ("core/a.py", "def f():\n    from dipcourse.figures import show"),
        ("core/a.py", "from .. import operations"),
        ("definitions/a.py", "import dipcourse.operations.morphology"),
        ("operations/a.py", "from scipy import ndimage"),
        ("explorers/topics/a.py", "import cv2"),
        ("figures/a.py", "import ipywidgets"),
        ("explorers/a.py", "from dipcourse.course import CourseError"),
    ],
)
def test_a_wrong_import_is_noticed(module, source):
    assert wrong_imports(f"dipcourse/{module}", source)


def loaded_by(code):
    script = f"{code}\nimport sys; print(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split())


def test_using_the_algorithms_loads_no_plotting_widgets_or_peers():
    loaded = loaded_by("import dipcourse as dip; dip.erode([[1, 0]], dip.cross()); dip.otsu")
    assert "numpy" in loaded
    assert not loaded & {"matplotlib", "ipywidgets", "anywidget", "PIL", *PEERS}


def test_the_checker_and_the_explorers_load_without_the_peers():
    code = "import dipcourse as dip; dip.check('opencv_dilate', ...); dip.explore.libraries"
    assert not loaded_by(code) & PEERS


def test_the_doctor_starts_without_any_dependency():
    loaded = loaded_by("import dipcourse.cli, dipcourse.course.doctor")
    assert not loaded & {"numpy", "jupyter_core", "nbformat"}
