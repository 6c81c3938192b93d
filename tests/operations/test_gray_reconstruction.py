import numpy as np
import pytest
import scipy.ndimage as ndi
import skimage.morphology

import dipcourse as dip
from dipcourse.definitions import reconstruction
from dipcourse.definitions.connectivity import element_for
from dipcourse.operations.gray_reconstruction import reconstruct, regional_maxima

STRUCTURE = {4: ndi.generate_binary_structure(2, 1), 8: np.ones((3, 3))}
both = pytest.mark.parametrize("connectivity", [4, 8])


def pairs(count, largest):
    """Yield markers and masks; few levels make the plateaus and ties that are hard to get right."""
    rng = np.random.default_rng(20)
    for _ in range(count):
        shape, levels = rng.integers(1, largest + 1, 2), rng.choice([1, 2, 3, 6, 200])
        mask = rng.integers(levels, size=shape)
        marker = rng.integers(levels, size=shape) * (rng.random(shape) < rng.choice([0.01, 0.1, 1]))
        yield np.minimum(marker, mask) - 3, mask - 3


def assert_scikit_image_agrees(marker, mask, connectivity):
    footprint = STRUCTURE[connectivity]
    expected = skimage.morphology.reconstruction(marker, mask, footprint=footprint)
    assert np.array_equal(reconstruct(marker, mask, connectivity=connectivity), expected)
    # On a lower margin, since scikit-image finds no maxima in a thin or a constant image.
    padded = np.pad(mask.astype(int), 1, constant_values=-9)
    maxima = skimage.morphology.local_maxima(padded, footprint)[1:-1, 1:-1]
    assert np.array_equal(regional_maxima(mask, connectivity=connectivity), maxima)


@both
def test_operations_equal_their_definitions(connectivity):
    B = element_for(connectivity)
    for marker, mask in pairs(40, 8):
        expected = reconstruction.gray_reconstruct(marker, mask, B)
        assert np.array_equal(reconstruct(marker, mask, connectivity=connectivity), expected)
        maxima = regional_maxima(mask, connectivity=connectivity)
        assert dip.PixelSet.from_mask(maxima) == reconstruction.regional_maxima(mask, B)


@both
def test_scikit_image_agrees_on_random_images(connectivity):
    for marker, mask in pairs(120, 45):
        assert_scikit_image_agrees(marker, mask, connectivity)


@both
def test_scikit_image_agrees_on_real_images(connectivity):
    coins, gravel = dip.sample("coins"), dip.sample("gravel")
    assert_scikit_image_agrees(np.maximum(coins, 40) - 40, coins, connectivity)
    top_row = np.zeros_like(gravel)
    top_row[0] = gravel[0]
    assert_scikit_image_agrees(top_row, gravel, connectivity)


@pytest.mark.parametrize("dtype", ["u1", "i1", "u2", ">i4", "i8", "u8", "f2", "f4", "f8"])
def test_extreme_values_and_the_dtype_are_kept(dtype):
    dtype = np.dtype(dtype)
    if dtype.kind == "f":
        limits = np.finfo(dtype)
        values = [limits.min, -limits.tiny, 0, limits.tiny, limits.max]
    else:
        limits = np.iinfo(dtype)
        values = [limits.min, limits.min + 1, limits.max - 2, limits.max - 1, limits.max]
    level = np.array(values, dtype)
    for marker, mask in pairs(15, 12):
        marker, mask = np.minimum(marker + 3, 4), np.minimum(mask + 3, 4)
        result = reconstruct(level[marker], level[mask])
        assert result.dtype == dtype.newbyteorder("=")
        assert np.array_equal(result, level[reconstruct(marker, mask)])
        assert np.array_equal(regional_maxima(level[mask]), regional_maxima(mask))


def test_a_marker_of_another_dtype_is_not_cut_or_wrapped():
    image = np.array([[3, 9, 0]], np.uint8)
    assert reconstruct(image.astype(int) - 10, image).tolist() == [[-1, -1, -1]]
    assert reconstruct(image - 0.5, image).tolist() == [[3, 8.5, 0]]


def test_dtypes_that_would_round_each_other_are_refused():
    with pytest.raises(TypeError, match="without rounding"):
        reconstruct(np.array([[0]], np.int64), np.array([[2**63 + 1]], np.uint64))


def test_a_marker_that_wrapped_round_gets_the_cure():
    image = np.array([[9, 3]], np.uint8)
    with pytest.raises(ValueError, match=r"at \(0, 1\) it has 254 over 3.*astype\(int\) - h"):
        reconstruct(image - 5, image)


def test_other_bad_input():
    with pytest.raises(ValueError, match="one shape"):
        reconstruct([[0]], [[1, 2]])
    with pytest.raises(ValueError, match="NaN"):
        regional_maxima([[1, np.nan]])


def test_a_shelf_is_no_maximum_and_a_constant_image_is_one():
    assert regional_maxima([[2, 2, 2, 2, 3]]).tolist() == [[0, 0, 0, 0, 1]]
    assert regional_maxima(np.full((3, 3), 7)).all()


@pytest.mark.parametrize("number", [float, np.uint8])
@pytest.mark.parametrize("connectivity, corner", [(4, 0), (8, 5)])
def test_the_connectivity_may_be_any_kind_of_number(number, connectivity, corner):
    result = reconstruct([[5, 0], [0, 0]], [[5, 0], [0, 9]], connectivity=number(connectivity))
    assert result.tolist() == [[5, 0], [0, corner]]
