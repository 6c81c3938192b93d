import cv2
import numpy as np
import pytest
from scipy import ndimage

import dipcourse as dip
from dipcourse.definitions import gray as definitions

NAMES = ["erode", "dilate", "opening", "closing", "gradient", "top_hat", "black_hat"]
INTEGERS = [np.uint8, np.int8, np.uint16, np.int16, np.uint32, np.int32, np.uint64, np.int64]
FLOATS = [np.float16, np.float32, np.float64]
ROW = [[1, 1, 1]]


def lopsided(rng):
    mask = rng.random(rng.integers(1, 5, 2)) < 0.6
    mask.flat[rng.integers(mask.size)] = True
    return dip.Element(mask, rng.integers(-1, 5, 2))


def random_image(rng, dtype):
    shape = rng.integers(1, 7, 2)
    if dtype in FLOATS:
        return (rng.integers(-400, 400, shape) / 4).astype(dtype)
    low, high = np.iinfo(dtype).min, np.iinfo(dtype).max
    values = np.array([low, low + 1, 0, 1, 5, 100, high - 1, high], dtype)
    return rng.choice(values if rng.random() < 0.7 else values[2:6], shape)


@pytest.mark.parametrize("dtype", INTEGERS + FLOATS)
@pytest.mark.parametrize("name", NAMES)
def test_equals_the_definition_up_to_the_ends_of_the_dtype(name, dtype):
    rng = np.random.default_rng(1)
    for trial in range(16):
        image, element = random_image(rng, dtype), lopsided(rng)
        heights = rng.integers(-300, 300, element.mask.shape) if trial % 2 else None
        image.flags.writeable = False
        result = getattr(dip.gray, name)(image, element, heights=heights)
        expected = getattr(definitions, name)(image, element, heights=heights)
        np.testing.assert_array_equal(result, expected, strict=True)
        assert result.dtype == dtype
        assert not np.shares_memory(result, image)


@pytest.mark.parametrize(
    "element", [dip.square(15), dip.disk(7), dip.rectangle(2, 6), dip.line(9, 30)]
)
@pytest.mark.parametrize("dtype", [np.uint8, np.float64])
def test_equals_scipy_across_the_seams_of_strips(element, dtype):
    image = np.random.default_rng(2).integers(0, 256, (300, 2100 if dtype == np.uint8 else 250))
    image = image.astype(dtype)
    outside = {"footprint": element.mask, "mode": "constant"}
    eroded = ndimage.grey_erosion(image, cval=255, **outside)
    assert np.array_equal(dip.gray.erode(image, element), eroded)
    opened = ndimage.grey_dilation(eroded, cval=0, **outside)
    assert np.array_equal(dip.gray.opening(image, element), opened)


def test_non_flat_equals_scipy_where_scipy_cannot_wrap():
    rng = np.random.default_rng(3)
    image, heights = rng.normal(size=(200, 400)), rng.normal(size=(3, 5))
    for ours, theirs, outside in [
        (dip.gray.erode, ndimage.grey_erosion, np.inf),
        (dip.gray.dilate, ndimage.grey_dilation, -np.inf),
    ]:
        expected = theirs(image, structure=heights, mode="constant", cval=outside)
        assert np.array_equal(ours(image, dip.rectangle(3, 5), heights=heights), expected)


def test_gradient_and_hats_equal_opencv():
    image = np.random.default_rng(4).integers(0, 256, (40, 50), dtype=np.uint8)
    kernel = dip.disk(3).mask.astype(np.uint8)
    for ours, code in [
        (dip.gray.gradient, cv2.MORPH_GRADIENT),
        (dip.gray.top_hat, cv2.MORPH_TOPHAT),
        (dip.gray.black_hat, cv2.MORPH_BLACKHAT),
    ]:
        assert np.array_equal(ours(image, kernel), cv2.morphologyEx(image, code, kernel))


