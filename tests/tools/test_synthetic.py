"""What the lessons rely on in each synthetic image, judged by SciPy and scikit-image."""

import struct

import numpy as np
import PIL.Image
import pytest
from scipy import ndimage
from skimage import filters, measure, morphology, segmentation

from dipcourse.core.samples import sample, sample_path
from tools.synthetic import PICTURES, generate
from tools.synthetic.__main__ import main
from tools.synthetic.letters import LINES

SQUARE = np.ones((3, 3), bool)
TYPESET = {"shadowed_page", "broken_text", "letters"}


def pair(name):
    return sample(name), sample(f"{name}_truth")


def count(mask):
    return ndimage.label(mask, SQUARE)[1]


def f_measure(mask, truth):
    return 2 * (mask & truth).sum() / (mask.sum() + truth.sum())


def eroded(mask, size):
    return ndimage.minimum_filter(mask, size, mode="constant")


def opened(mask, size):
    return ndimage.maximum_filter(eroded(mask, size), size, mode="constant")


def above_otsu(image):
    return image > filters.threshold_otsu(image)


@pytest.fixture(scope="module")
def page():
    color, truth = pair("shadowed_page")
    return np.array(PIL.Image.fromarray(color).convert("L")), truth


@pytest.mark.parametrize("name", PICTURES)
def test_the_files_are_what_the_generator_draws(name):
    for key, drawn in generate(name).items():
        assert all(300 <= side <= 700 for side in drawn.shape[:2])
        # Another FreeType may move the edge of a glyph; elsewhere only rounding can differ.
        allowed = 0.01 if name in TYPESET else 0.0001
        assert (drawn != sample(key)).mean() <= allowed


def test_the_command_writes_the_named_pictures(tmp_path):
    main(["wirebond", "--out", str(tmp_path / "new")])
    assert {path.stem for path in (tmp_path / "new").iterdir()} == {"wirebond", "wirebond_truth"}
    with PIL.Image.open(tmp_path / "new" / "wirebond.png") as picture:
        assert np.array_equal(picture, sample("wirebond"))


def test_the_command_writes_nothing_after_a_wrong_name(tmp_path, capsys):
    with pytest.raises(SystemExit):
        main(["rice", "coins", "--out", str(tmp_path)])
    assert "no picture is called 'coins'" in capsys.readouterr().err
    assert not any(tmp_path.iterdir())


def test_the_page_is_a_24_bit_bmp_with_padded_rows():
    content = sample_path("shadowed_page").read_bytes()
    offset, _, width, height, _, bits, compression = struct.unpack_from("<IIiiHHI", content, 10)
    assert (content[:2], bits, compression) == (b"BM", 24, 0)
    assert len(content) - offset == height * (3 * width + 2)


def test_the_shadow_defeats_every_global_threshold(page):
    gray, truth = page
    assert max(f_measure(gray <= level, truth) for level in range(256)) < 0.5


