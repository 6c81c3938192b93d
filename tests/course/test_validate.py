import pytest

from dipcourse.course import CourseError
from dipcourse.course.execute import refresh
from dipcourse.course.validate import validate


def test_a_changed_number_fails(write_chapter, foreign_kernel):
    chapter = write_chapter("03_a", "print('大津')", "100 + 7")
    refresh(chapter)
    assert validate(chapter) == 2
    chapter.write_bytes(chapter.read_bytes().replace(b"100 + 7", b"100 + 8"))
    with pytest.raises(CourseError, match=r"(?s)03_a failed at cell 3.*107.*108.*refresh"):
        validate(chapter)


def test_a_chapter_with_nothing_to_compare_does_not_pass(write_chapter):
    with pytest.raises(CourseError, match="cell 2 has never been run"):
        validate(write_chapter("03_a", "100 + 7"))
