import numpy as np
from skimage.morphology import convex_hull_image

import dipcourse as dip
from dipcourse import PixelSet
from dipcourse.definitions import hull as definition


def test_equals_the_definition():
    rng = np.random.default_rng(18)
    for _ in range(120):
        mask = rng.random(rng.integers(1, 11, 2)) < rng.choice([0, 0.03, 0.1, 0.3, 1])
        expected = definition.convex_hull(PixelSet.from_mask(mask))
        assert PixelSet.from_mask(dip.convex_hull(mask)) == expected


def test_equals_scikit_image():
    scattered = np.random.default_rng(0).random((10, 90, 70)) < 0.003
    for mask in [*scattered, dip.sample("horse") > 0, dip.sample("coins") > 200]:
        expected = convex_hull_image(mask, offset_coordinates=False)
        assert np.array_equal(dip.convex_hull(mask), expected)


def test_two_far_points_keep_only_the_centers_exactly_between_them():
    mask = np.zeros((301, 3004), bool)
    mask[0, 0] = mask[300, 3003] = True
    assert np.argwhere(dip.convex_hull(mask)).tolist() == [[100 * k, 1001 * k] for k in range(4)]
