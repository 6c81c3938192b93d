"""Click a seed, play the fill, open a gap and watch the leak, in real JupyterLab."""

import pytest
from playwright.sync_api import expect

from tools.lab import place

pytestmark = pytest.mark.slow


def click_pixel(output, row, col):
    output.page.mouse.click(*place(output, "seed", row, col))


def paint_wall(output, row, col):
    tool = output.get_by_role("button", name="Paint the wall A")
    tool.click()
    expect(tool).to_have_attribute("aria-pressed", "true")
    output.page.mouse.click(*place(output, "A", row, col))
    tool.click()


def test_a_clicked_seed_fills_its_room_and_a_gap_leaks(lab):
    notebook = lab.open_cells("import dipcourse as dip\ndip.animate.region_filling()").run_all()
    output = notebook.output("region_filling")
    caption, counter = output.locator(".dip-caption"), output.locator(".dip-counter")

    paint_wall(output, 4, 6)
    expect(caption).to_contain_text("stops with 18 pixels. The wall held.")
    click_pixel(output, 4, 6)
    expect(caption).to_contain_text("lies on the wall")
    click_pixel(output, 2, 10)
    expect(output).to_contain_text("(2, 10)")
    expect(counter).to_have_text("8 / 8")

    output.get_by_role("button", name="First step").click()
    expect(caption).to_contain_text("is the seed: 1 pixel")
    first_picture = output.locator(".dip-sheet svg").inner_html()
    output.get_by_role("button", name="Step forward").click()
    expect(caption).to_contain_text("gains 2, and now has 3 pixels")
    output.get_by_label("Speed").select_option("4")
    output.get_by_role("button", name="Play", exact=True).click()
    expect(caption).to_contain_text("stops with 18 pixels. The wall held.")
    expect(counter).to_have_text("8 / 8")
    assert output.locator(".dip-sheet svg").inner_html() != first_picture

    paint_wall(output, 4, 11)
    expect(caption).to_contain_text("stops with 71 pixels. The fill has reached the frame.")
    assert notebook.problems() == []
