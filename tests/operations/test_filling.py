import cv2
import numpy as np
import pytest
import scipy.ndimage as ndi
import skimage.segmentation

import dipcourse as dip
from dipcourse.definitions import filling, reconstruction
from dipcourse.definitions.connectivity import element_for, opposite

STRUCTURE = {4: ndi.generate_binary_structure(2, 1), 8: np.ones((3, 3))}
DIAMOND = np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]])
both = pytest.mark.parametrize("connectivity", [4, 8])


def scenes(count, largest):
    """Yield a mask, a marker inside it and a background seed."""
    rng = np.random.default_rng(14)
    for density in np.linspace(0, 1, count):
        mask = rng.random(rng.integers(1, largest + 1, 2)) < density
        seed = tuple(rng.integers(mask.shape).tolist())
        mask[seed] = False
        yield mask, mask & (rng.random(mask.shape) < 0.08), seed


def all_four(mask, marker, seed, connectivity):
    return [
        dip.fill_region(mask, seed, connectivity=connectivity),
        dip.fill_holes(mask, connectivity=connectivity),
        dip.clear_border(mask, connectivity=connectivity),
        dip.reconstruct(marker, mask, connectivity=connectivity),
    ]


def assert_libraries_agree(mask, marker, seed, connectivity):
    flooded = mask.astype(np.uint8)
    cv2.floodFill(flooded, None, seed[::-1], 1, flags=opposite(connectivity))
    expected = [
        flooded,
        ndi.binary_fill_holes(mask, STRUCTURE[opposite(connectivity)]),
        skimage.segmentation.clear_border(ndi.label(mask, STRUCTURE[connectivity])[0]) > 0,
        ndi.binary_propagation(marker, STRUCTURE[connectivity], mask),
    ]
    np.testing.assert_array_equal(all_four(mask, marker, seed, connectivity), expected)


@both
def test_operations_equal_their_definitions(connectivity):
    B, other = element_for(connectivity), element_for(opposite(connectivity))
    for mask, marker, seed in scenes(50, 10):
        A, frame = dip.PixelSet.from_mask(mask), mask.shape
        expected = [
            filling.fill_region(A, seed, frame, other),
            filling.fill_holes(A, frame, other),
            reconstruction.clear_border(A, frame, B),
            reconstruction.reconstruct(dip.PixelSet.from_mask(marker), A, B),
        ]
        results = all_four(mask, marker, seed, connectivity)
        assert [dip.PixelSet.from_mask(result) for result in results] == expected


@both
def test_libraries_agree_on_random_masks(connectivity):
    for scene in scenes(100, 70):
        assert_libraries_agree(*scene, connectivity)


@both
@pytest.mark.parametrize("name", ["coins", "page", "gravel"])
def test_libraries_agree_on_real_images(name, connectivity):
    image = dip.sample(name)
    darkest = divmod(int(image.argmin()), image.shape[1])
    assert_libraries_agree(image > 110, image > 200, darkest, connectivity)


def test_a_ring_in_the_corner_fills_to_nine_pixels():
    mask = np.zeros((5, 5), bool)
    mask[:3, :3] = True
    mask[1, 1] = False
    assert dip.fill_holes(mask).sum() == 9


def test_a_diagonal_ring_is_closed_only_under_eight_connectivity():
    assert (dip.fill_holes(DIAMOND).sum(), dip.fill_holes(DIAMOND, connectivity=4).sum()) == (5, 4)
    assert dip.fill_region(DIAMOND, (1, 1)).sum() == 5
    assert dip.fill_region(DIAMOND, (1, 1), connectivity=4).sum() == 9


@pytest.mark.parametrize("seed", [(3, 0), (0, 3), (-1, 0), (0, -1), (10**30, 0)])
def test_a_seed_outside_the_image(seed):
    with pytest.raises(ValueError, match="outside the image.*row from 0 to 2"):
        dip.fill_region(DIAMOND, seed)


def test_a_seed_on_the_boundary():
    with pytest.raises(ValueError, match=r"\(0, 1\).*part of the wall.*Choose a background pixel"):
        dip.fill_region(DIAMOND, (0, 1))


@pytest.mark.parametrize("seed", [(1.5, 1), 4, None, (1, 1, 1)])
def test_a_seed_that_is_no_point(seed):
    with pytest.raises(TypeError, match=r"two whole numbers \(row, col\)"):
        dip.fill_region(DIAMOND, seed)


def test_a_marker_that_does_not_suit_its_mask():
    with pytest.raises(ValueError, match=r"outside at \(0, 0\) \(5 in all\).*marker & mask"):
        dip.reconstruct(np.ones((3, 3)), DIAMOND)
    with pytest.raises(ValueError, match="one shape"):
        dip.reconstruct(np.zeros((1, 3)), DIAMOND)
