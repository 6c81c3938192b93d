"""What chapter 19 says that the reader will see."""

import numpy as np
import pytest

import dipcourse as dip


def opened(width, **settings):
    explorer = dip.animate.gray_opening(width=width)
    explorer.set(**settings)
    return explorer.steps[-1]


def test_a_wide_closing_takes_the_ink_off_the_notes():
    notes = dip.explore.gray_morphology(operation="closing", width=15)
    assert (notes["image"] < 80).sum() > 2000 and (notes.result() < 80).sum() == 0


@pytest.mark.parametrize("operation", ["erosion", "dilation", "opening", "closing"])
def test_the_two_orders_never_differ(operation):
    explorer = dip.explore.threshold_stack()
    for T, width in [(0, 3), (100, 5), (140, 21), (255, 1)]:
        explorer.set(operation=operation, T=T, width=width)
        assert "differ in 0 pixels" in repr(explorer)


def test_the_spike_goes_the_hill_loses_its_top_and_the_pit_stays_narrow():
    f, last = opened(1).result, opened(5)
    assert f[4] == f[12] == 12 and (last.result[4], last.result[12]) == (4, 9)
    assert last.levels.count(1) == 5 and last.result.count(1) == 1 == last.result[20]


def test_the_block_survives_up_to_its_own_width():
    assert [w for w in (1, 3, 5, 7) if opened(w).result[25:28] == (10, 10, 10)] == [1, 3]


def test_a_round_element_leaves_no_flat_lid():
    assert len(set(opened(5).result[10:16])) == 1 < len(set(opened(5, shape="round").result[10:16]))


def test_the_closing_fills_the_pit_and_then_one_valley_after_the_other():
    closed = {w: dip.animate.gray_closing(width=w).steps[-1].result for w in (5, 7, 9, 11)}
    assert (closed[5][20], closed[5][4]) == (6, 12)
    assert [c[7] >= 10 for c in closed.values()] == [False, True, True, True]
    assert [c[20] >= 10 for c in closed.values()] == [False, False, False, True]


def test_the_near_ground_is_brighter_than_the_far_grains():
    rice, truth = dip.sample("rice"), dip.sample("rice_truth")
    near, far = np.s_[:60, :60], np.s_[-100:, -100:]
    assert np.median(rice[near][~truth[near]]) > np.median(rice[far][truth[far]])


def test_too_narrow_does_more_harm_than_too_wide():
    masks = {w: dip.explore.top_hat(width=w).result() for w in (7, 21, 151)}
    F = {w: dip.f_measure(mask, dip.sample("rice_truth")) for w, mask in masks.items()}
    assert F[7] < 0.3 and 0.95 < F[151] < F[21]
    assert dip.label(masks[21])[1] == 110 and dip.label(masks[7])[1] > 300


def test_the_largest_coin_is_hollow_under_a_narrow_square():
    middle = np.s_[176:196, 337:357]
    narrow, wide = (dip.explore.top_hat("coins", width=w).result()[middle] for w in (21, 51))
    assert narrow.mean() < 0.5 and wide.mean() > 0.95


def test_the_black_hat_lifts_the_print_off_the_shadow():
    ink = dip.explore.top_hat("page", objects="dark", width=11).result()
    assert dip.f_measure(ink, dip.sample("page") <= dip.sauvola(dip.sample("page"), 25)) > 0.85


def test_a_large_galaxy_leaves_its_core_in_the_top_hat():
    small = dip.gray.top_hat(dip.sample("stars"), dip.disk(4))
    assert small[105:110, 289:294].max() > 30
