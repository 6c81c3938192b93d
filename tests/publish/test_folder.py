import json

import pytest

from dipcourse.course import CourseError
from dipcourse.publish import folder
from dipcourse.publish.folder import Folder


def test_its_own_files_are_replaced_and_removed(tmp_path):
    Folder(tmp_path, "book").write({"a": b"1", "deep/b": b"1"})
    again = Folder(tmp_path, "book")
    again.write({"a": b"2"})
    again.remove(["deep/b"])
    assert (tmp_path / "a").read_bytes() == b"2" and not (tmp_path / "deep/b").exists()


@pytest.mark.parametrize("written_before", [False, True])
def test_a_foreign_or_edited_file_is_kept_and_nothing_is_written(tmp_path, written_before):
    if written_before:
        Folder(tmp_path, "book").write({"b": b"1"})
    (tmp_path / "b").write_bytes(b"mine")
    with pytest.raises(CourseError, match="did not write.*: b"):
        Folder(tmp_path, "book").write({"a": b"2", "b": b"2"})
    Folder(tmp_path, "book").remove(["b"])
    assert (tmp_path / "b").read_bytes() == b"mine" and not (tmp_path / "a").exists()


def test_slides_do_not_replace_the_index_of_a_book(tmp_path):
    Folder(tmp_path, "book").write({"index.html": b"1"})
    with pytest.raises(CourseError, match="index.html"):
        Folder(tmp_path, "slides").claim(["index.html"])


def test_an_interrupted_run_can_be_repeated(tmp_path, monkeypatch):
    Folder(tmp_path, "book").write({"a": b"1", "b": b"1"})
    write = folder.write_whole

    def stop_at_b(path, content):
        if path.name == "b":
            raise KeyboardInterrupt
        write(path, content)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(folder, "write_whole", stop_at_b)
        Folder(tmp_path, "book").write({"a": b"2", "b": b"2"})
    Folder(tmp_path, "book").write({"a": b"3", "b": b"3"})
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes() == b"3"


def test_a_record_cannot_reach_outside_its_folder(tmp_path):
    Folder(tmp_path / "out", "book").write({"a": b"1"})
    record = tmp_path / "out" / ".dipcourse-book.json"
    record.write_text(json.dumps({"../a": json.loads(record.read_text())["a"]}))
    (tmp_path / "a").write_bytes(b"1")
    Folder(tmp_path / "out", "book").remove(["../a"])
    assert (tmp_path / "a").exists()


def test_a_file_in_the_place_of_the_folder(tmp_path):
    (tmp_path / "out").touch()
    with pytest.raises(CourseError, match="Name a folder"):
        Folder(tmp_path / "out" / "site", "book")
