"""Put into words what a diagnosis has found."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from dipcourse.exercises import crashes
from dipcourse.exercises.attempts import Attempt
from dipcourse.exercises.diagnosis import symptoms
from dipcourse.exercises.diagnosis.experiments import Bench, Experiment, kind_of
from dipcourse.exercises.diagnosis.guesses import Guess
from dipcourse.exercises.diagnosis.program import Program
from dipcourse.exercises.diagnosis.reach import of_reach
from dipcourse.exercises.diagnosis.repairs import Repair
from dipcourse.exercises.diagnosis.traits import Trait
from dipcourse.exercises.running import Run
from dipcourse.exercises.tasks import Task

MOST_SAID = 3
_VAGUE = {"unchanged", "always_empty", "always_full"}
_PAST_THE_FRAME = (
    "The array is as large as the image, so this place lies beyond the frame. Test the index "
    "first, or pad the image."
)
_ONLY_LARGE = (
    "It is right on all the small inputs, and fails only on a large one. Look for a fixed limit: a "
    "small dtype, the size of a table, a starting value, or a number of rounds."
)


@dataclass(frozen=True)
class Finding:
    """One thing to tell the student. `name` is that of the mistake or slip, if it has one."""

    advice: str
    name: str | None = None
    section: tuple[int, str] | None = None
    is_cause: bool = False  # whether it points to the very slip, and not only to its effect
    is_half: bool = False  # whether it makes sense only with the next finding


def named(task: Task, guess: Guess, before: Guess, when: str) -> list[Finding]:
    """Return a finding for each part of `guess` that is new."""
    found = []
    if guess.base and guess.base is not before.base:
        found.append(Finding(guess.base.advice, guess.base.name, guess.base.section, True))
    for slip in guess.slips[len(before.slips) :]:
        found.append(
            Finding(slip.advice, *task.about(slip.name, slip.trait), slip.name not in _VAGUE)
        )
    if len(found) > 1:
        first = f"Two slips together would give your results. First: {found[0].advice}"
        found[0] = replace(found[0], advice=first, is_half=True)
        found[1] = replace(found[1], advice=f"Second: {found[1].advice}")
    if when:
        found[0] = replace(found[0], advice=f"{when[0].upper()}{when[1:]}: {found[0].advice}")
    return found


def repaired(bench: Bench, program: Program, repair: Repair) -> list[Finding]:
    """Ask a question about each place that the trial changed, but do not give the change away."""
    changes = sorted(repair.changes, key=lambda change: program.span(change.node))
    lines = {f"• In {program.quote(change.node)}: {change.question}": 0 for change in changes}
    total = len(bench.small)
    here = "A small change here" if len(lines) == 1 else "Small changes here"
    count = f"all {total}" if repair.passed == total else f"{repair.passed} of the {total}"
    lead = (
        f"{here} let a copy of your function pass {count} small tests. "
        "If a quoted line is right, its change makes up for a slip elsewhere."
    )
    found = [Finding("\n".join([lead, *lines]), is_cause=True)]
    if left := repair.left:
        found.append(Finding(f"After that: {left.advice}", left.name, left.section, True))
    return found


def described(
    bench: Bench,
    experiment: Experiment,
    odd: Sequence[Attempt],
    typical: Attempt,
    shown: Attempt,
    trait: Trait | None,
    is_sole: bool,
) -> list[Finding]:
    """Say when these attempts fail, and how."""
    task, name, how = bench.task, None, ""
    if typical.fault == "error" and typical is shown:
        how = crashes.explain(typical.run)[1]
        if any("overflow" in warning for warning in typical.run.warned):
            how = f"{crashes.explain(Run(warned=typical.run.warned))[1]} {how}".strip()
        if typical.run.error is RecursionError:
            name = "recursion"
        elif (not trait or trait.name == "frame") and _are_past_the_frame(bench.failures):
            name, how = "reads_past_the_frame", f"{how} {_PAST_THE_FRAME}"
    elif typical.fault == "form" and typical is shown:
        how = symptoms.of_form(task, typical)
        if len({getattr(seen.run.value, "shape", seen) for seen in bench.attempts}) == 1:
            how = "Your result has this shape for every input. Where does that come from?"
    elif typical.fault in ("wrong", "changed") and is_sole and task.cases and not trait:
        reach = experiment.kept == frozenset() and of_reach(bench, odd[0].case.args)
        how = crashes.explain(typical.run)[1] or reach or symptoms.of_values(task, odd, typical)
    if typical.fault == "error" and kind_of(typical) == kind_of(shown) and not how:
        return []  # most likely the fault that is shown, once more
    when = ""
    if trait:
        when = f"{'One fault shows only' if is_sole else 'It also goes wrong'} {trait.when}. "
        if typical.run.error and typical is not shown and typical.run.line:
            line = typical.run.line.splitlines()[-1].strip()
            when += f"There `{line}` raises {typical.run.error.__name__}. "
        when += trait.advice
    elif task.cases and bench.failures[0].case.large and typical.fault != "endless":
        when = _ONLY_LARGE if name is None else ""
    advice = " ".join([how, when] if typical.fault != "wrong" else [when, how]).strip()
    called, section = task.about(name or "", trait.name if trait else "frame" if name else "")
    return [Finding(advice, called or None, section)] if advice else []


def _are_past_the_frame(failures: Sequence[Attempt]) -> bool:
    """Tell whether each crash is at the end of an array of the image's size, and no table."""
    is_width = False
    for seen in failures:
        if seen.run.error:
            shape = getattr(seen.case.args[0], "shape", ())[:2]
            ends = [seen.run.complaint.endswith(f" with size {side}") for side in shape]
            if not any(ends):
                return False
            is_width |= ends == [False, True]
    return is_width
