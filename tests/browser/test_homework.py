"""A homework that is painted and saved in JupyterLab gets its marks."""

import pytest

from dipcourse.cli import main
from dipcourse.course.execute import read, write
from dipcourse.teaching import assignment, personal
from tools.lab import place

pytestmark = pytest.mark.slow

ERODED = [(1, 1), (1, 2), (1, 3), (2, 1), (2, 2), (2, 3), (2, 4), (3, 2)]


def test_paintings_reach_the_marker(lab, tmp_path):
    assert main(["homework", str(tmp_path), "erosion_pixels", "my_erosion"]) == 0
    handed = read(tmp_path / "homework.ipynb")
    handed.cells[1].source = handed.cells[1].source.replace('"..."', '"42"')
    write(handed, file := lab.server.course / "notebooks" / "ann.ipynb")
    own = personal.question("erosion", 42, personal.paper_of(assignment.read(tmp_path).seed))

    notebook = lab.open_file("notebooks/ann.ipynb").run_all()
    for cell, pixels in [("erosion_pixels =", ERODED), ("my_erosion =", own.draft.answer)]:
        output = notebook.output(cell)
        for pixel in pixels:
            notebook.page.mouse.click(*place(output, "painted", *pixel))
        output.get_by_text(f"You have painted {len(pixels)} pixel").wait_for()
    notebook.save()
    assert notebook.problems() == []

    assert main(["mark", str(tmp_path), str(file)]) == 0
    assert (tmp_path / "marks.csv").read_text().split()[1] == "ann,3,1,2,"
