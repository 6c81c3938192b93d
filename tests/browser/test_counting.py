"""The counting lab's promise: a photo goes in, and a table of sizes comes out."""

import csv

import numpy as np
import PIL.Image
import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.slow

COINS = [(300, 300, 120), (300, 540, 120), (650, 900, 150), (700, 300, 50)]


def test_upload_drag_click_and_download(lab, tmp_path):
    rows, cols = np.indices((900, 1200))
    pixels = np.full((900, 1200, 3), (60, 40, 30), np.uint8)
    for row, col, radius in COINS:
        pixels[np.hypot(rows - row, cols - col) <= radius] = (210, 180, 90)
    PIL.Image.fromarray(pixels).save(tmp_path / "phone.jpg")

    notebook = lab.open_cells("import dipcourse as dip", "dip.explore.count_objects(diameter=24)")
    output, page = notebook.run_all().output("explore.count_objects"), notebook.page
    with page.expect_file_chooser() as chooser:
        output.get_by_role("button", name="Upload your own").click()
    chooser.value.set_files(tmp_path / "phone.jpg")
    expect(output).to_contain_text("Drag a box")
    pane = output.locator(".dip-pane")
    pane.scroll_into_view_if_needed()

    def at(row, col):
        box = pane.bounding_box()
        return box["x"] + box["width"] * col / 1200, box["y"] + box["height"] * row / 900

    page.mouse.move(*at(170, 170))
    page.mouse.down()
    page.mouse.move(*at(430, 430), steps=4)
    page.mouse.up()
    expect(output).to_contain_text("3 objects")
    page.mouse.click(*at(700, 300))  # too small to resemble the example
    expect(output).to_contain_text("4 objects")
    assert output.locator(".dip-explorer").bounding_box()["height"] <= 529

    with page.expect_download() as download:
        output.get_by_role("button", name="Download table").click()
    assert download.value.suggested_filename == "phone_table.csv"
    table = csv.DictReader(download.value.path().read_text().splitlines())
    assert [float(row["diameter_mm"]) for row in table] == pytest.approx([24, 24, 30, 10], rel=0.03)
    assert notebook.problems() == []
