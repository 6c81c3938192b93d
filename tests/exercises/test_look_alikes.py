"""Replies that could lead a student astray. The student code is model-written."""

import numpy as np
import pytest

import dipcourse as dip
from dipcourse.exercises.diagnosis import reading
from dipcourse.exercises.diagnosis.findings import Finding
from dipcourse.exercises.diagnosis.isolation import Isolation


def fill_from_x_y_without_the_wall(image, seed):
    x, y = seed
    region = np.zeros_like(image)
    region[y, x] = True
    while True:
        grown = dip.dilate(region, dip.cross()) & ~image
        if np.array_equal(grown, region):
            return region
        region = grown


def test_the_complement_of_another_mistake_is_not_named():
    message = dip.check("fill_region", fill_from_x_y_without_the_wall).message
    assert "every hole" not in message and "background swapped" not in message


def f_measure(mask, truth):
    total = mask.sum() + truth.sum()
    return 3 * (mask & truth).sum() / total if total else 1


def pair_after(count):
    pair = [Finding("First", is_cause=True, is_half=True), Finding("Second", is_cause=True)]
    return lambda self: [Finding("Another", is_cause=True)] * count + pair


def test_half_of_a_pair_of_slips_is_not_told(without_repairs, monkeypatch):
    for count in (1, 2):
        monkeypatch.setattr(Isolation, "findings", pair_after(count))
        message = dip.check("f_measure", f_measure).message
        assert ("First" in message) == ("Second" in message) == (count == 1)


def test_a_repair_replaces_a_pair_and_owns_that_its_line_may_be_right(with_repairs, monkeypatch):
    monkeypatch.setattr(Isolation, "findings", pair_after(0))
    message = dip.check("f_measure", f_measure).message
    assert "makes up for a slip elsewhere" in message and "First" not in message


def both_passes_forward(image):
    D = np.where(np.pad(image, 1), 9999, 0)
    h, w = D.shape
    for r in range(h):
        for c in range(w):
            D[r, c] = min(D[r, c], D[r - 1, c] + 1, D[r, c - 1] + 1)
    for r in range(h - 1):
        for c in range(w - 1):
            D[r, c] = min(D[r, c], D[r + 1, c] + 1, D[r, c + 1] + 1)
    return D[1:-1, 1:-1]


def test_a_pass_in_the_wrong_direction_is_not_mended_by_repeating_it():
    dip.check("distance", lambda image: both_passes_forward(image))  # then the code is searched
    result = dip.check("distance", both_passes_forward)
    assert result.mistake and "indentation" not in result.message


def test_a_margin_that_is_not_cut_off_is_not_blamed_on_its_width():
    def distance(image):
        D = np.where(np.pad(image, 1), 9999, 0)
        h, w = D.shape
        for r, c in np.ndindex(h, w):
            D[r, c] = min(D[r, c], D[r - 1, c] + 1, D[r, c - 1] + 1)
        for r, c in np.ndindex(h - 1, w - 1):
            D[r, c] = min(D[r, c], D[r + 1, c] + 1, D[r, c + 1] + 1)
        return D

    message = dip.check("distance", distance).message
    assert "cut the same margin off" in message and "Check the number" not in message


def test_a_crash_that_is_not_shown_is_quoted():
    def boundary(image):
        sums = np.zeros(len(image))
        sums[1] = image.sum()
        return dip.boundary(image, side="outer")

    assert (
        "There `sums[1] = image.sum()` raises IndexError" in dip.check("boundary", boundary).message
    )


def test_a_result_with_channels_is_told_so():
    result = dip.check("to_gray", lambda image: np.dstack([dip.to_gray(image)] * 3))
    assert "3 values for each pixel" in result.advice


def test_a_tilde_on_integers_is_quoted():
    def flipped(image):
        return ~np.where(image, 1, 0), ~np.where(image, True, False), ~image.astype(bool)

    (remark,) = reading.remarks(flipped, "a")
    assert "`~np.where(image, 1, 0)` makes −1 and −2" in remark


def test_a_crash_on_an_input_that_is_no_array_is_explained():
    def read_bmp(data):
        offset, width, height = (int.from_bytes(data[i : i + 4], "little") for i in (10, 18, 22))
        pixels = np.frombuffer(data[offset : offset + 3 * width * height], np.uint8)
        return pixels.reshape(height, width, 3)[::-1, :, ::-1]

    assert "reshape" in dip.check("read_bmp", read_bmp).message


def test_a_diagnosis_that_breaks_fails_a_test_but_a_student_gets_the_verdict(monkeypatch):
    monkeypatch.setattr(Isolation, "findings", lambda *_: 1 / 0)
    with pytest.raises(RuntimeWarning):
        dip.check("erode", lambda image, element: ~image)
    with pytest.warns(RuntimeWarning, match="ZeroDivisionError.*not of your function"):
        result = dip.check("erode", lambda image, element: ~image)
    assert not result.passed and "input on which it goes wrong" in result.message


def test_a_value_that_is_never_read_is_not_said_to_keep_its_last_round():
    def block_otsu(image):
        T = np.zeros(image.shape)
        for row in range(len(image)):
            part = image[row]  # noqa: F841
            T[row] = image.mean()
        return T

    assert not any("last round" in text for text in reading.remarks(block_otsu, ["image"]))
