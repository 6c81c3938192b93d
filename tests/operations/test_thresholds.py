import cv2
import numpy as np
import pytest
from skimage import data, filters

import dipcourse as dip
from dipcourse.definitions import thresholds as slow
from dipcourse.operations._levels import otsu_level

DTYPES = ["u1", "i1", "u2", ">u2", "i2", "i4", "i8", "u8", "f2", "f4", "f8"]


def random_images(dtype, count=12):
    """Small read-only images over the type's whole range, in several memory layouts."""
    rng, dtype = np.random.default_rng(0), np.dtype(dtype)
    for i in range(count):
        shape = rng.integers(1, 5, 2)
        if i % 3 == 0:
            image = rng.integers(0, 6, shape)
        elif dtype.kind == "f":
            image = rng.normal(size=shape)
        else:
            info = np.iinfo(dtype)
            image = rng.integers(info.min, info.max, shape, dtype.type, endpoint=True)
        image = image.astype(dtype)
        image.flags.writeable = False
        yield (image, image.T, image[::-1, ::-1], image[:, ::2])[i % 4]


@pytest.mark.parametrize("dtype", DTYPES)
def test_otsu_and_multi_otsu_equal_their_definitions(dtype):
    for image in random_images(dtype):
        assert dip.otsu(image) == slow.otsu(image)
        for classes in range(2, min(4, max(2, np.unique(image).size)) + 1):
            assert dip.multi_otsu(image, classes) == slow.multi_otsu(image, classes)


@pytest.mark.parametrize("name, T", {"camera": 102, "page": 157, "text": 109, "coins": 107}.items())
def test_otsu_on_the_samples(name, T):
    image = getattr(data, name)()
    assert dip.otsu(image) == slow.otsu(image) == T
    assert filters.threshold_otsu(image) == cv2.threshold(image, 0, 1, cv2.THRESH_OTSU)[0] == T
    assert dip.otsu(image.astype(np.uint16) * 257) == T * 257
    assert dip.otsu(image.astype(np.int16) - 300) == T - 300
    assert dip.otsu(image / 255) == T / 255
    assert dip.multi_otsu(image, 3) == tuple(filters.threshold_multiotsu(image, 3))


@pytest.mark.parametrize("dtype", DTYPES)
def test_nothing_is_above_otsu_on_a_constant_image(dtype):
    image = np.full((3, 4), 7, dtype)
    assert dip.otsu(image) == 7
    assert not dip.binarize(image, dip.otsu(image)).any()


def test_a_tie_goes_to_the_lowest_threshold():
    assert dip.otsu([[0, 100, 200]]) == 0
    assert dip.otsu([[0.1, 0.2, 0.3]]) == 0.1
    assert dip.multi_otsu([[0, 10, 20, 30]], 3) == (0, 10)
    assert dip.multi_otsu([[0.1, 0.2, 0.3, 0.4]], 3) == (0.1, 0.2)


def test_one_pixel_in_fifty_million_breaks_the_tie():
    row = np.repeat(np.array([0, 100, 200], np.uint8), [2**24, 2**24, 2**24 + 1])
    assert dip.otsu(row[None]) == 100


def test_a_race_too_close_for_floats_is_settled_exactly():
    assert otsu_level(np.array([0, 100, 200]), np.array([2**58, 2**58, 2**58 + 1])) == 100
    assert dip.otsu([[0, 2**61, 2**62 + 1]]) == 2**61
    assert dip.multi_otsu([[0, 2**60, 2**61, 3 * 2**60 + 1]], 3) == (0, 2**61)


@pytest.mark.parametrize("dtype", ["f2", "f4", "f8"])
def test_floats_are_not_binned(dtype):
    image = np.array([[0, 0.003, 1]], dtype)
    assert dip.binarize(image, dip.otsu(image)).tolist() == [[False, False, True]]


@pytest.mark.parametrize("scale", [1e-300, 1.7e308])
def test_otsu_on_extreme_floats(scale):
    assert dip.otsu(np.array([[-1, -0.9, 1]]) * scale) == -0.9 * scale


def test_multi_otsu_parts_the_modes_of_a_photo_with_many_values():
    truth = np.arange(300 * 300).reshape(300, 300) % 4
    image = truth + np.random.default_rng(0).normal(0, 0.05, truth.shape)
    assert (np.digitize(image, dip.multi_otsu(image, 4), right=True) == truth).mean() > 0.9999


@pytest.mark.parametrize("dtype, length", [("u1", 256), ("u2", 65536), ("i8", 256), ("f4", 256)])
def test_histogram_is_indexed_by_level(dtype, length):
    image = data.coins()[:131, :131].astype(dtype)
    expected = slow.histogram(image)
    assert len(expected) == length
    for layout in (image, image.T, image[::-1], image.repeat(2, axis=1)[:, ::2]):
        assert np.array_equal(dip.histogram(layout), expected)


def test_histogram_grows_to_the_highest_level_and_takes_masks():
    assert dip.histogram([[300]]).tolist() == [0] * 300 + [1]
    pillow_style = np.array([[0, 255, 255]], np.uint8).view(bool)
    assert dip.histogram(pillow_style)[:2].tolist() == [1, 2]


@pytest.mark.parametrize("T", [-1, 0, 99.5, 100, 255, 300, np.inf, np.full((1, 3), 100)])
def test_bright_and_dark_share_out_the_pixels(T):
    image = np.array([[0, 100, 255]], np.uint8)
    bright = dip.binarize(image, T)
    assert np.array_equal(bright, image.astype(float) > T)
    assert np.array_equal(bright, slow.binarize(image, T))
    assert np.array_equal(dip.binarize(image, T, foreground="dark"), ~bright)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: dip.otsu([[0, np.nan]]), "NaN"),
        (lambda: dip.otsu(np.zeros((2, 2, 3))), "to_gray"),
        (lambda: dip.otsu(np.zeros((0, 2))), "empty"),
        (lambda: dip.histogram([[0.5]]), "fractional"),
        (lambda: dip.histogram([[-1]]), "from -1"),
        (lambda: dip.histogram([[2**40]]), "np.histogram"),
        (lambda: dip.multi_otsu([[0, 1]], 3), "fewer classes"),
        (lambda: dip.multi_otsu([[0, 1]], 1), "2 or more"),
        (lambda: dip.binarize([[0]], np.nan), "NaN"),
        (lambda: dip.binarize([[0]], dip.otsu), "number"),
        (lambda: dip.binarize([[0, 1]], (3, 9)), "band"),
        (lambda: dip.binarize([[0, 1]], [[0]]), "one shape"),
        (lambda: dip.binarize([[0]], 1, foreground="ink"), "'dark'"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()
