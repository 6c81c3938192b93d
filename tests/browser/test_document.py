"""The document lab's promise: a phone's photo goes in, and a clean page comes out."""

import struct

import numpy as np
import PIL.Image
import pytest
from playwright.sync_api import expect

import dipcourse as dip

pytestmark = pytest.mark.slow

ORIENTATION, TURN_RIGHT = 0x0112, 6


def test_a_sideways_color_jpeg_comes_back_as_an_upright_one_bit_bmp(lab, tmp_path):
    truth = dip.sample("shadowed_page_truth").repeat(3, axis=0).repeat(3, axis=1)
    upright = PIL.Image.fromarray(dip.sample("shadowed_page")).resize(truth.shape[::-1])
    exif = PIL.Image.Exif()
    exif[ORIENTATION] = TURN_RIGHT
    upright.transpose(PIL.Image.Transpose.ROTATE_90).save(tmp_path / "phone.jpg", exif=exif)

    notebook = lab.open_cells("import dipcourse as dip", "dip.explore.document()").run_all()
    output = notebook.output("explore.document")
    with notebook.page.expect_file_chooser() as chooser:
        output.get_by_role("button", name="Upload your own").click()
    chooser.value.set_files(tmp_path / "phone.jpg")
    expect(output).to_contain_text("of phone.jpg, which has 1800 × 2094 pixels")
    output.get_by_label("Format of the result").select_option("bmp")
    with notebook.page.expect_download(timeout=120_000) as download:
        output.get_by_role("button", name="Download result").click()
    download.value.save_as(tmp_path / "clean.bmp")

    data = (tmp_path / "clean.bmp").read_bytes()
    assert download.value.suggested_filename == "phone_result.bmp"
    assert data[:2] == b"BM" and struct.unpack_from("<iiHH", data, 18) == (2094, 1800, 1, 1)
    ink = np.array(PIL.Image.open(tmp_path / "clean.bmp").convert("L")) == 0
    assert dip.f_measure(ink, truth) > 0.9
    assert ink[1500:, 1400:].mean() < 0.002  # blank paper, deep in the shadow
    assert notebook.problems() == []
