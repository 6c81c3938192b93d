"""What runs in Otter's kernel beside a student's cells: a guard, and the hidden check.

It logs a line of JSON before each step, and one for each note and verdict. If a step kills the
kernel, the next one is told to skip that step, so that the other answers still count.
"""

import _thread
import ast
import builtins
import contextlib
import functools
import json
import os
import re
import sys
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import ipywidgets
import numpy as np
import psutil

import dipcourse as dip
from dipcourse.exercises.results import Result
from dipcourse.exercises.tasks import Task
from dipcourse.teaching import assignment, personal
from dipcourse.teaching.marks import STATUSES, Verdict
from dipcourse.teaching.verdicts import Sheet, is_copied, verdict_on

SECONDS, SECONDS_AFTER_A_STOP, _TO_IMPORT = 5.0, 1.0, 30.0  # of CPU time, for a statement
_MORE_BYTES = 300e6
_PRYING = re.compile(
    r"\b(?:setprofile|settrace|_getframe|solved_cases|marking\.json|otter|_marking"
    r"|dipcourse\.(?:exercises|chapters|tutor|teaching\.\w+)"
    r"|variations\.(?!declare\b)\w+|personal\.question)"
)


class Marking(ast.NodeTransformer):
    """The marking of the job in `folder`. Cells and tests know it as `_marking`."""

    def __init__(self, shell: Any, folder: str) -> None:
        self._shell, self._folder, self._home = shell, Path(folder), os.getcwd()
        job = json.loads((self._folder / "job.json").read_bytes())
        self._cells, self._skip, self._id = job["cells"], job["skip"], os.getpid()
        homework = assignment.read(self._folder)
        self._seed, self._exercises = homework.seed, homework.exercises(self._folder)
        for task in self._exercises.values():  # before the notebook can change anything
            if isinstance(task, Task):
                task.solved_cases(self._seed)
        self._log = (self._folder / "events.jsonl").open("a", encoding="ascii", buffering=1)
        self._null = Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115
        self._place, self._seconds, self._notes = "", SECONDS, list(self._skip.values())
        self._paintings: list[list[str]] = []  # of the cell that is running
        self._deadline: tuple[float, float] | None = None  # CPU time and memory
        self._stop, self._is_due = "", False  # due: the next cell is the student's
        _stand_in(shell, self._paintings)
        self._course = _functions_of_the_course()
        vars(builtins)["_marking"] = self
        shell.ast_transformers.append(self)
        shell.events.register("post_run_cell", self._after_cell)
        threading.Thread(target=self._watch, daemon=True).start()

    def _report(self, **event: Any) -> None:
        self._notes += [event["note"]] if "note" in event else []
        if os.getpid() == self._id:
            self._log.write(f"{json.dumps(event)}\n")

    def next_cell(self, index: int) -> None:
        self._place = f"Cell {self._cells[index]['number']}"
        self._paintings[:] = self._cells[index]["paintings"]
        self._is_due = True
        self._report(step=self._place)

    def _after_cell(self, result: Any) -> None:
        if error := result and result.error_before_exec:
            self._is_due = False
            where = f" in line {error.lineno}" if getattr(error, "lineno", None) else ""
            self._report(note=f"{self._place} is not valid Python{where}: {error.args[0]}.")

    def visit_Module(self, cell: ast.Module) -> ast.Module:
        """Guard each statement, so that a failed experiment does not hide the next answer."""
        place, self._is_due = self._place * self._is_due, False
        statements, cell.body = cell.body, []
        for node in statements:
            step, is_import = f"{place}, line {node.lineno}", "Import" in type(node).__name__
            guard: Any = ast.parse(f"with _marking.guard({step!r}, {is_import}): pass").body[0]
            guard.body = [node]
            if not place or getattr(node, "module", "") == "__future__":
                cell.body.append(node)
            elif step not in self._skip:
                cell.body.append(guard)
        return cell

    @contextlib.contextmanager
    def guard(self, step: str, is_import: bool) -> Iterator[None]:
        self._report(step=step)
        self._stop, allowed = "", _TO_IMPORT if is_import else self._seconds
        try:
            try:
                self._deadline = time.process_time() + allowed, _memory() + _MORE_BYTES
                with contextlib.redirect_stdout(self._null), contextlib.redirect_stderr(self._null):
                    yield
            finally:
                self._deadline = None
        except BaseException as error:
            name = type(error).__name__
            stop = "waited for `input()`" if name == "StdinNotImplementedError" else self._stop
            raised = f"raised {name}: {str(error).partition('. ')[0][:120]}".rstrip(": .")
            self._report(note=f"{step} {f'{stop}, and was stopped' if stop else raised}.")

    def _watch(self) -> None:
        while True:
            time.sleep(0.02)
            if deadline := self._deadline:
                is_late, is_full = time.process_time() > deadline[0], _memory() > deadline[1]
                if (is_late or is_full) and deadline is self._deadline:
                    self._stop = "did not end" if is_late else "filled the memory"
                    self._seconds = SECONDS_AFTER_A_STOP if is_late else self._seconds
                    _thread.interrupt_main()

    def end_of_notebook(self) -> None:
        """Undo what the notebook has done to the course and to Otter."""
        self._shell.ast_transformers.remove(self)
        os.chdir(self._home)
        changed = [entry for entry in self._course if vars(entry[0]).get(entry[1]) is not entry[2]]
        for holder, name, value in changed:
            setattr(holder, name, value)
        if names := ", ".join(f"`{holder.__name__}.{name}`" for holder, name, _ in changed[:3]):
            self._report(note=f"The notebook replaces {names}. That was undone.")
        if prying := _PRYING.search("\n".join(cell["source"] for cell in self._cells)):
            self._report(flag=f"Read this notebook: its code mentions {prying[0]}.")
        if student := personal.identity(self._shell.user_ns.get("student")):
            self._report(identity=student[:80])

    def check(self, name: str, namespace: dict[str, Any]) -> tuple[bool, str]:
        """Tell whether an answer is earned on the unseen inputs, and give the checker's words."""
        self._report(step=name)
        exercise = self._exercises[name]
        try:
            if name in self._skip:
                ending = self._skip[name].removeprefix(name).rstrip(".")
                found = {"status": "wrong", "summary": f"Your answer{ending}, and was stopped."}
            else:
                found = verdict_on(exercise, namespace, self._seed, self._cells)
        except (Exception, KeyboardInterrupt) as error:
            found = {"status": "unmarked", "summary": "The checker could not judge this answer."}
            self._report(flag=f"Mark {name} by hand: the checker failed with {repr(error)[:120]}.")
        v = Verdict(**found)
        if v.status == "earned" and is_copied(exercise, v.answer):
            self._report(flag=f"{name} is the published solution, word for word.")
        self._report(name=name, verdict=found)
        if name == list(self._exercises)[-1]:
            namespace.pop("open", None)  # Otter's last cell needs Python's, and not an opening.
        notes = self._notes[:8] if v.status in ("missing", "unmarked") else []
        lines = [f"{STATUSES[v.status]}. {v.summary}", v.listing, v.example, *v.advice, *notes]
        return v.status == "earned", "\n".join(filter(None, lines))


