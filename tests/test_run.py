"""run.py with a real venv and a real pip, on a toy course that needs no network."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import run

ROOT = Path(run.__file__).parent

TOY_PROJECT = """
[build-system]
requires = ["a-builder-that-is-nowhere"]
build-backend = "nowhere"
[project]
name = "dipcourse"
version = "1"
optional-dependencies = {compare = ["absent>=1", "peer>=1"], heic = ["reader>=1"]}
"""
# pip then finds the wheels in the course's folder and no others, without a network error.
NO_INDEX = "import os; os.environ.update(PIP_NO_INDEX='1', PIP_FIND_LINKS='.')"


def make_wheel(folder, name, version):
    """Write a package that prints its version and its arguments."""
    wheel, info = folder / f"{name}-{version}-py3-none-any.whl", f"{name}-{version}.dist-info"
    with zipfile.ZipFile(wheel, "w") as archive:
        archive.writestr(f"{name}.py", f"import sys; print('ran {version}', *sys.argv[1:2])")
        metadata = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
        archive.writestr(f"{info}/METADATA", metadata)
        archive.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        archive.writestr(f"{info}/RECORD", "")
    return f"./{wheel.name}\n"


@pytest.fixture
def course(tmp_path):
    course = tmp_path / "my 课程"
    course.mkdir()
    shutil.copy(run.__file__, course)
    for name in run.REQUIREMENTS:
        (course / name).write_text(make_wheel(course, "dipcourse", 1))
    (course / "pyproject.toml").write_text(TOY_PROJECT)
    (course / run.OPTIONAL).write_text(make_wheel(course, "peer", 1))
    return course


@pytest.fixture
def start(course):
    """Start run.py under an ASCII locale. Its package index is a port of ours that refuses."""
    with socket.socket() as refuser:
        refuser.bind(("127.0.0.1", 0))
        variables = {key: value for key, value in os.environ.items() if not key.startswith("PIP_")}
        variables |= {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
        variables |= {"PIP_CONFIG_FILE": os.devnull, "no_proxy": "127.0.0.1"}
        variables["PIP_INDEX_URL"] = f"http://127.0.0.1:{refuser.getsockname()[1]}/"

        def start(*arguments, before="pass"):
            script = f"import runpy, sys; {before}; runpy.run_path('run.py', run_name='__main__')"
            return subprocess.Popen(
                [sys.executable, "-c", script, *arguments],
                cwd=course,
                env=variables,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                errors="replace",
            )

        yield start


def said(process, status=0):
    output = process.communicate()[0]
    assert process.returncode == status and "Traceback" not in output, output
    return output


@pytest.mark.slow
def test_the_life_of_an_environment(course, start):
    both = "".join(map(said, [start(), start()]))
    steps = ["Making", "Installing requirements.txt", "ran 1 start"]
    assert [both.count(step) for step in steps] == [1, 1, 2]
    assert said(start("doctor")).strip() == "ran 1 doctor"

    # Failing to fetch the teaching tools costs nothing that already worked.
    (course / "requirements-teach.txt").write_text("not-on-our-index")
    assert "needs the network" in said(start("slides"), status=1)
    (course / "requirements-teach.txt").write_text(make_wheel(course, "dipcourse", 1))
    assert said(start()).strip() == "ran 1 start"

    # From here on there is a uv, which always fails.
    (course / "requirements-dev.txt").write_text("uv==1")
    next((course / ".venv").rglob("site-packages")).joinpath("uv").mkdir()
    (course / "requirements.txt").write_text(make_wheel(course, "dipcourse", 2))
    changed = said(start())
    assert "ran 2 start" in changed and "Making" not in changed

    # As if Python skipped the .pth file that leads to the course.
    installed = next((course / ".venv").rglob("dipcourse.py"))
    installed.rename(course / "dipcourse.py")
    installed.mkdir()  # keeps its name in the list of packages
    assert said(start("doctor")).strip() == "ran 2 doctor"
    installed.rmdir()
    (course / "dipcourse.py").rename(installed)

    (course / "requirements-dev.txt").write_text("")

    # As if pip had been killed after it wrote a package's name but before its code.
    (course / ".venv" / run.UNFINISHED.name).write_text(json.dumps(["pip"]))
    next((course / ".venv").rglob("dipcourse.py")).write_text("")
    assert "ran 2 start" in said(start())


@pytest.mark.slow
def test_another_python_heals_a_failure_and_optional_packages_never_cause_one(course, start):
    another = NO_INDEX + "; sys.version = 'another'"
    (course / "requirements.txt").write_text("no-wheel==1")
    failed = said(start(before=NO_INDEX), status=1)
    assert "Trying other versions" in failed and "Install a 64-bit Python" in failed

    (course / "requirements.txt").write_text(make_wheel(course, "dipcourse", 1))
    (course / run.OPTIONAL).write_text("absent==1\npeer==1\nreader==3\n")
    make_wheel(course, "peer", 2)
    make_wheel(course, "reader", 2)
    healed = said(start(before=another))
    assert "Making" in healed and "ran 1 start" in healed
    assert re.findall("Left out.*", healed) == [
        "Left out: absent has no ready-made build here. Only chapter 23 needs it."
    ]
    # The pinned version where that has a wheel, and else another.
    found = {path.stem for path in (course / ".venv").rglob("*.dist-info")}
    assert {"peer-1", "reader-2"} <= found

    assert said(start(before=another)).strip() == "ran 1 start"


def test_the_environment_keeps_its_bytecode_whatever_the_shell_says(monkeypatch):
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    command = [sys.executable, "-c", "import sys; print(sys.dont_write_bytecode)"]
    assert subprocess.check_output(command, env=run.variables(), text=True).strip() == "False"


def test_uv_follows_the_mirror_of_pip_or_stands_back():
    settings = ":env:.index-url='https://a.example/'\r\nglobal.index-url='https://b.example/'\r\n"
    assert run.uv_variables(settings)["UV_DEFAULT_INDEX"] == "https://a.example/"
    assert run.uv_variables(settings + "global.proxy='http://c.example/'") is None
    assert run.uv_variables(":env:.no-index='1'") is None


@pytest.mark.parametrize(
    ("before", "message"),
    [
        ("sys.version_info = (3, 10, 0)", "3.11 or newer, but this is Python 3.10"),
        ("sys.modules['ensurepip'] = None", "python3-venv"),
    ],
)
def test_an_unfit_python_gets_a_plain_message(start, before, message):
    assert message in said(start(before=before), status=1)


def test_a_folder_that_is_no_environment_is_left_alone(course, start):
    (course / ".venv").mkdir()
    (course / ".venv" / "essay.txt").write_text("mine")
    assert "Rename it" in said(start(), status=1)
    assert os.listdir(course / ".venv") == ["essay.txt"]


def test_a_mistyped_command_installs_nothing(course, start):
    assert "python run.py test" in said(start("tset"), status=1)
    assert not (course / ".venv").exists()


def pins(name):
    lines = (ROOT / name).read_text(encoding="utf-8").splitlines()
    assert ("-e ." in lines) == (name != run.OPTIONAL) and not re.search("://", "".join(lines))
    pinned = [Requirement(line) for line in lines if not line.startswith(("#", "-e"))]
    here = [pin for pin in pinned if not pin.marker or pin.marker.evaluate()]
    return {pin.name: next(iter(pin.specifier)).version for pin in here}


def test_the_locks_follow_pyproject_and_each_holds_the_one_before():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras, optional = project["optional-dependencies"], pins(run.OPTIONAL)
    wanted, smaller = [need for extra in run.OPTIONAL_EXTRAS for need in extras[extra]], {}
    assert not optional.keys() & pins("requirements.txt").keys()
    additions = [project["dependencies"], extras["teach"], extras["dev"]]
    for name, more in zip(run.REQUIREMENTS, additions, strict=True):
        wanted += more
        locked = optional | pins(name)
        for need in map(Requirement, wanted):
            if need.marker and not need.marker.evaluate():
                continue
            version = locked.get(canonicalize_name(need.name))
            assert version and version in need.specifier, f"{need}: run `python -m tools.lock`"
        assert smaller.items() <= locked.items()
        smaller = locked
