"""Search for a few small changes that mend a copy of a wrong answer, wholly or in part.

This needs no list of mistakes, and so finds a slip in any formula. The search follows whatever
brings the results nearer to the right ones, but it reports only what all the small tests bear out.
"""

import heapq
import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from dipcourse.exercises.attempts import Attempt, attempt
from dipcourse.exercises.diagnosis.changes import NAMES, Change, changes_of
from dipcourse.exercises.diagnosis.experiments import Bench, mixed, tells
from dipcourse.exercises.diagnosis.guesses import Guess, matches
from dipcourse.exercises.diagnosis.program import Program
from dipcourse.exercises.shrink import size
from dipcourse.exercises.tasks import Mistake, Task

PATIENCE = 1.6  # seconds of CPU time for the search
_MOST_CHANGES, _MOST_STEPS = 4, 2500
_SECONDS = 0.25  # for one call
_POOL = 24  # inputs on which the search measures its progress
_RESULT = (None, "wrong", "changed")  # the faults that leave a result to compare

Changes = tuple[Change, ...]


@dataclass(frozen=True)
class Repair:
    """`changes`, after which `passed` small tests pass, and the known mistake that is `left`."""

    changes: Changes
    passed: int
    left: Mistake | None = None


def repair_of(bench: Bench, program: Program) -> Repair | None:
    """Return the best repair that can be found in time, if any deserves to be told."""
    if bench.is_endless or not (program.origins and PATIENCE) or bench.failures[0].case.large:
        return None
    with np.errstate(all="ignore"):  # Wild results must not fill the page with warnings.
        return _Search(bench, program).best()


def miss(task: Task, seen: Attempt) -> float:
    """Say how far a result is from the right one, from 0 to 1."""
    if seen.fault not in _RESULT:
        return 1 if seen.run.error else 0.95
    has_changed = 0.1 * (seen.fault == "changed")
    if seen.right:
        return has_changed
    got, right = task.compare.read(seen.run.value), task.compare.read(seen.expected)
    if not isinstance(got, np.ndarray | np.generic):
        share = len((got - right) | (right - got)) / max(len(got | right), 1)
    elif got.shape != right.shape:
        share = 0.8 + 0.2 * abs(got.size - right.size) / max(got.size, right.size, 1)
    else:
        one, other = got.astype(float), right.astype(float)
        differs, gaps = task.compare.differ(got, right), abs(one - other) / (abs(one) + abs(other))
        wrong = np.sum(differs * (1 + np.fmin(gaps, 1)) / 2)
        share = wrong / max(np.count_nonzero(differs | (other != 0)), 1)
    return float(0.2 + 0.6 * share + has_changed)


