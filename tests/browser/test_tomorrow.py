"""Run, paint, save, restart and come back, as a student does from one day to the next."""

import json
import shutil
from contextlib import closing

import pytest
from playwright.sync_api import expect

from dipcourse.explorers.keeping import FOLDER
from tools.lab import Lab, place, plain_lab, serve

pytestmark = pytest.mark.slow

CELLS = (
    "import ipywidgets\nimport dipcourse as dip",
    "dip.explore.otsu(T=60)",
    "ipywidgets.interact(lambda n=3: print('square', n * n));",
    "first = dip.explore.paint((2, 3))\nfirst",
    "second = dip.explore.paint((2, 3))\nsecond",
    "print(sorted(first.points), sorted(second.points))",
)


def paint(notebook, row, col):
    sheet = notebook.output("first =")
    notebook.page.mouse.click(*place(sheet, "painted", row, col))
    return sheet


@pytest.fixture
def plain(browser, tmp_path):
    (tmp_path / "notebooks").mkdir()
    with serve(plain_lab(tmp_path)) as server, closing(Lab(server, browser)) as lab:
        yield lab


def test_under_plain_jupyter_lab_pictures_and_paintings_are_there_the_next_day(plain):
    notebook = plain.open_cells(*CELLS).run_all()
    expect(paint(notebook, 1, 2)).to_contain_text("painted 1 pixel.")
    notebook = plain.come_back(notebook)

    otsu = notebook.output("explore.otsu")
    expect(otsu.get_by_role("img", name="image > 60")).to_be_visible()
    expect(otsu).to_contain_text("This is a still picture")
    expect(notebook.output("interact")).to_contain_text("These controls are asleep")
    sheet = notebook.output("first =")
    expect(sheet.get_by_role("img", name="Your painting: ...,..#")).to_be_visible()
    assert "model not found" not in notebook.page.content()

    # The notebook alone carries the painting, as it must when it is handed in.
    folder = plain.server.course / "notebooks"
    shutil.rmtree(folder / FOLDER)
    cells = json.loads(next(folder.glob("*.ipynb")).read_bytes())["cells"]
    [painting] = cells[3]["metadata"]["dipcourse"]["paintings"].values()
    assert painting["rows"] == ["...", "..#"] and "dipcourse" not in cells[4]["metadata"]
    sheet.get_by_role("button", name="Wake it").click()
    expect(sheet.locator(".dip-caption")).to_contain_text("painted 1 pixel.")
    notebook.output("explore.otsu").get_by_role("slider").press("ArrowRight")
    expect(otsu).to_contain_text("image > 61")
    expect(notebook.output("second =")).to_contain_text("This is a still picture")
    assert notebook.problems() == []


def test_a_painting_survives_restart_and_run_all_and_clear_starts_afresh(lab):
    notebook = lab.open_cells(CELLS[0], *CELLS[3:]).run_all()
    expect(paint(notebook, 0, 1)).to_contain_text("painted 1 pixel.")
    notebook.restart_and_run_all()
    expect(notebook.output("print(")).to_contain_text("[(0, 1)] []")
    sheet = paint(notebook, 1, 0)
    expect(sheet).to_contain_text("painted 2 pixels.")
    sheet.get_by_role("button", name="Clear").click()
    expect(sheet).to_contain_text("painted 0 pixels.")
    notebook.restart_and_run_all()
    expect(notebook.output("print(")).to_contain_text("[] []")
    assert notebook.problems() == []
