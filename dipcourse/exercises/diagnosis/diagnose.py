"""Gather the findings on a wrong answer, and put the most useful first.

First, one slip may explain every result. If none does, the answer is tried on simple inputs, and
then the traits come back one at a time, so that each fault shows by itself. What is still not
explained is sought in the code. Nothing is said that an experiment does not bear out.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace

from dipcourse.exercises import crashes
from dipcourse.exercises.attempts import Attempt
from dipcourse.exercises.diagnosis import guesses, reading, watching
from dipcourse.exercises.diagnosis.cures import cure_of
from dipcourse.exercises.diagnosis.example import example_of
from dipcourse.exercises.diagnosis.experiments import TRIES, Bench, Experiment, mixed
from dipcourse.exercises.diagnosis.findings import ON_SIMPLE, Finding, described, named, repaired
from dipcourse.exercises.diagnosis.guesses import Guess, fits
from dipcourse.exercises.diagnosis.program import Program
from dipcourse.exercises.diagnosis.repairs import repair_of
from dipcourse.exercises.diagnosis.traits import Trait, padded, traits_of
from dipcourse.exercises.diagnosis.widths import too_narrow

_MOST_SAID = 3
_CONSTANT = (
    "Your function gave the same result for every input. Print the values that decide it. Is a "
    "starting value never replaced, or a variable left over from another cell? Or does a wrong "
    "formula always favor the same choice?"
)

Told = Collection[str | None]


class Diagnosis:
    """The `findings` on a wrong answer, the main one first, and the attempt that is `shown`.

    A mistake that the student was `told` before has not helped, and so is sought in the code too.
    """

    def __init__(self, bench: Bench, told: Told = ()) -> None:
        self.bench, self.task, self.told = bench, bench.task, told
        self.shown = bench.attempts[-1] if bench.is_endless else bench.failures[0]
        self.program = Program(bench.answer)
        self._is_explained = False  # whether the named slips account for every result
        found = too_narrow(bench, self.program) or self._with_the_code(self._from_results())
        self.findings = found[:_MOST_SAID]
        if self.findings and self.findings[-1].is_half:
            self.findings.pop()

    def _with_the_code(self, found: list[Finding]) -> list[Finding]:
        bench, program = self.bench, self.program
        texts = reading.remarks(bench.answer, self.task.arguments)
        remarks = [Finding(text) for text in texts]
        if self._is_explained and all(f.is_cause and f.name not in self.told for f in found):
            return found + remarks
        first = found[: self.shown.fault in ("error", "form")]  # it says what the picture shows
        causes = [finding for finding in found[len(first) :] if finding.is_cause]
        others = [finding for finding in found[len(first) :] if not finding.is_cause]
        if repair := repair_of(bench, program):
            while causes and causes[0].is_half:  # A pair of slips is the weaker evidence.
                found, causes = [f for f in found if f not in causes[:2]], causes[2:]
            known = {finding.name for finding in causes[:1] if finding.name}
            places = [f for f in repaired(bench, program, repair) if f.name not in known]
            if repair.passed == len(bench.small) or repair.left:
                name = next((finding.name for finding in found if finding.name), None)
                return first + causes[:1] + [replace(places[0], name=name), *places[1:]]
            return first + causes[:1] + places + remarks + causes[1:] + others
        if not (causes or remarks or self.shown.run.error):
            dead = "" if bench.is_endless else watching.dead_branch(bench, program, self.shown)
            names = reading.leftovers(bench.answer)
            remarks = [Finding(text) for text in (dead, names) if text]
        said = first + causes + remarks + others
        return said if causes else said[: _MOST_SAID - 1] + self._by_hand()

    def _by_hand(self) -> list[Finding]:
        """Work the shown input by hand, beside what the student's own lines make of it."""
        bench, seen = self.bench, self.shown
        if seen.case.large or bench.is_endless or seen.run.error is RecursionError:
            return []
        if seen.right or seen.fault not in ("wrong", "changed"):
            said = watching.at_the_crash(bench, self.program, seen) if seen.run.error else ""
            return [Finding(said)] if said else []
        place = watching.wrong_pixel(bench, seen)
        if self.task.working and bool(place) == bench.layout.has("picture"):
            right = self.task.working(*seen.case.args, *place or ())
            right = f"By hand{f', at {place}' if place else ''}: {right}"
        else:
            right = f"Work out {f'the pixel {place}' if place else 'this input'} by hand."
        own = self.program.origins and watching.values(bench, self.program, seen, place)
        return [Finding(f"{right} {own or 'Then follow your code through it, line by line.'}")]

    def _from_results(self) -> list[Finding]:
        is_small = not self.bench.failures[0].case.large and self.task.cases is not None
        simple = self.bench.experiment(frozenset()) if is_small else Experiment(None)
        everything = Experiment(None, {seen: seen.case.args for seen in self.bench.attempts})
        first = simple if simple.shows_a_fault else everything
        is_constant = self.bench.is_constant()
        guess = guesses.sole(self.bench, is_constant)
        is_sure = (
            guess and not guess.slips and (guess.is_final or not self.bench.layout.has("binary"))
        )
        cure = cure_of(self.bench, list(first.sources)) if self.task.cases and not is_sure else None
        # An answer that waits for 255 finds nothing, and so looks like any other that does.
        is_lookalike = guess and (
            guess.slips or cure and cure.name == "expects_255" and not guess.is_final
        )
        if guess and not (cure and is_lookalike):
            if first is everything and is_small and {"element", "window"} & self.bench.layout.words:
                at_the_frame = self.bench.experiment(frozenset({"frame"}))
                first = at_the_frame if at_the_frame.shows_a_fault else first
            self._show(first, guess)
            self._is_explained = True
            return named(self.task, guess, Guess(), "")
        if is_constant and not cure:
            self._show(first)
            return [Finding(_CONSTANT)]
        if cure:
            self._show(first)
            kind, meaning = crashes.explain(self.shown.run)
            return [cure, *([Finding(meaning)] if kind and self.shown.run.error else [])]
        if all(seen.right for seen in self.bench.attempts):  # it only changes its input
            self._show(everything)
            return []
        if is_small and not self.bench.is_endless:
            found = self._one_trait_at_a_time(simple)
            if found or simple.shows_a_fault:
                return found
        return self._explain(everything, Guess(), None)[0]

    def _one_trait_at_a_time(self, simple: Experiment) -> list[Finding]:
        findings, guess = self._explain(simple, Guess(), None)
        if simple.shows_a_fault and guess is None:
            return findings  # A fault that is everywhere, and unknown, hides all the others.
        guess, kept, known = guess or Guess(), frozenset[str](), list(simple.sources)
        latest: tuple[Guess, Trait, int] | None = None  # how things stood before the last match
        for trait in traits_of(self.task):
            is_done = self.bench.is_endless or guess.is_final or len(findings) >= _MOST_SAID
            if is_done or not self.bench.has_time():
                break
            if trait.name == "oblong" and "larger" not in kept:
                continue  # A size that is fixed would be reported twice.
            experiment = self.bench.experiment(kept | {trait.name}, trait)
            odd = [seen for seen in experiment.sources if fits(self.bench, guess, seen) is False]
            if odd and latest:  # Perhaps the last match was the wrong one of two look-alikes.
                before, then, count = latest
                evidence = [*odd, *mixed(known)[: 2 * TRIES], *experiment.sources]
                if other := guesses.best(self.bench, before, then.name, evidence, in_pairs=False):
                    findings[count:], guess, odd = (
                        named(self.task, other, before, then.when),
                        other,
                        [],
                    )
            if odd:
                found, better = self._explain(experiment, guess, trait, known, not findings)
                if simple.shows_a_fault and not better and not any(s.run.error for s in odd):
                    found = []  # It may be the first fault still, in a form that no slip has.
                latest = (guess, trait, len(findings)) if better and found else None
                findings += [finding for finding in found if finding not in findings]
                if better is None:
                    continue  # The trait stays away, so that this fault hides no other.
                guess = better
            kept |= {trait.name}
            known += experiment.sources
        self._is_explained = any(guesses.matches(self.bench, [guess], self.bench.attempts))
        return findings

    def _explain(
        self,
        experiment: Experiment,
        guess: Guess,
        trait: Trait | None,
        known: Sequence[Attempt] = (),
        is_main: bool = True,
    ) -> tuple[list[Finding], Guess | None]:
        """Explain the attempts that `guess` does not. Return a better guess too, if any."""
        odd = [seen for seen in experiment.sources if fits(self.bench, guess, seen) is False]
        if not odd:
            return [], None
        evidence = [*odd, *(seen for seen in experiment.sources if seen not in odd)]
        evidence += mixed(known)[:TRIES]
        if trait and not all(self._needs(trait, experiment, guess, seen) for seen in odd[:4]):
            if not is_main:
                return [], None
            trait = None
        if trait and not is_main and self._is_of_the_frame(experiment, guess, odd[:4]):
            return [], None
        better = guesses.best(self.bench, guess, trait.name if trait else "simple", evidence)
        odd = [seen for seen in odd if not seen.right]
        if not odd:
            return [], better
        # The complement of one mistake's result too often looks like that of another.
        is_doubtful = not better or better.base and "complement" in {s.name for s in better.slips}
        if is_doubtful and guess == Guess() and (near := guesses.nearest(self.bench, experiment)):
            if is_main:
                self._show(experiment, near)
            when = f"{trait.when if trait else ON_SIMPLE}, in most failed tests"
            return named(self.task, near, guess, when), None
        if better:
            if is_main:
                self._show(experiment, better)
            if (
                trait
                and trait.name == "frame"
                and guesses.has_a_twin(self.bench, better, guess, evidence)
            ):
                return described(
                    self.bench, experiment, odd, odd[0], self.shown, trait, False
                ), better
            when = trait.when if trait else ON_SIMPLE
            if not known and all(
                fits(self.bench, better, seen) is not False for seen in self.bench.attempts
            ):
                when = ""
            return named(self.task, better, guess, when), better
        faults = [seen.fault for seen in odd]
        main = next((kind for kind in ("endless", "error", "none", "form") if kind in faults), None)
        odd = [seen for seen in odd if main in (None, seen.fault)]
        if is_main:
            self._show(
                Experiment(experiment.kept, {seen: experiment.sources[seen] for seen in odd})
            )
        typical = self.shown if is_main else odd[0]
        is_sole = guess == Guess()
        return described(self.bench, experiment, odd, typical, self.shown, trait, is_sole), None

    def _needs(self, trait: Trait, experiment: Experiment, guess: Guess, seen: Attempt) -> bool:
        """Tell whether the same input without `trait` no longer shows the fault."""
        twin = self.bench.try_on(
            experiment.sources[seen], (experiment.kept or frozenset()) - {trait.name}
        )
        return twin is None or fits(self.bench, guess, twin) is not False

    def _is_of_the_frame(
        self, experiment: Experiment, guess: Guess, odd: Sequence[Attempt]
    ) -> bool:
        """Tell whether a wider margin ends these failures, so that they are no new fault."""
        kept, layout = experiment.kept, self.bench.layout
        if kept is None or "frame" in kept or not layout.has("binary element"):
            return False
        roomier = (padded(layout, experiment.sources[seen], 1, (1, 1)) for seen in odd)
        twins = (self.bench.try_on(args, kept) for args in roomier)
        return all(twin and fits(self.bench, guess, twin) is not False for twin in twins)

    def _show(self, experiment: Experiment, guess: Guess | None = None) -> None:
        self.shown = example_of(self.bench, experiment, guess) or self.shown