class _Search:
    def __init__(self, bench: Bench, program: Program) -> None:
        self.bench, self.program, self.small = bench, program, bench.small
        self.deadline = time.process_time() + PATIENCE
        self.changes = changes_of(program, bench.task)
        self.promise: dict[Change, float] = {}  # how each change did when it was first tried
        self.misses: dict[Changes, dict[Attempt, float]] = {}
        # Progress is measured on inputs that are quick to run, but have something in them.
        handy = sorted(mixed(self.small), key=lambda s: (not tells(s), size(s.case.args) > 40))
        room = _POOL * (4 if size(self.small[len(handy) // 2].case.args) < 16 else 1)
        wrong = [seen for seen in handy if seen.fault][: room // 2]
        self.pool = wrong + [seen for seen in handy if not seen.fault][: room // 2]
        began = time.process_time()
        self.measure((), self.pool)
        self.brief = 0.004 + (time.process_time() - began)  # for one call: it may have no end

    def runs(self, changes: Changes, inputs: list[Attempt], seconds: float) -> Iterator[Attempt]:
        """Try the changed function. It stops short at a loop that has become endless."""
        function = self.program.edited((e for change in changes for e in change.edits), **NAMES)
        runner, task = self.bench.runner, self.bench.task
        for seen in inputs:
            again = function and attempt(runner, task, function, seen.case, seen.expected, seconds)
            if not again or again.fault == "endless":
                return
            yield again

    def measure(self, changes: Changes, inputs: list[Attempt]) -> float:
        """Return the sum of the misses on `inputs`."""
        known = self.misses.setdefault(changes, {})
        if new := [seen for seen in inputs if seen not in known]:
            for seen, again in zip(new, self.runs(changes, new, _SECONDS), strict=False):
                known[seen] = miss(self.bench.task, again)
        return sum(known.setdefault(seen, 1) for seen in inputs)

    def children(self, parent: Changes) -> Iterator[tuple[Changes, float]]:
        """Try one more change at each step, and yield the share of a few misses that it mends."""
        before = self.misses[parent]
        sample = [seen for seen in reversed(self.pool) if before.get(seen, 0)][-6:]
        for change in sorted(self.changes, key=lambda c: self.promise.get(c, 0)):
            child, gain = (*parent, change), 0.0
            tries = zip(sample, self.runs(child, sample, self.brief), strict=False)
            for n, (seen, again) in enumerate(() if change in parent else tries, 1):
                gain += before[seen] - miss(self.bench.task, again)
                is_hopeless = gain < -0.25 or n > 1 and gain < 0 or n > 3 and gain == 0
                if again.run.error and not seen.run.error or is_hopeless:
                    gain = min(gain, 0) - bool(again.run.error)
                    break
            self.promise.setdefault(change, 0.1 * change.rank - gain)
            yield child, gain / sum(before[seen] for seen in sample)

    def best(self) -> Repair | None:
        """Go on from whichever changes have done best, and tire of each as it brings nothing."""
        turn = count()
        costs: dict[Changes, float] = {(): 1.0}
        heap: list[tuple[float, int, Changes, Any]] = [(0.5, 0, (), self.children(()))]
        for _ in range(_MOST_STEPS):
            if not heap or time.process_time() > self.deadline:
                break
            cost, _, changes, children = heapq.heappop(heap)
            if children is None:  # So far it has met only a few inputs.
                if not self.measure(changes, self.pool):
                    if not self.measure(changes, self.small):
                        return Repair(self.needed(changes), len(self.small))
                    self.pool += [s for s in self.small if self.misses[changes][s]][-3:]
                share = self.measure(changes, self.pool) / self.measure((), self.pool)
                costs[changes] = cost = share + sum(map(_price, changes))
                if len(changes) < _MOST_CHANGES:
                    heapq.heappush(heap, (cost, next(turn), changes, self.children(changes)))
            elif step := next(children, None):
                child, gain = step
                heapq.heappush(heap, (cost + 0.002, next(turn), changes, children))
                if gain > 0.01 and not any({*child} == {*other} for other in costs):
                    hope = costs[changes] * (1 - gain) + _price(child[-1]) - 0.1
                    heapq.heappush(heap, (hope, next(turn), child, None))
                elif not (changes or child[0].rank) and self.promise[child[0]] < 0.9:
                    # One slip can hide the repair of another. Such pairs get the time that is left.
                    heapq.heappush(heap, (1.5, next(turn), child, None))
        ranked = sorted(filter(None, costs), key=costs.__getitem__)
        self.deadline += PATIENCE / 3
        # Another number or variable, or several rare changes, can twist any answer into something
        # that passes more tests.
        ranks = {changes: max(change.rank for change in changes) for changes in ranked}
        plain = [changes for changes, rank in ranks.items() if rank < 2 and len(changes) + rank < 4]
        likely = [*plain[:2], *[changes for changes in plain if len(changes) == 1][:4]]
        return next(filter(None, map(self.in_part, dict.fromkeys(likely))), None)

    def needed(self, changes: Changes) -> Changes:
        for change in changes:
            rest = tuple(other for other in changes if other is not change)
            if not self.measure(rest, self.pool) and not self.measure(rest, self.small):
                changes = rest
        return changes

    def in_part(self, changes: Changes) -> Repair | None:
        """Accept changes that spoil nothing, and mend much or leave just a known mistake."""
        after: list[Attempt] = []
        order = self.small[::-1]
        for old, new in zip(order, self.runs(changes, order, _SECONDS), strict=False):
            if new.fault and not old.fault or time.process_time() > self.deadline:
                return None
            after.append(new)
        passed = sum(not seen.fault for seen in after)
        if len(after) < len(order) or passed <= self.bench.passed:
            return None
        mended = [old for old, new in zip(order, after, strict=True) if old.fault and not new.fault]
        share = len(mended) / (len(order) - self.bench.passed)
        # To return nothing, or the input, is right on many inputs. So some must ask for more.
        is_real = len({repr(seen.expected) for seen in after if seen.right and tells(seen)}) > 1
        if not is_real:
            return None
        known = [guess for m in self.bench.task.mistakes if not (guess := Guess(m)).is_final]
        if share >= 0.15 and (left := next(matches(self.bench, known, after), None)):
            return Repair(changes, passed, left.base)
        is_much = len(mended) > 2 and share >= 0.25 or self.mends_pixels(order, after)
        is_plain = len(changes) == 1 or not any(change.rank for change in changes)
        return Repair(changes, passed) if is_much and is_plain else None

    def mends_pixels(self, before: list[Attempt], after: list[Attempt]) -> bool:
        """Tell whether a third of the wrong pixels of a mask are mended, and none is spoiled."""
        if not self.bench.layout.has("mask") or any(s.fault not in _RESULT for s in before + after):
            return False
        read = self.bench.task.compare.read
        old, new = (
            np.concatenate([read(seen.run.value) != read(seen.expected) for seen in runs], None)
            for runs in (before, after)
        )
        return bool(not (new > old).any() and 3 * new.sum() <= 2 * old.sum())


def _price(change: Change) -> float:
    """The rarer the slip, the more its repair must mend."""
    return 0.03 + 0.05 * change.rank
