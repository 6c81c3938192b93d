from itertools import product

import numpy as np
import pytest

from dipcourse.definitions import scores as slow
from dipcourse.operations import scores


@pytest.mark.parametrize("name", ["precision", "recall", "f_measure"])
def test_scores_equal_their_definitions_on_every_pair_of_tiny_masks(name):
    for mask, truth in product(product((0, 1), repeat=3), repeat=2):
        expected = getattr(slow, name)([mask], [truth])
        assert getattr(scores, name)([mask], 255 * np.array([truth])) == pytest.approx(expected)


def test_empty_masks():
    assert scores.f_measure([[0]], [[0]]) == 1
    assert scores.f_measure([[0]], [[1]]) == scores.f_measure([[1]], [[0]]) == 0


def test_masks_must_match_and_be_binary():
    with pytest.raises(ValueError, match="one shape"):
        scores.f_measure([[1, 0]], [[1]])
    with pytest.raises(ValueError, match="binarize"):
        scores.f_measure([[0, 1, 2]], [[0, 1, 1]])
