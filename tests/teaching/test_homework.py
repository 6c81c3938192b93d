import ast
import json
import re
import subprocess
import sys
import zipfile

import nbformat
import pytest

import dipcourse as dip
from dipcourse import chapters, tutor
from dipcourse.cli import main
from dipcourse.course.execute import execute
from dipcourse.exercises.tasks import Task
from dipcourse.teaching import assignment, statements
from dipcourse.teaching.weeks import WEEKS

OWN = '''
from dipcourse.exercises.declare import Cases, cases, choice, coding, compare

@coding(chapter=6, title="Area", cases=Cases(image=cases.masks()), compare=compare.exact,
        reference=lambda image: image.sum(), hints=["Count."], why="It counts.")
def area(image):
    """Return the number of foreground pixels."""
    return int(image.sum())

choice("sure", chapter=6, title="Is it so?", answer="yes", wrong={"no": ""}, hints=["?"], why="")
'''


def cells_of(folder, kind="code"):
    notebook = nbformat.read(folder / "homework.ipynb", 4)
    nbformat.validate(notebook)
    return [cell.source for cell in notebook.cells if cell.cell_type == kind]


def test_every_exercise_can_be_set_and_its_cells_stand_alone(tmp_path):
    exercises = tutor.discover()[0]
    assert main(["homework", str(tmp_path), *exercises]) == 0
    parts = "\n".join(cells_of(tmp_path, "markdown"))
    assert parts.count("*From chapter") == len(exercises)
    assert not re.findall(r".*(?:next\s+section|you\s+read\s+on).*", parts)
    nodes = ast.parse("\n".join(cells_of(tmp_path))).body
    checks = [n for n, node in enumerate(nodes) if ast.unparse(node).startswith("dip.check(")]
    assert len(checks) == len(exercises)
    for name, start, end in zip(exercises, [0, *checks], checks, strict=False):
        assert ast.unparse(nodes[end]) == f"dip.check('{name}', {name})"
        assert statements._free_names(nodes[start + 1 : end + 1]) == set(), name
        if isinstance(exercises[name], Task):
            assert sum(isinstance(n, ast.FunctionDef) for n in nodes[start:end]) == 1, name


def test_a_week_runs_from_top_to_bottom_before_it_is_answered(tmp_path):
    assert main(["homework", str(tmp_path), "week4", "--title", "Fourth", "erode=2.5"]) == 0
    homework = assignment.read(tmp_path)
    assert (homework.title, homework.points["erode"]) == ("Fourth", 2.5)
    file = tmp_path / "homework.ipynb"
    assert str(homework.seed) not in file.read_text(encoding="utf-8")
    outputs = json.dumps(execute(nbformat.read(file, 4), file))
    assert "dilate_tile: not attempted yet" in outputs
    assert "Write your student number in the first code cell" in outputs


def test_every_week_names_exercises_of_its_own_chapters():
    taught = [(n, n + 1) for n in range(1, 21, 2)] + [(21,), (24, 25), (22,)]
    for week, numbers in zip(WEEKS.values(), taught, strict=True):
        assert {assignment.find(name).chapter for name in week.exercises.split()} == set(numbers)


def test_a_topic_always_asks_for_the_same_form():
    for name in chapters.topic_homes():
        assert len({dip.practice(name, seed).draft.form for seed in range(3)}) == 1, name


@pytest.mark.slow
def test_an_instructors_own_exercises_are_set_unseen_and_marked(tmp_path, answered):
    (tmp_path / "mine.py").write_text(OWN)
    folder = tmp_path / "hw"
    assert main(["homework", str(folder), str(tmp_path / "mine.py"), "sure=4"]) == 0
    assert "image.sum" not in (folder / "homework.ipynb").read_text()
    assert "Return the number of foreground pixels." in cells_of(folder, "markdown")[1]
    (tmp_path / "mine.py").unlink()
    answers = {"def area": "area = np.count_nonzero", "sure =": "sure = 'yes'"}
    (tmp_path / "ann.ipynb").write_bytes(answered(folder, answers))
    assert main(["mark", str(folder), str(tmp_path / "ann.ipynb")]) == 0
    assert (folder / "marks.csv").read_text().split()[1] == "ann,7,3,4,"


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (["erodee"], "Did you mean 'erode'"),
        (["7.1"], "not checked by the computer"),
        (["week14"], "week1 to week13"),
        (["erode=-1"], "give the points as a number"),
        (["erode=nan"], "give the points as a number"),
        (["absent.py"], "There is no file"),
        ([], "Name a new folder and the exercises"),
    ],
)
def test_a_bad_request_writes_nothing(tmp_path, capsys, words, complaint):
    assert main(["homework", str(tmp_path / "hw"), *words]) == 1
    assert complaint in capsys.readouterr().err
    assert not (tmp_path / "hw").exists()


def test_a_damaged_chapter_is_named(write_chapter, tmp_path, monkeypatch, capsys):
    (chapter := write_chapter("07_erosion")).write_text("<<<<<<< HEAD")
    monkeypatch.chdir(chapter.parent)
    assert main(["homework", str(tmp_path / "hw"), "erode"]) == 1
    assert "07_erosion.ipynb is damaged" in capsys.readouterr().err


def test_a_homework_is_never_written_over(tmp_path, capsys):
    (tmp_path / "homework.ipynb").write_text("edited")
    assert main(["homework", str(tmp_path), "erode"]) == 1
    assert "Name a new folder" in capsys.readouterr().err
    assert (tmp_path / "homework.ipynb").read_text() == "edited"


@pytest.mark.slow
def test_otter_runs_the_export_and_outlives_a_crash(tmp_path, answered):
    folder = tmp_path / "hw"
    main(["homework", str(folder), "erosion_wire=2.5", "erosion_rectangle", "--gradescope"])
    with zipfile.ZipFile(folder / "gradescope.zip") as export:
        (name,) = (name for name in export.namelist() if name.endswith(".whl"))
        wheel = zipfile.ZipFile(export.open(name))
        held = wheel.namelist()
        assert b"Requires-Dist: numpy" in wheel.read(next(n for n in held if "METADATA" in n))
    assert {"dipcourse/teaching/hidden.py", "dipcourse/data/README.md"} <= set(held)
    crash = "import os\nos._exit(0)\nerosion_wire = 13"
    answers = {"wire =": crash, "rectangle =": "erosion_rectangle = 75"}
    (tmp_path / "a.ipynb").write_bytes(answered(folder, answers))
    command = [sys.executable, "-m", "otter", "run", "-a", "hw/gradescope.zip", "a.ipynb"]
    subprocess.run(command, cwd=tmp_path, check=True)
    tests = json.loads((tmp_path / "results.json").read_bytes())["tests"]
    assert [(test["score"], test["max_score"]) for test in tests] == [(2.5, 2.5), (0, 1)]
    assert "takes 5 off each length" in tests[1]["output"]
