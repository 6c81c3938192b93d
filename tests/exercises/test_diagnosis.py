"""What a wrong answer hears, and which input it is shown."""

import numpy as np
import pytest

import dipcourse as dip
from dipcourse.exercises import crashes
from dipcourse.exercises.declare import Cases, cases, coding, compare
from dipcourse.exercises.diagnosis import reading
from dipcourse.exercises.diagnosis.slips import bent, slips_of
from dipcourse.exercises.grading import grade
from dipcourse.exercises.running import supervised
from dipcourse.tutor import find

WORDS = {"chapter": 0, "title": "A title", "hints": ["A hint."], "why": "A reason."}


def own_slips(name):
    """One variant of each general slip that has no twin among the task's results."""
    task = find(name, "check")
    slips = {slip.name: slip for slip in reversed(slips_of(task)) if not slip.steps}
    return [pytest.param(task, slip, id=f"{name}-{slip.name}") for slip in slips.values()]


@pytest.mark.parametrize(
    ("task", "slip"),
    [p for p in own_slips("erode") if p.values[1].name not in ("always_empty", "always_full")]
    + [p for p in own_slips("gray_erode") if p.values[1].needs.startswith("gray")],
)
def test_a_general_slip_is_recognized(task, slip):
    result = grade(task, bent(task, task.solution, [slip]))
    assert result.mistake == task.about(slip.name, slip.trait)[0], result.message


def rolled(image, element):
    offsets = np.argwhere(element) - np.array(element.shape) // 2
    return np.all([np.roll(image, offset, (0, 1)) for offset in offsets], axis=0)


def test_two_slips_are_both_named_and_the_picture_shows_the_first_alone():
    result = dip.check("erode", rolled)
    assert result.mistake == "reflected"
    assert "With an asymmetric structuring element" in result.advice
    assert [advice.split(":")[0] for advice, _ in result.further] == ["Near the frame"]
    assert "wrap around" in result.message and "#The-border" in result._repr_html_()
    element = result.inputs[1]
    assert not np.array_equal(element, np.flip(element))


def test_a_new_exercise_gets_the_slips_of_its_steps_with_no_declaration():
    def rim(image, element):
        return image & ~dip.erode(image, element)

    kinds = Cases(image=cases.masks(), element=cases.elements())
    task, erode = coding(cases=kinds, reference=rim, **WORDS)(rim), dip.erode
    result = grade(task, lambda image, element: image & ~rolled(image, np.flip(element)))
    assert (result.mistake, result.section) == ("wraps_around", None)
    assert dip.erode is erode


def spoiled_when(condition):
    def erode(image, element):
        result = dip.erode(image, element)
        return result ^ (dip.boundary(image) & bool(condition(image, element)))

    return erode


@pytest.mark.parametrize(
    ("condition", "words"),
    [
        (lambda a, b: max(b.shape) > 3, "only with a structuring element larger than 3×3"),
        (lambda a, b: (b != np.flip(b)).any(), "only with an asymmetric structuring element"),
        (lambda a, b: a[0].any(), "only near the frame"),
        (lambda a, b: len(a) > len(a.T), "only on an image that is not square"),
        (lambda a, b: a.size > 1000, "only on a large one"),
    ],
)
def test_an_unknown_fault_is_told_when_it_shows_and_nothing_else(condition, words, without_repairs):
    result = dip.check("erode", spoiled_when(condition))
    assert words in result.advice
    assert result.mistake is None
    assert all(advice.startswith("Work out the pixel") for advice, _ in result.further)


def test_a_function_that_is_wrong_everywhere_is_shown_a_plain_telling_input(without_repairs):
    result = dip.check("erode", spoiled_when(lambda a, b: True))
    image, element = result.inputs
    assert np.array_equal(element, np.ones((3, 3)))
    assert not image.all() and dip.erode(image, element).any()
    assert "only" not in result.advice


def test_an_answer_for_images_of_255_is_told_so():
    result = dip.check("dilate", lambda image, element: dip.dilate(image == 255, element))
    assert result.mistake == "expects_255"


