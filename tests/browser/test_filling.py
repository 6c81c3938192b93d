"""Click a seed, play the fill, open a gap and watch the leak, in real JupyterLab."""

from playwright.sync_api import expect

ROWS, COLS = 9, 13


def click_pixel(output, row, col):
    pane = output.locator(".dip-pane").first
    box = pane.bounding_box()
    x, y = (col + 0.5) / COLS * box["width"], (row + 0.5) / ROWS * box["height"]
    pane.click(position={"x": x, "y": y})


def test_a_clicked_seed_fills_its_room_and_a_gap_leaks(lab):
    notebook = lab.open_cells(
        "import dipcourse as dip\ndip.animate.region_filling()",
        viewport={"width": 1200, "height": 1200},
    ).run_all()
    output = notebook.output("region_filling")
    caption, counter = output.locator(".dip-caption"), output.locator(".dip-counter")

    output.locator('.dip-cell[data-row="4"][data-col="6"]').click()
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

    output.locator('.dip-cell[data-row="4"][data-col="11"]').click()
    expect(caption).to_contain_text("stops with 71 pixels. The fill has reached the frame.")
    assert notebook.problems() == []
