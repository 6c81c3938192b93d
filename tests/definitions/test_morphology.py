import numpy as np
import pytest

import dipcourse as dip
from dipcourse import PixelSet
from dipcourse.definitions import morphology as m

PLANE = PixelSet.frame((25, 25)).translate((-10, -10))


def random_set(rng, shape, density, origin=(0, 0)):
    mask = rng.random(shape) < density
    mask.flat[rng.integers(mask.size)] = True
    return PixelSet.from_mask(mask, origin)


def lopsided(rng):
    return random_set(rng, rng.integers(1, 4, 2), 0.5, rng.integers(-1, 4, 2))


@pytest.fixture(params=range(15))
def sets(request):
    rng = np.random.default_rng(request.param)
    return random_set(rng, (5, 6), rng.uniform(0.3, 0.9)), lopsided(rng), lopsided(rng)


def last(steps):
    return list(steps)[-1].result


def test_the_erosion_worked_in_the_course():
    A = PixelSet({(2, 2), (2, 3), (3, 3), (4, 3), (3, 4), (4, 4), (3, 5)})
    B = PixelSet({(0, 0), (1, 0), (0, 1)})
    assert m.erode(A, B) == {(3, 3), (3, 4)}
    assert m.dilate(m.erode(A, B), B.reflect()) - A == {(2, 4), (3, 2)}
    assert m.opening(A, B) <= A


def test_the_dilation_worked_in_the_course():
    A = PixelSet({(2, 2), (2, 3), (2, 4), (3, 3), (4, 3), (5, 3)})
    expected = PixelSet.parse(".\n..###\n.#####\n..###\n..###\n..###\n...#")
    assert m.dilate(A, dip.cross().points) == expected
    assert len(expected) == 18


def test_the_boundaries_of_the_disk_worked_in_the_course():
    disk = dip.disk(5).points
    assert (len(m.boundary(disk)), len(m.boundary(disk, dip.cross().points))) == (36, 28)


def test_erosion_misses_no_position_of_the_plane(sets):
    A, B, _ = sets
    assert m.erode(A, B) == {z for z in PLANE if B.translate(z) <= A}


def test_every_way_of_stepping_ends_in_the_formula(sets):
    A, B, C = sets
    assert last(m.fitting_steps(A, B)) == last(m.intersecting_steps(A, B)) == m.erode(A, B)
    assert last(m.touching_steps(A, B)) == last(m.stamping_steps(A, B)) == m.dilate(A, B)
    assert last(m.opening_steps(A, B)) == m.opening(A, B)
    assert last(m.closing_steps(A, B)) == m.closing(A, B)
    assert last(m.closing_steps(A, B, frame=PixelSet.frame((7, 8)))) == m.closing(A, B)
    assert last(m.hit_or_miss_steps(A, B, C - B)) == m.hit_or_miss(A, B, C - B)


def test_each_sliding_step_shows_why(sets):
    A, B, C = sets
    for step in [*m.fitting_steps(A, B), *m.opening_steps(A, B)]:
        assert step.placed == B.translate(step.z)
        assert step.deciding == step.placed - A and step.verdict == (not step.deciding)
    for steps, kept_when_touching in [(m.touching_steps, True), (m.closing_steps, False)]:
        for step in steps(A, B):
            assert step.placed == B.reflect().translate(step.z)
            assert step.deciding == step.placed & A
            assert step.verdict == (bool(step.deciding) == kept_when_touching)
    for step in m.hit_or_miss_steps(A, B, C - B):
        assert (step.hit_offending, step.miss_offending) == (step.hit - A, step.miss & A)
        assert step.verdict == (not step.hit_offending | step.miss_offending)
        assert step.verdict == (step.z in step.result)


def test_piling_steps_name_the_pixels_that_change(sets):
    A, B, _ = sets
    for steps in [list(m.stamping_steps(A, B)), list(m.intersecting_steps(A, B))]:
        for before, after in zip(steps, steps[1:], strict=False):
            assert after.deciding == before.result ^ after.result
            assert after.verdict == bool(after.deciding)


@pytest.mark.parametrize(
    "steps", [m.fitting_steps, m.touching_steps, m.opening_steps, m.closing_steps]
)
def test_positions_default_to_a_raster_and_can_be_chosen(steps):
    A, B = PixelSet.parse("##.\n.##"), PixelSet.parse("##")
    visited = [step.z for step in steps(A, B)]
    assert visited == list(PixelSet.frame(np.add(visited[-1], 1)))
    assert [step.z for step in steps(A, B, iter([(9, 9), (0, 0)]))] == [(9, 9), (0, 0)]
    assert last(steps(PixelSet(), B)) == PixelSet()


def test_duality_needs_the_reflection(sets):
    A, B, _ = sets
    window = PixelSet.frame((15, 15)).translate((-5, -5))
    assert window - m.erode(A, B) == window & m.dilate(PLANE - A, B.reflect())


def test_algebra_on_the_plane(sets):
    A, B, C = sets
    assert m.dilate(A, B) == m.dilate(B, A)
    assert m.dilate(m.dilate(A, B), C) == m.dilate(A, m.dilate(B, C))
    assert m.erode(m.erode(A, B), C) == m.erode(A, m.dilate(B, C))
    assert m.erode(A, B.translate((2, -1))) == m.erode(A, B).translate((-2, 1))
    assert m.opening(A, B.translate((2, -1))) == m.opening(A, B)


def test_empty_elements_are_refused():
    A, nothing = PixelSet.parse("##"), PixelSet()
    for define in [m.erode, m.dilate, m.opening, m.closing, m.boundary]:
        with pytest.raises(ValueError, match="empty"):
            define(A, nothing)
    for steps in [m.fitting_steps, m.intersecting_steps, m.touching_steps, m.stamping_steps]:
        with pytest.raises(ValueError, match="empty"):
            list(steps(A, nothing))


def test_a_template_without_hits_needs_positions():
    A, origin = PixelSet.parse("#."), PixelSet({(0, 0)})
    with pytest.raises(ValueError, match="positions"):
        m.hit_or_miss(A, PixelSet(), origin)
    assert last(m.hit_or_miss_steps(A, PixelSet(), origin, PixelSet.frame((1, 2)))) == {(0, 1)}
