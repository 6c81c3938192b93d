from dataclasses import asdict

import numpy as np
import pytest
from skimage import data, filters

from dipcourse.definitions import thresholds as slow


def test_within_and_between_add_up_to_the_variance_at_every_threshold():
    image = data.coins()
    counts = np.bincount(image.ravel(), minlength=256)
    every = slow.splits(counts)
    assert every.within + every.between == pytest.approx(np.full(256, image.var()))
    assert every.between.argmax() == 107
    for T in range(0, 256, 3):
        expected = {name: values[T] for name, values in asdict(every).items()}
        assert asdict(slow.split(counts, T)) == pytest.approx(expected, abs=1e-8)


def test_an_empty_class_is_all_zeros():
    assert slow.split([0, 1, 0, 1], 0) == slow.Split(0, 1, 0, 2, 0, 1, 1, 0)
    assert slow.split([0, 1, 0, 1], 3) == slow.Split(1, 0, 2, 0, 1, 0, 1, 0)


def test_shares_serve_as_well_as_counts():
    assert slow.splits([0.25, 0.25, 0.5]).mu1 == pytest.approx(slow.splits([1, 1, 2]).mu1)


@pytest.mark.parametrize("counts", [[0, 0], [1, -1], [[1, 2]]])
def test_only_a_histogram_can_be_split(counts):
    with pytest.raises(ValueError, match="histogram"):
        slow.splits(counts)


@pytest.mark.parametrize("start", [None, -5, 0, 30, 255])
def test_mean_of_means_comes_to_rest_where_scikit_image_says_it_can(start):
    image = data.coins()
    steps = list(slow.mean_of_means_steps(image, start))
    assert [s.next_threshold for s in steps] == [s.threshold for s in [*steps[1:], steps[-1]]]
    assert slow.mean_of_means(image, start) in filters.threshold_isodata(image, return_all=True)


@pytest.mark.parametrize("value", [7, 0.1, -0.7])
def test_mean_of_means_on_a_constant_image(value):
    assert slow.mean_of_means(np.full((3, 7), value)) == value