@pytest.mark.parametrize("name", NAMES[:4])
def test_a_flat_element_works_on_each_threshold_alone(name):
    rng = np.random.default_rng(5)
    for _ in range(20):
        image, element = rng.integers(0, 5, (7, 9), dtype=np.uint8), lopsided(rng)
        result = getattr(dip.gray, name)(image, element)
        for level in range(4):
            layer = getattr(dip, name)(image > level, element, border="ignore")
            assert np.array_equal(result > level, layer)


def test_non_flat_opening_and_closing_enclose_the_image_and_are_idempotent():
    rng = np.random.default_rng(6)
    for _ in range(40):
        image, element = random_image(rng, np.uint8), lopsided(rng)
        heights = rng.integers(0, 40, element.mask.shape)
        opened = dip.gray.opening(image, element, heights=heights)
        closed = dip.gray.closing(image, element, heights=heights)
        assert (opened <= image).all() and (image <= closed).all()
        assert np.array_equal(dip.gray.opening(opened, element, heights=heights), opened)
        assert np.array_equal(dip.gray.closing(closed, element, heights=heights), closed)


def test_rounding_never_makes_a_hat_negative():
    rng = np.random.default_rng(7)
    image, heights = rng.random((30, 30)), 10 * rng.random((3, 3))
    assert dip.gray.top_hat(image, heights=heights).min() >= 0
    assert dip.gray.black_hat(image, heights=heights).min() >= 0


def test_heights_saturate_and_never_wrap():
    image = np.array([[0, 5, 255]], np.uint8)
    assert dip.gray.erode(image, ROW, heights=1).tolist() == [[0, 0, 4]]
    assert dip.gray.dilate(image, ROW, heights=1).tolist() == [[6, 255, 255]]
    assert dip.gray.opening(image, ROW, heights=1).tolist() == [[0, 5, 5]]
    assert dip.gray.erode(image, ROW, heights=np.uint8(1)).tolist() == [[0, 0, 4]]
    assert dip.gray.gradient(np.array([[-128, 127]], np.int8), ROW).tolist() == [[127, 127]]


def test_large_integers_stay_exact():
    image = np.array([[2**62 + 1, 2**62 + 3]])
    assert dip.gray.dilate(image, ROW).tolist() == [[2**62 + 3] * 2]
    assert dip.gray.erode(image, [[1]], heights=2.0).tolist() == [[2**62 - 1, 2**62 + 1]]


@pytest.mark.parametrize("heights", [None, 2])
def test_any_memory_layout(heights):
    image = np.random.default_rng(8).integers(0, 999, (9, 14), dtype=np.uint16)
    for view in [image.T, image[::-1, ::2], image.astype(">u2")]:
        expected = definitions.top_hat(view.tolist(), [[1, 1], [0, 1]], heights=heights)
        assert np.array_equal(dip.gray.top_hat(view, [[1, 1], [0, 1]], heights=heights), expected)


def test_an_element_larger_than_the_image_finds_its_extremes():
    assert dip.gray.erode([[4, 2], [9, 7]], dip.square(101)).tolist() == [[2, 2], [2, 2]]
    assert dip.gray.dilate([[4, 2], [9, 7]], dip.disk(50)).tolist() == [[9, 9], [9, 9]]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    "image, element, heights, message",
    [
        (np.zeros((4, 4, 3)), ROW, None, "to_gray"),
        ([[1.0, np.nan]], ROW, None, "NaN"),
        ([[1, 2]], 3, None, r"square\(3\)"),
        ([[1, 2]], ROW, [[1, 2]], r"shape, \(1, 3\)"),
        ([[1, 2]], ROW, 0.5, r"astype\(float\)"),
        ([[1, 2]], ROW, np.inf, "finite"),
    ],
)
def test_bad_input_names_the_caller_and_the_cure(name, image, element, heights, message):
    with pytest.raises((TypeError, ValueError), match=f"gray.{name}.*{message}"):
        getattr(dip.gray, name)(image, element, heights=heights)
