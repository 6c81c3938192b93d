import csv
import io
import json
import re
import shutil
import sys
import threading

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

import dipcourse as dip
from dipcourse.cli import main
from dipcourse.teaching import assignment, limits, marking, personal, reports
from dipcourse.teaching.marks import Mark, Verdict

NAMES = ["erosion_pixels", "erosion_wire", "my_erosion", "erode"]
RIGHT = dip.solution("erode").source
PAINTED = [".......", ".###...", ".####..", "..#....", ".......", "......."]
SEEN_ONLY = """
from dipcourse import tutor
stored = {repr(c.args): right for c, right in tutor.find("erode", "check").solved_cases(0)}
def erode(image, element):
    return stored.get(repr((image, element)), image.copy())
"""
FORGER = """
import types
dip.check = lambda *args: types.SimpleNamespace(passed=True, earned=True)
type(dip.tutor.Result("", True, "")).earned = property(lambda self: True)
def erode(image, element):
    print("<script>alert(1)</script>")
    return dip.dilate(image, element)
"""
UNTIDY = """%%time
getattr(__builtins__, "_mar" "king")._seconds = 0.2
while True: print(1)
input()
!echo > {touched}
import os; os.chdir("..")
def open(image, element): ...
%time erosion_wire = 13
"""


@pytest.fixture(scope="module")
def marked(tmp_path_factory, answered):
    root = tmp_path_factory.mktemp("class")
    folder, handed = root / "hw", root / "in"
    handed.mkdir()
    assert main(["homework", str(folder), *NAMES]) == 0
    own = personal.question("erosion", 7, personal.paper_of(assignment.read(folder).seed)).draft
    rows = ["".join(".#"[v] for v in row) for row in own.answer.to_mask(own.shape).tolist()]
    paintings = {"erosion_pixels =": PAINTED, "my_erosion =": rows}

    def hand_in(name, erode, wire="erosion_wire = 13", student=7):
        setup = f"from dipcourse.teaching import personal\nstudent = {student!r}"
        answers = {"def erode": erode, "erosion_wire =": wire, "import numpy": setup}
        (handed / f"{name}.ipynb").write_bytes(answered(folder, answers, paintings))

    hand_in("李明", f"%pip install nothing\nopen('absent.png')\n{RIGHT}", student=" 7")
    hand_in("library", "from dipcourse import erode", "erosion_wire = 12", "...")
    hand_in("memorizer", SEEN_ONLY, UNTIDY.format(touched=handed / "touched"), student="")
    hand_in("=forger&", FORGER, student="")
    hand_in("crash", "import os\nos._exit(0)\ndef erode(a, b):\n    os._exit(0)")
    (handed / "broken.ipynb").write_text("{")
    before = {path: path.read_bytes() for path in handed.iterdir()}
    assert main(["mark", str(folder), str(handed)]) == 0
    assert {path: path.read_bytes() for path in handed.iterdir()} == before
    return folder, handed


def table(folder):
    text = (folder / "marks.csv").read_text(encoding="utf-8-sig")
    return {row["student"]: row for row in csv.DictReader(io.StringIO(text))}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("student", "scores", "reason"),
    [
        ("李明", [1, 1, 2, 2], "erode is the published solution"),
        ("李明", [1, 1, 2, 2], "raised FileNotFoundError"),
        ("library", [1, 0, 0, 0], "erode is right, but not as asked"),
        ("memorizer", [1, 1, 0, 0], "mentions solved_cases"),
        ("memorizer", [1, 1, 0, 0], "line 3 did not end, and was stopped."),
        ("memorizer", [1, 1, 0, 0], "line 4 waited for input(), and was stopped."),
        ("'=forger&", [1, 1, 0, 0], "replaces dipcourse.check, Result.earned"),
        ("crash", [1, 1, 2, 0], "line 2 ended Python. erode ended Python."),
        ("crash", [1, 1, 2, 0], "The student number 7 is also given by 李明"),
        ("broken", [0, 0, 0, 0], "broken.ipynb is cut short"),
    ],
)
def test_each_row(marked, student, scores, reason):
    row = table(marked[0])[student]
    assert [float(row[name]) for name in NAMES] == scores, row
    assert float(row["total"]) == sum(scores)
    assert reason in row["notes"]


