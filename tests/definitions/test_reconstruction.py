import numpy as np
import pytest

import dipcourse as dip
from dipcourse import PixelSet
from dipcourse.definitions import morphology
from dipcourse.definitions import reconstruction as r
from dipcourse.definitions.connectivity import CROSS, SQUARE

KEY = PixelSet.parse("###....\n######.\n###....")
A = KEY | {(3, 6), (4, 6)}
MARKER = PixelSet({(0, 0)})


def test_step_k_is_the_geodesic_dilation_of_size_k():
    for step in r.reconstruct_steps(MARKER, A):
        assert r.geodesic_dilation(MARKER, A, n=step.k) == step.X
    assert step.result == KEY


def test_masking_once_at_the_end_would_jump_a_gap():
    mask = PixelSet.parse("#.#")
    assert morphology.dilate(morphology.dilate(MARKER, SQUARE), SQUARE) & mask == mask
    assert r.geodesic_dilation(MARKER, mask, n=2) == MARKER


def test_opening_by_reconstruction_gives_back_what_an_opening_shaves_off():
    assert morphology.opening(A, SQUARE) < r.opening_by_reconstruction(A, SQUARE) == KEY


@pytest.mark.parametrize("B", [CROSS, SQUARE, PixelSet({(0, 0), (0, 1), (1, 0)})])
def test_gray_reconstruction_is_binary_reconstruction_at_every_threshold(B):
    rng = np.random.default_rng(20)
    for _ in range(6):
        mask = rng.integers(5, size=(6, 7), dtype=np.uint8)
        marker = mask * (rng.random(mask.shape) < 0.1)
        result = r.gray_reconstruct(marker, mask, B)
        assert result.dtype == np.uint8
        for T in range(4):
            above = [PixelSet.from_mask(image > T) for image in (marker, mask, result)]
            assert r.reconstruct(above[0], above[1], B) == above[2]


def test_gray_steps():
    marker, mask = [[4, 0, 0]], [[5, 2, 6]]
    steps = list(r.gray_reconstruct_steps(marker, mask))
    assert [np.flatnonzero(step.raised).tolist() for step in steps] == [[], [1], [2], []]
    assert [step.stable for step in steps] == [False, False, False, True]
    assert steps[1].dilated.tolist() == [[4, 4, 0]]
    for step in steps:
        assert np.array_equal(step.result, r.gray_geodesic_dilation(marker, mask, n=step.k))


def test_domes_of_height_one_are_the_regional_maxima():
    image = np.random.default_rng(2).integers(4, size=(7, 7), dtype=np.uint8)
    domes = image - r.gray_reconstruct(image - 1.0, image)
    assert PixelSet.from_mask(domes) == r.regional_maxima(image)


def test_bad_input_gets_a_cure():
    with pytest.raises(ValueError, match=r"\(0, 3\) does not.*marker & mask"):
        r.reconstruct(PixelSet({(0, 3)}), A)
    with pytest.raises(ValueError, match="np.minimum"):
        r.gray_reconstruct([[2]], [[1]])
    with pytest.raises(ValueError, match="must hold its origin"):
        r.reconstruct(MARKER, A, CROSS - {(0, 0)})
    with pytest.raises(TypeError, match=r"\.points"):
        r.reconstruct(MARKER, A, dip.cross())
    with pytest.raises(TypeError, match="from_mask"):
        r.reconstruct(MARKER, A.to_mask())
