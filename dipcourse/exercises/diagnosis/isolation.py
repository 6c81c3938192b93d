"""Explain a wrong answer by its results alone.

One slip may explain every result. If none does, the answer is tried on simple inputs, and then the
traits come back one at a time, so that each fault shows by itself.
"""

from collections.abc import Iterable, Sequence

from dipcourse.exercises import crashes
from dipcourse.exercises.attempts import Attempt
from dipcourse.exercises.diagnosis import guesses
from dipcourse.exercises.diagnosis.cures import cure_of
from dipcourse.exercises.diagnosis.example import example_of
from dipcourse.exercises.diagnosis.experiments import TRIES, Bench, Experiment, mixed
from dipcourse.exercises.diagnosis.findings import MOST_SAID, Finding, described, named
from dipcourse.exercises.diagnosis.guesses import RIGHT, Guess, fits
from dipcourse.exercises.diagnosis.traits import Trait, padded, traits_of

_CONSTANT = (
    "Your function gave the same result for every input. Print the values that decide it. Is a "
    "starting value never replaced, or a variable left over from another cell? Or does a wrong "
    "formula always favor the same choice?"
)


class Isolation:
    """Its `findings()` also choose the attempt that is `shown`."""

    def __init__(self, bench: Bench) -> None:
        self.bench, self.task = bench, bench.task
        self.shown = bench.attempts[-1] if bench.is_endless else bench.failures[0]
        self.is_explained = False  # whether the named slips account for every result

    def findings(self) -> list[Finding]:
        """Return what the results tell, the main fault first."""
        bench = self.bench
        is_small = not bench.failures[0].case.large and self.task.cases is not None
        simple = bench.experiment(frozenset()) if is_small else Experiment(None)
        everything = Experiment(None, {seen: seen.case.args for seen in bench.attempts})
        first = simple if simple.shows_a_fault else everything
        is_constant = bench.is_constant()
        guess = guesses.sole(bench, is_constant)
        if cure := cure_of(bench, list(first.sources), guess or RIGHT):
            self._show(first)
            kind, meaning = crashes.explain(self.shown.run)
            return [cure, Finding(meaning)] if kind and self.shown.run.error else [cure]
        if guess:
            if first is everything and is_small and {"element", "window"} & bench.layout.words:
                at_the_frame = bench.experiment(frozenset({"frame"}))
                first = at_the_frame if at_the_frame.shows_a_fault else first
            self._show(first, guess)
            self.is_explained = True
            return named(self.task, guess, RIGHT, "")
        if is_constant:
            self._show(first)
            return [Finding(_CONSTANT)]
        if all(seen.right for seen in bench.attempts):  # it only changes its input
            self._show(everything)
            return []
        if is_small and not bench.is_endless:
            found = self._one_trait_at_a_time(simple)
            if found or simple.shows_a_fault:
                return found
        return self._explain(everything, self._against(RIGHT, everything.sources))[0]

    def _one_trait_at_a_time(self, simple: Experiment) -> list[Finding]:
        findings, guess = self._explain(simple, self._against(RIGHT, simple.sources))
        if simple.shows_a_fault and guess is None:
            return findings  # A fault that is everywhere, and unknown, hides all the others.
        guess, kept, known = guess or RIGHT, frozenset[str](), list(simple.sources)
        latest: tuple[Guess, Trait, int] | None = None  # how things stood before the last match
        for trait in traits_of(self.task):
            is_done = self.bench.is_endless or guess.is_final or len(findings) >= MOST_SAID
            if is_done or not self.bench.has_time():
                break
            if trait.name == "oblong" and "larger" not in kept:
                continue  # A size that is fixed would be reported twice.
            experiment = self.bench.experiment(kept | {trait.name}, trait)
            odd = self._against(guess, experiment.sources)
            if odd and latest:  # Perhaps the last match was the wrong one of two look-alikes.
                before, then, count = latest
                evidence = [*odd, *mixed(known)[: 2 * TRIES], *experiment.sources]
                if other := guesses.best(self.bench, before, then.name, evidence, in_pairs=False):
                    findings[count:] = named(self.task, other, before, then.when)
                    guess, odd = other, []
            if odd:
                is_due = self._is_due_to(trait, experiment, guess, odd[:4], is_main=not findings)
                if findings and not is_due:
                    latest = None
                    continue
                found, better = self._explain(
                    experiment, odd, guess, trait if is_due else None, known, not findings
                )
                if simple.shows_a_fault and not better and not any(s.run.error for s in odd):
                    found = []  # It may be the first fault still, in a form that no slip has.
                latest = (guess, trait, len(findings)) if better and found else None
                findings += [finding for finding in found if finding not in findings]
                if better is None:
                    continue  # The trait stays away, so that this fault hides no other.
                guess = better
            kept |= {trait.name}
            known += experiment.sources
        self.is_explained = any(guesses.matches(self.bench, [guess], self.bench.attempts))
        return findings

    def _is_due_to(
        self,
        trait: Trait,
        experiment: Experiment,
        guess: Guess,
        odd: Sequence[Attempt],
        is_main: bool,
    ) -> bool:
        """Tell whether these failures end without `trait`, and are not just those of the frame."""
        bench, kept = self.bench, experiment.kept or frozenset()
        sources = [experiment.sources[seen] for seen in odd]
        without = (bench.try_on(args, kept - {trait.name}) for args in sources)
        if any(seen and fits(bench, guess, seen) is False for seen in without):
            return False
        if is_main or "frame" in kept or not bench.layout.has("binary element"):
            return True
        roomier = (bench.try_on(padded(bench.layout, args, 1, (1, 1)), kept) for args in sources)
        return any(not seen or fits(bench, guess, seen) is False for seen in roomier)

    def _explain(
        self,
        experiment: Experiment,
        odd: Sequence[Attempt],
        guess: Guess = RIGHT,
        trait: Trait | None = None,
        known: Sequence[Attempt] = (),
        is_main: bool = True,
    ) -> tuple[list[Finding], Guess | None]:
        """Explain the `odd` attempts, which `guess` does not. Return a better guess too, if any."""
        if not odd:
            return [], None
        bench, when = self.bench, trait.when if trait else "on simple inputs"
        evidence = [*odd, *(seen for seen in experiment.sources if seen not in odd)]
        evidence += mixed(known)[:TRIES]
        better = guesses.best(bench, guess, trait.name if trait else "simple", evidence)
        odd = [seen for seen in odd if not seen.right]
        if not odd:
            return [], better
        # The complement of one mistake's result too often looks like that of another.
        is_doubtful = not better or better.base and "complement" in {s.name for s in better.slips}
        near = guesses.nearest(bench, experiment) if is_doubtful and guess == RIGHT else None
        if is_main and (near or better):
            self._show(experiment, near or better)
        if near:
            return named(self.task, near, guess, f"{when}, in most failed tests"), None
        if better:
            is_frame = trait and trait.name == "frame"
            if is_frame and guesses.has_a_twin(bench, better, guess, evidence):
                return described(bench, experiment, odd, odd[0], self.shown, trait, False), better
            is_all = not known and all(fits(bench, better, s) is not False for s in bench.attempts)
            return named(self.task, better, guess, "" if is_all else when), better
        faults = [seen.fault for seen in odd]
        worst = next((k for k in ("endless", "error", "none", "form") if k in faults), None)
        odd = [seen for seen in odd if worst in (None, seen.fault)]
        if is_main:
            self._show(Experiment(experiment.kept, {s: experiment.sources[s] for s in odd}))
        typical = self.shown if is_main else odd[0]
        return described(bench, experiment, odd, typical, self.shown, trait, guess == RIGHT), None

    def _against(self, guess: Guess, attempts: Iterable[Attempt]) -> list[Attempt]:
        return [seen for seen in attempts if fits(self.bench, guess, seen) is False]

    def _show(self, experiment: Experiment, guess: Guess | None = None) -> None:
        self.shown = example_of(self.bench, experiment, guess) or self.shown
