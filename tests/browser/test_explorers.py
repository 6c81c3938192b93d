"""The explorer frame, the player and the paint grid, used as a reader uses them."""

import io

import numpy as np
import PIL.Image
import pytest
from playwright.sync_api import expect

import dipcourse as dip
from tools.fit import measure
from tools.lab import place

IMPORT = "import dipcourse as dip"


def picture(output):
    return output.locator(".dip-sheet > svg").screenshot()


def cell(output, grid, row, col):
    return output.locator(f'.dip-paint[data-control={grid}] [data-row="{row}"][data-col="{col}"]')


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_chapter_3_runs_and_its_picture_follows_slider_and_chart(lab):
    notebook = lab.open_chapter("03").run_all()
    output = notebook.output("explore.otsu")
    expect(output).to_contain_text("image > 60")
    before, box = picture(output), output.bounding_box()
    slider = output.get_by_role("slider")
    slider.press("ArrowRight")
    expect(output).to_contain_text("image > 61")
    assert picture(output) != before

    mouse, (x, y) = notebook.page.mouse, middle(slider)
    mouse.move(x, y)
    mouse.down()
    mouse.move(x + 900, y, steps=30)
    expect(output).to_contain_text("image > 255")  # before the button is let go
    mouse.up()
    assert output.bounding_box()["height"] == box["height"]

    output.locator(".dip-pane").first.click(position={"x": 0.5, "y": 20})
    expect(output).to_contain_text("image > 0")
    assert notebook.problems() == []


def test_players_play_pause_and_step_without_the_kernel_or_each_other(lab):
    notebook = lab.open_cells(
        IMPORT, "dip.animate.erosion()", 'dip.animate.erosion(".####.", "###")'
    ).run_all()
    first, second = notebook.output("erosion()"), notebook.output("####")
    counter, other = first.locator(".dip-counter"), second.locator(".dip-counter")
    expect(other).to_have_text("1 / 6")
    notebook.page.evaluate(
        """() => {
            window.sent = 0;
            const send = WebSocket.prototype.send;
            WebSocket.prototype.send = function (data) { window.sent++; send.call(this, data); };
        }"""
    )
    expect(counter).to_have_text("1 / 54")
    first.get_by_label("Skip to the next change").click()
    expect(first).to_contain_text("At z = (1, 1), Bz ⊆ A")
    first.get_by_label("Step forward").click()
    expect(counter).to_have_text("12 / 54")
    first.get_by_label("Step back").click()
    expect(counter).to_have_text("11 / 54")
    first.get_by_label("Play").click()
    expect(counter).not_to_have_text("11 / 54")
    first.get_by_label("Pause").click()
    paused = counter.inner_text()
    notebook.page.wait_for_timeout(900)
    assert counter.inner_text() == paused
    first.get_by_label("Speed").select_option("8")
    first.get_by_label("Play").click()
    expect(counter).to_have_text("54 / 54")
    expect(other).to_have_text("1 / 6")
    assert notebook.page.evaluate("window.sent") == 0
    assert notebook.problems() == []


