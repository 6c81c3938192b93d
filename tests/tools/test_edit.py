import pytest

from dipcourse.course import CourseError
from dipcourse.course.execute import read
from tools.edit import from_text, main, to_text

TEXT = """\
# %% [markdown] slide="slide"
# # 腐蚀 $A \\ominus B$

# %% slide="-" tags=["explorer"]
6*7

# %% slide="skip"
6*7
"""


def test_import_formats_runs_and_survives_a_round_trip(tmp_path):
    text, chapter = tmp_path / "a.py", tmp_path / "01_a.ipynb"
    text.write_text(TEXT, encoding="utf-8")
    assert main(["import", str(text), str(chapter)]) == 0
    title, first, second = read(chapter).cells
    assert title.source == "# 腐蚀 $A \\ominus B$"
    assert title.metadata == {"slideshow": {"slide_type": "slide"}}
    assert first.metadata == {"slideshow": {}, "tags": ["explorer"]}
    assert (first.source, first.outputs[0].data) == ("6 * 7", {"text/plain": "42"})
    assert first.id != second.id

    stored = chapter.read_bytes()
    assert main(["export", str(chapter), str(text)]) == 0
    assert main(["import", str(text), str(chapter)]) == 0
    assert chapter.read_bytes() == stored


def test_magics_survive_a_round_trip():
    notebook = from_text("# %%\n# len??\n\n# %%\n# %timeit len('a')\n")
    assert [cell.source for cell in notebook.cells] == ["len??", "%timeit len('a')"]
    assert from_text(to_text(notebook)) == notebook


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('# %% slide="slid"\n1', "Choose one of"),
        ("# %% slide=slide\n1", "header of cell 1"),
        ("# %%\ndef (", "cannot be formatted"),
        ("", "no cells"),
    ],
)
def test_bad_text_is_refused(text, message):
    with pytest.raises(CourseError, match=message):
        from_text(text)
