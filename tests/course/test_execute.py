import base64
import io

import numpy as np
import PIL.Image
import pytest
from matplotlib.figure import Figure
from nbformat.v4 import new_code_cell, new_notebook, new_output

import dipcourse as dip
from dipcourse.course import CourseError
from dipcourse.course.execute import compress, read, refresh

WIDGET = """
import ipywidgets

class Still(ipywidgets.Button):
    def _repr_mimebundle_(self, **options):
        data = super()._repr_mimebundle_(**options) | {"image/png": "AAAA"}
        return data, {"image/png": {"alt": "A button"}}

Still()
"""


def test_refreshing_stores_stills_and_is_repeatable(write_chapter, foreign_kernel):
    files = "print(set('abcdefgh'), open('photo.txt').read(), open('out.txt', 'w').write('x'))"
    chapter = write_chapter("01_a", WIDGET, files)
    chapter.with_name("photo.txt").write_text("mine")
    assert refresh(chapter)
    notebook = read(chapter)
    [still] = notebook.cells[1].outputs
    assert set(still.data) == {"image/png", "text/plain"}
    assert still.metadata == {"image/png": {"alt": "A button"}}
    assert "widgets" not in notebook.metadata and "version" not in notebook.metadata.language_info
    assert "mine" in notebook.cells[2].outputs[0].text
    assert not chapter.with_name("out.txt").exists()
    assert not refresh(chapter)


def test_each_interact_of_a_cell_keeps_its_own_picture(write_chapter):
    source = """
from ipywidgets import interact
for still in ("AAAA", "BBBB"):
    interact(lambda n=1: display({"image/png": still}, raw=True))
"""
    chapter = write_chapter("01_a", source)
    refresh(chapter)
    assert [still.data["image/png"] for still in read(chapter).cells[1].outputs] == ["AAAA", "BBBB"]


def test_nothing_is_sent_back_to_a_widget_since_that_can_stall_the_cell(write_chapter):
    shown = "import ipywidgets\nwith (box := ipywidgets.Output()):\n    print(1)"
    chapter = write_chapter("01_a", shown, "print(box.outputs)")
    refresh(chapter)
    assert read(chapter).cells[2].outputs[0].text == "()\n"


@pytest.mark.parametrize(
    ("source", "reason"), [("1 / 0", "ZeroDivisionError"), ("import os; os._exit(1)", "died")]
)
def test_a_failing_cell_is_named_and_the_file_stays(write_chapter, source, reason):
    chapter = write_chapter("01_a", "1", source)
    before = chapter.read_bytes()
    with pytest.raises(CourseError, match=f"(?s)01_a failed at cell 3.*{reason}"):
        refresh(chapter)
    assert chapter.read_bytes() == before


def test_an_edit_made_during_the_run_is_kept(write_chapter):
    chapter = write_chapter("01_a")
    write_chapter("01_a", f"import pathlib; pathlib.Path({str(chapter)!r}).write_text('edit')")
    with pytest.raises(CourseError, match="edited while it ran"):
        refresh(chapter)
    assert chapter.read_text() == "edit"


@pytest.mark.parametrize("content", [b"", b"[]", b"{}", b'{"cells": [', b"\xff\xfe"])
def test_a_damaged_file_is_named(tmp_path, content):
    (tmp_path / "a.ipynb").write_bytes(content)
    with pytest.raises(CourseError, match="a.ipynb is not a readable notebook"):
        read(tmp_path / "a.ipynb")


@pytest.mark.parametrize(("transparent", "mode"), [(False, "P"), (True, "RGBA")])
def test_an_opaque_chart_gets_a_palette_once(transparent, mode):
    figure = Figure(figsize=(2, 1))
    figure.subplots().plot([0, 1])
    figure.savefig(file := io.BytesIO(), transparent=transparent)
    output = new_output("display_data", {"image/png": base64.b64encode(file.getvalue()).decode()})
    notebook = new_notebook(cells=[new_code_cell(outputs=[output])])
    first, second = (compress(notebook).cells[0].outputs[0].data["image/png"] for _ in range(2))
    assert first == second and PIL.Image.open(io.BytesIO(base64.b64decode(first))).mode == mode


def test_a_stored_picture_is_packed_tighter_and_keeps_every_pixel():
    data, _ = dip.show(dip.sample("horse"))._repr_mimebundle_()
    cell = new_code_cell(outputs=[new_output("display_data", data)])
    packed = compress(new_notebook(cells=[cell])).cells[0].outputs[0].data["image/png"]
    before, after = (dip.load(base64.b64decode(png)) for png in (data["image/png"], packed))
    assert len(packed) < len(data["image/png"]) and np.array_equal(before, after)
