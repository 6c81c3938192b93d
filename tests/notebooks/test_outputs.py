"""Strict nbval on every chapter. tests/course/test_validate.py shows that it can fail."""

import pytest

from dipcourse.course.chapters import chapters, original_course
from dipcourse.course.validate import validate

CHAPTERS = chapters(original_course())


@pytest.mark.parametrize("chapter", CHAPTERS, ids=[chapter.stem for chapter in CHAPTERS])
def test_chapter_gives_its_stored_outputs(chapter):
    assert validate(chapter) > 0
