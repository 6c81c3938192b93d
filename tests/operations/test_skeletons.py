from functools import cache, partial

import numpy as np
import pytest
from scipy import ndimage

import dipcourse as dip
from dipcourse import PixelSet
from dipcourse.definitions import skeletons as definition

EIGHT = np.ones((3, 3), bool)


def random_masks(count, largest):
    rng = np.random.default_rng(18)
    yield from (np.zeros((2, 3), bool), np.ones((1, 1), bool), np.ones((1, 9), bool))
    yield np.ones((9, 10), bool)
    for _ in range(count):
        yield rng.random(rng.integers(1, largest, 2)) < rng.uniform(0.2, 1)


@cache
def every_image(rows, cols):
    """All images of this size on one sheet, with background between them."""
    bits = np.arange(2 ** (rows * cols))[:, None] >> np.arange(rows * cols) & 1
    cells = np.pad(bits.astype(bool).reshape(-1, rows, cols), ((0, 0), (0, 1), (0, 1)))
    return np.hstack(cells.reshape(64, -1, cols + 1))


def assert_same_topology(smaller, larger):
    """Each component, and each piece of background, of one matches just one of the other."""
    assert not (smaller & ~larger).any()
    smaller, larger = np.pad(smaller, 1), np.pad(larger, 1)
    for inner, outer, structure in ((smaller, larger, EIGHT), (~larger, ~smaller, None)):
        labels, count = ndimage.label(outer, structure)
        assert ndimage.label(inner, structure)[1] == count
        assert np.count_nonzero(np.bincount(labels[inner])) == count


def removable(mask):
    """The pixels that end no line and whose loss would change no component or hole."""
    table = np.zeros(512, bool)
    for index in range(512):
        ring = (index >> np.arange(9) & 1).astype(bool).reshape(3, 3)
        is_set, ring[1, 1] = ring[1, 1], False
        touches_background = not ring.flat[1::2].all()
        in_one_piece = ndimage.label(ring, EIGHT)[1] == 1
        table[index] = is_set and ring.sum() > 1 and touches_background and in_one_piece
    weights = (1 << np.arange(9)).reshape(3, 3)
    return table[ndimage.correlate(mask.astype(int), weights, mode="constant")]


def by_templates(mask, templates):
    """The definition's templates, matched by the fast hit-or-miss, until nothing changes."""
    while True:
        start = mask
        for side in templates.values():
            mask = mask ^ np.any([dip.hit_or_miss(mask, T.art) for T in side], axis=0)
        if np.array_equal(start, mask):
            return mask


class TestSkeleton:
    @pytest.mark.parametrize(
        "element",
        [
            dip.square(3),
            dip.cross(),
            dip.square(2),
            dip.disk(2),
            dip.line(3, 45),
            dip.Element([[1, 0, 0, 1], [0, 1, 0, 0]], origin=(0, 0)),
        ],
    )
    def test_equals_the_definition_whose_subsets_rebuild_the_shape(self, element):
        for mask in random_masks(25, 14):
            A, B = PixelSet.from_mask(mask), element.points
            assert PixelSet.from_mask(dip.skeleton(mask, element)) == definition.skeleton(A, B)
            assert definition.rebuild(definition.skeleton_subsets(A, B), B) == A

    @pytest.mark.parametrize("element", [dip.square(3), dip.disk(2)])
    def test_equals_the_formula_in_scipy_on_a_real_image(self, element):
        mask = eroded = dip.sample("coins")[:150, :200] > 100
        expected = np.zeros_like(mask)
        while eroded.any():
            expected |= eroded & ~ndimage.binary_opening(eroded, element.mask)
            eroded = ndimage.binary_erosion(eroded, element.mask)
        assert np.array_equal(dip.skeleton(mask, element), expected)

    def test_can_be_disconnected(self):
        dumbbell = PixelSet.parse("###...###\n#########\n###...###").to_mask()
        assert ndimage.label(dip.skeleton(dumbbell), EIGHT)[1] == 3

    @pytest.mark.parametrize("element", [dip.square(1), [[1, 0, 1]]])
    def test_refuses_an_element_that_peels_no_layer(self, element):
        with pytest.raises(ValueError, match="holds its origin"):
            dip.skeleton(EIGHT, element)