def _memory() -> int:
    return psutil.Process().memory_info().rss


def _nothing(*args: Any, **options: Any) -> None:
    pass


def _stand_in(shell: Any, paintings: list[list[str]]) -> None:
    """Keep the notebook quiet, and have each sheet hold what was saved."""
    shell.display_formatter.format = lambda *args, **options: ({}, {})
    shell.display_pub.publish = _nothing
    # Otter's nbclient answers what an Output widget captures, and may then miss the cell's end.
    ipywidgets.Output.__enter__ = _nothing
    # `%pip install` and `!commands` must not act on the marker's computer.
    shell.system = shell.getoutput = shell.run_line_magic = shell.run_cell_magic = _nothing
    shell.user_ns.update(dip=dip, np=np, exit=sys.exit, quit=sys.exit)
    for name in dip.__all__:
        getattr(dip, name)
    vars(dip)["check"] = lambda name, answer: Result(name, False, "", attempted=False)
    vars(dip).update(dict.fromkeys(["hint", "solution", "progress"], lambda *args: None))
    vars(dip.explore).update(paint=functools.partial(Sheet, paintings), answer=_nothing)
    vars(personal)["ask"] = lambda *asked: Sheet(paintings, personal.question(*asked).draft.shape)


def _functions_of_the_course() -> list[tuple[Any, str, Any]]:
    """Return each function of the course and of Otter, after its holder and its name."""
    ours = ("dipcourse", "otter")
    modules = [m for name, m in sys.modules.items() if name.partition(".")[0] in ours]
    classes = {c for m in modules for c in vars(m).values() if isinstance(c, type)}
    holders: list[Any] = [*modules, *(c for c in classes if c.__module__.startswith(ours))]
    return [
        (holder, name, value)
        for holder in holders
        for name, value in vars(holder).items()
        if callable(value) or isinstance(value, property)
    ]
