import math

import numpy as np
import pytest
from scipy import ndimage
from skimage import morphology

import dipcourse as dip
from dipcourse.core.element import as_element


def test_the_origin_is_at_half_the_shape_or_anywhere():
    assert dip.Element([[1, 1]]).points == {(0, -1), (0, 0)}
    assert dip.Element([[1, 1]], origin=(-2, 5)).points == {(2, -5), (2, -4)}


def test_reflection_and_sets_keep_the_offsets():
    rng = np.random.default_rng(0)
    for _ in range(30):
        mask = rng.random(rng.integers(1, 5, 2)) < 0.5
        mask.flat[rng.integers(mask.size)] = True
        element = dip.Element(mask, rng.integers(-3, 7, 2))
        assert element.reflect().points == element.points.reflect()
        rebuilt = as_element(set(element.points), "f")
        assert rebuilt == element and hash(rebuilt) == hash(element)


def test_an_element_cannot_change():
    mask = np.ones((1, 2), bool)
    element = dip.Element(mask)
    mask[0, 0] = False
    assert element.mask.all()
    with pytest.raises(ValueError, match="read-only"):
        element.mask[0, 0] = False


@pytest.mark.parametrize("r", range(9))
def test_disks_and_diamonds_equal_scikit_images(r):
    assert np.array_equal(dip.disk(r).mask, morphology.disk(r))
    assert np.array_equal(dip.diamond(r).mask, morphology.diamond(r))


def test_the_disk_of_radius_2_is_not_lopsided():
    mask = dip.disk(2).mask
    assert mask.sum() == 13 and np.array_equal(mask, mask.T)


def test_a_disk_holds_the_points_at_exactly_its_radius():
    for row, col in np.ndindex(12, 12):
        assert (row, col) in dip.disk(math.sqrt(row**2 + col**2)).points


def test_small_numpy_integers_do_not_wrap():
    assert dip.diamond(np.uint8(255)).mask.shape == dip.disk(np.uint8(255)).mask.shape == (511, 511)


@pytest.mark.parametrize("length", [1, 2, 5, 8])
def test_lines_are_connected_and_follow_their_angle(length):
    assert dip.line(length) == dip.line(length, 180) == dip.rectangle(1, length)
    assert dip.line(length, 90) == dip.rectangle(length, 1)
    for angle in range(-180, 181, 15):
        line = dip.line(length, angle)
        assert line.mask.sum() == length and (0, 0) in line.points
        assert ndimage.label(line.mask, np.ones((3, 3)))[1] == 1
        sine, cosine = math.sin(math.radians(angle)), math.cos(math.radians(angle))
        assert all(abs(row * cosine + col * sine) <= 0.5 for row, col in line.points)


@pytest.mark.parametrize(
    "mistake, cure",
    [
        (lambda: dip.Element([[0]]), "empty"),
        (lambda: as_element(set(), "f"), "empty"),
        (lambda: as_element(3, "f"), r"square\(3\)"),
        (lambda: dip.Element([[1]], origin=0), r"\(row, col\)"),
        (lambda: dip.square(0), "1 or more"),
        (lambda: dip.rectangle(2, 2.5), "whole number for w"),
        (lambda: dip.diamond(-1), "0 or more"),
        (lambda: dip.disk(-1), "0 or more"),
        (lambda: dip.disk(math.nan), "finite radius"),
        (lambda: dip.disk("3"), "finite radius"),
        (lambda: dip.line(3, math.nan), "degrees"),
        (lambda: dip.line(3, "vertical"), "degrees"),
    ],
)
def test_mistakes_get_a_cure(mistake, cure):
    with pytest.raises((TypeError, ValueError), match=cure):
        mistake()
