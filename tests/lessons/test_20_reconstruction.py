"""What chapter 20 says that the reader will see."""

import numpy as np
import pytest

import dipcourse as dip


def h_maxima(image, h):
    f = image.astype(float)
    return dip.gray.regional_maxima(dip.gray.reconstruct(f - h, f))


def marked(marks, objects):
    """Return the number of marks, and of objects that hold the middle of one."""
    table = dip.measure(dip.label(marks)[0])
    under = objects[table["row"].round().astype(int), table["col"].round().astype(int)]
    return len(table), len(set(under) - {0})


def test_the_painted_marker():
    def played(**changes):
        explorer = dip.animate.reconstruction()
        explorer.set(**changes)
        return explorer.steps[-1]

    start = dip.animate.reconstruction()
    before, both_ends = played(), played(marker=start["marker"] | {(7, 6)})
    assert both_ends.result == before.result and both_ends.k < before.k
    assert before.result - played(element="cross").result == {(2, 11), (3, 12)}
    assert len(played(mask=start["mask"] | {(1, 2)}).result - before.result) == 5


def test_the_wires_come_back_with_their_pads():
    explorer = dip.explore.opening_by_reconstruction("wirebond", shape="square", size=45)
    assert np.array_equal(explorer.result(), dip.sample("wirebond"))


def test_two_cut_rings_stay_hollow():
    hollow = dip.sample("bearings_truth") & ~dip.fill_holes(dip.sample("bearings"))
    assert dip.label(hollow)[1] == 2


@pytest.mark.parametrize(
    ("row", "count"),
    [([0, 9, 3, 6, 0], 1), ([0, 9, 2, 6, 0], 2), ([0, 9, 6, 9, 0], 1), ([0, 9, 5, 9, 0], 2)],
)
def test_a_peak_or_a_twin_needs_more_than_h(row, count):
    assert dip.label(h_maxima(np.array([row]), 3))[1] == count


def test_the_green_summits():
    explorer = dip.animate.gray_reconstruction(h=0)
    f = explorer.steps[-1].result
    for h, count in [(3, 3), (5, 1)]:
        explorer.set(h=h)
        green = explorer.steps[-1].result
        assert dip.label(dip.gray.regional_maxima(green))[1] == count
        assert (f - green).max() == h and (f - green)[0, 16] == 1
    explorer.set(profile="a spike and a mesa", h=4)
    assert np.flatnonzero(dip.gray.regional_maxima(explorer.steps[-1].result)).tolist() == [5]


def test_about_the_right_number_of_peaks_is_not_one_for_each_nucleus():
    marks, nuclei = marked(dip.explore.peaks("nuclei", h=17).result(), dip.sample("nuclei_truth"))
    assert abs(marks - 125) <= 5 and nuclei < 110


def test_the_open_task_can_be_solved_in_both_ways():
    coins, objects = dip.sample("coins"), dip.explore.counting().labels()
    assert marked(h_maxima(coins, 115), objects) == (24, 24)
    assert marked(h_maxima(dip.gray.opening(coins, dip.disk(3)), 50), objects) == (24, 24)
    assert marked(h_maxima(dip.gray.opening(coins, dip.disk(14)), 50), objects)[1] < 20
