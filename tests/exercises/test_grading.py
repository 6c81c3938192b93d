import subprocess
import sys
import time
from collections import Counter

import numpy as np
import pytest

import dipcourse as dip
from dipcourse.exercises import attempts


def reflected(image, element):
    return dip.erode(image, element[::-1, ::-1])


def test_a_failure_is_shrunk_to_a_smallest_picture_that_the_student_can_have():
    result = dip.check("erode", reflected)
    image, element = result.inputs
    assert (image.size, image.sum(), element.size, element.sum()) == (2, 1, 3, 1)
    assert not np.array_equal(reflected(image, element), dip.erode(image, element))
    assert not result
    assert repr(result) == result.message == dip.check("erode", reflected).message
    page = result._repr_html_()
    assert 'href="07_erosion.ipynb#Erosion-without-sliding"' in page
    assert "○ missing" in page and "<img" in page


def dots(image, element):
    """Return the erosion."""
    ...


def raises(image, element):
    raise NotImplementedError


def blank(image, element):
    half = ...
    return image[half + 1]


@pytest.mark.parametrize("stub", [..., dots, raises, blank, lambda image, element: ...])
def test_a_stub_is_not_attempted(stub):
    result = dip.check("erode", stub)
    assert (result.passed, result.attempted) == (False, False)
    assert "not attempted yet" in result.message


def forgets_return(image, element):
    dip.erode(image, element)


def returns_none(image, element):
    return None


def scribbles(image, element):
    result = dip.erode(image, element)
    element[:] = False
    return result


def crashes(image, element):
    return np.reshape(image, (7, 11, 13))


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (forgets_return, "returned None"),
        (returns_none, "returned None"),
        (scribbles, "changed its input `element`"),
        (crashes, "return np.reshape(image, (7, 11, 13))\nValueError"),
        (lambda image, element: sys.exit(), "SystemExit"),
        (lambda image, element: image[1:], "should be an array of shape"),
        (lambda image, element: "<b>", "returned a str"),
        (lambda image, element: (image, 3), "tuple whose parts differ"),
        (lambda image, element: (row for row in image), "returned a generator"),
        (lambda image, element: dip.erode(image, element) * 2, "a mask holds"),
        (lambda image, element: np.full(image.shape, np.nan), "a mask holds"),
        (lambda image: image, "callable as `erode(image, element)`"),
        (np.ones((2, 2)), "the function itself"),
    ],
)
def test_each_kind_of_failure_has_its_own_message(answer, words):
    result = dip.check("erode", answer)
    assert (result.passed, result.attempted, result.mistake) == (False, True, None)
    assert words in result.message
    assert result._repr_html_()


def test_a_function_that_reads_a_leftover_variable_is_told_so():
    coins = dip.sample("coins")[:20, :20]
    assert "left over" in dip.check("otsu", lambda image: dip.otsu(coins)).message


def test_prints_are_held_back_and_escaped(capsys):
    def chatty(image, element):
        print("<script>\n" * 1000)
        return image

    result = dip.check("erode", chatty)
    assert capsys.readouterr().out == ""
    assert result.message.count("<script>") == 6
    assert "<script>" not in result._repr_html_()


def spins(image, element):
    while True:
        pass


def swallows(image, element):
    while True:
        try:
            image = ~image
        except:  # noqa: E722
            continue


@pytest.mark.parametrize("answer", [spins, swallows])
def test_an_endless_loop_is_stopped_and_the_next_check_works(answer, monkeypatch, passes):
    with monkeypatch.context() as patch:
        patch.setattr(attempts, "SECONDS", 0.1)
        assert "was stopped" in dip.check("erode", answer).message
    passes("erode", dip.erode)


def test_waiting_for_the_processor_does_not_count(monkeypatch, passes):
    naps = [0.6]

    def delayed(image, element):
        time.sleep(naps.pop() if naps else 0)
        return dip.erode(image, element)

    monkeypatch.setattr(attempts, "SECONDS", 0.3)
    passes("erode", delayed)


def test_an_unknown_name_lists_the_near_ones():
    with pytest.raises(ValueError, match="Did you mean 'erode'"):
        dip.check("erod", ...)
    with pytest.raises(TypeError, match="in quotes"):
        dip.hint(reflected)


def test_hints_come_one_at_a_time_and_then_point_to_the_solution():
    shown = [dip.hint("otsu") for _ in range(4)]
    assert [len(hints.given) for hints in shown] == [1, 2, 3, 3]
    assert "dip.solution" in repr(shown[2]) and "dip.solution" not in repr(shown[1])


def test_a_check_loads_no_plotting_library():
    code = "import sys, dipcourse as d; d.check('erode', ...); print('matplotlib' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


def test_a_failure_with_no_known_cause_points_to_the_hints():
    result = dip.check("erode", lambda image, element: ~image)
    assert result.mistake is None and 'dip.hint("erode")' in result.message


def test_a_result_of_the_wrong_kind_is_told_the_shape_that_it_needs():
    counted = dip.check("histogram", lambda image: Counter(image.flat)).message
    assert "a Counter, but the result should be a sequence of length 256" in counted
    assert "should be an array of shape" in dip.check("label", dip.label).message


def test_a_numpy_scalar_is_written_as_a_student_would():
    message = dip.check("m_adjacent", lambda image, p, q: np.True_).message
    assert "True" in message and "np." not in message
