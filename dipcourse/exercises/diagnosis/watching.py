"""Watch an answer run, and say what its own lines computed."""

import ast
import sys
from collections.abc import Callable, Sequence
from numbers import Integral
from types import FrameType
from typing import Any

import numpy as np

from dipcourse.core.arrays import Point
from dipcourse.exercises.attempts import SECONDS, Attempt
from dipcourse.exercises.diagnosis.experiments import Bench
from dipcourse.exercises.diagnosis.program import Program
from dipcourse.exercises.pictures import spell

_MOST_VALUES = 6

Watcher = Callable[[FrameType, str, int], None]  # a frame, its event, and its line in the program


def _watch(bench: Bench, program: Program, args: tuple[Any, ...], watcher: Watcher) -> None:
    lines = {origin: number for number, origin in enumerate(program.origins, 1)}

    def on_event(frame: FrameType, event: str, _: Any) -> Any:
        if line := lines.get((frame.f_code, frame.f_lineno)):
            watcher(frame, event, line)
        return on_event if line else None

    def watched(*args: Any) -> None:
        before = sys.gettrace()
        sys.settrace(on_event)
        try:
            bench.answer(*args)
        finally:
            sys.settrace(before)

    bench.runner.run(watched, args, SECONDS)


def by_hand(bench: Bench, program: Program, seen: Attempt) -> str:
    """Work a small input by hand, beside what the student's own lines make of it."""
    if seen.case.large or bench.is_endless or seen.run.error is RecursionError:
        return ""
    if seen.run.error:
        return _at_the_crash(bench, program, seen)
    if seen.right or seen.fault not in ("wrong", "changed"):
        return ""
    place, working = _wrong_pixel(bench, seen), bench.task.working
    if working and bool(place) == bench.layout.has("picture"):
        right = (
            f"By hand{f', at {place}' if place else ''}: {working(*seen.case.args, *place or ())}"
        )
    else:
        right = f"Work out {f'the pixel {place}' if place else 'this input'} by hand."
    own = program.origins and _values(bench, program, seen, place)
    return f"{right} {own or 'Then follow your code through it, line by line.'}"


def dead_branch(bench: Bench, program: Program, shown: Attempt) -> str:
    """Name a test that guards a store, and that never holds on any small input."""
    guards = {
        node.body[0].lineno: node
        for function in program.tree.body[:1]
        for node in ast.walk(function)
        if isinstance(node, ast.If) and isinstance(node.body[0], ast.Assign | ast.AugAssign)
    }
    tests = {node.lineno: node.test for node in guards.values()}
    ran: dict[int, str] = {}

    def note(frame: FrameType, event: str, line: int) -> None:
        if line not in ran:
            ran[line] = _sides(frame, tests[line]) if line in tests else ""

    for seen in [shown, *reversed(bench.small)]:
        if ran.keys() >= guards.keys() or bench.is_endless or not bench.has_time():
            return ""
        _watch(bench, program, seen.case.args, note)
    dead = (node for line, node in guards.items() if line not in ran and node.lineno in ran)
    if node := next(dead, None):
        return f"The test in {program.quote(node.test)}, held on no small input.{ran[node.lineno]}"
    return ""


def _sides(frame: FrameType, test: ast.expr) -> str:
    if not isinstance(test, ast.Compare):
        return ""
    sides = [ast.unparse(s) for s in (test.left, *test.comparators) if type(s) is not ast.Constant]
    try:
        held = {side: eval(side, frame.f_globals, dict(frame.f_locals)) for side in sides}
    except Exception:
        return ""
    listed = _listed(held, sides)
    return listed and f" Once it had {listed}."


def _at_the_crash(bench: Bench, program: Program, seen: Attempt) -> str:
    """List the variables of the line that raises an error."""
    said, nodes = "", [node for node in ast.walk(program.tree) if isinstance(node, ast.Name)]
    is_new = True

    def note(frame: FrameType, event: str, line: int) -> None:
        nonlocal said, is_new
        if event == "exception" and is_new:
            held = dict(frame.f_locals)
            names = {node.id: 0 for node in nodes if node.lineno == line and node.id in held}
            arrays = {f"{n}.shape": held[n].shape for n in names if getattr(held[n], "ndim", 0)}
            plain = [name for name in names if f"{name}.shape" not in arrays]
            said = _listed(held | arrays, [*arrays, *plain])
        is_new = event == "line"  # Otherwise the error is on its way out through the callers.

    _watch(bench, program, seen.case.args, note)
    return said and f"On that line, {said}."


