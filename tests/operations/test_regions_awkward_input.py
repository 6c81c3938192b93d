"""What every region operation must cope with: odd arrays, tiny images and very long paths."""

import numpy as np
import pytest
import scipy.ndimage as ndi

import dipcourse as dip
from dipcourse.operations import gray_reconstruction as gray

OPERATIONS = {
    "label": lambda mask, **options: dip.label(mask, **options)[0],
    "remove_small": lambda mask, **options: dip.remove_small(mask, 1, **options),
    "fill_holes": dip.fill_holes,
    "clear_border": dip.clear_border,
    "fill_region": lambda mask, **options: dip.fill_region(mask, (0, 0), **options),
    "reconstruct": lambda mask, **options: dip.reconstruct(mask, mask, **options),
    "gray.reconstruct": lambda mask, **options: gray.reconstruct(mask, mask, **options) > 0,
    "gray.regional_maxima": gray.regional_maxima,
}
BINARY = [name for name in OPERATIONS if not name.startswith("gray")]


@pytest.mark.parametrize("name", OPERATIONS)
def test_layout_and_dtype_do_not_matter_and_the_input_is_left_alone(name):
    mask = np.random.default_rng(3).random((13, 17)) < 0.55
    mask[0, 0] = False
    expected = OPERATIONS[name](mask)
    bytes_255 = mask * np.uint8(255)
    for variant in [
        mask,
        np.asfortranarray(mask),
        np.asfortranarray(bytes_255),
        mask[::-1, ::-1].copy()[::-1, ::-1],
        np.repeat(mask, 2, axis=1)[:, ::2],
        bytes_255.view(bool),
        mask.astype(">i4"),
        mask.astype(np.float32),
    ]:
        variant.flags.writeable = False
        result = OPERATIONS[name](variant)
        assert np.array_equal(result, expected)
        assert result.dtype == (np.int32 if name == "label" else bool)
        assert result.flags.writeable
        assert not np.shares_memory(result, variant)


@pytest.mark.parametrize("shape", [(1, 1), (1, 63), (64, 1), (4, 15)])
def test_empty_and_full_images(shape):
    empty, full = np.zeros(shape, bool), np.ones(shape, bool)
    for name, operation in OPERATIONS.items():
        everything = name in ("fill_region", "gray.regional_maxima")
        assert np.array_equal(operation(empty), full if everything else empty), name
        if name != "fill_region":
            assert np.array_equal(operation(full), empty if name == "clear_border" else full), name


@pytest.mark.parametrize("name", OPERATIONS)
def test_an_unknown_connectivity(name):
    for connectivity in 1, 2, 6, "8", "m", None:
        with pytest.raises(ValueError, match=f"{name} does not know connectivity.*Use 4 or 8"):
            OPERATIONS[name]([[0, 1]], connectivity=connectivity)


@pytest.mark.parametrize("name", BINARY)
def test_a_gray_image_is_sent_to_binarize(name):
    with pytest.raises(ValueError, match=f"{name} needs a binary image.*binarize"):
        OPERATIONS[name]([[0, 1, 2]])


def spiral(side):
    """Return the step number along a corridor that winds inward from (1, 1), and 0 on its walls."""
    steps = np.zeros((side, side), np.int32)
    position, direction, taken = np.array([1, 1]), np.array([0, 1]), 1
    steps[1, 1] = 1
    for length in [side - 3, *np.repeat(np.arange(side - 3, 0, -2), 2)]:
        ahead = np.arange(1, length + 1)
        steps[tuple((position + ahead[:, None] * direction).T)] = taken + ahead
        position, taken = position + length * direction, taken + length
        direction = np.array([direction[1], -direction[0]])
    return steps


def maze(side):
    """Return the corridors of a perfect maze: every cell opens either upward or to the left."""
    corridors = np.zeros((side, side), bool)
    upward = np.random.default_rng(5).random((side // 2, side // 2)) < 0.5
    upward[:, 0], upward[0] = True, False
    corridors[1::2, 1::2], corridors[:-1:2, 1::2], corridors[1::2, :-1:2] = True, upward, ~upward
    corridors[1, 0] = False
    return corridors[::-1, ::-1]


@pytest.mark.parametrize("make", [spiral, maze])
def test_a_million_winding_pixels(make):
    corridor = make(1001) > 0
    start = np.zeros_like(corridor)
    start[1, 1] = True
    assert ndi.label(corridor)[1] == dip.label(corridor, connectivity=4)[1] == 1
    assert np.array_equal(dip.reconstruct(start, corridor), corridor)
    assert np.array_equal(gray.reconstruct(start * 5, corridor * 9), corridor * 5)
    assert dip.fill_region(~corridor, (1, 1)).all()
    assert dip.fill_holes(~corridor).all()
    corridor[0, 1] = True
    assert np.array_equal(dip.fill_holes(~corridor), ~corridor)
    assert not dip.clear_border(corridor).any()


def test_a_value_is_carried_down_a_long_bumpy_spiral():
    steps = spiral(601)
    bumps = np.random.default_rng(6).integers(1, 1000, steps.max())
    heights = np.arange(steps.max(), 0, -1) + bumps
    mask = np.append(0, heights)[steps]
    lowest_so_far = np.append(0, np.minimum.accumulate(heights))[steps]
    assert np.array_equal(
        gray.reconstruct(mask * (steps == 1), mask, connectivity=4), lowest_so_far
    )
