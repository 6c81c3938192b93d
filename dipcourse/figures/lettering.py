"""Measure and wrap text. `B_z` and `X_{k−1}` are set with subscripts."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from PIL import ImageFont

SUBSCRIPT_SIZE = 0.72
# Only a lone character or a braced group is lowered, so a name like fill_holes stays whole.
_SUBSCRIPT = re.compile(r"_\{([^{}]*)\}|(?<![A-Za-z]{2})_([^\W_])(?!\w)")
_HYPHEN_AS_MINUS = re.compile(r"(?<=[ (])-(?=\d)")


@cache
def font(size: float, bold: bool = False) -> ImageFont.FreeTypeFont:
    """Return DejaVu Sans from matplotlib's files, without the cost of importing matplotlib."""
    spec = find_spec("matplotlib")
    if spec is None or spec.origin is None:
        raise ImportError("Figures use matplotlib's fonts. Run: %pip install matplotlib")
    name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    path = Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / name
    return ImageFont.truetype(path, size, layout_engine=ImageFont.Layout.BASIC)


def runs(text: str) -> Iterator[tuple[str, bool]]:
    """Yield each stretch of `text` as it is drawn, and whether it is a subscript."""
    return _stretches(_HYPHEN_AS_MINUS.sub("−", text))


def _stretches(text: str) -> Iterator[tuple[str, bool]]:
    done = 0
    for match in _SUBSCRIPT.finditer(text):
        yield text[done : match.start()], False
        yield match[1] or match[2] or "", True
        done = match.end()
    yield text[done:], False


def plain(text: str) -> str:
    return "".join(f"_{part}" if lowered else part for part, lowered in _stretches(text))


@lru_cache(maxsize=4096)
def text_width(text: str, size: float, bold: bool = False) -> float:
    lengths = (
        font(100, bold).getlength(part) * (SUBSCRIPT_SIZE if lowered else 1)
        for part, lowered in runs(text)
    )
    return sum(lengths) * size / 100


@lru_cache(maxsize=1024)
def wrap(text: str, size: float, width: float) -> tuple[str, ...]:
    lines = []
    for paragraph in text.split("\n"):
        line, *words = paragraph.split(" ")
        for word in words:
            # A line never breaks inside a pair such as (3, 4).
            if text_width(f"{line} {word}", size) <= width or re.search(r"\(\S+,$", line):
                line = f"{line} {word}"
            else:
                lines.append(line)
                line = word
        lines.append(line)
    return tuple(lines)
