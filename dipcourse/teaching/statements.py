"""The cells that ask an exercise. In each, the answer goes by the exercise's own name."""

import ast
import builtins
import inspect
import re
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from dipcourse.core.pixelset import PixelSet
from dipcourse.course import CourseError
from dipcourse.course import cells as stored
from dipcourse.exercises import shrink
from dipcourse.exercises.questions import Choice, Pixels
from dipcourse.exercises.registry import Exercise
from dipcourse.exercises.running import supervised
from dipcourse.exercises.tasks import Task

_HEADING = re.compile(r"^#{2,} .*\n?", re.MULTILINE)
# A sentence such as "Write it now: the next section shows a common mistake."
_POINTING_ON = re.compile(
    r"\s*(?:(?<=[.?]\s)|(?<=\n\n)|^)(?=[A-Z])[^.$]*(next\s+section|you\s+read\s+on)[^.`$]*\."
)
_GIVEN = {"np", "dip", *dir(builtins)}


class Cell(NamedTuple):
    kind: str  # "markdown" or "code"
    text: str


def from_chapters(exercise: Exercise, chapters: list[Path]) -> list[Cell] | None:
    """Return the exercise as a chapter asks it, or None if none does."""
    call = re.compile(rf"""dip\.check\(\s*["']{re.escape(exercise.name)}["']""")
    for chapter in sorted(chapters, key=lambda path: int(path.stem[:2]) != exercise.chapter):
        try:
            notebook = stored.parse(chapter.read_bytes())
        except ValueError as error:
            raise CourseError(
                f"{chapter} is damaged: {error}. Mend it, or move it aside."
            ) from error
        cells = [Cell(cell["cell_type"], "".join(cell["source"])) for cell in notebook["cells"]]
        for last, cell in enumerate(cells):
            if cell.kind == "code" and call.search(cell.text):
                origin = f"*From chapter {int(chapter.stem[:2])}, in `{chapter.name}`.*"
                opening, *rest = _cut_out(exercise, cells[: last + 1])
                return [Cell("markdown", f"{origin}\n\n{opening.text}".strip()), *rest]
    return None


def _cut_out(exercise: Exercise, cells: list[Cell]) -> list[Cell]:
    """Return the last of `cells`, which checks `exercise`, and what leads up to it."""
    headed = [i for i, c in enumerate(cells) if c.kind == "markdown" and _HEADING.search(c.text)]
    first = max(headed, default=len(cells) - 1)
    opening = _HEADING.split(cells[first].text)[-1] if headed else ""
    between = cells[first + 1 : -1]
    if isinstance(exercise, Task):  # The lesson's own code could give the answer away.
        between = [cell for cell in between if cell.kind == "markdown"]
    asked = [Cell("markdown", opening.strip()), *between, *_named(exercise, cells[-1].text)]
    given = re.search(r"dip\.check\([^,]+,\s*(\w+)\)", cells[-1].text)
    if isinstance(exercise, Pixels) and given:
        sheet = re.compile(rf"\b{given[1]}\b")
        asked = [
            Cell(kind, sheet.sub(exercise.name, text) if kind == "code" else text)
            for kind, text in asked
        ]
    code = [i for i, cell in enumerate(asked) if cell.kind == "code"]
    if context := _context("\n".join(asked[i].text for i in code), cells[:first]):
        asked[code[0]] = Cell("code", f"{context}\n{asked[code[0]].text}")
    # A link to another chapter leads nowhere from a homework's folder.
    link = re.compile(r"(?<!!)\[([^\]]+)\]\((?!https?:)[^)\s]*(?:\.ipynb|\.md|#)[^)\s]*\)")
    return [
        Cell(k, _POINTING_ON.sub("", link.sub(r"\1", text)) if k == "markdown" else text)
        for k, text in asked
    ]


def _named(exercise: Exercise, text: str) -> list[Cell]:
    """Rewrite the cell that calls the checker, so that the answer is kept in a variable."""
    name, lines = exercise.name, text.splitlines()
    check = f'dip.check("{name}", {name})'
    node = next((n for n in _parse(text) if "dip.check(" in ast.unparse(n)), None)
    if node is None:
        return [Cell("code", text)]
    if re.search(r"dip\.check\([^,]+, \.\.\.\)", ast.unparse(node)):
        comment = lines[node.lineno - 1].partition("  # ")[2]
        check = f"{name} = ...{comment and '  # '}{comment}\n{check}"
    return [Cell("code", "\n".join([*lines[: node.lineno - 1], check]))]


