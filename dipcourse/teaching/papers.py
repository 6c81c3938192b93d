"""Print an exam: a paper for each variant, and the key."""

import hashlib
import re
import tempfile
from pathlib import Path
from typing import Any

import jinja2

from dipcourse.core.atomic import write_whole
from dipcourse.course import CourseError
from dipcourse.exercises import results
from dipcourse.exercises.practice import Practice
from dipcourse.figures import svg
from dipcourse.figures.layout import with_cells_of
from dipcourse.figures.panels import grid
from dipcourse.publish import assets, pdf, prose
from dipcourse.teaching.exam import Exam, Problem

_CELL, _KEY_CELL = 32, 24
_ROW = 1020  # the widths of panels that fit across a page, at the zoom of exam.css
_POINTS = {"question": 5, "problem": 10}
_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent / "web"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
)


def print_exam(exam: Exam, out: Path, title: str, paper: str) -> None:
    """Write the PDFs into `out`. Nothing is written unless all can be printed."""
    if out.is_file():
        raise CourseError(f"Cannot write into {out}: a file is in the way. Name a folder.")
    # An earlier key may be the only one to papers that are already handed out.
    if taken := sorted(f.name for name in ("variant_?.pdf", "key.pdf") for f in out.glob(name)):
        raise CourseError(
            f"{out} already holds an exam: {', '.join(taken)}. It is kept. "
            "Delete those files, or choose another folder."
        )
    browser, printed = pdf.require_browser("An exam"), {}
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory("", "printing-", out, ignore_cleanup_errors=True) as folder:
        for name, page in pages(exam, title, paper).items():
            print(f"Printing {name}.pdf", flush=True)
            file = Path(folder, f"{name}.html")
            file.write_text(page, encoding="utf-8")
            printed[out / f"{name}.pdf"] = pdf.print_deck(file, browser)
    for file, content in printed.items():
        write_whole(file, content)


def pages(exam: Exam, title: str, paper: str) -> dict[str, str]:
    """Return each variant, and the key, as a page of HTML that needs no other file."""
    questions = next(iter(exam.variants.values()))
    # This mark pairs a paper with its key. The seed would give the answers away.
    contents = repr([questions, [problem.text for problem in exam.problems]])
    common = {
        "exam": exam,
        "title": title,
        "paper": paper,
        "mark": hashlib.sha256(contents.encode()).hexdigest()[:4].upper(),
        "points": _POINTS,
        "total": len(questions) * _POINTS["question"] + len(exam.problems) * _POINTS["problem"],
        "fonts": assets.fonts(),
        "mathjax": assets.mathjax() if exam.problems else "",
        "sentence": _sentence,
        "markdown": _markdown,
    }
    variant, key = (_TEMPLATES.get_template(f"exam_{name}.html") for name in ("paper", "key"))
    made = {
        f"variant_{letter}": variant.render(common, letter=letter, grids=_grids_to_fill)
        for letter in exam.variants
    }
    return made | {"key": key.render(common, grids=_grids_solved, mistake=_mistake)}


def _sentence(text: str) -> str:
    """Set a generator's sentence, with no line break inside a point."""
    return re.sub(r"(\(−?\d+,) (?=−?\d+\))", r"\1&nbsp;", results.prose(text))


def _markdown(text: str, problem: Problem) -> str:
    markup = prose.markdown(text)
    return prose.localize(markup, problem.notebook.parent, lambda _: None, problem.attachments)


def _drawn(panels: dict[str, Any], cell: float) -> str:
    """Draw each panel alone, so that a row of them can wrap and every cell has one size."""
    drawings = []
    for title, panel in panels.items():
        layout = with_cells_of([[(title, panel)]], cell)
        drawings.append(svg.document(layout.shapes, layout.width, layout.height, title))
    return "".join(drawings)


def _grids_to_fill(question: Practice) -> str:
    draft, given = question.draft, question.panels()
    if draft.form not in ("pixels", "grid"):
        return _drawn(given, _CELL)
    shape = draft.as_array(draft.answer).shape
    answer = {"your answer": grid(frame=shape).fill(question.backdrop, "A", 0.25)}
    with_spare = given | {"for working": grid(frame=shape)} | answer
    width = sum(with_cells_of([[panel]], _CELL).width for panel in with_spare.items())
    return _drawn(with_spare if draft.working and width <= _ROW else given | answer, _CELL)


def _grids_solved(question: Practice) -> str:
    return _drawn(question.panels() | question.answer_panels(), _KEY_CELL)


def _mistake(question: Practice, name: str) -> str:
    """Draw the answer that a usual mistake leads to."""
    return _drawn({"": question.panel(question.draft.wrong[name][0], "gray")}, _KEY_CELL)
