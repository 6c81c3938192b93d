"""What the student sees: each reply is HTML in a notebook, and plain text anywhere else."""

from __future__ import annotations

import base64
import html
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

from dipcourse.core.contents import notebooks

# Only the bar is colored. The text takes the theme's own color, so it reads on light and dark.
GREEN, RED, GRAY, BLUE = "#009E73", "#D55E00", "#8A94A0", "#56B4E9"


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """The verdict on an answer.

    `passed` says whether it is right, `message` says why not, `mistake` names the known mistake
    that it behaves like (or is None), and `inputs` holds the arguments on which it went wrong.
    `earned` says whether it is right and also done as the exercise asks.
    """

    name: str
    passed: bool
    summary: str
    attempted: bool = True
    mistake: str | None = None
    advice: str = ""
    section: tuple[int, str] | None = None
    inputs: tuple[Any, ...] = ()
    listing: str = ""  # the student's own line, prints and warnings
    example: str = ""  # the picture, as text
    footer: str = ""
    draw: Callable[[], Any] | None = None
    as_asked: bool = True
    further: Sequence[tuple[str, tuple[int, str] | None]] = ()  # more advice, with its sections

    @property
    def earned(self) -> bool:
        """Whether the answer is right, by the student's own work and at the cost that is asked."""
        return self.passed and self.as_asked

    @property
    def message(self) -> str:
        """All that the check has to say, as plain text."""
        advice = "\n".join(_with_place(*paragraph) for paragraph in self._paragraphs)
        parts = [f"{self._verdict} {self.summary}", self.listing, self.example, advice, self.footer]
        return "\n".join(filter(None, parts))

    @property
    def _paragraphs(self) -> list[tuple[str, tuple[int, str] | None]]:
        return [(self.advice, self.section), *self.further]

    @property
    def _verdict(self) -> str:
        if not self.attempted:
            return f"{self.name}: not attempted yet."
        if self.passed and not self.earned:
            return f"{self.name}: right, but not earned yet."
        return f"✓ {self.name}: correct." if self.passed else f"✗ {self.name}: not yet."

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        figure = self.draw() if self.draw else None
        # With much to say, a picture of few rows gives way, so that all fits a laptop's screen.
        is_crowded = bool(self.further) and 8 < self.example.count("\n") < 32
        return card(
            GREEN if self.earned else BLUE if self.passed else RED if self.attempted else GRAY,
            f"<b>{html.escape(self._verdict)}</b> {prose(self.summary)}",
            _code(self.listing),
            _code(self.example) if figure is None else as_img(figure, is_crowded),
            *(_with_link(*paragraph) for paragraph in self._paragraphs),
            prose(self.footer),
        )


@dataclass(frozen=True, repr=False)
class Hints:
    """The hints given so far, out of `total`."""

    name: str
    given: Sequence[str]
    total: int

    def _lines(self) -> list[tuple[str, str]]:
        lines = [(f"Hint {n} of {self.total}.", text) for n, text in enumerate(self.given, 1)]
        if len(self.given) < self.total:
            return [*lines, ("", f'Run `dip.hint("{self.name}")` again for another.')]
        return [*lines, ("", f'That was the last. `dip.solution("{self.name}")` shows a solution.')]

    def __repr__(self) -> str:
        return "\n".join(f"{lead} {text}".strip() for lead, text in self._lines())

    def _repr_html_(self) -> str:
        return card(BLUE, *(f"<b>{lead}</b> {prose(text)}" for lead, text in self._lines()))


@dataclass(frozen=True, repr=False)
class Solution:
    """A right answer as Python `source`, and `why` it is right."""

    name: str
    source: str
    why: str
    draw: Callable[[], Any] | None = None

    def __repr__(self) -> str:
        return f"A solution to {self.name}:\n\n{self.source}\n\n{self.why}"

    def _repr_html_(self) -> str:
        shown = as_img(self.draw()) if self.draw else _code(self.source)
        return card(BLUE, f"<b>A solution to {html.escape(self.name)}</b>", shown, prose(self.why))


def _with_place(advice: str, section: tuple[int, str] | None) -> str:
    if section is None:
        return advice
    return f'{advice} See "{section[1]}" in {_notebook(section[0]) or "this notebook"}.'.lstrip()


def _with_link(advice: str, section: tuple[int, str] | None) -> str:
    text = prose(advice).replace("\n", "<br>")
    if section is None:
        return text
    address, heading = html.escape(link(*section)), html.escape(section[1])
    return f'{text} See <a href="{address}">{heading}</a>' + "." * (heading[-1] not in "?!.")


def link(chapter: int, heading: str) -> str:
    """Return the address of a section, as JupyterLab spells it.

    >>> link(3, "Two classes")
    '03_otsu.ipynb#Two-classes'
    """
    return f"{quote(_notebook(chapter))}#{quote(heading.replace(' ', '-'), safe='?,:()')}"


def _notebook(chapter: int) -> str:
    """An instructor's notebook may have no number. Its headings are then on the same page."""
    name = notebooks().get(chapter)
    return f"{name}.ipynb" if name else ""


def card(color: str, *blocks: str) -> str:
    """Stack blocks of HTML beside a colored bar."""
    body = "".join(f'<div style="margin:0.4em 0">{block}</div>' for block in blocks if block)
    style = f"border-left:4px solid {color};padding:0.1em 0.9em;line-height:1.5"
    return f'<div class="tex2jax_ignore mathjax_ignore" style="{style}">{body}</div>'


def prose(text: str) -> str:
    """Escape a sentence, and set what stands in backticks as code, and lower the k of X_k.

    >>> prose("For X_2, use `a < X_1`.")
    'For X<sub>2</sub>, use <code>a &lt; X_1</code>.'
    """
    return re.sub(
        r"`([^`]+)`|(?<=\b[A-Z])_(?:(\w)\b|\{([^{}]+)\})",
        lambda m: f"<code>{m[1]}</code>" if m[1] else f"<sub>{m[2] or m[3]}</sub>",
        html.escape(text, quote=False),
    )


def _code(text: str) -> str:
    return text and f'<pre style="margin:0.3em 0;overflow-x:auto">{html.escape(text)}</pre>'


def as_img(figure: Any, is_low: bool = False) -> str:
    # As an <img>, since JupyterLab strips inline SVG from a notebook that is not yet trusted.
    data = base64.b64encode(figure.svg().encode()).decode()
    alt = html.escape(figure.alt)
    style = "max-width:100%" + ";max-height:250px" * is_low
    return f'<img src="data:image/svg+xml;base64,{data}" alt="{alt}" style="{style}">'
