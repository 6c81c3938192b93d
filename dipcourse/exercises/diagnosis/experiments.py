"""Try a wrong answer on further inputs, chosen to bring out one fault at a time."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice, zip_longest
from typing import Any

import numpy as np

from dipcourse.exercises import crashes
from dipcourse.exercises.attempts import Attempt, attempt
from dipcourse.exercises.cases import Case, is_large
from dipcourse.exercises.diagnosis.layout import layout_of
from dipcourse.exercises.diagnosis.traits import Trait, is_flat, simplified
from dipcourse.exercises.running import Runner
from dipcourse.exercises.shrink import Args
from dipcourse.exercises.tasks import Function, Task

TRIES = 24  # inputs in one experiment
_PATIENCE = 5  # seconds of CPU time, after which nothing new is tried


@dataclass
class Experiment:
    """Attempts on inputs that have only the traits in `kept`, and where each input came from."""

    kept: frozenset[str] | None  # None: the inputs as they are
    sources: dict[Attempt, Args] = field(default_factory=dict)

    @property
    def shows_a_fault(self) -> bool:
        """Whether any of the results is wrong."""
        return any(not seen.right for seen in self.sources)


class Bench:
    """A wrong answer, the `attempts` of its check, and the means to make more."""

    def __init__(
        self, runner: Runner, task: Task, answer: Function, attempts: Sequence[Attempt]
    ) -> None:
        self.runner, self.task, self.answer, self.attempts = runner, task, answer, attempts
        self.layout, self._deadline = layout_of(task), time.process_time() + _PATIENCE
        self.failures = [seen for seen in attempts if seen.fault]
        self.small = [seen for seen in attempts if not seen.case.large]
        self.passed = sum(not seen.fault for seen in self.small)
        self.is_endless = attempts[-1].fault == "endless"  # then each try may cost seconds

    def has_time(self) -> bool:
        """Tell whether something new may still be tried."""
        return time.process_time() < self._deadline

    def is_constant(self) -> bool:
        """Tell whether the answer gave one result throughout, where the right ones differ."""
        first, same = self.attempts[0], self.task.compare.same
        if any(seen.run.error or seen.run.value is None for seen in self.attempts):
            return False
        constant = all(same(seen.run.value, first.run.value) for seen in self.attempts)
        return constant and not all(same(seen.expected, first.expected) for seen in self.attempts)

    def attempt(self, case: Case, expected: Any, function: Function | None = None) -> Attempt:
        """Try the answer, or a `function` made from it, and note if it does not end."""
        seen = attempt(self.runner, self.task, function or self.answer, case, expected)
        self.is_endless |= seen.fault == "endless"
        return seen

    def try_on(self, args: Args, kept: frozenset[str] | None) -> Attempt | None:
        """Try `args` with no traits but those in `kept`, if that makes a valid input."""
        case = Case(args, is_large(args)) if kept is None else simplified(self.task, args, kept)
        return self._try(case) if case else None

    def _try(self, case: Case) -> Attempt | None:
        if self.is_endless or self.task.reference is None:
            return None
        try:
            expected = self.task.reference(*case.args)
        except (ArithmeticError, LookupError, ValueError):
            return None  # The task has a precondition that its cases do not state.
        return self.attempt(case, expected)

    def experiment(self, kept: frozenset[str], trait: Trait | None = None) -> Experiment:
        """Try inputs that have `trait`, and besides it only those in `kept`."""

        def suitable() -> Iterator[tuple[Case, Args]]:
            # Two inputs that failed for each that passed, so that even a rare fault is among them.
            wrong, right = wrong_and_right(self.small)
            for seen in filter(None, chain(*zip_longest(wrong[::2], wrong[1::2], right))):
                if case := simplified(self.task, seen.case.args, kept):
                    twin = trait and simplified(self.task, seen.case.args, kept - {trait.name})
                    if not (twin and all(map(np.array_equal, case.args, twin.args))):
                        yield case, seen.case.args

        tries = ((self._try(case), source) for case, source in islice(suitable(), TRIES))
        return Experiment(kept, {seen: source for seen, source in tries if seen})


def mixed(items: Sequence[Attempt]) -> list[Attempt]:
    """Shuffle, the same way each time, so that the first few are of all sizes."""
    return [items[i] for i in np.random.default_rng(0).permutation(len(items))]


def wrong_and_right(attempts: Sequence[Attempt]) -> list[list[Attempt]]:
    """Return the wrong attempts and the right ones, each shuffled."""
    return [mixed([seen for seen in attempts if seen.right == mark]) for mark in (False, True)]


def kind_of(seen: Attempt) -> tuple[Any, ...]:
    """Return what two failures share if they are of one kind."""
    crash = seen.run.error and (seen.run.error, crashes.explain(seen.run)[0])
    return seen.fault, seen.right, crash, seen.fault == "wrong" and bool(seen.remark)


def tells(seen: Attempt) -> bool:
    """Tell whether the input has something in it, and the right result is a picture of its own."""
    image, expected = seen.case.args[0], seen.expected
    if not isinstance(image, np.ndarray):
        return True
    is_plain = is_flat(image) if image.dtype != bool else image.sum() < 2
    is_same = np.asarray(expected).dtype == image.dtype and np.array_equal(image, expected)
    return not (is_plain or is_flat(expected) or is_same)
