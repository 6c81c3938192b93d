import numpy as np
import pytest
import tifffile
from playwright.sync_api import expect

pytestmark = pytest.mark.slow


def test_the_reader_chooses_a_plane_of_an_uploaded_stack(lab, tmp_path):
    stack = np.zeros((2, 2, 30, 40), np.uint16)
    stack[..., :20] = np.reshape([1000, 2000, 3000, 4000], (2, 2, 1, 1))
    tifffile.imwrite(tmp_path / "stack.tif", stack, imagej=True)
    notebook = lab.open_cells("import dipcourse as dip", "dip.explore.otsu()").run_all()
    output = notebook.output("explore.otsu")
    menu, note = output.get_by_label("Channel or plane"), output.locator(".dip-note")
    expect(output.get_by_role("button", name="Upload")).to_be_visible()
    expect(menu).to_be_hidden()
    output.locator("input[type=file]").set_input_files(tmp_path / "stack.tif")
    expect(note).to_contain_text("0 to 1000")
    menu.select_option("slice 2, channel 1")
    expect(note).to_contain_text("0 to 3000")
    menu.press("ArrowDown")
    expect(note).to_contain_text("0 to 4000")
    expect(menu).to_have_value("slice 2, channel 2")
    assert notebook.problems() == []
