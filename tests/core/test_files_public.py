"""Every public test file, against its reference rendering or a second reader."""

import csv
import warnings

import cv2
import numpy as np
import PIL.Image
import png
import pytest
from numpy.testing import assert_array_equal

import dipcourse as dip

pytestmark = pytest.mark.filterwarnings("error")

SEVERAL_PAGES = {"iss634.gif", "iss634.webp", "g4-multi.tiff", "multipage.tiff"}


@pytest.fixture
def formats(public_data):
    return public_data / "formats"


def difference(image, reference):
    return np.abs(np.atleast_3d(image).astype(np.float32) - np.atleast_3d(reference))


def test_bmp_suite_matches_its_renderings(formats):
    folder = formats / "bmpsuite"
    rows = list(csv.DictReader((folder / "reference.csv").read_text().splitlines()))
    assert {row["bmp"] for row in rows} == {path.name for path in (folder / "g").iterdir()}
    for row in rows:
        reference = cv2.imread(str(folder / "reference" / row["reference"]), cv2.IMREAD_COLOR_RGB)
        rounding = 1 if row["bmp"] == "rgb16.bmp" else 0  # Pillow widens 5 bits to 8 by flooring
        assert difference(dip.load(folder / "g" / row["bmp"]), reference).max() <= rounding, row


def test_every_png_matches_pypng(formats):
    paths = sorted(formats.rglob("*.png"))
    assert len(paths) > 161
    for path in paths:
        reader = png.Reader(bytes=path.read_bytes())
        reader.preamble()
        reader.sbit = None  # a hint on how the file was made, which viewers ignore
        cols, rows, lines, info = reader.asDirect()
        samples = np.array(list(lines)).reshape(rows, cols, -1) / (2 ** info["bitdepth"] - 1)
        if info["alpha"]:
            samples = samples[..., :-1] * samples[..., -1:] + 1 - samples[..., -1:]
        white = 65535 if info["bitdepth"] == 16 else 255
        assert difference(dip.load(path), samples * white).max() < 0.51, path.name


def test_all_eight_orientations_show_the_same_photo(formats):
    first = dip.load(formats / "exif" / "Landscape_1.jpg")
    assert first.shape == (1200, 1800, 3)
    for number in range(2, 9):
        image = dip.load(formats / "exif" / f"Landscape_{number}.jpg")
        # Each has its own number painted on it.
        assert difference(image[::8, ::8], first[::8, ::8]).mean() < 4


@pytest.mark.parametrize("folder", ["gif", "jpeg", "pnm", "tiff", "webp"])
def test_the_other_files_match_a_second_reader(formats, folder):
    paths = sorted((formats / folder).iterdir())
    assert paths
    for path in paths:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            image = dip.load(path)
        assert len(caught) == (path.name in SEVERAL_PAGES), path.name
        if path.name.startswith(("hopper4", "10ct", "multipage")):  # beyond OpenCV
            with PIL.Image.open(path) as picture:
                assert_array_equal(image, picture.convert("RGB") if image.ndim == 3 else picture)
            continue
        reference = np.atleast_3d(cv2.imread(str(path), cv2.IMREAD_UNCHANGED))
        if reference.shape[2] == 4:
            opacity = reference[..., 3:] / np.iinfo(reference.dtype).max
            reference = reference[..., :3] * opacity + np.iinfo(reference.dtype).max * (1 - opacity)
        allowed = 2 if folder == "jpeg" else 0.51
        assert difference(image, reference[..., ::-1]).max() <= allowed, path.name


def test_a_phones_heic_is_upright_and_a_cut_one_is_refused(formats):
    content = (formats / "heic" / "arrow.heic").read_bytes()
    image = dip.load(content)
    assert (image.shape, image.dtype) == ((4032, 3024, 3), np.uint8)  # stored as 3024 × 4032
    assert image[::16, ::16].std() > 10
    with pytest.raises(ValueError, match="HEIC.*cut off"):
        dip.load(content[:20_000])
