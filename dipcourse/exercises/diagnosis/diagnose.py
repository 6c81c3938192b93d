"""Gather the findings on a wrong answer, and put the most useful first.

The results speak first. What they leave open is sought in the code, and if that gives no cause
either, the input is worked by hand. Nothing is said that an experiment does not bear out.
"""

from collections.abc import Collection
from dataclasses import replace

from dipcourse.exercises.attempts import Attempt
from dipcourse.exercises.diagnosis import reading, watching
from dipcourse.exercises.diagnosis.experiments import Bench
from dipcourse.exercises.diagnosis.findings import MOST_SAID, Finding, repaired
from dipcourse.exercises.diagnosis.isolation import Isolation
from dipcourse.exercises.diagnosis.program import Program
from dipcourse.exercises.diagnosis.repairs import repair_of
from dipcourse.exercises.diagnosis.widths import too_narrow

Told = Collection[str | None]


def diagnose(bench: Bench, told: Told) -> tuple[Attempt, list[Finding]]:
    """Return the attempt to show, and the findings, the main one first.

    A mistake that the student was `told` before has not helped, and so is sought in the code too.
    """
    program, results = Program(bench.answer), Isolation(bench)
    if narrow := too_narrow(bench, program):
        return results.shown, narrow
    found = results.findings()
    remarks = [Finding(text) for text in reading.remarks(bench.answer, bench.task.arguments)]
    if results.is_explained and all(f.is_cause and f.name not in told for f in found):
        found += remarks
    else:
        found = _with_the_code(bench, program, results.shown, found, remarks)
    found = found[:MOST_SAID]
    return results.shown, found[:-1] if found and found[-1].is_half else found


def _with_the_code(
    bench: Bench, program: Program, shown: Attempt, found: list[Finding], remarks: list[Finding]
) -> list[Finding]:
    first = found[: shown.fault in ("error", "form")]  # it says what the picture shows
    causes = [finding for finding in found[len(first) :] if finding.is_cause]
    symptoms = [finding for finding in found[len(first) :] if not finding.is_cause]
    if repair := repair_of(bench, program):
        while causes and causes[0].is_half:  # A pair of slips is the weaker evidence.
            causes = causes[2:]
        known = {finding.name for finding in causes[:1] if finding.name}
        places = [f for f in repaired(bench, program, repair) if f.name not in known]
        # `.mistake` keeps the name that the results gave, even if that finding is not told.
        name = next((f.name for f in first + causes + symptoms if f.name), None)
        lead = [*first, *causes[:1], replace(places[0], name=name), *places[1:]]
        return lead if repair.passed == len(bench.small) else lead + remarks + causes[1:] + symptoms
    if causes:
        return first + causes + remarks + symptoms
    if not (remarks or shown.run.error):
        suspects = watching.dead_branch(bench, program, shown), reading.leftovers(bench.answer)
        remarks = [Finding(text) for text in suspects if text]
    working = watching.by_hand(bench, program, shown)
    return (first + remarks + symptoms)[: MOST_SAID - 1] + [Finding(working)] * bool(working)