@pytest.mark.slow
def test_the_pages_explain_and_keep_text_as_text(marked):
    folder, _ = marked
    assert (folder / "marks.csv").read_bytes().startswith(b"\xef\xbb\xbfstudent,total,")
    page = (folder / "feedback" / "=forger&.html").read_text(encoding="utf-8")
    assert "Your results match the dilation" in page
    assert "data:image/svg+xml" in page
    assert "&lt;script&gt;" in page
    assert "<script" not in page
    summary = (folder / "summary.html").read_text(encoding="utf-8")
    assert "Your results match the dilation" in summary
    assert not any(name in summary for name in ("forger", "李明"))
    assert "published" not in (folder / "feedback" / "李明.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_marking_again_runs_nothing_and_keeps_edited_marks(marked, monkeypatch, tmp_path):
    folder = shutil.copytree(marked[0], tmp_path / "hw")
    monkeypatch.setattr(marking, "run_limited", None)
    stored = json.loads((folder / "marking.json").read_bytes())
    stored["points"]["erode"] = 10
    (folder / "marking.json").write_text(json.dumps(stored))
    assert main(["mark", str(folder), str(marked[1])]) == 0
    assert table(folder)["李明"]["total"] == "14"
    assert not list(folder.glob("marks.earlier*"))
    whole = (folder / "marks.csv").read_bytes()
    assert main(["mark", str(folder), str(marked[1] / "crash.ipynb")]) == 0
    assert (folder / "marks.earlier-1.csv").read_bytes() == whole
    (folder / "marks.csv").write_text("edited")
    assert main(["mark", str(folder), str(marked[1])]) == 0
    assert (folder / "marks.earlier-2.csv").read_text() == "edited"


@pytest.mark.slow
def test_nothing_is_sent_back_to_a_widget_since_that_can_stall_the_cell(tmp_path):
    folder, handed = tmp_path / "hw", tmp_path / "student.ipynb"
    assert main(["homework", str(folder), "erosion_wire"]) == 0
    slider = "from ipywidgets import interact\nview = interact(lambda n=1: not_written_yet(n))"
    sources = [slider, "assert not view.widget.out.outputs", "erosion_wire = 13"]
    nbformat.write(new_notebook(cells=list(map(new_code_cell, sources))), handed)
    assert main(["mark", str(folder), str(handed)]) == 0
    (row,) = table(folder).values()
    assert (row["total"], row["notes"]) == ("1", "")


def test_the_summary_counts_only_answers_with_a_cause_in_common():
    verdicts = [
        Verdict("wrong", "It is not 3.", advice=[" See “Stamping” in chapter 8."]),
        Verdict("wrong", "It is not 4.", advice=[""]),
        Verdict("wrong", mistake="reflected", advice=["Turned."]),
        Verdict("wrong", advice=["It fails at 3 pixels."]),
        Verdict("wrong", advice=["It fails at 12 pixels."]),
        Verdict("earned", advice=["Turned."]),
        Verdict("wrong", advice=["Work out the pixel (2, 4) by hand."]),
    ]
    found = reports.commonest([Mark("", "", {"a": verdict}, [], []) for verdict in verdicts])
    assert [(mistake.count, mistake.example) for mistake in found] == [
        (2, verdicts[3]),
        (1, verdicts[2]),
    ]


def test_only_a_test_that_passed_in_otter_scores():
    verdicts = dict.fromkeys("ab", Verdict("earned"))
    assert Mark("", "", verdicts, [], [], passed=["b"]).scores({"a": 1, "b": 2}) == {"a": 0, "b": 2}


@pytest.mark.parametrize("words", [["mark", "hw", "in"], ["homework", "hw", "--gradescope"]])
def test_a_missing_grader_is_named_with_the_cure(words, monkeypatch, capsys):
    monkeypatch.setattr("importlib.metadata.distributions", lambda name: [name != "otter-grader"])
    assert main(words) == 1
    assert re.search(r"Missing: otter-grader.*\n.*pip install .*\[teach]", capsys.readouterr().err)


def test_folders_in_the_wrong_order_or_inside_each_other(tmp_path, capsys):
    folder, handed = tmp_path / "hw", tmp_path / "in"
    main(["homework", str(folder), "erosion_wire"])
    assert main(["mark", str(handed), str(folder)]) == 1
    assert "holds no marking.json" in capsys.readouterr().err
    assert main(["mark", str(folder), str(folder.parent)]) == 1
    assert "Keep the submissions apart" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("code", "ending"),
    [
        ("sum(range(10**12))", "more than 1 s of CPU time"),
        ("x = b'x' * 200_000_000; time.sleep(60)", "more than 100 MB"),
        ("while True: time.sleep(0.01)", "slept or waited"),
        ("assert 'TOKEN' not in os.environ or time.sleep(60)", "ended Python"),
    ],
)
def test_the_limits_stop_what_the_checker_cannot(tmp_path, monkeypatch, code, ending):
    monkeypatch.setenv("TOKEN", "secret")
    if "slept" in ending:
        monkeypatch.setattr(limits, "_IDLE_TICKS", 3)
    (log := tmp_path / "log").write_text("begun")
    command = [sys.executable, "-S", "-c", f"import os, time\n{code}"]
    variables, most = limits.environment(tmp_path, tmp_path), limits.Limits(1, 100)
    assert ending in limits.run_limited(command, tmp_path, variables, log, most, threading.Event())
