import math
from itertools import pairwise

import numpy as np
import pytest

from dipcourse import PixelSet
from dipcourse.definitions import contours

FLAG = PixelSet.parse("####\n.###\n#.#.\n..#.")


def test_the_turtle_keeps_the_background_at_its_right_hand():
    steps = list(contours.turtle_steps(FLAG))
    assert (steps[0].position, steps[0].heading) == ((0, 3), 2)
    for step, following in pairwise([*steps, steps[0]]):
        assert (step.next_position, step.next_heading) == (following.position, following.heading)
        right, *ahead = (
            tuple(np.add(step.position, contours.MOVES[(step.heading + turn) % 8]))
            for turn in (-2, -1, 0, 1)
        )
        assert right not in FLAG
        assert step.tried == tuple(ahead[: len(step.tried)])
        taken = [] if step.action == "turn left" else [step.next_position]
        assert [cell for cell in step.tried if cell in FLAG] == taken
        assert len(step.contour) == len(step.code) + 1
    assert {step.action for step in steps} == {"front-right", "front", "front-left", "turn left"}


def test_the_shape_number_survives_moves_and_quarter_turns_but_not_a_mirror():
    def number(mask):
        return contours.shape_number(contours.chain_code(PixelSet.from_mask(mask)))

    mask = FLAG.to_mask()
    assert all(number(np.pad(np.rot90(mask, k), k)) == number(mask) for k in range(4))
    assert number(mask.T) != number(mask)


def test_perimeters():
    diamond = PixelSet.parse(".#.\n###\n.#.")
    assert contours.perimeter(contours.chain_code(PixelSet.frame((3, 5)))) == 12
    assert contours.perimeter(contours.chain_code(diamond)) == 4 * math.sqrt(2)
    assert contours.perimeter([]) == 0


def test_a_single_pixel_comes_back_from_its_empty_code():
    assert contours.code_to_region([], (4, -2)) == PixelSet({(4, -2)})
    assert contours.shape_number([]) == []


@pytest.mark.parametrize(
    ("code", "cause"), [([0, 2], "not closed"), ([8], "0 to 7"), ("04", "0 to 7")]
)
def test_bad_codes_are_refused(code, cause):
    with pytest.raises(ValueError, match=cause):
        contours.code_to_contour(code)