def _context(code: str, earlier: list[Cell]) -> str:
    """Return the statements of `earlier` cells that make the names which `code` uses."""
    needed, kept = _free_names(_parse(code)), []
    for kind, text in reversed(earlier):
        for node in reversed(_parse(text) if kind == "code" else []):
            if made := _made_by(node) & needed:
                kept.append(ast.get_source_segment(text, node) or "")
                needed = needed - made | _free_names([node])
    return "\n".join(reversed(kept))


def _parse(text: str) -> list[ast.stmt]:
    try:
        return ast.parse(text).body
    except SyntaxError:  # a cell with a magic
        return []


def _made_by(node: ast.stmt) -> set[str]:
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return {node.name}
    if isinstance(node, ast.Import | ast.ImportFrom):
        return {(alias.asname or alias.name).partition(".")[0] for alias in node.names}
    return _names(node, ast.Store) if isinstance(node, ast.Assign) else set()


def _free_names(nodes: list[ast.stmt]) -> set[str]:
    free, made = set(), set(_GIVEN)
    for node in nodes:
        inner = {arg.arg for arg in ast.walk(node) if isinstance(arg, ast.arg)}
        inner |= _names(node, ast.Store) - _made_by(node)
        free |= _names(node, ast.Load) - made - inner
        made |= _made_by(node)
    return free


def _names(node: ast.AST, use: type) -> set[str]:
    return {n.id for n in ast.walk(node) if isinstance(n, ast.Name) and isinstance(n.ctx, use)}


def from_declaration(exercise: Exercise, checked: bool) -> list[Cell]:
    """Ask an exercise that no chapter asks: a task by its docstring, a question by its title."""
    name = exercise.name
    check = f'\n\n\ndip.check("{name}", {name})' if checked else ""
    if isinstance(exercise, Task):
        words = f"{inspect.getdoc(exercise.solution) or ''}\n\n{_example(exercise)}".strip()
        stub = f"def {name}({', '.join(exercise.arguments)}):\n    ..."
        return [Cell("markdown", words), Cell("code", stub + check)]
    if isinstance(exercise, Pixels):
        code = f"{name} = dip.explore.paint({exercise.shape or ''})\n{name}"
    elif isinstance(exercise, Choice):
        options = ", ".join(f'"{option}"' for option in sorted([exercise.answer, *exercise.wrong]))
        code = f"{name} = ...  # one of {options}"
    else:
        code = f"{name} = ..."
    return [Cell("markdown", ""), Cell("code", code)]


def _example(task: Task) -> str:
    """Show a small case, from those of a check, on which the known mistakes would show."""

    def interest(pair: Any) -> tuple[int, ...]:
        args, right = pair[0].args, pair[1]
        wrong = (runner.run(m.function, args, 1).value for m in task.mistakes)
        exposed = sum(not task.compare.same(value, right) for value in wrong)
        mixed = [np.count_nonzero(v != v.flat[0]) for v in (*args, right) if _is_image(v)]
        return exposed, min(4, int(min(mixed, default=0))), min(shrink.size(args[:1]), 20)

    small = [pair for pair in task.solved_cases(0) if shrink.size(pair[0].args) <= 64]
    if not small:
        return ""
    with supervised() as runner:
        case, expected = max(small, key=interest)
    titled = [*zip(task.arguments, case.args, strict=True), ("result", expected)]
    blocks = [[title, *_spelled(value)] for title, value in titled]
    widths = [max(map(len, block)) + 4 for block in blocks]
    lines = (
        "".join((b[n] if n < len(b) else "").ljust(w) for b, w in zip(blocks, widths, strict=True))
        for n in range(max(map(len, blocks)))
    )
    return "For example:\n\n```text\n" + "\n".join(line.rstrip() for line in lines) + "\n```"


def _is_image(value: Any) -> bool:
    return isinstance(value, np.ndarray) and value.ndim == 2 and value.size > 0


def _spelled(value: Any) -> list[str]:
    if isinstance(value, set | PixelSet):
        return [str(set(value))]
    if not isinstance(value, np.ndarray):
        return [f"{value:.6g}" if isinstance(value, float) else str(value)]
    if value.ndim != 2:
        return str(value).splitlines()
    rows = [
        [".#"[v] if isinstance(v, bool) else f"{round(v, 2):g}" for v in row]
        for row in value.tolist()
    ]
    width = max(len(text) for row in rows for text in row)
    return [" ".join(text.rjust(width) for text in row) for row in rows]
