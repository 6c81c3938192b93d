from math import inf

import numpy as np
import pytest

import dipcourse as dip
from dipcourse.definitions import gray


@pytest.mark.parametrize(
    "steps, first, both, side",
    [
        (gray.pushing_up_steps, gray.erode, gray.opening, -1),
        (gray.pushing_down_steps, gray.dilate, gray.closing, 1),
    ],
)
def test_the_pushed_element_traces_the_formulas(steps, first, both, side):
    rng = np.random.default_rng(0)
    for _ in range(40):
        profile, heights = rng.integers(0, 20, rng.integers(1, 12)), rng.integers(0, 6, 4)
        element = dip.Element([[1, 1, 1, 1]], origin=(0, 1))
        frames = list(steps(profile, dict(zip(range(-1, 3), heights, strict=True))))
        assert list(frames[-1].levels) == first([profile], element, heights=[heights])[0].tolist()
        assert list(frames[-1].result) == both([profile], element, heights=[heights])[0].tolist()
        for frame in frames:
            gaps = {p: side * (height - profile[p]) for p, height in frame.placed}
            assert min(gaps.values()) == 0
            assert frame.touching == tuple(p for p in gaps if gaps[p] == 0)
            assert frame.levels[frame.x] == frame.level
            assert set(frame.levels[frame.x + 1 :]) <= {None}


def test_steps_do_not_wrap_on_small_integers():
    (step,) = gray.pushing_down_steps(np.array([255], np.uint8), {0: np.uint8(3)})
    assert (step.level, step.result) == (258, (255,))


def test_an_element_wholly_off_the_profile_meets_nothing():
    *_, last = gray.pushing_up_steps([3, 4], [1])
    assert (last.levels, last.placed, last.result) == ((4, inf), (), (None, 4))


def test_erosion_reads_forward_and_dilation_backward():
    one_right = {(0, 1)}
    image = np.array([[10, 20, 30]], np.uint8)
    assert gray.erode(image, one_right).tolist() == [[20, 30, 255]]
    assert gray.dilate(image, one_right).tolist() == [[0, 10, 20]]


def test_bad_profiles_and_elements_are_refused():
    with pytest.raises(ValueError, match=r"image\[row\]"):
        list(gray.pushing_up_steps([[1, 2]], [0]))
    with pytest.raises(ValueError, match="empty"):
        gray.pushing_down_steps([1, 2], [])
