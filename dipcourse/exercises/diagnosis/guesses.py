"""Find the known mistake and the slips that, together, do just what a wrong answer does."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, takewhile

from dipcourse.exercises.attempts import Attempt, agrees
from dipcourse.exercises.diagnosis.experiments import TRIES, Bench, Experiment, mixed
from dipcourse.exercises.diagnosis.slips import bent, slips_of
from dipcourse.exercises.diagnosis.slips.slip import Slip
from dipcourse.exercises.diagnosis.traits import is_flat
from dipcourse.exercises.tasks import Mistake


@dataclass(frozen=True)
class Guess:
    """What the answer may be: the solution or a known mistake, with some slips on top."""

    base: Mistake | None = None
    slips: tuple[Slip, ...] = ()

    @property
    def is_final(self) -> bool:
        """Whether no slip can be added, as it only describes results, or is another function."""
        is_loose = self.base and (self.base.fits or self.base.loosely or self.base.warns)
        return bool(is_loose) or any(slip.trait == "whole" for slip in self.slips)


RIGHT = Guess()  # the solution, with no slip


def fits(bench: Bench, guess: Guess, seen: Attempt) -> bool | None:
    """Tell whether `guess` does what the answer did; None if this attempt cannot say."""
    if guess == RIGHT:
        return None if seen.right else False
    model = guess.base or Mistake("", bench.task.solution, (0, ""), "")
    if guess.slips:
        if seen.run.error or seen.fault == "none":
            return False
        model = replace(model, function=bent(bench.task, model.function, guess.slips))
    return agrees(bench.runner, bench.task, model, seen)


def matches(bench: Bench, guesses: Iterable[Guess], evidence: Sequence[Attempt]) -> Iterator[Guess]:
    """Yield the guesses that do what the answer does, on every attempt that can tell."""
    order = sorted(evidence, key=lambda seen: (seen.right, is_flat(seen.case.args[0])))
    for guess in guesses:
        hits = 0
        for i, seen in enumerate(order):
            agreed = fits(bench, guess, seen)
            if agreed is False:
                order.insert(0, order.pop(i))  # What refutes one guess often refutes the next.
                break
            hits += agreed is True
        else:
            if hits:
                yield guess


def sole(bench: Bench, is_constant: bool) -> Guess | None:
    """Return the one mistake or slip that explains every attempt, if there is one."""
    guesses = [Guess(mistake) for mistake in bench.task.mistakes]
    if is_constant:  # It can fit a broad description by chance, so it is held to exact ones.
        guesses = [guess for guess in guesses if not guess.is_final]
    else:
        guesses += [Guess(None, (slip,)) for slip in slips_of(bench.task)]
    return next(matches(bench, guesses, bench.attempts), None)


def best(
    bench: Bench, guess: Guess, trait: str, evidence: Sequence[Attempt], in_pairs: bool = True
) -> Guess | None:
    """Return `guess` with one more part, or else two, such that it fits all the evidence."""
    is_fresh = guess == RIGHT
    slips = [s for s in slips_of(bench.task) if s.trait != "whole" or trait == "simple"]
    slips.sort(key=lambda slip: slip.trait not in ("whole", trait))
    bases = [Guess(m, guess.slips) for m in bench.task.mistakes if not m.loosely]
    bases = [base for base in bases if not guess.base and (is_fresh or not base.is_final)]
    singles = [*bases, *(Guess(guess.base, (*guess.slips, slip)) for slip in slips)]
    # Working in place takes one run for each pixel, which is too slow for all the pairs.
    near = [slip for slip in slips if slip.trait == trait and slip.name != "in_place"]
    pairs = [Guess(b.base, (*b.slips, s)) for b in bases if not b.is_final for s in near]
    whole = [slip for slip in near if not slip.steps and trait != "frame"]
    pairs += [Guess(guess.base, (*guess.slips, *two)) for two in combinations(whole, 2)]
    sample = mixed(bench.failures)[: TRIES // 2]
    for guesses in (singles, pairs if in_pairs and len(evidence) >= TRIES // 2 else []):
        # Several may fit these inputs. The best of them fits most of the other failures too.
        in_time = takewhile(lambda _: bench.has_time(), guesses)
        likely = list(matches(bench, in_time, evidence[:6]))
        likely.sort(key=lambda g: -sum(bool(fits(bench, g, seen)) for seen in sample))
        if found := next(matches(bench, likely, evidence), None):
            return found
    return None


def nearest(bench: Bench, experiment: Experiment) -> Guess | None:
    """Return a known mistake that explains nearly all, as when a rare slip comes on top."""
    attempts = sorted(experiment.sources, key=lambda seen: seen.right)
    for mistake in bench.task.mistakes:
        marks: list[bool | None] = []
        for seen in () if mistake.loosely else attempts:
            marks.append(fits(bench, Guess(mistake), seen))
            if marks.count(False) > 2 + len(marks) // 8:
                break
        else:
            if marks.count(True) >= max(8, 5 * marks.count(False)):
                return Guess(mistake)
    return None


def has_a_twin(bench: Bench, better: Guess, guess: Guess, evidence: Sequence[Attempt]) -> bool:
    """Tell whether another slip of the frame fits just as well as the one that was added."""
    added = {slip.name for slip in better.slips[len(guess.slips) :]}
    others = (
        Guess(better.base, (*guess.slips, slip))
        for slip in slips_of(bench.task)
        if added and slip.trait == "frame" and slip.name not in added
    )
    return any(matches(bench, others, evidence))
