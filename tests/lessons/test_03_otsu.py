"""What chapter 3 says that the reader will see."""

import re

import numpy as np

import dipcourse as dip
from dipcourse.definitions.thresholds import split, splits


def two_gaussians(**settings):
    explorer = dip.explore.two_gaussians()
    explorer.set(**settings)
    caption = explorer._picture.caption.replace(",", "")
    return map(int, re.findall(r"\d+", caption))


def test_a_small_object_draws_the_threshold_into_the_ground():
    T, wrong, _, least = two_gaussians(share=0.5)
    assert T < 90 and wrong > 100 * least


def test_unequal_spreads_put_the_best_threshold_near_the_narrow_peak():
    T, _, best, _ = two_gaussians(ground_spread=5, object_spread=40)
    assert best < 100 and 120 < T < 135


def test_heavy_noise_defeats_even_the_best_threshold():
    *_, least = two_gaussians(ground_spread=40, object_spread=40)
    assert least > 2000


def test_the_threshold_is_halfway_between_the_means():
    classes = split(dip.histogram(dip.sample("coins")), 107)
    assert abs((classes.mu0 + classes.mu1) / 2 - 107) < 1


def test_the_cameras_hill_is_flat_and_its_mask_steady():
    camera = dip.sample("camera")
    between = splits(dip.histogram(camera)).between
    assert between[80:120].min() > 0.98 * between.max()
    assert np.mean((camera > 80) != (camera > 120)) < 0.05


def test_four_strips_remove_the_false_patch():
    coins = dip.sample("coins")
    strips = np.vstack([strip > dip.otsu(strip) for strip in np.array_split(coins, 4)])
    assert strips[:15].sum() < 0.05 * (coins > 107)[:15].sum()


def test_paper_in_the_shade_is_darker_than_ink_in_the_light():
    page = dip.sample("page")
    ink = page <= dip.sauvola(page, 25)
    assert np.median(page[-60:, :5]) < np.percentile(page[:, 300:][ink[:, 300:]], 75)
