import cv2
import numpy as np
import pytest
import scipy.ndimage as ndi
import skimage.measure

import dipcourse as dip
from dipcourse.definitions import labeling
from dipcourse.operations._union_find import number_groups

STRUCTURE = {4: ndi.generate_binary_structure(2, 1), 8: np.ones((3, 3))}
both = pytest.mark.parametrize("connectivity", [4, 8])


def masks(count, largest):
    rng = np.random.default_rng(15)
    for density in np.linspace(0, 1, count):
        yield rng.random(rng.integers(1, largest + 1, 2)) < density


def assert_labels_match_scipy(mask, connectivity):
    labels, count = dip.label(mask, connectivity=connectivity)
    expected, expected_count = ndi.label(mask, STRUCTURE[connectivity])
    assert count == expected_count
    assert np.array_equal(labels, expected)


@both
def test_label_and_remove_small_equal_their_definitions(connectivity):
    for index, mask in enumerate(masks(40, 9)):
        labels, count = dip.label(mask, connectivity=connectivity)
        expected, expected_count = labeling.label(mask, connectivity=connectivity)
        assert (labels.tolist(), count) == (expected.tolist(), expected_count)
        A, min_area = dip.PixelSet.from_mask(mask), index % 5
        kept = labeling.remove_small(A, min_area, connectivity=connectivity).to_mask(mask.shape)
        assert np.array_equal(dip.remove_small(mask, min_area, connectivity=connectivity), kept)


@both
def test_label_agrees_with_three_libraries(connectivity):
    for mask in masks(100, 70):
        assert_labels_match_scipy(mask, connectivity)
        labels, count = dip.label(mask, connectivity=connectivity)
        assert np.array_equal(labels, skimage.measure.label(mask, connectivity=connectivity // 4))
        with_background, theirs = cv2.connectedComponents(
            mask.view(np.uint8), connectivity=connectivity
        )
        pairs = np.unique(labels[mask] * with_background + theirs[mask])
        assert count == with_background - 1 == pairs.size


@both
def test_every_three_by_four_mask(connectivity):
    bits = (np.arange(4096)[:, None] >> np.arange(12) & 1).reshape(-1, 3, 4)
    assert_labels_match_scipy(np.pad(bits, [(0, 0), (0, 1), (0, 0)]).reshape(-1, 4), connectivity)


@both
@pytest.mark.parametrize("shape", [(500, 511), (1, 100_000), (100_000, 1), (2, 90_000)])
def test_masks_with_many_batches_of_runs(shape, connectivity):
    for density in 0.05, 0.41, 0.59:
        assert_labels_match_scipy(np.random.default_rng(1).random(shape) < density, connectivity)


@both
def test_real_images(connectivity):
    for name in "coins", "page", "gravel":
        assert_labels_match_scipy(dip.sample(name) > 110, connectivity)


def test_the_five_by_five_example():
    mask = [[1, 0, 0, 0, 1], [1, 1, 1, 0, 0], [1, 0, 0, 0, 0], [0, 1, 0, 0, 1], [0, 0, 1, 1, 0]]
    assert (dip.label(mask, connectivity=4)[1], dip.label(mask)[1]) == (5, 2)


def test_the_identity_is_one_component_or_three():
    assert (dip.label(np.eye(3))[1], dip.label(np.eye(3), connectivity=4)[1]) == (1, 3)


def test_more_labels_than_sixteen_bits_hold():
    checkerboard = (np.indices((400, 400)).sum(axis=0) % 2).astype(np.uint8)
    labels, count = dip.label(checkerboard, connectivity=4)
    assert type(count) is int
    assert labels.dtype == np.int32
    assert np.array_equal(labels[checkerboard == 1], np.arange(1, 80_001))


def test_remove_small_keeps_an_area_equal_to_the_minimum():
    assert dip.remove_small([[1, 1, 0, 1, 1, 1]], 3).tolist() == [[0, 0, 0, 1, 1, 1]]
    assert not dip.remove_small([[1, 1]], 10**30).any()


def test_remove_small_refuses_a_bad_area():
    with pytest.raises(ValueError, match="0 or more"):
        dip.remove_small([[1]], -1)
    with pytest.raises(TypeError, match="whole number for min_area"):
        dip.remove_small([[1]], 2.5)


def test_union_find_joins_a_long_shuffled_chain():
    chain = np.random.default_rng(0).permutation(50_000)
    a, b = np.delete(chain[:-1], 999), np.delete(chain[1:], 999)
    group, count = number_groups(chain.size, a, b)
    assert count == 2
    assert np.array_equal(group[chain] == group[chain[0]], np.arange(chain.size) < 1000)
