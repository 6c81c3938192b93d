import numpy as np
import PIL.Image
import pytest

import dipcourse as dip
from dipcourse.core import arrays


@pytest.mark.parametrize("top", [True, 1, 255, 1.0, 255.0, np.uint8(255)])
@pytest.mark.parametrize("pattern", [[[0, 1]], [[1, 1]], [[0, 0]]])
def test_every_binary_convention_gives_the_same_mask(pattern, top):
    mask = arrays.as_mask(np.array(pattern, bool) * top, "f")
    np.testing.assert_array_equal(mask, np.array(pattern, bool), strict=True)


def test_pillows_true_bytes_become_ones():
    from_pillow = np.array(PIL.Image.new("1", (2, 1), "white"))
    assert from_pillow.view(np.uint8).max() == 255
    assert arrays.as_mask(from_pillow, "f").view(np.uint8).tolist() == [[1, 1]]
    assert arrays.as_gray(from_pillow, "f").tolist() == [[1, 1]]


@pytest.mark.parametrize(
    "image, found",
    [
        ([[0, 1, 255]], "3 gray levels"),
        ([[0, 7]], r"values \[0, 7\]"),
        ([[1, 255]], r"values \[1, 255\]"),
        ([[-1, 0]], r"values \[-1, 0\]"),
        ([[-2, -1]], r"values \[-2, -1\]"),
        ([[0.5, 1]], r"values \[0.5, 1.0\]"),
    ],
)
def test_other_levels_are_no_mask(image, found):
    with pytest.raises(ValueError, match=f"^erode needs a binary.*{found}.*binarize"):
        arrays.as_mask(image, "erode")


@pytest.mark.parametrize("check", [arrays.as_gray, arrays.as_mask])
@pytest.mark.parametrize(
    "image, error, cure",
    [
        (None, TypeError, "return"),
        ("coins.png", TypeError, "load"),
        ([[1j]], TypeError, "real numbers"),
        (dip.PixelSet({(0, 0)}), TypeError, "to_mask"),
        (dip.square(3), TypeError, "image comes first"),
        ([[1], [1, 0]], ValueError, "equally long"),
        (np.zeros((0, 3)), ValueError, "empty"),
        ([[np.nan]], ValueError, "nan_to_num"),
        ([[np.inf]], ValueError, "nan_to_num"),
        ([1, 0], ValueError, r"\[row\]"),
        (np.zeros((2, 2, 3)), ValueError, "to_gray"),
        (np.zeros((2, 2, 2)), ValueError, "one plane"),
    ],
)
def test_what_is_no_image_gets_a_cure(check, image, error, cure):
    with pytest.raises(error, match=f"^caller .*{cure}"):
        check(image, "caller")


def test_foreign_byte_order_keeps_its_values():
    gray = arrays.as_gray(np.array([[1, 300]], np.dtype(np.uint16).newbyteorder()), "f")
    assert gray.dtype == np.uint16 and gray.tolist() == [[1, 300]]


def test_color_needs_three_channels():
    assert arrays.as_color(np.zeros((1, 2, 3)), "f").shape == (1, 2, 3)
    for shape in [(2, 3), (2, 2, 4)]:
        with pytest.raises(ValueError, match="color image"):
            arrays.as_color(np.zeros(shape), "f")


def test_counts_and_points_become_python_integers():
    assert arrays.as_count(np.uint8(255), "n", "f") + 1 == 256
    assert arrays.as_point(np.array([255, 0], np.uint8), "z", "f")[0] + 1 == 256
    with pytest.raises(ValueError, match="n = 0. Use 1 or more"):
        arrays.as_count(0, "n", "f")
    with pytest.raises(TypeError, match="whole number for n"):
        arrays.as_count(2.0, "n", "f")
    for point in [3, (1, 2, 3), (0.5, 1), "ab"]:
        with pytest.raises(TypeError, match=r"\(row, col\)"):
            arrays.as_point(point, "z", "f")


@pytest.mark.parametrize("value", [6, "8", None, np.ones((3, 3))])
def test_an_unknown_option_lists_the_known(value):
    with pytest.raises(ValueError, match="Use 4 or 8"):
        arrays.check_option(value, "connectivity", (4, 8), "f")


def test_unequal_shapes_are_named():
    with pytest.raises(ValueError, match=r"mask has \(1, 2\) and truth has \(2, 1\)"):
        arrays.check_same_shape("f", mask=np.ones((1, 2)), truth=np.ones((2, 1)))


@pytest.mark.parametrize(
    "call",
    [
        lambda rows: dip.binarize([[1, 2]], rows),
        lambda rows: dip.color_mask([[(1, 2, 3)]], rows, 5),
        dip.chain_code,
        dip.difference_code,
    ],
)
def test_ragged_rows_are_explained_in_any_argument(call):
    with pytest.raises(ValueError, match="needs .* differ in length"):
        call([[1], [1, 0]])
