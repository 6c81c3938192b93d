import pytest

from dipcourse.course import CourseError
from dipcourse.course.chapters import (
    find_chapter,
    find_chapters,
    find_course,
    original_course,
    scratch_folder,
)


@pytest.fixture
def course(write_chapter):
    for name in ("00_start_here", "03_otsu", "03_otsu-Copy1", "04_local_otsu", "Untitled"):
        chapter = write_chapter(name)
    return chapter.parents[1]


@pytest.mark.parametrize("name", ["3", "03", "otsu", "Otsu", "03_otsu", "03_otsu.ipynb"])
def test_a_chapter_has_many_names(course, name):
    assert find_chapter(name, course).name == "03_otsu.ipynb"


def test_chapters_come_in_order_and_once(course):
    assert [path.stem[:2] for path in find_chapters([], course)] == ["00", "03", "04"]
    assert len(find_chapters(["4", "local-otsu", "0"], course)) == 2


def test_an_unknown_chapter_lists_the_known_ones(course):
    with pytest.raises(CourseError, match=r"(?s)No chapter is called '30'.*04_local_otsu"):
        find_chapter("30", course)


def test_an_ambiguous_number_is_not_guessed(course, write_chapter):
    write_chapter("03_mine")
    with pytest.raises(CourseError, match=r"(?s)More than one.*03_mine.*03_otsu"):
        find_chapter("3", course)


def test_the_copy_that_you_are_in_comes_first(course, monkeypatch):
    monkeypatch.chdir(course / "notebooks")
    assert find_course() == course
    monkeypatch.chdir(course.parent)
    assert find_course() == original_course()


def test_a_run_sees_the_instructors_photos_but_no_earlier_results(write_chapter):
    chapter = write_chapter("21_lab")
    (chapter.parent / "results" / "page-1").mkdir(parents=True)
    (chapter.parent / "photo.jpg").touch()
    with scratch_folder(chapter) as folder:
        assert [path.name for path in folder.iterdir()] == ["photo.jpg"]