def test_an_overflow_is_found_by_trying_a_wider_type():
    def total(image):
        return image.astype(int) * 3 + 1

    kinds = Cases(image=cases.grays(), count=30)
    task = coding(cases=kinds, reference=total, compare=compare.exact, **WORDS)(total)
    assert grade(task, lambda image: image * 3 + 1).mistake == "uint8_overflow"


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("a[3]", "index 3 in an array whose size along axis 0 is only 3"),
        ("a[-4]", "too far below 0"),
        ("[][0]", "asks a list for an item"),
        ("a[a[:2] > 0]", "mask whose shape"),
        ("a + a[:2]", "shapes (3,3) and (2,3)"),
        ("a and a", "need single values"),
        ("(a > 0) - (a > 0)", "no `-` for bool"),
        ("range(3 / 2)", "whole number"),
        ("a[1.0]", "whole number"),
        ("np.pad(a, 1.5)", "whole number"),
        ("a & a", "do not work on floats"),
        ("1.5 ^ 2", "A power is `**`"),
        ("np.add(a, a, out=a > 0)", "float64 values in an array of bool"),
        ("np.array([300], np.uint8)", "300 does not fit in uint8"),
        ("int(np.inf)", "Infinity and NaN"),
        ("1 / 0", "divides by 0"),
        ("a[:0].min()", "of no values"),
        ("min([])", "of no values"),
        ("hight", "the name `hight`"),
        ("[].sort()[0]", "is None"),
        ("a[0, 0, 0]", "more indices"),
        ("[r for r, c in [(1, 2, 3)]]", "not as many"),
        ("[r for r in 3]", "over a single value"),
        ("a.shape(0)", "type tuple, which is not a function"),
        ("{a}", "Make it a tuple"),
        ("np.zeros(3, 4)", "its own parentheses"),
        ("np.zeroes", "nothing called `zeroes`"),
        ("[].shape", "type list, which has no `shape`"),
        ("{}[1]", "for a key"),
        ("np.uint8(200) + np.uint8(200)", "wrapped around"),
        ("a[:0].mean()", "mean of no values"),
        ("int('x')", "Read the last line"),
    ],
)
def test_a_crash_is_put_in_plain_words(code, words):
    with supervised() as runner:
        run = runner.run(lambda a: eval(code, {"np": np, "a": a}), (np.ones((3, 3)),), 5)
    assert words in crashes.explain(run)[1]


def hasty(image, size, c):
    rows = [[0] * 3] * 3
    np.pad(image, 1)
    for c in range(3):
        rows[0][c] == c ^ 2  # noqa: B015
    while image.any():
        return rows


def careful(image, size, c):
    np.maximum(image, 1, out=image)
    for row in image:
        if row.any():
            continue
        return [size * n for n in range(c)]


def test_slips_that_can_be_seen_in_the_code_are_quoted():
    said = " ".join(reading.remarks(hasty, "abc"))
    for words in ("`size`", "same list", "not keep it", "name `c`", "compares", "square", "a loop"):
        assert words in said
    assert list(reading.remarks(careful, "abc")) == []


def forgetful(image):
    result, best = image, 0
    alias = image
    padded = np.pad(image, 1)  # noqa: F841
    for k in range(3):
        last = image + k
        if k > best:
            alias[0] = k
    return result + last


def test_values_that_get_lost_are_quoted():
    said = " ".join(reading.remarks(forgetful, "a"))
    for words in ("`alias = image` makes no", "out `padded`", "`last = image + k`", "of `best`"):
        assert words in said


def test_a_fault_of_the_frame_is_not_shown_on_a_flat_image():
    def zeros_outside(image, element):
        m = max(element.shape)
        return dip.gray.erode(np.pad(image, m), element)[m:-m, m:-m]

    image, element = dip.check("gray_erode", zeros_outside).inputs
    assert np.ptp(image) > 0 and np.array_equal(element, np.ones((3, 3)))


@pytest.mark.parametrize("name", ["erode", "dilate", "opening", "closing"])
def test_a_fixed_margin_does_not_pass(name, without_repairs):
    def in_a_margin(image, element):
        up, left = (max(side // 2 - 9, 0) for side in element.shape)
        return getattr(dip, name)(image, element[up : up + 19, left : left + 19])

    assert not dip.check(name, in_a_margin).passed


def test_an_unknown_fault_on_a_color_image_is_described():
    right = find("color_mask", "check")
    assert "by hand" in dip.check("color_mask", lambda *args: right(*args)[::-1]).advice


def test_an_unknown_fault_of_a_yes_or_no_answer_is_described():
    right = find("m_adjacent", "check")
    result = dip.check("m_adjacent", lambda image, p, q: right(image, p, q) and p[0] % 2 == 0)
    assert "By hand: both are foreground" in result.advice
