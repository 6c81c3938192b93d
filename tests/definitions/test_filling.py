import numpy as np
import pytest

from dipcourse import PixelSet
from dipcourse.definitions import filling
from dipcourse.definitions.connectivity import CROSS, SQUARE, d4

RING = PixelSet.parse("""
    .......
    ..###..
    .#...#.
    .#...#.
    ..###..
    .......""")
FRAME, SEED = (6, 7), (2, 2)
INSIDE = PixelSet.frame((2, 3)).translate(SEED)


def test_x_k_holds_the_pixels_within_k_steps_and_stops_on_the_first_repeat():
    steps = list(filling.fill_region_steps(RING, SEED, FRAME))
    assert [step.stable for step in steps] == [False] * 4 + [True]
    for k, step in enumerate(steps):
        assert (step.k, step.X) == (k, {p for p in INSIDE if d4(p, SEED) <= k})
        assert step.added == {p for p in INSIDE if d4(p, SEED) == k}
        assert step.blocked == step.dilated & RING
        assert step.result == RING | step.X


def test_the_square_leaks_and_so_does_a_gap_but_only_as_far_as_the_frame():
    assert filling.fill_region(RING, SEED, FRAME, SQUARE) == PixelSet.frame(FRAME)
    assert filling.fill_region(RING - {(1, 3)}, SEED, FRAME) == PixelSet.frame(FRAME)


def test_holes_are_found_from_the_whole_rim_not_from_one_corner():
    A = RING | {(0, 3), (5, 3)}
    assert filling.fill_holes(A, FRAME) == A | INSIDE
    unreached_from_corner = filling.fill_region(A, (0, 0), FRAME).complement(FRAME)
    assert unreached_from_corner > INSIDE


@pytest.mark.parametrize("B", [CROSS, SQUARE])
def test_the_flood_reaches_the_same_pixels_and_takes_each_once(B):
    rng = np.random.default_rng(14)
    for density in np.linspace(0, 0.7, 12):
        A = PixelSet.from_mask(rng.random(FRAME) < density) - {SEED}
        expected = filling.fill_region(A, SEED, FRAME, B)
        assert filling.flood_fill(A, SEED, FRAME, B) == expected
        queue, taken = (SEED,), []
        for step in filling.flood_fill_steps(A, SEED, FRAME, B):
            assert (step.pixel, *step.queue) == (*queue, *step.added)
            assert step.added <= step.looked_at <= B.translate(step.pixel)
            queue = step.queue
            taken.append(step.pixel)
        assert sorted(taken) == list(expected - A)


def test_the_frame_may_be_any_set():
    moved = (-9, -9)
    frame = PixelSet.frame(FRAME).translate(moved)
    assert filling.fill_holes(RING.translate(moved), frame) == (RING | INSIDE).translate(moved)


@pytest.mark.parametrize("fill", [filling.fill_region, filling.flood_fill])
def test_bad_seeds(fill):
    with pytest.raises(ValueError, match="outside the image"):
        fill(RING, (-1, 0), FRAME)
    with pytest.raises(ValueError, match="part of the wall"):
        fill(RING, (1, 2), FRAME)
