from itertools import product

import cv2
import numpy as np
import pytest
from scipy import ndimage

import dipcourse as dip
from dipcourse import PixelSet
from dipcourse.definitions import contours as definition


def masks():
    for bits in list(product([False, True], repeat=9))[1:]:
        yield np.reshape(bits, (3, 3))
    rng = np.random.default_rng(16)
    for _ in range(80):
        mask = rng.random(rng.integers(1, 16, 2)) < rng.uniform(0.3, 1)
        mask.flat[0] = True
        yield mask


def component_at(mask, point):
    labels = ndimage.label(mask, np.ones((3, 3)))[0]
    return labels == labels[tuple(point)]


def test_equals_the_definition():
    for mask in masks():
        A, contour = PixelSet.from_mask(mask), dip.trace_contour(mask)
        code = definition.chain_code(A)
        assert list(map(tuple, contour.tolist())) == definition.trace_contour(A)
        assert dip.chain_code(mask).tolist() == dip.chain_code(contour).tolist() == code
        assert dip.difference_code(code).tolist() == definition.difference_code(code)


def test_the_code_rebuilds_the_contour_and_the_filled_region():
    for mask in masks():
        contour, code = dip.trace_contour(mask), dip.chain_code(mask)
        assert np.array_equal(definition.code_to_contour(code, contour[0]), contour)
        filled = ndimage.binary_fill_holes(component_at(mask, contour[0]))
        assert definition.code_to_region(code, contour[0]) == PixelSet.from_mask(filled)


def test_walks_the_same_cycle_as_opencv():
    for mask in [*masks(), ~dip.sample("horse").astype(bool), dip.sample("coins") > 100]:
        ours = dip.trace_contour(mask)
        alone = component_at(mask, ours[0]).astype(np.uint8)
        (found,), _ = cv2.findContours(alone, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_NONE)
        theirs = found[:, 0, ::-1]
        starts = np.flatnonzero((theirs == ours[0]).all(axis=1))
        assert any(np.array_equal(np.roll(theirs, -i, axis=0), ours) for i in starts)
        length = definition.perimeter(dip.chain_code(mask))
        assert length == pytest.approx(cv2.arcLength(found, closed=True))


@pytest.mark.parametrize(
    ("art", "contour", "code"),
    [
        ("...", [], []),
        (".#.", [[0, 1]], []),
        ("#\n#\n#", [[0, 0], [1, 0], [2, 0], [1, 0]], [6, 6, 2, 2]),
        ("#.\n.#\n#.", [[1, 1], [0, 0], [1, 1], [2, 0]], [3, 7, 5, 1]),
        ("##.#\n....\n..##", [[0, 3]], []),
    ],
    ids=["empty", "one pixel", "line", "pinched at the start", "tie between components"],
)
def test_awkward_shapes(art, contour, code):
    mask = PixelSet.parse(art).to_mask()
    assert dip.trace_contour(mask).tolist() == contour
    assert dip.chain_code(mask).tolist() == code
    assert dip.chain_code(dip.trace_contour(mask)).tolist() == code


def test_unsigned_codes_do_not_wrap():
    assert dip.difference_code(np.array([7, 0], np.uint8)).tolist() == [1, 7]


@pytest.mark.parametrize("points", [[(0, 0), (0, 2)], [(0, 0), (0, 1), (0, 0)], [[1, 1], [1, 1]]])
def test_points_must_form_a_closed_walk(points):
    with pytest.raises(ValueError, match="not neighbors.*bool"):
        dip.chain_code(points)


@pytest.mark.parametrize("code", [[8], [-1], [0.5], [[0, 1]], "0246", None, [True]])
def test_difference_code_refuses_what_is_no_code(code):
    with pytest.raises(ValueError, match="0 to 7"):
        dip.difference_code(code)
