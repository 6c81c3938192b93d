from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest

import dipcourse as dip

ART = ".......\n.###...\n.####..\n..#...."
POINTS = dip.PixelSet.parse(ART)
MASK = POINTS.to_mask((6, 7))


@pytest.mark.parametrize(
    "answer",
    [
        *(POINTS, set(POINTS), list(POINTS), np.argwhere(MASK), ART, ART.split()),
        *(MASK, MASK.astype(int).tolist(), SimpleNamespace(points=POINTS)),
    ],
)
def test_pixels_come_in_any_form(answer, passes):
    passes("erosion_pixels", answer)


@pytest.mark.parametrize("answer", [SimpleNamespace(points=dip.PixelSet()), set(), "...\n...", ""])
def test_an_empty_sheet_is_not_attempted(answer):
    assert not dip.check("erosion_pixels", answer).attempted


def test_a_wrong_prediction_counts_the_missing_pixels_but_does_not_show_them():
    result = dip.check("erosion_pixels", POINTS - {(3, 2)} | {(-1, 9)})
    assert "Right: 7. Extra: 1. Missing: 1." in result.message
    assert "(3, 2)" not in result.message + result._repr_html_()


@pytest.mark.parametrize("answer", [1.1, 11 / 10, np.float32(1.1), "11/10", Fraction(11, 10)])
def test_a_number_comes_in_any_form(answer, passes):
    passes("otsu_class_mean", answer)


@pytest.mark.parametrize("name", ["otsu_class_mean", "otsu_brighter", "erosion_pixels"])
@pytest.mark.parametrize("answer", [1.12, np.nan, "what", [1.1, 2], print, {1}, 10**400, 1j])
def test_any_other_answer_fails_without_raising(name, answer):
    result = dip.check(name, answer)
    assert (result.passed, result.mistake) == (False, None)


def test_a_choice_forgives_case_and_brackets(passes):
    passes("otsu_brighter", " (B) ")
