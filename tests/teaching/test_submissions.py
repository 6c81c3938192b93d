import io
import json
import zipfile

import pytest

from dipcourse.course import CourseError
from dipcourse.teaching import submissions


def notebook(code="erode = 1"):
    return json.dumps({"cells": [{"cell_type": "code", "source": [code]}]}).encode()


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


@pytest.fixture(params=["folder", "zip"])
def collect(request, tmp_path):
    def run(files):
        source = tmp_path / "in"
        if request.param == "zip":
            source.write_bytes(zipped(files))
        for name, content in files.items() if request.param == "folder" else ():
            (source / name).parent.mkdir(parents=True, exist_ok=True)
            (source / name).write_bytes(content)
        return {one.student: one for one in submissions.collect(source, ["erode"])}

    return run


def test_a_student_is_named_by_the_file_or_the_folder(collect):
    names = {
        "J. Smith.ipynb": "J. Smith",
        "renamed.ipynb.txt": "renamed",
        "bare": "bare",
        "李明/deep/作业.ipynb": "李明",
        "Ann Lee_31_assignsubmission_file_/homework.ipynb": "Ann Lee_31",
        "HW_bo_attempt_2026_homework.ipynb": "HW_bo_attempt_2026_homework",
    }
    files = dict.fromkeys(names, notebook()) | {"packed.zip": zipped({"a/b.ipynb": notebook()})}
    files |= {"HW_bo_attempt_2026.txt": b"receipt", "李明/.ipynb_checkpoints/a.ipynb": notebook()}
    found = collect({f"class/{name}": file for name, file in files.items()} | {"__MACOSX/a": b""})
    assert set(found) == {*names.values(), "packed"}
    assert all(one.cells and not one.notes for one in found.values())


@pytest.mark.parametrize("name", ["homework.ipynb", "notebooks_homework.ipynb"])
def test_one_students_folder_is_not_taken_for_a_class(collect, name):
    assert list(collect({f"ann/{name}": notebook(), "ann/photo.png": b"."})) == ["ann"]


def test_a_class_is_not_taken_for_the_student_who_did_not_rename_the_file(collect):
    names = ["ann", "bo", "homework"]
    assert list(collect({f"class/{name}.ipynb": notebook() for name in names})) == names


def test_moodles_download_without_folders_gives_one_row_a_student(collect):
    files = {"notebooks_homework (1).ipynb": notebook(), "photo.png": b"."}
    found = collect({f"Ann_31_assignsubmission_file_{name}": file for name, file in files.items()})
    assert list(found) == ["Ann_31"] and found["Ann_31"].cells


def test_each_unusable_file_has_its_reason(collect, monkeypatch):
    monkeypatch.setattr(submissions, "MOST_BYTES", 5000)
    reasons = {
        "a.ipynb": (b"", "is empty"),
        "b.ipynb": (notebook()[:-9], "is cut short"),
        "c.ipynb": (b"<html>", "is not a readable notebook"),
        "d.ipynb": (b"[" * 4000, "is not a readable notebook"),
        "e.ipynb": (b" " * 10**5, "is larger than"),
        "f.pdf": (b"%PDF", "No notebook was handed in, only f.pdf"),
        "g.ipynb": (notebook("x = 1"), "Is it the wrong notebook?"),
        "h.zip": (b"PK..", "cannot be read"),
    }
    found = collect({name: content for name, (content, _) in reasons.items()})
    for name, (_, reason) in reasons.items():
        assert found[name[0]].cells is None
        assert reason in found[name[0]].notes[0]


def test_of_two_notebooks_the_answered_one_is_marked(collect):
    files = {"a/1.ipynb": notebook("x = 1" * 9), "a/2.ipynb": notebook(), "b.ipynb": notebook()}
    assert collect(files)["a"].notes == ["Of 2 notebooks, 2.ipynb was marked."]


def test_names_in_a_zip_from_chinese_windows_and_names_that_climb(tmp_path):
    content = zipped({"XXXX.ipynb": notebook(), "../../up.ipynb": notebook()})
    (tmp_path / "in.zip").write_bytes(content.replace(b"XXXX", "王芳".encode("gbk")))
    assert [s.student for s in submissions.collect(tmp_path / "in.zip", ["erode"])] == [
        "up",
        "王芳",
    ]


def test_no_submissions_is_an_error(tmp_path):
    with pytest.raises(CourseError, match="There is no notebook"):
        submissions.collect(tmp_path, [])
    with pytest.raises(CourseError, match="neither a folder nor a whole zip"):
        submissions.collect(tmp_path / "absent.zip", [])
