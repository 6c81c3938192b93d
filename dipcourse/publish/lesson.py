"""Run chapters for export: slides and book are both made from what this gives."""

import os
import re
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from nbformat import NotebookNode

from dipcourse.course import CourseError
from dipcourse.course.execute import execute, read

_MOST_KERNELS = 4
# Twice the pixels, for a chart that fills a projector's screen.
_SHARP_CHARTS = ("--InlineBackend.figure_formats=retina",)


@dataclass(frozen=True)
class Lesson:
    """A chapter that has been run. Its explorers and animations hold all their frames."""

    path: Path
    notebook: NotebookNode
    has_answers: bool = True

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def title(self) -> str:
        """The main heading, as Markdown."""
        heading = re.search(r"^# +(.+)", self._opening, re.MULTILINE)
        return heading[1].strip() if heading else self.name

    @property
    def question(self) -> str:
        """The paragraph under the main heading, as Markdown."""
        paragraph = re.search(r"^# .+\n\s*([^#\s].*(\n.+)*)", self._opening, re.MULTILINE)
        return paragraph[1].replace("**", "") if paragraph else ""

    @property
    def _opening(self) -> str:
        return next((c.source for c in self.notebook.cells if c.cell_type == "markdown"), "")


def run(chapters: Sequence[Path]) -> Generator[Lesson | CourseError, None, None]:
    """Yield each chapter's lesson in order, or the error that stopped it. Several run at once."""
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_KERNELS))
    try:
        yield from pool.map(_run_one, chapters)
    finally:
        pool.shutdown(cancel_futures=True)


def _run_one(chapter: Path) -> Lesson | CourseError:
    try:
        notebook = execute(read(chapter), chapter, {"DIPCOURSE_EXPORT": "1"}, _SHARP_CHARTS)
        return Lesson(chapter, notebook)
    except CourseError as error:
        return error
    except OSError as error:  # Raised, it would end the other chapters too.
        return CourseError(f"{chapter.stem} could not be run: {error}")
