import cv2
import numpy as np
import PIL.Image
import pytest
from scipy import ndimage

import dipcourse as dip
from dipcourse import PixelSet
from dipcourse.definitions import morphology as definitions

RECIPES = {
    "erode": ["erode"],
    "dilate": ["dilate"],
    "opening": ["erode", "dilate"],
    "closing": ["dilate", "erode"],
}
SCIPY = {"erode": ndimage.binary_erosion, "dilate": ndimage.binary_dilation}
BORDERS = ["background", "ignore"]
each_operation = pytest.mark.parametrize("name", RECIPES)


def row(digits):
    return np.array([[digit == "1" for digit in digits]])


def speckles(rng, shape):
    mask = rng.random(shape) < rng.choice([0, 0.05, 0.3, 0.7, 0.95, 1])
    mask.flags.writeable = False
    return mask


def lopsided(rng, largest=(4, 4), origin_inside=False):
    mask = rng.random(rng.integers(1, np.add(largest, 1))) < rng.choice([0.4, 0.8, 1])
    mask.flat[rng.integers(mask.size)] = True
    return dip.Element(mask, None if origin_inside else rng.integers(-2, 6, 2))


def same(result, expected):
    np.testing.assert_array_equal(result, expected, strict=True)


@each_operation
@pytest.mark.parametrize("iterations", [0, 1, 2, 3])
def test_equals_the_set_definition_cropped_once(name, iterations):
    rng = np.random.default_rng(iterations)
    for _ in range(25):
        mask, element = speckles(rng, rng.integers(1, 10, 2)), lopsided(rng)
        A = PixelSet.from_mask(mask)
        for part in np.repeat(RECIPES[name], iterations):
            A = getattr(definitions, part)(A, element.points)
        result = getattr(dip, name)(mask, element, iterations=iterations)
        same(result, A.to_mask(mask.shape))
        assert result.flags.writeable and not np.shares_memory(result, mask)


@each_operation
@pytest.mark.parametrize("iterations", [1, 2])
def test_an_ignored_border_takes_no_part(name, iterations):
    rng = np.random.default_rng(iterations)
    for _ in range(25):
        mask, element = speckles(rng, rng.integers(1, 10, 2)), lopsided(rng)
        A, B, frame = PixelSet.from_mask(mask), element.points, PixelSet.frame(mask.shape)
        for part in np.repeat(RECIPES[name], iterations):
            if part == "erode":
                A = PixelSet(z for z in frame if B.translate(z) & frame <= A)
            else:
                A = definitions.dilate(A, B) & frame
        result = getattr(dip, name)(mask, element, border="ignore", iterations=iterations)
        same(result, A.to_mask(mask.shape))


@each_operation
@pytest.mark.parametrize("width", [1, 7, 8, 9, 55, 61, 62, 63, 64, 65, 66, 127, 128, 129, 200])
def test_equals_scipy_on_both_sides_of_a_word(name, width):
    rng = np.random.default_rng(width)
    for largest in [(3, 3), (3, 3), (6, 12), (1, 140), (2, 70)]:
        mask, element = speckles(rng, (6, width)), lopsided(rng, largest, origin_inside=True)
        h, w = element.mask.shape
        plane, window = np.pad(mask, [(h, h), (w, w)]), mask
        for part in RECIPES[name]:
            plane = SCIPY[part](plane, element.mask)
            padded = np.pad(window, [(h, h), (w, w)], constant_values=part == "erode")
            window = SCIPY[part](padded, element.mask)[h:-h, w:-w]
        same(getattr(dip, name)(mask, element), plane[h:-h, w:-w])
        same(getattr(dip, name)(mask, element, border="ignore"), window)


@pytest.mark.parametrize("length", [2, 45, 63, 64, 65, 128, 129, 200])
def test_a_long_line_fits_exactly_into_a_run_as_long(length):
    mask = np.zeros((2, 300), bool)
    mask[0, 37 : 37 + length] = mask[1, 37 : 36 + length] = True
    for turn, element in [(np.asarray, dip.line(length)), (np.transpose, dip.line(length, 90))]:
        assert np.argwhere(turn(dip.erode(turn(mask), element))).tolist() == [[0, 37 + length // 2]]
        same(dip.opening(turn(mask), element), turn(mask & [[True], [False]]))


@pytest.mark.parametrize("element", [dip.square(3), dip.square(45), dip.disk(7), dip.disk(15)])
def test_an_ignored_border_is_opencvs_rule(element):
    mask = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(200, 333)), 18) > 0
    codes = [cv2.MORPH_ERODE, cv2.MORPH_DILATE, cv2.MORPH_OPEN, cv2.MORPH_CLOSE]
    for name, code in zip(RECIPES, codes, strict=True):
        expected = cv2.morphologyEx(mask.view(np.uint8), code, element.mask.astype(np.uint8))
        assert 0 < expected.mean() < 1
        same(getattr(dip, name)(mask, element, border="ignore"), expected > 0)


