import cv2
import numpy as np
import pytest
from skimage import color, data

import dipcourse as dip
from dipcourse.definitions import color as slow
from dipcourse.operations.color import hue


@pytest.mark.parametrize("dtype", ["u1", "i1", "u2", "i2", "u4", "i8", "u8"])
def test_to_gray_equals_its_definition_over_the_whole_range(dtype):
    info = np.iinfo(dtype)
    image = np.random.default_rng(0).integers(info.min, info.max, (9, 8, 3), dtype, endpoint=True)
    image[0, 0], image[0, 1] = info.min, info.max
    for layout in (image, np.asfortranarray(image), image[::-1, ::2, ::-1]):
        gray = dip.to_gray(layout)
        assert gray.dtype == dtype and np.array_equal(gray, slow.to_gray(layout))


def test_to_gray_on_a_photo():
    photo = data.astronaut()
    assert np.abs(dip.to_gray(photo) - photo @ [0.299, 0.587, 0.114]).max() < 0.5001
    assert cv2.absdiff(dip.to_gray(photo), cv2.cvtColor(photo, cv2.COLOR_RGB2GRAY)).max() <= 1
    assert np.allclose(dip.to_gray(photo[:9, :9] / 255), slow.to_gray(photo[:9, :9] / 255))


@pytest.mark.parametrize("dtype", ["?", "u1", "f4", "f8"])
def test_gray_stays_as_it_is(dtype):
    gray = np.linspace(0, 255, 100).astype(dtype)[None]
    for image in (gray, np.dstack([gray] * 3)):
        result = dip.to_gray(image)
        assert result.dtype == dtype and np.array_equal(result, gray)
        assert not np.shares_memory(result, image)


@pytest.mark.parametrize("dtype, white", [("u1", 255), ("u2", 65535), ("f8", 1), ("f8", 255)])
def test_transparency_is_laid_over_white(dtype, white):
    black = np.zeros((1, 3, 4), dtype)
    black[..., 3] = [0, white / 5, white]
    assert dip.to_gray(black)[0] == pytest.approx([white, 0.8 * white, 0])


@pytest.mark.parametrize("rule", ["ball", "box", "hue"])
@pytest.mark.parametrize("dtype", ["u1", "i2", "f4"])
def test_color_mask_equals_its_definition(rule, dtype):
    image = (np.random.default_rng(0).integers(0, 6, (12, 12, 3)) * 50).astype(dtype)
    for target in np.array([(250, 0, 50), (50, 100, 150)], dtype):
        for tolerance in (0, 12, 30, 50, 150, 180, 500):
            expected = slow.color_mask(image, target, tolerance, rule=rule)
            assert np.array_equal(dip.color_mask(image, target, tolerance, rule=rule), expected)


def test_hue_wraps_around_and_gray_has_none():
    image = [[(240, 40, 0), (240, 0, 40), (0, 240, 240), (0, 0, 0), (99, 99, 99)]]
    assert dip.color_mask(image, (255, 0, 0), 10, rule="hue").tolist() == [[1, 1, 0, 0, 0]]
    assert dip.color_mask(image, (255, 0, 0), 360, rule="hue").tolist() == [[1, 1, 1, 0, 0]]


def test_hue_agrees_with_scikit_image():
    photo = data.astronaut()[::2, ::2]
    hsv = color.rgb2hsv(photo)
    assert np.allclose(hue(photo), np.where(hsv[..., 1], 360 * hsv[..., 0], np.nan), equal_nan=True)


def test_the_box_agrees_with_opencv():
    photo = data.astronaut()
    expected = cv2.inRange(photo, (170, 60, 20), (250, 140, 100)) > 0
    assert expected.any()
    assert np.array_equal(dip.color_mask(photo, (210, 100, 60), 40, rule="box"), expected)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: dip.to_gray(np.zeros((3, 5, 5))), "channels last"),
        (lambda: dip.to_gray(np.full((1, 1, 4), 999)), "what white is"),
        (lambda: dip.color_mask([[0]], (0, 0, 0), 1), "color image"),
        (lambda: dip.color_mask([[(0, 0, 0)]], "red", 1), "three numbers"),
        (lambda: dip.color_mask([[(0, 0, 0)]], (0, 0, 0), -1), "0 or more"),
        (lambda: dip.color_mask([[(0, 0, 0)]], (9, 9, 9), 1, rule="hue"), "gray has no hue"),
        (lambda: dip.color_mask([[(0, 0, 0)]], (0, 0, 0), 1, rule="cube"), "'box'"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises(ValueError, match=message):
        call()