@pytest.mark.parametrize("blocks", [5, 7])
def test_a_blank_block_of_the_page_blotches_under_otsu(page, blocks):
    gray, truth = page
    corner = np.s_[-gray.shape[0] // blocks :, -gray.shape[1] // blocks :]
    assert not truth[corner].any()
    assert 0.2 < above_otsu(gray[corner]).mean() < 0.8


def test_the_heading_goes_hollow_under_a_small_window(page):
    gray, truth = page
    small, large = (gray <= filters.threshold_sauvola(gray, size, r=128) for size in (9, 31))
    cores = eroded(truth, 7)
    assert small[cores].mean() < 0.3 and large[cores].mean() > 0.95
    assert f_measure(large, truth) > 0.95


def test_dividing_by_the_background_rescues_the_page(page):
    gray, truth = page
    assert f_measure(~above_otsu(gray / ndimage.grey_closing(gray, 31)), truth) > 0.97


@pytest.mark.parametrize("size, survivors", [(3, 3), (5, 2), (7, 1)])
def test_each_square_removes_one_more_size_of_type(page, size, survivors):
    _, truth = page
    starts = [0, 145, 205, 440]  # heading, subheading, body, small print
    before, after = (np.add.reduceat(ink.sum(1), starts) for ink in (truth, opened(truth, size)))
    kept = after / before
    assert (kept[:survivors] > 0.7).all() and (kept[survivors:] < 0.05).all()


def test_squares_remove_ever_thicker_wires():
    mask, pads = pair("wirebond")
    assert mask.shape == (486, 486)
    assert [count(opened(mask, size) & ~pads) for size in (1, 11, 15, 45)] == [20, 8, 2, 0]
    assert [count(eroded(mask, size)) for size in (1, 11, 15, 45)] == [1, 13, 19, 21]
    assert np.array_equal(opened(mask, 45), pads)


def test_opening_then_closing_cleans_the_fingerprint():
    noisy, truth = pair("fingerprint")
    cleaned = ndimage.binary_closing(opened(noisy, 3), SQUARE)
    other_order = opened(ndimage.binary_closing(noisy, SQUARE), 3)
    wrong = (cleaned ^ truth).sum()
    assert 4 * wrong < (noisy ^ truth).sum()
    assert wrong < (opened(noisy, 3) ^ truth).sum() < (other_order ^ truth).sum()
    assert count(cleaned) < 1.1 * count(truth) < count(noisy) / 50


def test_the_cross_mends_every_letter_and_joins_none():
    broken, truth = pair("broken_text")
    mended = ndimage.binary_dilation(broken)
    assert count(broken) > 2 * count(truth)
    assert count(mended) == count(mended | truth) == count(truth)


def test_hit_or_miss_finds_every_copy_of_a_letter_and_no_other():
    mask, codes = pair("letters")
    text = "".join(LINES).replace(" ", "")
    labels, found = ndimage.label(mask, SQUARE)
    assert found == len(text)
    windows = {}
    for rows, cols in ndimage.find_objects(labels):
        box = np.s_[rows.start - 1 : rows.stop + 1, cols.start - 1 : cols.stop + 1]
        windows.setdefault(chr(codes[box].max()), []).append(mask[box])
    for letter, copies in windows.items():
        assert len(copies) == text.count(letter)
        assert all(np.array_equal(copy, copies[0]) for copy in copies)
    matches = ndimage.binary_hit_or_miss(mask, windows["e"][0])
    assert matches.sum() == text.count("e")


def test_letters_have_the_holes_that_a_reader_sees():
    mask, _ = pair("letters")
    text = "".join(LINES).replace(" ", "")
    holes = sum(letter in "abdegopO" for letter in text) + 2 * text.count("B")
    assert measure.euler_number(mask, 2) == len(text) - holes


def test_a_vertical_line_marks_the_tall_letters():
    mask, codes = pair("letters")
    assert set(map(chr, codes[eroded(mask, (23, 1))])) == set("BELNObdfghklpt")


@pytest.mark.parametrize("threshold", [155, 170, 185])
def test_threshold_and_erosion_leave_the_bone_fragments(threshold):
    image, bones = pair("xray")
    cores = eroded(image > threshold, 5)
    assert count(image > threshold) >= 50
    assert count(cores) == count(ndimage.binary_propagation(cores, mask=bones)) == count(bones) == 5
    assert bones[cores].all()


def test_the_beads_vanish_at_three_radii():
    image, truth = pair("grains")
    assert np.array_equal(above_otsu(image), truth)
    depth = ndimage.distance_transform_edt(truth)
    left = [count(depth > radius) for radius in range(22)]
    assert left == [184] * 7 + [54] * 6 + [14] * 8 + [0]


def test_rice_needs_the_top_hat():
    image, truth = pair("rice")
    assert max(f_measure(image > level, truth) for level in range(256)) < 0.8
    grains = above_otsu(ndimage.white_tophat(image, footprint=morphology.disk(12)))
    assert f_measure(grains, truth) > 0.96
    assert count(grains) == count(truth) == 110


def test_bearings_touch_each_other_and_the_frame():
    rings, disks = pair("bearings")
    filled = ndimage.binary_fill_holes(rings)
    assert (count(rings), count(filled & ~rings), count(disks & ~filled)) == (15, 16, 2)
    inner = segmentation.clear_border(filled)
    assert count(inner) == 11
    assert count(ndimage.distance_transform_edt(inner) > 16) == 14


def test_the_skeleton_of_the_handwriting_has_spurs():
    def ends(mask):
        thin = morphology.thin(mask)
        return (thin & (ndimage.convolve(thin.astype(int), SQUARE) == 2)).sum()

    ink, path = pair("handwriting")
    assert ink[path].all()
    assert (count(ink), measure.euler_number(ink, 2)) == (2, 2 - 8)
    assert ends(ink) > 5 * ends(path) > 0
