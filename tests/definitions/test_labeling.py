import numpy as np
import pytest
import skimage.measure

from dipcourse import PixelSet
from dipcourse.definitions import labeling
from dipcourse.definitions.connectivity import CROSS

EXAMPLE = [[1, 0, 0, 0, 1], [1, 1, 1, 0, 0], [1, 0, 0, 0, 0], [0, 1, 0, 0, 1], [0, 0, 1, 1, 0]]
U = [[1, 0, 1], [1, 0, 1], [1, 1, 1]]


def test_the_five_by_five_example():
    assert (labeling.label(EXAMPLE, connectivity=4)[1], labeling.label(EXAMPLE)[1]) == (5, 2)
    A = PixelSet.from_mask(EXAMPLE)
    assert (len(labeling.component(A, (0, 0), CROSS)), len(labeling.component(A, (0, 0)))) == (5, 9)


def test_one_pass_splits_a_u_and_the_second_mends_it():
    steps = list(labeling.label_steps(U, connectivity=4))
    first_pass = ["start", "new", "new", "copy", "copy", "copy", "copy", "merge"]
    assert [step.event for step in steps] == [*first_pass, "resolve", *["relabel"] * 7]
    assert [step.pass_number for step in steps] == [1] * 8 + [2] * 8
    before, merge, resolve = steps[6:9]
    assert (before.equivalences, before.parent) == (((1,), (2,)), {1: 1, 2: 2})
    assert (merge.equivalences, merge.parent) == (((1, 2),), {1: 1, 2: 1})
    assert (merge.pixel, merge.seen, merge.label) == ((2, 2), (1, 2), 1)
    assert merge.looked_at == {(1, 2), (2, 1)}
    assert resolve.labels.tolist() == [[1, 0, 2], [1, 0, 2], [1, 1, 1]]
    assert (steps[10].seen, steps[10].label) == ((2,), 1)
    assert steps[-1].labels.tolist() == U


@pytest.mark.parametrize("connectivity", [4, 8])
def test_growth_two_passes_and_scikit_image_agree(connectivity):
    rng = np.random.default_rng(15)
    for density in np.linspace(0, 1, 25):
        mask = rng.random((7, 9)) < density
        A = PixelSet.from_mask(mask)
        labels, count = labeling.label(mask, connectivity=connectivity)
        pieces = [PixelSet.from_mask(labels == n) for n in range(1, count + 1)]
        assert labeling.components(A, connectivity=connectivity) == pieces

        events = [step.event for step in labeling.label_steps(mask, connectivity=connectivity)]
        assert events.count("new") - events.count("merge") == count

        euler = skimage.measure.euler_number(mask, connectivity=connectivity // 4)
        assert labeling.euler_number(A.translate((-4, 3)), connectivity=connectivity) == euler


def test_a_seed_in_the_background():
    with pytest.raises(ValueError, match="Choose a foreground pixel"):
        labeling.component(PixelSet.from_mask(U), (0, 1))
