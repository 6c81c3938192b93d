import numpy as np
import pytest

from dipcourse.definitions import distance

RING = [[1, 1, 1], [1, 0, 1], [1, 1, 1]]


@pytest.mark.parametrize("metric", ["d4", "d8"])
def test_search_erosion_and_two_passes_agree(metric):
    rng = np.random.default_rng(17)
    for _ in range(60):
        mask = rng.random(rng.integers(1, 10, 2)) < rng.choice([0, 0.6, 0.9, 1])
        expected = distance.distance(mask, metric=metric)
        assert np.array_equal(distance.distance_by_erosion(mask, metric=metric), expected)
        assert np.array_equal(distance.two_pass(mask, metric=metric), expected)
        mask.flat[rng.integers(mask.size)] = False
        options = {"metric": metric, "border": "ignore"}
        assert np.array_equal(
            distance.two_pass(mask, **options), distance.distance(mask, **options)
        )


def test_d8_needs_the_upper_right_neighbor(monkeypatch):
    assert distance.two_pass(RING, metric="d8", border="ignore").tolist() == RING
    monkeypatch.setitem(distance.FORWARD, "d8", ((-1, -1), (-1, 0), (0, -1)))
    assert distance.two_pass(RING, metric="d8", border="ignore")[2, 0] == 2


def test_each_pass_step_changes_its_own_cell_by_what_it_read():
    steps = list(distance.two_pass_steps(RING, metric="d8", border="ignore"))
    cells = [tuple(cell) for cell in np.argwhere(RING)]
    assert [step.cell for step in steps] == cells + cells[::-1]
    assert [step.direction for step in steps] == ["forward"] * 8 + ["backward"] * 8
    numbers = np.where(RING, np.inf, 0)
    for step in steps:
        assert step.before == numbers[step.cell]
        assert all(numbers[cell] == number for cell, number in step.neighbors.items())
        numbers[step.cell] = step.value
        assert np.array_equal(step.numbers, numbers)


def test_each_erosion_peels_one_level():
    mask = np.ones((5, 6), bool)
    depth, steps = distance.distance(mask, metric="d4"), list(distance.erosion_steps(mask))
    assert [step.k for step in steps] == [1, 2, 3]
    for step in steps:
        assert np.array_equal(step.layer.to_mask(mask.shape), depth == step.k)
        assert np.array_equal(step.numbers, np.minimum(depth, step.k))


def test_what_cannot_be_measured_is_refused():
    with pytest.raises(ValueError, match="'d4' or 'd8'"):
        distance.two_pass(RING, metric="euclidean")
    with pytest.raises(ValueError, match="no background"):
        distance.two_pass([[1]], border="ignore")
