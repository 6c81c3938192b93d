"""What a wrong answer hears about its own lines. The student code is model-written."""

import numpy as np

import dipcourse as dip

TABLE = np.zeros(256, int)


def turn(a, b):
    return (a - b) % 7


def difference_code(code):
    turns = []
    for i in range(len(code) - 1):
        turns.append(turn(code[i], code[(i + 1) % len(code)]))
    return turns


def test_three_slips_are_located_in_a_helper_too_and_not_given_away(with_repairs):
    result = dip.check("difference_code", difference_code)
    lead, *places = result.advice.splitlines()
    assert "pass all 122 small tests" in lead and len(places) == 3
    assert "`range(len(code) - 1)`" in result.advice and "Which of the two" in result.advice
    assert f"line {turn.__code__.co_firstlineno + 1} in `turn`, `(a - b) % 7`" in result.advice
    assert "% 8" not in result.message and "<br>" in result._repr_html_()
    assert "It passes 1" in result.summary or "It passes 2" in result.summary


def test_a_line_on_the_wrong_side_of_its_loop_is_located(with_repairs):
    def difference_code(code):
        turns, turn = [], None
        for i in range(len(code)):
            turn = (code[(i + 1) % len(code)] - code[i]) % 8
        turns.append(turn)
        return turns

    assert "`turns.append(turn)`: Should" in dip.check("difference_code", difference_code).message


def test_a_repair_that_leaves_a_known_mistake_names_it(with_repairs):
    def m_adjacent(image, p, q):
        if not image[p] and not image[q]:
            return False
        return max(abs(p[0] - q[0]), abs(p[1] - q[1])) == 1

    result = dip.check("m_adjacent", m_adjacent)
    assert "`not image[p] and not image[q]`: Must both sides hold" in result.advice
    assert result.mistake == "always_diagonal" and "After that:" in result.message


def test_a_trial_does_not_write_into_the_students_own_arrays(with_repairs):
    def histogram(image):
        counts = TABLE
        for level in image.ravel()[1:]:
            counts = counts + (np.arange(256) == level)
        return counts

    assert "`image.ravel()[1:]`" in dip.check("histogram", histogram).message
    assert not TABLE.any()


def test_a_mistake_that_was_told_before_is_then_sought_in_the_code(with_repairs):
    def first(image, T, foreground):
        return image >= T if foreground == "bright" else image < T

    def second(image, T, foreground):
        bright = image >= T
        return bright if foreground == "bright" else ~bright

    for _ in range(2):  # to run the same cell again is no new try
        assert "`image >= T`" not in dip.check("binarize", first).message
    result = dip.check("binarize", second)
    assert result.mistake == "includes_T" and "`image >= T`" in result.message


def fork_points(image):
    padded, forks = np.pad(image, 1), np.zeros_like(image)
    for r, c in np.argwhere(image):
        count = int(padded[r : r + 3, c : c + 3].sum()) + 20
        forks[r, c] = count % 3 == 0
    return forks


def test_with_no_cause_the_right_working_stands_beside_the_students_values(without_repairs):
    result = dip.check("fork_points", fork_points)
    (image,) = result.inputs
    r, c = map(int, result.message.partition("By hand, at (")[2].partition(")")[0].split(","))
    assert fork_points(image)[r, c] and "A fork has 3 or more" in result.message
    count = np.pad(image, 1)[r : r + 3, c : c + 3].sum() + 20
    assert f"After its round for {r, c}, your loop has `count = {count}`" in result.message


def test_what_the_last_round_left_behind_is_not_said_of_another_pixel(without_repairs):
    def translate(image, z):
        moved = np.zeros_like(image)
        for r, c in np.ndindex(image.shape):
            row, col = r + z[1], c + z[0]
            if row < len(image) and col < image.shape[1]:
                moved[row, col] = image[r, c]
        return moved

    message = dip.check("translate", translate).message
    assert "Your function ends with `moved[" in message and "`row = " not in message


def test_a_second_slip_beside_the_wrap_around_is_named_too():
    result = dip.check("color_mask", lambda image, color, t: ((image - color) ** 2).sum(2) < t)
    assert result.mistake == "wraps_around" and "not squared" in result.advice


def test_hints_come_unasked_from_the_second_wrong_version_on(without_repairs):
    assert "Hint" not in dip.check("fork_points", fork_points).message
    result = dip.check("fork_points", lambda image: fork_points(image))
    assert dip.tutor.find("fork_points", "hint").hints[0] in result.message
    assert "dip.hint" not in result.message
    named = dip.check("fork_points", dip.tutor.find("fork_points", "hint").mistakes[0].function)
    assert named.mistake and "Hint" not in named.message


def test_a_test_that_never_holds_is_shown_with_its_values():
    def outline_length(image):
        total = int(image.sum())
        if total < 0:
            total *= 4
        return total + 100

    message = dip.check("outline_length", outline_length).message
    assert "`total < 0`, held on no small input. Once it had `total = " in message


def test_a_crash_shows_the_variables_of_its_line():
    def outline_length(image):
        row = len(image)
        return image[row, 0]

    result = dip.check("outline_length", outline_length)
    shape = result.inputs[0].shape
    assert f"On that line, `image.shape = {shape}`, `row = {shape[0]}`." in result.message


def test_a_padded_array_is_read_at_the_place_of_the_wrong_pixel(without_repairs):
    def fork_points(image):
        padded = np.pad(image, 1)
        return padded[1:-1, 1:-1] & ~padded[:-2, 1:-1]

    message = dip.check("fork_points", fork_points).message
    r, c = map(int, message.partition("By hand, at (")[2].partition(")")[0].split(","))
    assert f"`padded[{r + 1}, {c + 1}] = True`" in message