def test_painting_by_mouse_touch_and_keys_reaches_the_picture_and_python(lab):
    notebook = lab.open_cells(
        IMPORT,
        "sheet = dip.explore.paint((4, 6))\nsheet",
        "dip.animate.erosion()",
        "print(sheet.points)",
        has_touch=True,
    ).run_all()
    sheet, mouse = notebook.output("explore.paint"), notebook.page.mouse
    pane, small = sheet.locator(".dip-pane"), sheet.locator(".dip-paint-grid")

    def pixel(row, col):
        box = pane.bounding_box()
        return box["x"] + (col + 0.5) * box["width"] / 6, box["y"] + (row + 0.5) * box["height"] / 4

    expect(small).to_have_css("opacity", "0")
    notebook.page.touchscreen.tap(*pixel(0, 0))
    expect(sheet).to_contain_text("painted 1 pixel.")
    mouse.move(*pixel(2, 0))
    mouse.down()
    mouse.move(*pixel(2, 5))
    mouse.up()
    expect(sheet).to_contain_text("painted 7 pixels")
    sheet.get_by_role("button", name="Undo").click()
    expect(sheet).to_contain_text("painted 1 pixel.")
    sheet.get_by_role("button", name="Clear").focus()
    for key in ("Tab", "ArrowDown", "Space"):
        notebook.page.keyboard.press(key)
    expect(small).to_have_css("opacity", "1")
    expect(sheet).to_contain_text("painted 2 pixels")
    notebook.cell("print(").locator(".cm-content").click()
    notebook.command("notebook:run-cell")
    expect(notebook.output("print(")).to_contain_text("PixelSet({(0, 0), (3, 5)})")

    erosion = notebook.output("animate.erosion")
    drawing = erosion.locator(".dip-sheet > svg")

    def expect_result(pixels):
        label = f'[aria-label*="so far: a"][aria-label*="with {pixels} pixels set. At"]'
        expect(drawing.and_(erosion.locator(label))).to_be_visible()

    erosion.get_by_label("Last step").click()
    expect_result(10)
    notebook.page.touchscreen.tap(*place(erosion, "A", 1, 5))
    expect_result(11)
    start, end = place(erosion, "A", 5, 1), place(erosion, "A", 5, 4)
    mouse.move(*start)
    mouse.down()
    mouse.move(*end)
    mouse.up()
    expect_result(14)
    erosion.locator("[data-control=A]").get_by_role("button", name="Undo").click()
    expect_result(11)
    erosion.locator("[data-control=B]").get_by_role("button", name="Clear").click()
    expect(erosion.get_by_role("alert")).to_contain_text("Paint at least one pixel")
    erosion.get_by_label("Presets for Paint B").select_option("square")
    expect_result(4)
    expect(erosion.locator(".dip-problem")).to_be_hidden()
    erosion.get_by_role("button", name="Move origin").click()
    cell(erosion, "B", 1, 1).click()
    expect(cell(erosion, "B", 1, 1)).to_contain_class("dip-origin")
    assert notebook.problems() == []


def test_a_template_and_its_set_are_both_painted_on_the_picture(lab):
    notebook = lab.open_cells(IMPORT, 'dip.explore.hit_or_miss("###", "?#?\\n?.?")').run_all()
    output, mouse = notebook.output("hit_or_miss"), notebook.page.mouse
    expect(output).to_contain_text("has 3 matches")
    mouse.click(*place(output, "template", -1, -1))
    expect(output).to_contain_text("has 2 matches")
    mouse.click(*place(output, "A", 0, 3))
    expect(output).to_contain_text("has 3 matches")
    assert measure(output).faults() == []


@pytest.mark.slow
def test_a_12_megapixel_upload_stays_live_and_comes_back_at_full_size(lab, tmp_path):
    photo = np.random.default_rng(0).integers(0, 256, (3000, 4000), dtype=np.uint8)
    file = io.BytesIO()
    PIL.Image.fromarray(photo).save(file, "png", compress_level=0)
    assert file.tell() > 10 * 2**20  # more than one Jupyter message can hold
    notebook = lab.open_cells(IMPORT, "dip.explore.otsu(T=100)").run_all()
    output = notebook.output("explore.otsu")

    def upload(name, content):
        chosen = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        output.locator("input[type=file]").set_input_files(chosen)

    upload("notes.png", b"not a picture at all")
    expect(output.get_by_role("alert")).to_contain_text("notes.png")
    upload("<i>mine.png", file.getvalue())
    expect(output.locator(".dip-note")).to_contain_text("600 × 800, of <i>mine.png", timeout=60000)
    output.get_by_role("slider").press("ArrowRight")
    expect(output).to_contain_text("image > 101")
    assert measure(output).faults() == []  # with the note on the preview
    with notebook.page.expect_download() as download:
        output.get_by_role("button", name="Download result").click()
    download.value.save_as(tmp_path / "result.png")
    assert np.array_equal(dip.load(tmp_path / "result.png") > 0, photo > 101)
    assert notebook.problems() == []
