import numpy as np
import pytest
from skimage import data, filters

import dipcourse as dip
from dipcourse.definitions import local_otsu as slow
from dipcourse.definitions.local import window_at
from dipcourse.operations import _sliding_otsu

METHODS = ["block_otsu", "sliding_otsu"]


@pytest.mark.parametrize("dtype", ["u1", "i1", "u2", ">i2", "i4", "u4", "f2", "f4", "f8"])
@pytest.mark.parametrize("name", METHODS)
def test_equals_its_definition(name, dtype):
    rng, dtype = np.random.default_rng(0), np.dtype(dtype)
    sizes = [((1, 1), 3), ((1, 9), 2), ((9, 1), 4), ((3, 3), 1), ((6, 5), 3), ((3, 4), 10**3)]
    for i, (shape, size) in enumerate(sizes):
        if dtype.kind == "f":
            varied = rng.normal(size=shape)
        else:
            varied = rng.integers(np.iinfo(dtype).min, np.iinfo(dtype).max, shape, dtype.type)
        full_of_ties = rng.integers(13, 19, shape)
        for values, guard in [(varied, 0), (full_of_ties, 0), (full_of_ties, 4)]:
            image = values.astype(dtype, order="CF"[i % 2])[::-1]
            image.flags.writeable = False
            options = {"min_contrast": guard, "foreground": ("dark", "bright")[i % 2]}
            ours, expected = (getattr(m, name)(image, size, **options) for m in (dip, slow))
            assert ours.dtype == expected.dtype and np.array_equal(ours, expected)


def hard_images():
    rng = np.random.default_rng(0)
    page = data.page()[:150, :130]
    outlier = page / 255
    outlier[::20, ::20] = -3e38
    return {
        "page": page,
        "wide": data.page()[:70],
        "ramp": np.add.outer(np.arange(90), np.arange(100)),
        "specks": np.where(rng.random((90, 90)) < 0.02, 200, 47).astype(np.uint8),
        "faint": np.pad(rng.integers(253, 256, (120, 120), np.uint8), ((1, 0), (0, 0))),
        "16-bit": page[:60, :60] * np.uint16(250) + rng.integers(0, 250, (60, 60), np.uint16),
        "float": page[:60, :60] / 255,
        "outlier": outlier[:30, :30],
        "huge": page[:30, :30] + 2**60 * (np.arange(30) > 20),
    }


@pytest.mark.parametrize("window", [2, 5, 30, 91])
@pytest.mark.parametrize("name", hard_images())
def test_sliding_otsu_is_otsu_in_each_window(name, window):
    image = hard_images()[name]
    T = dip.sliding_otsu(image, window)
    for r, c in np.random.default_rng(0).integers(0, image.shape, (120, 2)):
        assert T[r, c] == dip.otsu(window_at(image, (r, c), window))


def test_sliding_otsu_agrees_with_scikit_image():
    page = data.page()
    assert np.array_equal(dip.sliding_otsu(page, 51), filters.rank.otsu(page, np.ones((51, 51))))


def test_one_block_or_a_huge_window_is_global_otsu():
    coins = data.coins()
    assert (dip.block_otsu(coins, 1) == 107).all()
    assert (dip.sliding_otsu(coins, 10**9) == 107).all()


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize("value", [np.uint8(0), np.uint8(255), -7, 0.1, np.float32(0.7)])
def test_a_constant_image(name, value):
    image, method = np.full((7, 8), value), getattr(dip, name)
    assert np.array_equal(method(image, 3), image)
    for side in ("dark", "bright"):
        T = method(image, 3, min_contrast=1, foreground=side)
        assert not dip.binarize(image, T, foreground=side).any()


@pytest.mark.parametrize("name, size", [("block_otsu", 3), ("sliding_otsu", 9)])
@pytest.mark.parametrize("side", ["dark", "bright"])
def test_the_guard_keeps_blank_paper_blank(name, size, side):
    ink = np.zeros((30, 30), bool)
    ink[3:6, 2:8] = True
    page = np.random.default_rng(0).integers(200, 210, ink.shape) - 150 * ink
    page = page if side == "dark" else 255 - page

    def found(guard):
        T = getattr(dip, name)(page, size, min_contrast=guard, foreground=side)
        return dip.binarize(page, T, foreground=side)

    assert found(0)[~ink].mean() > 0.3
    assert np.array_equal(found(10), ink)


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize(
    "image, size, options, message",
    [
        ([[1]], 0, {}, "1 or more"),
        ([[1]], 2.5, {}, "whole number"),
        ([[1]], 3, {"min_contrast": -1}, "0 or more"),
        ([[1]], 3, {"foreground": "ink"}, "'dark'"),
        ([[np.nan]], 3, {}, "NaN"),
        ([[2**62]], 3, {}, "astype"),
        ([[(1, 2, 3)]], 3, {}, "to_gray"),
    ],
)
def test_bad_input_is_explained(name, image, size, options, message):
    with pytest.raises((TypeError, ValueError), match=f"{name}.*{message}"):
        getattr(dip, name)(image, size, **options)


@pytest.mark.parametrize("window", [1, 2, 3, 4, 7])
def test_every_window_is_right_across_strips(window, monkeypatch):
    monkeypatch.setattr(_sliding_otsu, "_STRIP", 1)
    image = np.random.default_rng(window).integers(0, 256, (31, 29), np.uint8)
    assert np.array_equal(dip.sliding_otsu(image, window), slow.sliding_otsu(image, window))


@pytest.mark.parametrize("seed", range(6))
def test_every_window_is_right_across_bands_and_among_near_ties(seed, monkeypatch):
    monkeypatch.setattr(_sliding_otsu, "_WINDOWS_IN_A_BAND", 1)
    monkeypatch.setattr(_sliding_otsu, "_WINDOWS_AT_ONCE", 30)
    rng = np.random.default_rng(seed)
    # Levels at the ends of the groups of 16, and evenly spaced ones, whose scores tie.
    levels = [[0, 15, 16, 31, 240, 255], [0, 253, 254, 255], range(0, 256, 51)][seed % 3]
    image = rng.choice(np.uint8(levels), rng.integers(9, 22, 2))[::-1]
    window = rng.integers(2, 12)
    assert np.array_equal(dip.sliding_otsu(image, window), slow.sliding_otsu(image, window))
