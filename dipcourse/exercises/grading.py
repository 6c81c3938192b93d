"""Grade a function: try every case, have a failure diagnosed, and say what happened."""

import copy
import functools
import inspect
import textwrap
import warnings
from collections.abc import Callable
from typing import Any

from dipcourse.exercises import pictures, shrink
from dipcourse.exercises.attempts import Attempt, attempt
from dipcourse.exercises.diagnosis.diagnose import Told, diagnose
from dipcourse.exercises.diagnosis.experiments import Bench
from dipcourse.exercises.diagnosis.findings import Finding
from dipcourse.exercises.earning import what_lacks
from dipcourse.exercises.questions import Question
from dipcourse.exercises.registry import Exercise
from dipcourse.exercises.results import Result
from dipcourse.exercises.running import Runner, supervised
from dipcourse.exercises.source import is_stub
from dipcourse.exercises.tasks import Task

_NO_INPUT = (
    "Your function calls `input()`, but the check runs it many times, and nobody is there to type. "
    "All that it needs comes in its arguments, so take that call out."
)


def grade(exercise: Exercise, answer: Any, seed: int = 0, told: Told = ()) -> Result:
    """Return the verdict on a student's answer. A `seed` but 0 draws inputs that no check shows.

    `told` holds, for each earlier wrong version of the answer, the mistake that it was told.
    """
    if isinstance(exercise, Question):
        return exercise.grade(answer)
    assert isinstance(exercise, Task)
    return _grade_function(exercise, answer, seed, told)


def _grade_function(task: Task, answer: Any, seed: int, told: Told) -> Result:
    call = f"{task.name}({', '.join(task.arguments)})"
    if answer is ... or is_stub(answer):
        return _not_attempted(task, f"Write `{call}`, then run this cell again.")
    if not callable(answer):
        cure = f'`dip.check("{task.name}", {task.name})`, with no parentheses after its name'
        return Result(task.name, False, f"Hand over the function itself, not its result: {cure}.")
    if not _takes(answer, len(task.arguments)):
        return Result(task.name, False, f"Your function must be callable as `{call}`.")
    with supervised() as runner:
        attempts = _try_all(runner, task, answer, seed)
        failures = [seen for seen in attempts if seen.fault]
        if not failures:
            lacks = what_lacks(runner, task, answer, seed)
            summary = f"It passes on all {len(attempts)} test inputs."
            return Result(task.name, True, summary, advice=lacks, as_asked=not lacks)
        if failures[-1].run.stopped == "input":
            return Result(task.name, False, _NO_INPUT, listing=failures[-1].run.line)
        if all(map(_is_unfinished, attempts)) or _is_blank(failures[0]):
            return _not_attempted(task, f"Fill in what is left of `{call}`, then run this again.")
        bench = Bench(runner, task, answer, attempts)
        try:
            shown, findings = diagnose(bench, told)
        except Exception as error:  # The verdict is due all the same.
            warnings.warn(
                f"The search for the cause broke off with {error!r}. That is a fault of the "
                "course, and not of your function. The verdict still holds.",
                RuntimeWarning,
                stacklevel=4,
            )
            shown, findings = failures[0], []
    return _report(bench, shown, findings, len(told))


def _not_attempted(task: Task, what_next: str) -> Result:
    return Result(task.name, False, f"{what_next} {task.nudge}", attempted=False)


def _takes(function: Callable[..., Any], count: int) -> bool:
    try:
        inspect.signature(function).bind(*range(count))
    except TypeError:
        return False
    except ValueError:  # some built-in functions have no signature
        pass
    return True


def _is_unfinished(seen: Attempt) -> bool:
    return seen.run.error is NotImplementedError or _is_blank(seen)


def _is_blank(seen: Attempt) -> bool:
    """Tell whether a `...` that stands for a value was returned or computed with."""
    return seen.run.value is ... or "'ellipsis'" in seen.run.complaint


def _try_all(runner: Runner, task: Task, answer: Callable[..., Any], seed: int) -> list[Attempt]:
    attempts: list[Attempt] = []
    for case, expected in task.solved_cases(seed):
        if case.large and any(seen.fault and not seen.case.large for seen in attempts):
            break
        attempts.append(attempt(runner, task, answer, case, expected))
        if attempts[-1].fault == "endless":
            break
    return attempts


def _report(bench: Bench, seen: Attempt, findings: list[Finding], earlier: int) -> Result:
    """With no cause to name, point to the hints, or after `earlier` wrong versions give one."""
    task, total = bench.task, len(bench.small)
    has_score = total and not bench.is_endless
    score = f"It passes {bench.passed} of {total} small tests. " if has_score else ""
    main, *others = findings or [Finding("")]
    names, inputs = ", ".join(task.arguments), f'dip.check("{task.name}", {task.name}).inputs'
    fetch = f"{names} = {inputs}" + ("[0]" if len(task.arguments) == 1 else "")
    footer = f"To try this input yourself: `{fetch}`"
    name = next((finding.name for finding in findings if finding.name), None)
    if not (name or any(finding.is_cause for finding in findings)):
        if earlier:
            n = (earlier - 1) % len(task.hints)
            others.append(Finding(f"Hint {n + 1} of {len(task.hints)}: {task.hints[n]}"))
        else:
            footer = f"{task.nudge} {footer}"
    return Result(
        task.name,
        False,
        score + _summary(task, seen),
        mistake=name,
        advice=main.advice,
        section=main.section,
        further=[(finding.advice, finding.section) for finding in others],
        inputs=copy.deepcopy(seen.case.args),
        listing=_listing(seen),
        example=pictures.as_text(task, seen),
        draw=functools.partial(pictures.as_figure, task, seen),
        footer=footer,
    )


def _summary(task: Task, seen: Attempt) -> str:
    match seen.fault:
        case "endless" if seen.run.stopped == "memory":
            return (
                "Your function had filled several hundred megabytes of memory on this input, so it "
                "was stopped. Does a list or an array grow in a loop that never ends?"
            )
        case "endless":
            slow = ", or is it very slow on a large image" if seen.case.large else ""
            return (
                "Your function was still running after several seconds on this input, so it was "
                f"stopped. Does one of its loops never end{slow}?"
            )
        case "error":
            return "Your function raised an error on this input."
        case "none":
            return "Your function returned None on this input. Does every path end in a `return`?"
        case "form":
            return f"On this input your function returned {seen.remark}."
        case "changed":
            name = task.arguments[seen.run.changed or 0]
            return (
                f"Your function changed its input `{name}`, which the caller still needs. "
                "Write the result into a new array."
            )
    small = "a small" if shrink.size(seen.case.args) <= 150 else "an"
    return f"Here is {small} input on which it goes wrong. {seen.remark}".strip()


def _listing(seen: Attempt) -> str:
    run, lines = seen.run, []
    if seen.fault == "error" and run.error:
        lines += [run.line, f"{run.error.__name__}: {run.complaint}".rstrip(": ")]
    if run.warned:
        lines.append(f"Warning: {'; '.join(run.warned[:3])}")
    if run.printed.strip():
        start = "\n".join(run.printed.splitlines()[:6])
        lines += ["What it printed begins:", textwrap.indent(start, "    ")]
    return "\n".join(filter(None, lines))
