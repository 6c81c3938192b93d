"""Faults that no list of mistakes holds, and faults that hide behind others."""

import numpy as np

import dipcourse as dip
from dipcourse.exercises.borders import windows


def misplaced_parentheses(image, window, k, r):
    m = dip.local_mean(image, window)
    s = np.sqrt(abs(dip.local_mean(image.astype(float) ** 2, window) - m * m))
    return m * (1 + (k * s / r - 1))


def beyond_repair(mask, truth):
    return np.cos(mask.sum() + truth.sum())


def stops_at_the_frame(image, element):
    result = np.zeros_like(image)
    for row, col in np.argwhere(image).tolist():
        for i, j in (np.argwhere(element) - np.array(element.shape) // 2).tolist():
            if not 0 <= row + i < image.shape[0]:
                break
            if not 0 <= col + j < image.shape[1]:
                break
            result[row + i, col + j] = True
    return result


def test_a_wrong_formula_is_quoted_and_not_corrected(with_repairs):
    result = dip.check("sauvola", misplaced_parentheses)
    assert "`k * s / r - 1`: Which operation does Python do first?" in result.advice
    assert "(s / r - 1)" not in result.message


def test_a_fault_in_two_places_is_quoted_at_both(with_repairs):
    message = dip.check("dilate", stops_at_the_frame).message
    assert message.count("`break` ends the whole loop") == 2


def test_no_place_is_quoted_unless_a_change_there_mends_tests(with_repairs):
    assert "a copy of your function" not in dip.check("f_measure", beyond_repair).message


def test_a_fault_that_is_everywhere_does_not_hide_one_at_the_frame():
    def mirrored_and_raised(image, window, c):
        return windows(image, dip.square(window).mask, mode="reflect").mean(axis=(2, 3)) + c

    result = dip.check("local_mean", mirrored_and_raised)
    assert result.mistake == "adds_c" and "goes on beyond its frame" in result.further[0][0]


def test_an_ignored_option_combines_with_a_known_mistake():
    result = dip.check("binarize", lambda image, T, foreground: image >= T)
    assert result.mistake == "includes_T" and "`foreground` = 'bright'" in result.message


def test_a_fill_that_leaks_and_lacks_its_wall_hears_both():
    def fill(image, seed):
        return dip.fill_region(image, seed, connectivity=4) & ~image

    result = dip.check("fill_region", fill)
    assert result.mistake == "square" and "leave out every foreground pixel" in result.message


def test_a_fault_of_the_frame_is_not_reported_as_one_of_asymmetry(without_repairs):
    def erode(image, element):
        found = (windows(image, element) == element).all(axis=(2, 3))
        found[-1 - len(element) // 2 :] = False
        return found

    result = dip.check("erode", erode)
    assert result.mistake == "exact_match" and "asymmetric" not in result.message


def test_a_scan_that_never_reads_the_frame_is_named():
    def label(image):
        return dip.label(image & dip.erode(np.ones_like(image)))[0]

    assert dip.check("label", label).mistake == "skips_the_frame"


def test_a_fault_of_the_frame_that_two_steps_carry_inward_hides_no_other():
    def opening(image, element):
        fits = windows(image, element, constant_values=True)[..., element].all(axis=-1)
        return dip.dilate(fits, np.flip(element))

    assert dip.check("opening", opening).mistake == "unreflected"