@pytest.mark.parametrize("seed", range(25))
def test_laws_with_lopsided_elements(seed):
    rng = np.random.default_rng(seed)
    A = np.pad(rng.random((12, 40)) < rng.uniform(0.3, 0.9), 14)
    larger = A | np.pad(rng.random((12, 40)) < 0.3, 14)
    B, C = lopsided(rng), lopsided(rng)

    same(~dip.erode(A, B, border="ignore"), dip.dilate(~A, B.reflect()))
    same(~dip.opening(A, B, border="ignore"), dip.closing(~A, B.reflect(), border="ignore"))
    for Y in [larger, dip.dilate(A, B), dip.dilate(A, B) & ~larger, dip.dilate(larger, B)]:
        assert (dip.dilate(A, B) <= Y).all() == (dip.erode(Y, B) >= A).all()
    for operation in [dip.erode, dip.dilate, dip.opening, dip.closing]:
        same(operation(np.roll(A, (2, -3), (0, 1)), B), np.roll(operation(A, B), (2, -3), (0, 1)))
        assert (operation(A, B) <= operation(larger, B)).all()
    for operation in [dip.erode, dip.dilate]:
        same(operation(operation(A, B), C), operation(A, definitions.dilate(B.points, C.points)))
    for border in BORDERS:
        image = A[14:-14, 14:-14]
        opened, closed = dip.opening(image, B, border=border), dip.closing(image, B, border=border)
        assert (opened <= image).all() and (image <= closed).all()
        same(dip.opening(opened, B, border=border), opened)
        same(dip.closing(closed, B, border=border), closed)
    *_, fits = definitions.opening_steps(PixelSet.from_mask(A), B.points)
    same(dip.opening(A, B), fits.result.to_mask(A.shape))


def test_dilation_reflects_and_opening_does_not_shift():
    same(dip.dilate(row("00100"), row("011")), row("00110"))
    same(dip.opening(row("001100"), row("011")), row("001100"))
    same(dip.opening(row("001100"), row("11")), row("001100"))


def test_the_frame_neither_eats_nor_attracts():
    assert dip.closing(np.ones((5, 5), bool)).sum() == 25
    assert dip.closing(np.pad(np.ones((3, 3), bool), 1)).sum() == 9
    assert dip.boundary(np.ones((3, 3), bool)).sum() == 8


@each_operation
@pytest.mark.parametrize("border", BORDERS)
def test_zero_iterations_change_nothing(name, border):
    same(getattr(dip, name)(row("0110"), border=border, iterations=0), row("0110"))


@pytest.mark.parametrize("name", ["erode", "dilate"])
def test_iterating_one_box_that_lies_off_its_masks_corner(name):
    mask = np.random.default_rng(0).random((30, 70)) < (0.97 if name == "erode" else 0.03)
    element = np.array([[0, 0, 0], [0, 1, 1], [0, 1, 1]])
    expected = SCIPY[name](mask, element, iterations=4)
    same(getattr(dip, name)(mask, element, iterations=4), expected)


def test_a_distant_origin_costs_nothing():
    far = dip.Element([[1, 1]], origin=(10**9, -(10**12)))
    same(dip.erode(row("0111"), far), row("0000"))
    same(dip.opening(row("10110"), far), row("00110"))
    same(dip.closing(row("10100"), far), row("11100"))


@each_operation
def test_any_dtype_and_memory_layout(name):
    mask, element = np.random.default_rng(0).random((9, 70)) < 0.7, [[1, 1], [0, 1]]
    expected = getattr(definitions, name)(PixelSet.from_mask(mask), dip.Element(element).points)
    for form in [
        np.asfortranarray(mask),
        mask[::-1, ::-1].copy()[::-1, ::-1],
        mask.repeat(2, axis=1)[:, ::2],
        mask.astype(np.uint8) * 255,
        mask.astype(float),
        mask.tolist(),
        np.array(PIL.Image.fromarray(mask)),
    ]:
        same(getattr(dip, name)(form, element), expected.to_mask(mask.shape))


