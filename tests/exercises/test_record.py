import json
import os
import subprocess
import sys

import pytest

import dipcourse as dip
from dipcourse.exercises import record


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.delenv("DIPCOURSE_PROGRESS")
    monkeypatch.chdir(tmp_path)
    return tmp_path / record.FILE


def test_progress_survives_a_restart(file):
    dip.check("erosion_rectangle", 1)
    assert not file.exists()
    dip.check("erosion_wire", 13)
    record._solved_here.clear()
    assert json.loads(file.read_text()) == {"version": 1, "solved": ["erosion_wire"]}
    for shown in (dip.progress(), dip.progress(7), dip.progress("07_erosion")):
        assert "✓ erosion_wire" in repr(shown) and "○ erode" in repr(shown)
        assert "erosion_wire" in shown._repr_html_()
    with pytest.raises(ValueError, match="no chapter 99"):
        dip.progress(99)


def test_off_neither_reads_nor_writes(file, monkeypatch):
    file.write_text(text := '{"version": 1, "solved": ["erode"]}')
    monkeypatch.setenv("DIPCOURSE_PROGRESS", "off")
    dip.check("erosion_wire", 13)
    assert dip.progress().solved == {"erosion_wire"}
    assert file.read_text() == text


@pytest.mark.parametrize("damage", [b'{"version": 1, "solved": ["erode", "ot', b'\xff["erode"]'])
def test_a_damaged_file_is_kept_and_its_names_are_rescued(file, damage):
    file.write_bytes(damage)
    assert "was damaged" in dip.check("erosion_wire", 13).message
    assert file.with_name("dipcourse-progress.damaged-1.json").read_bytes() == damage
    assert json.loads(file.read_text())["solved"] == ["erode", "erosion_wire"]


def test_a_newer_file_is_left_alone(file):
    file.write_text(text := '{"version": 2, "marks": {}}')
    result = dip.check("erosion_wire", 13)
    assert result.passed and "newer version" in result.message
    assert file.read_text() == text
    assert dip.progress().solved == {"erosion_wire"}


def test_marks_wait_until_a_read_only_file_can_be_written(file, monkeypatch):
    file.write_text(text := '{"version": 1, "solved": ["erode"]}')
    with monkeypatch.context() as patch:
        patch.setattr(os, "access", lambda *_: False)  # chmod would not stop root
        assert dip.check("erosion_wire", 13).passed
        assert dip.progress().solved == {"erode", "erosion_wire"}
    assert file.read_text() == text
    dip.progress()
    assert json.loads(file.read_text())["solved"] == ["erode", "erosion_wire"]


def test_a_lock_left_by_a_dead_kernel_is_taken_over(file, monkeypatch):
    monkeypatch.setattr(record, "_STALE_LOCK_SECONDS", 0.05)
    file.with_name(f".{file.name}.lock").mkdir()
    dip.check("erosion_wire", 13)
    assert list(file.parent.iterdir()) == [file]


def test_two_kernels_keep_each_others_marks(file):
    # Each stores one new name at a time and forgets it, so that a lost write stays lost.
    code = (
        "import sys; from dipcourse.exercises import record; print(flush=True); input()\n"
        "for n in range(100): record.sync(sys.argv[1] + str(n)); record._solved_here.clear()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    kernels = [subprocess.Popen([sys.executable, "-c", code, name], **pipes) for name in "ab"]
    for kernel in kernels:
        kernel.stdout.readline()
    for kernel in kernels:
        os.write(kernel.stdin.fileno(), b"\n")
    for kernel in kernels:
        kernel.communicate()
    assert len(json.loads(file.read_text())["solved"]) == 200


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_again_by_an_editor_is_read(file, encoding):
    file.write_text('{"version": 1, "solved": ["erode"]}', encoding=encoding)
    assert dip.progress().solved == {"erode"}
