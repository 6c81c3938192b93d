"""What chapter 16 says that the reader will see."""

import numpy as np
import pytest

import dipcourse as dip
from dipcourse.chapters.contours.explorers import SHAPES, SMALL_SHAPES
from dipcourse.definitions.contours import MOVES, perimeter, shape_number
from dipcourse.exercises.patterns import blob

BLOBS = [blob(np.random.default_rng(seed), (8, 9)) for seed in range(30)]


def number_of(mask):
    return shape_number(dip.chain_code(mask))


def verdicts(A, **settings):
    explorer = dip.explore.chain_code(A)
    explorer.set(**settings)
    caption = explorer._state.picture.caption
    return [f"{name} is the same" in caption for name in ("chain code", "ence code", "number")]


def test_the_horse_in_numbers():
    horse = dip.sample("horse")
    code = dip.chain_code(horse)
    assert (horse.sum(), len(code), code[:2].tolist()) == (43412, 2054, [3, 2])


def test_the_code_gives_back_the_horse_with_its_hole_filled():
    horse = dip.sample("horse")
    steps = np.array(MOVES)[dip.chain_code(horse)]
    outline = np.zeros_like(horse)
    outline[tuple((dip.trace_contour(horse)[0] + steps.cumsum(axis=0)).T)] = True
    assert np.array_equal(dip.fill_holes(outline), dip.fill_holes(horse))


def test_the_diamond_is_the_square_of_side_7_turned_by_45_degrees():
    rows, cols = np.indices((9, 9)) - 4
    along_sides = np.maximum(abs(rows + cols), abs(rows - cols)) / 2**0.5
    assert np.array_equal(dip.diamond(4).mask, along_sides < 3.5)


def test_the_sea_is_always_at_the_right_hand():
    for mask in BLOBS[:8]:
        turtle = dip.animate.turtle(mask)
        for step in turtle.steps:
            assert tuple(np.add(step.position, MOVES[step.heading - 2])) not in turtle.points


def test_the_turtle_repeats_a_whisker_misses_a_hole_and_prefers_the_east():
    assert dip.animate.turtle(SHAPES["whisker"]).steps[-1].contour.count((3, 5)) == 2
    ring = dip.animate.turtle(SHAPES["ring"])
    assert ring.steps[-1].code == dip.animate.turtle(ring.points | {(3, 3), (3, 4)}).steps[-1].code
    assert dip.animate.turtle(ring.points | {(0, 8)}).steps[-1].contour == ((0, 8),)


def test_quarter_turns_keep_the_shape_number_and_a_mirror_need_not():
    assert all(number_of(np.rot90(m, k)) == number_of(m) for m in BLOBS for k in (1, 2, 3))
    assert any(number_of(m[::-1]) != number_of(m) for m in BLOBS)


def test_what_moving_and_turning_change():
    flag, block = SMALL_SHAPES["flag"], SMALL_SHAPES["block"]
    assert verdicts(flag, angle=0, down=2, right=1) == [True, True, True]
    assert all(verdicts(flag, angle=angle)[::2] == [False, True] for angle in (90, 180, 270))
    assert verdicts(flag, angle=90)[1] is False
    assert verdicts(block, angle=90) == [True, True, True]
    assert verdicts(block, angle=45) == [False, False, False]


def test_the_shape_number_finds_exactly_the_copies_of_a_letter():
    truth = dip.sample("letters_truth")[:125]
    labels, count = dip.label(truth > 0)
    wanted = number_of(labels == labels[34, 81])
    found = [k for k in range(1, count + 1) if number_of(np.rot90(labels == k, 2)) == wanted]
    assert np.array_equal(np.isin(labels, found), truth == ord("e"))


def test_lengths():
    assert perimeter(dip.chain_code(np.ones((10, 10), bool))) == 36
    disk = dip.disk(50).mask
    assert dip.boundary(disk, dip.cross()).sum() / (100 * np.pi) == pytest.approx(0.9, abs=0.01)


def test_a_closing_rescues_the_ragged_coins_but_joins_others_to_the_glare():
    def rejected(mask):
        labels, count = dip.label(dip.remove_small(dip.fill_holes(mask), 200))
        coins = [labels == k for k in range(1, count + 1)]
        return count, sum(
            4 * np.pi * m.sum() / perimeter(dip.chain_code(m)) ** 2 < 0.75 for m in coins
        )

    mask = dip.sample("coins") > 107
    assert rejected(mask) == (24, 3)
    assert rejected(dip.closing(mask, dip.square(5))) == (22, 1)


def test_the_first_rules_on_the_boot():
    steps = dip.animate.turtle().steps
    assert [step.action for step in steps[:3]] == ["turn left", "front", "front-right"]
    assert steps[2].code == (4, 3)


def test_a_small_square_has_a_circularity_above_one():
    P = perimeter(dip.chain_code(np.ones((5, 5), bool)))
    assert P == 16 and round(4 * np.pi * 25 / P**2, 2) == 1.23


def test_a_contour_visits_the_boundary_by_the_cross():
    for mask in [dip.sample("horse"), *BLOBS]:
        visited = dip.PixelSet(dip.trace_contour(mask))
        assert visited == dip.PixelSet.from_mask(dip.boundary(dip.fill_holes(mask), dip.cross()))
