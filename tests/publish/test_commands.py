import pytest

from dipcourse import cli, publish
from dipcourse.course import launch

EXPORTS = [["slides", "out"], ["book", "out"]]


@pytest.fixture
def course(write_chapter, monkeypatch):
    course = write_chapter("01_mine", "print('my own ' + 'edit')").parents[1]
    monkeypatch.chdir(course)
    return course


@pytest.mark.parametrize("command", EXPORTS)
def test_the_own_copy_is_used_and_a_failing_cell_harms_nothing(
    course, write_chapter, command, capsys
):
    def contents():
        return {file: file.read_bytes() for file in (course / "out").rglob("*") if file.is_file()}

    assert cli.main(command) == 0
    before = contents()
    assert b"my own edit" in before[course / "out" / "01_mine.html"]
    write_chapter("01_mine", "1", "1 / 0")
    assert cli.main(command) == 1
    assert "01_mine failed at cell 3" in capsys.readouterr().err
    assert contents() == before


def test_a_picture_that_fails_to_draw_is_a_failing_cell(course, write_chapter, capsys):
    write_chapter("01_mine", "class Bad:\n    def _repr_html_(self):\n        1 / 0\nBad()")
    assert cli.main(["slides", "out"]) == 1
    said = capsys.readouterr().err
    assert "01_mine failed at cell 2." in said and "ZeroDivisionError" in said


def test_a_chapter_that_cannot_be_read_stops_no_other(course, write_chapter, capsys):
    (course / "notebooks" / "00_folder.ipynb").mkdir()
    assert cli.main(["slides", "out"]) == 1
    assert "00_folder could not be run" in capsys.readouterr().err
    assert (course / "out" / "01_mine.html").is_file()


@pytest.mark.parametrize("command", [["present", "9"], ["slides", "out", "--pdf", "9"]])
def test_an_unknown_chapter_lists_the_known_ones(course, command, capsys):
    assert cli.main(command) == 1
    assert "Choose one of:\n  01_mine" in capsys.readouterr().err


@pytest.mark.parametrize("command", [*EXPORTS, ["present", "1"]])
def test_a_missing_extra_names_the_install_command(course, command, monkeypatch, capsys):
    monkeypatch.setattr(publish.metadata, "distributions", lambda name: [])
    assert cli.main(command) == 1
    assert "pip install" in (said := capsys.readouterr().err) and "[teach]" in said


def test_pdf_without_a_browser_says_what_to_install(course, monkeypatch, capsys):
    monkeypatch.setenv("DIPCOURSE_BROWSER", str(course / "none"))
    assert cli.main(["slides", "out", "--pdf"]) == 1
    assert "install chromium" in capsys.readouterr().err and not (course / "out").exists()


@pytest.mark.parametrize("installed", [False, True])
def test_present_opens_the_own_copy_and_never_the_package(course, tmp_path, monkeypatch, installed):
    calls = []
    monkeypatch.setattr(launch, "launch", lambda *arguments: calls.append(arguments) or 0)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    if installed:
        monkeypatch.setattr(cli, "PACKAGE", course)
        monkeypatch.setattr("dipcourse.course.handout.original_course", lambda: course)
    assert cli.main(["present", "mine", "--port=9000"]) == 0
    ((root, chapter, options),) = calls
    assert root == (course / cli.DEFAULT_FOLDER if installed else course)
    assert chapter == root / "notebooks" / "01_mine.ipynb" and chapter.is_file()
    assert options[-1] == "--port=9000"
