import numpy as np
import pytest

import dipcourse as dip


@pytest.mark.parametrize("seed", range(8))
def test_the_film_ends_on_the_opening(seed):
    rng = np.random.default_rng(seed)
    image = rng.random((6 if seed % 2 else 1, 9)) < 0.8
    B = dip.PixelSet(rng.integers(-2, 3, (3, 2)) * (seed % 2, 1))
    expected = dip.PixelSet.from_mask(dip.opening(image, B))
    assert dip.animate.opening(image, B).steps[-1].result == expected


def test_the_element_never_jumps_inside_a_block():
    path = [step.z for step in dip.animate.opening(np.ones((4, 5), bool)).steps]
    assert len(path) == 20 and (np.abs(np.diff(path, axis=0)).sum(axis=1) == 1).all()


def test_the_sieve_reports_and_returns_the_opening():
    horse, sieve = dip.sample("horse"), dip.explore.sieve("horse", shape="square", radius=5)
    finer, opened = (dip.opening(horse, dip.square(side)) for side in (9, 11))
    assert np.array_equal(sieve.result(), opened)
    assert f"keeps {opened.sum():,} of" in repr(sieve)
    assert f"{finer.sum() - opened.sum():,} fewer than at r = 4" in repr(sieve)