def _wrong_pixel(bench: Bench, seen: Attempt) -> Point | None:
    """Return the wrong pixel that is nearest the middle, if the result is a picture."""
    compare = bench.task.compare
    if not bench.layout.has("picture"):
        return None
    differs = compare.differ(compare.read(seen.run.value), compare.read(seen.expected))
    places = np.argwhere(differs)
    gaps = np.abs(2 * places + 1 - differs.shape).sum(axis=1)
    return tuple(places[gaps.argmin()].tolist()) if len(places) else None


def _values(bench: Bench, program: Program, seen: Attempt, place: Point | None) -> str:
    """List the variables at the end of the round for the pixel `place`, or else at the end."""
    function: Any = program.tree.body[0]
    shape = np.shape(seen.expected) if place else ()
    loop, array, index = _pixel_loop(function) if place else (function, "", [])
    own = _computed(loop), _computed(function)
    loops = (node for node in ast.walk(function) if isinstance(node, ast.For | ast.While))
    in_loops = {name for node in loops for name in _computed(node)}
    said, last = {"round": "", "end": ""}, 0

    def note(frame: FrameType, event: str, line: int) -> None:
        nonlocal last
        if frame.f_code is not program.origins[0][0]:
            return
        held, was_inside, last = frame.f_locals, loop.lineno < last <= loop.end_lineno, line
        at = [held.get(name) for name in index]
        sides = getattr(held.get(array), "shape", ())
        if place and was_inside and len(sides) == 2 and all(isinstance(i, Integral) for i in at):
            margin = np.subtract(sides, shape) / 2  # if the loop runs over a padded array
            if (margin + place == at).all():
                said["round"] = _listed(held, own[0])
        if event == "return":
            # A number that a loop left behind belongs to its last round, and not to this pixel.
            stale = {name for name in in_loops if place and np.isscalar(held.get(name))}
            said["end"] = _listed(held, [n for n in own[1] if n not in stale], shape, place)

    _watch(bench, program, seen.case.args, note)
    if said["round"]:
        return f"After its round for {place}, your loop has {said['round']}."
    return said["end"] and f"Your function ends with {said['end']}."


def _pixel_loop(function: ast.FunctionDef) -> tuple[Any, str, list[str]]:
    """Find the last loop over `c` that stores `array[r, c]`."""
    found: tuple[Any, str, list[str]] = (function, "", [])
    for loop in (node for node in ast.walk(function) if isinstance(node, ast.For)):
        counters = {node.id for node in ast.walk(loop.target) if isinstance(node, ast.Name)}
        for node in ast.walk(loop):
            if isinstance(node, ast.Subscript) and isinstance(node.ctx, ast.Store):
                array, *index = ast.unparse(node).translate({91: " ", 93: " ", 44: " "}).split()
                if len(index) == 2 and counters & {*index}:
                    found = loop, array, index
    return found


def _computed(node: ast.AST) -> list[str]:
    """Return the variables that statements set, in order: neither counters nor a shape."""
    targets = [
        name
        for step in ast.walk(node)
        if isinstance(step, ast.Assign | ast.AugAssign) and ".shape" not in ast.unparse(step)[-10:]
        for target in getattr(step, "targets", None) or [vars(step)["target"]]
        for name in ast.walk(target)
        if isinstance(name, ast.Name) and isinstance(name.ctx, ast.Store)
    ]
    return list({name.id: 0 for name in sorted(targets, key=lambda name: name.lineno)})


def _listed(held: Any, names: Sequence[str], shape: Any = (), place: Point | None = None) -> str:
    parts = []
    for name in (name for name in names if name in held):
        value = held[name]
        if place and isinstance(value, np.ndarray) and value.ndim == 2:
            margin, odd = np.divmod(np.subtract(value.shape, shape), 2)  # it may be padded
            if margin.min() >= 0 and not odd.any():
                at = (margin + place).tolist()
                name, value = f"{name}{at}", value[tuple(at)]
        if isinstance(value, float):
            value = float(f"{value:.4g}")
        text = " ".join(" / ".join(spell(value).splitlines()).split())
        if (
            len(text) < (24 if " / " in text else 60)
            and not callable(value)
            and not text.startswith("an array")
        ):
            parts.append(f"`{name} = {text}`")
    return ", ".join(parts[-_MOST_VALUES:])
