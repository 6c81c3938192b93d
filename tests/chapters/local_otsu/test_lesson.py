"""What chapter 4 says that the reader will see."""

import re

import numpy as np

import dipcourse as dip

PAGE, TRUTH = dip.to_gray(dip.sample("shadowed_page")), dip.sample("shadowed_page_truth")


def numbers(explorer, **settings):
    explorer.set(**settings)
    return [float(n) for n in re.findall(r"\d+(?:\.\d+)?", explorer._state.picture.caption)]


def test_shaded_paper_is_darker_than_lit_ink():
    assert np.median(PAGE[540:, 640:]) < np.median(PAGE[:145, :300][TRUTH[:145, :300]])


def test_forty_blocks_find_the_words_but_score_like_one():
    explorer = dip.explore.block_otsu()
    assert abs(numbers(explorer, blocks=1)[-1] - numbers(explorer, blocks=40)[-1]) < 0.02
    ink = ~explorer.result()
    assert ink[TRUTH].mean() > 0.95 and ink[520:].mean() > 0.3


def test_the_window_follows_the_light_and_splits_blank_paper():
    explorer = dip.explore.otsu_window()
    lit, shaded, blank = (numbers(explorer, center=p) for p in [(255, 130), (305, 490), (540, 640)])
    assert lit[0] > 2 * shaded[0]
    assert 30 < blank[1] < 70 and 4 * blank[2] < shaded[2]


def test_the_guard_clears_the_margins_unless_the_window_is_wide():
    explorer = dip.explore.sliding_otsu()
    assert 0.25 < numbers(explorer, window=15)[-1] < 0.35
    assert numbers(explorer, min_contrast=40)[-1] > 0.95
    scores = [numbers(explorer, window=side)[-1] for side in (51, 71, 91)]
    assert 0.8 > scores[0] > scores[1] > scores[2] and scores[2] < 0.6


def test_a_high_guard_loses_the_shaded_words_first():
    body, truth = PAGE[280:330], TRUTH[280:330]
    ink = body <= dip.sliding_otsu(body, 15, min_contrast=100)
    assert ink[:, :250][truth[:, :250]].mean() > 0.9 and not ink[:, 450:].any()


def test_a_guard_clears_the_grain_of_the_handwriting():
    notes = dip.sample("text")
    ink = notes <= dip.sliding_otsu(notes, 15, min_contrast=55)
    assert ink[notes < 80].mean() > 0.95 and ink[notes > 125].mean() < 0.02


def test_a_jumping_window_is_right_at_its_centers():
    strip = PAGE[290:321, 300:455]
    jumping = [dip.otsu(strip[:, c : c + 31]) for c in range(0, 155, 31)]
    assert jumping == dip.sliding_otsu(strip, 31)[15, 15::31].tolist()


def test_a_blank_window_gets_a_threshold_just_below_its_darkest_pixel():
    blank = PAGE[540:555, 640:655]
    assert dip.sliding_otsu(blank, 15, min_contrast=40)[7, 7] == blank.min() - 1
    assert (dip.block_otsu(blank, 1, min_contrast=40) == blank.min() - 1).all()