@pytest.mark.parametrize("border", BORDERS)
def test_hit_or_miss_equals_its_definition_in_every_notation(border):
    rng = np.random.default_rng(0)
    for _ in range(40):
        mask, template = speckles(rng, (6, 7)), rng.integers(-1, 2, rng.integers(1, 4, 2))
        template.flat[0] = rng.choice([-1, 1])
        origin = np.array(template.shape) // 2
        hit, miss = (PixelSet.from_mask(template == state, origin) for state in (1, -1))
        A, frame = PixelSet.from_mask(mask), PixelSet.frame(mask.shape)
        expected = PixelSet(
            step.z
            for step in definitions.hit_or_miss_steps(A, hit, miss, frame)
            if step.verdict
            or (border == "ignore" and frame.isdisjoint(step.hit_offending | step.miss_offending))
        )
        art = "\n".join(" ".join("?#."[state] for state in states) for states in template)
        for notation in [(template,), (art,), (hit, miss), (template > 0, template < 0)]:
            same(dip.hit_or_miss(mask, *notation, border=border), expected.to_mask(mask.shape))


def test_hit_or_miss_equals_scipy_on_a_padded_image():
    mask = np.random.default_rng(1).random((30, 65)) < 0.5
    template = np.array([[0, -1, -1], [1, 1, -1], [0, 1, 0]])
    expected = ndimage.binary_hit_or_miss(np.pad(mask, 1), template > 0, template < 0)[1:-1, 1:-1]
    assert expected.any()
    same(dip.hit_or_miss(mask, template), expected)


def test_an_element_alone_is_a_template_without_misses():
    same(dip.hit_or_miss(row("0110"), dip.Element([[1, 1]], (0, 0))), row("0100"))


@pytest.mark.parametrize(
    "template, message",
    [
        ((dip.cross(), dip.square(3)), r"overlap at the offset \(-1, 0\)"),
        (("???",), "asks for nothing"),
        (("",), "asks for nothing"),
        (("#x.",), "cannot read 'x'"),
        (("##\n#",), "one length"),
        (([[1, 2]],), r"-1 \(background\)"),
        (([1, -1],), "Write rows"),
        (("#.", ".#"), "Pass it alone"),
    ],
)
def test_bad_templates_are_explained(template, message):
    with pytest.raises((TypeError, ValueError), match=message):
        dip.hit_or_miss(row("010"), *template)


@pytest.mark.parametrize("side", ["inner", "outer"])
def test_boundary_equals_its_definition(side):
    rng = np.random.default_rng(0)
    for _ in range(30):
        mask, element = speckles(rng, rng.integers(1, 9, 2)), lopsided(rng)
        expected = definitions.boundary(PixelSet.from_mask(mask), element.points, side=side)
        same(dip.boundary(mask, element, side=side), expected.to_mask(mask.shape))


def test_the_square_gives_a_4_connected_boundary_and_the_cross_does_not():
    by_square, by_cross = (
        dip.boundary(dip.disk(5).mask),
        dip.boundary(dip.disk(5).mask, dip.cross()),
    )
    assert (by_square.sum(), by_cross.sum()) == (36, 28)
    assert ndimage.label(by_square)[1] == 1 < ndimage.label(by_cross)[1]
    assert ndimage.label(by_cross, np.ones((3, 3)))[1] == 1


@each_operation
@pytest.mark.parametrize(
    "arguments, message",
    [
        ({"mask": [[0, 100, 200]]}, "binarize"),
        ({"mask": PixelSet({(0, 0)})}, "to_mask"),
        ({"element": 3}, r"square\(3\)"),
        ({"element": [[0, 0]]}, "empty"),
        ({"border": "wrap"}, "'background' or 'ignore'"),
        ({"iterations": -1}, "0 or more"),
        ({"iterations": 1.5}, "whole number"),
        ({"iterations": 10**9}, "fewer iterations"),
    ],
)
def test_bad_input_is_explained(name, arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        getattr(dip, name)(**{"mask": row("010"), **arguments})


def test_unknown_options_are_refused():
    with pytest.raises(ValueError, match="'inner' or 'outer'"):
        dip.boundary(row("010"), side="both")
    with pytest.raises(ValueError, match="hit_or_miss does not know border"):
        dip.hit_or_miss(row("010"), "#", border="wrap")