class TestThinAndThicken:
    @pytest.mark.parametrize("iterations", [0, 1, 2, None])
    def test_equal_their_definitions(self, iterations):
        for mask in random_masks(12, 12):
            A = PixelSet.from_mask(mask)
            thinned = definition.thin(A, iterations=iterations)
            thickened = definition.thicken(A, mask.shape, iterations=iterations)
            assert PixelSet.from_mask(dip.thin(mask, iterations=iterations)) == thinned
            assert PixelSet.from_mask(dip.thicken(mask, iterations=iterations)) == thickened

    def test_equal_the_templates_on_large_images(self):
        noise = np.random.default_rng(0).random((75, 101))
        for mask in (noise < 0.6, noise < 0.97, noise < 0.01, dip.sample("coins")[:90, :150] > 100):
            assert np.array_equal(dip.thin(mask), by_templates(mask, definition.THINNING))
            expected = by_templates(mask, definition.THICKENING)
            assert np.array_equal(dip.thicken(mask, iterations=None), expected)

    def test_keep_the_topology_of_every_4_by_4_image(self):
        sheet = every_image(4, 4)
        thinned = dip.thin(sheet)
        assert np.array_equal(thinned, by_templates(sheet, definition.THINNING))
        assert_same_topology(thinned, sheet)
        assert_same_topology(sheet, dip.thicken(sheet, iterations=2))
        assert removable(sheet).any() and not removable(thinned).any()

    def test_keep_the_topology_of_random_and_real_images(self):
        for mask in [*random_masks(60, 70), dip.sample("text") < 90, dip.sample("gravel") > 120]:
            assert_same_topology(dip.thin(mask), mask)
            assert_same_topology(mask, dip.thicken(mask, iterations=None))

    def test_handwriting_becomes_one_pixel_thick(self, public_data):
        ink = dip.load(public_data / "dibco" / "2009_H03_gt.png") == 0
        assert_same_topology(dip.thin(ink), ink)
        assert not removable(dip.thin(ink)).any()

    def test_a_2_by_2_square_survives(self):
        assert dip.thin(np.ones((2, 2), bool)).tolist() == [[False, False], [True, True]]

    @pytest.mark.parametrize("width", [1, 1.5, 2, 3, 4, 7])
    def test_strokes_keep_their_length_in_every_direction(self, width):
        rows, cols = np.mgrid[-30:31, -30:31] + np.array([0.3, 0.1])[:, None, None]
        for angle in np.radians(np.arange(0, 180, 5)):
            along = cols * np.cos(angle) + rows * np.sin(angle)
            across = rows * np.cos(angle) - cols * np.sin(angle)
            stroke = (abs(along) <= 25) & (abs(across) <= width / 2)
            assert np.ptp(along[dip.thin(stroke)]) >= np.ptp(along[stroke]) - width - 1

    @pytest.mark.parametrize("turns", range(4))
    def test_a_diagonal_two_pixels_thick_keeps_its_length(self, turns):
        stairs = np.eye(20, 21, dtype=bool) | np.eye(20, 21, 1, dtype=bool)
        assert 19 <= dip.thin(np.rot90(stairs, turns)).sum() <= 21

    def test_a_lone_rectangle_thickens_as_it_dilates(self):
        mask = np.pad(np.ones((2, 5), bool), 6)
        assert np.array_equal(dip.thicken(mask, iterations=3), dip.dilate(mask, dip.square(7)))


class TestPrune:
    @pytest.mark.parametrize("length", [0, 1, 2, 5, 10**9])
    def test_equals_the_definition(self, length):
        for mask in random_masks(15, 13):
            for shape in (mask, dip.thin(mask)):
                expected = definition.prune(PixelSet.from_mask(shape), length)
                assert PixelSet.from_mask(dip.prune(shape, length)) == expected

    @pytest.mark.parametrize("length", [1, 2, 9])
    def test_keeps_the_topology(self, length):
        for mask in (every_image(4, 4), dip.thin(dip.sample("gravel") > 120)):
            assert_same_topology(dip.prune(mask, length), mask)

    @pytest.mark.parametrize("length", range(9))
    def test_cuts_just_the_branches_up_to_the_length(self, length):
        comb = np.zeros((7, 45), bool)
        comb[0] = True
        for size in range(1, 7):
            comb[1 : size + 1, 5 + 5 * size] = True
        kept = dip.prune(comb, length)
        assert kept[0].all()
        assert kept[1:, 10:40:5].sum(axis=0).tolist() == [n * (n > length) for n in range(1, 7)]

    def test_a_spur_near_an_end_does_not_grow_back(self):
        line = np.zeros((3, 30), bool)
        line[0] = True
        spurred = line.copy()
        spurred[1:, 5] = True
        assert np.array_equal(dip.prune(spurred, 8), line)

    @pytest.mark.parametrize("size", range(1, 8))
    def test_a_short_stroke_is_no_spur(self, size):
        for stroke in (np.ones((1, size), bool), np.eye(size, dtype=bool)):
            assert np.array_equal(dip.prune(stroke, 5), stroke)


@pytest.mark.parametrize(
    ("operation", "name"),
    [(dip.thin, "iterations"), (dip.thicken, "iterations"), (dip.prune, "length")],
)
def test_counts_are_whole_and_not_negative(operation, name):
    call = partial(operation, EIGHT)
    with pytest.raises(ValueError, match=f"{name} = -1"):
        call(**{name: -1})
    with pytest.raises(TypeError, match="whole number"):
        call(**{name: 1.5})
