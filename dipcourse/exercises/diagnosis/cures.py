"""Tell whether a wrong answer was written for images of another dtype."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from dipcourse.exercises.attempts import Attempt
from dipcourse.exercises.diagnosis.experiments import TRIES, Bench, kind_of, tells, wrong_and_right
from dipcourse.exercises.diagnosis.findings import Finding
from dipcourse.exercises.diagnosis.guesses import Guess
from dipcourse.exercises.tasks import Function

# The dtype of an image, the same image in another form, and what it means if that helps.
_CURES: list[tuple[type, Callable[[Any], Any], str, str]] = [
    (
        bool,
        lambda image: image.astype(np.int64),
        "bool_arithmetic",
        "Your function does better if the image holds the integers 0 and 1. But it is bool, and so "
        "are `image.copy()` and `np.zeros_like(image)`: they hold only True and False. Use "
        "`.astype(int)` where you need numbers.",
    ),
    (
        bool,
        lambda image: image.astype(np.int64) * 255,
        "expects_255",
        "Your function does better if the foreground is 255. But the image is bool: its pixels are "
        "True and False, which count as 1 and 0.",
    ),
    (
        np.uint8,
        lambda image: image.astype(np.int64),
        "uint8_overflow",
        "Your function passes more tests if the images are `int64`. The image is `uint8`, where "
        "numbers wrap around past 255 and below 0, and so are arrays that you make like it. "
        "Convert it before you compute.",
    ),
    (
        np.uint8,
        lambda image: image.astype(float),
        "integer_array",
        "Your function passes more tests if the images are floats. An array that you make like the "
        "image is `uint8`, and drops every fraction. Use `float`.",
    ),
]


def cure_of(bench: Bench, attempts: Sequence[Attempt], guess: Guess) -> Finding | None:
    """Return a cure that is a better explanation than `guess`."""
    if guess.base is None:
        return _first_that_helps(bench, attempts) if bench.task.cases else None
    if guess.is_final or not bench.layout.has("binary"):
        return None
    # An answer that waits for 255 finds nothing, and so looks like any known mistake that does.
    cure = _first_that_helps(bench, attempts)
    return cure if cure and cure.name == "expects_255" else None


def _first_that_helps(bench: Bench, attempts: Sequence[Attempt]) -> Finding | None:
    """Hand over the images in another form, and see if that mends most of the failures."""
    wrong, right = wrong_and_right(attempts)
    wrong = (list(filter(tells, wrong)) or wrong)[: TRIES // 2]  # not mended by luck
    is_bool = False
    for dtype, convert, name, advice in _CURES:
        is_enough = len(wrong) >= (4 if dtype is bool else 1)  # Only an overflow is rare.
        if not is_enough or getattr(wrong[0].case.args[0], "dtype", None) != dtype:
            continue
        again = [_again(bench, seen, dtype, convert) for seen in wrong]
        if name == "bool_arithmetic":
            pairs = list(zip(wrong, again, strict=True))
            if all(old.run.error and not new.run.error for old, new in pairs):
                return Finding(advice, *bench.task.about(name, ""), True)
            is_bool = any(kind_of(old) != kind_of(new) for old, new in pairs)
        elif name == "expects_255" and is_bool:
            continue  # It is being bool that matters, and not being 1.
        is_better = 2 * sum(seen.right for seen in again) > len(wrong)
        if is_better and all(_again(bench, seen, dtype, convert).right for seen in right[:8]):
            return Finding(advice, *bench.task.about(name, ""), True)
    return None


def _again(bench: Bench, seen: Attempt, dtype: type, convert: Function) -> Attempt:
    def converted(*args: Any) -> Any:
        pairs = zip(bench.layout.roles, args, strict=True)
        return bench.answer(
            *(convert(a) if r == "image" and a.dtype == dtype else a for r, a in pairs)
        )

    return seen if bench.is_endless else bench.attempt(seen.case, seen.expected, converted)
