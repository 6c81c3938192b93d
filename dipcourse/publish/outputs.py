"""Write what a code cell shows as HTML."""

import base64
import html
import io
import re
from collections.abc import Callable
from typing import Any

import PIL.Image
from nbformat import NotebookNode

from dipcourse.course.execute import without_colors
from dipcourse.figures.figure import FRAMES_TYPE
from dipcourse.publish import prose

Scene = dict[str, Any]
_BITMAPS = ("image/png", "image/jpeg", "image/gif")
# What the checker says to one reader: that an exercise is still open, and what is solved so far.
_PERSONAL = re.compile(r"\w+: not attempted yet\.|Solved: \d+ of \d+")
_SOLVED = re.compile(r"✓|\w+: right, but not earned yet\.")


def shown(cell: NotebookNode) -> list[NotebookNode]:
    """Return the outputs of `cell` that are for every reader."""
    return [output for output in cell.outputs if not _PERSONAL.match(text_of(output))]


def is_progress(cell: NotebookNode) -> bool:
    """Tell whether `cell` does nothing but ask for the reader's progress."""
    return bool(re.fullmatch(r"dip\.progress\([^()]*\)\s*(#.*)?", cell.source.strip()))


def is_solved(cell: NotebookNode) -> bool:
    """Tell whether the checker has accepted an answer in `cell`."""
    return any(_SOLVED.match(text_of(output)) for output in cell.outputs)


def is_picture(output: NotebookNode) -> bool:
    return any(kind == FRAMES_TYPE or kind.startswith("image/") for kind in output.get("data", {}))


def is_table(output: NotebookNode) -> bool:
    return "<table" in output.get("data", {}).get("text/html", "")


def text_of(output: NotebookNode) -> str:
    if output.output_type == "error":
        return f"{output.ename}: {output.evalue}"
    text = output.get("text") or output.get("data", {}).get("text/plain", "")
    return without_colors(text).rstrip()


def render(output: NotebookNode, keep: Callable[[Scene], str], tidy: Callable[[str], str]) -> str:
    """Return one output. `keep` stores frames and gives their address; `tidy` mends links."""
    data = output.get("data", {})
    if scene := data.get(FRAMES_TYPE):
        return figure(scene, keep(scene) if len(scene["frames"]) > 1 else "")
    if "text/html" in data:
        return f'<div class="result">{tidy(data["text/html"])}</div>'
    for kind in ("text/markdown", "text/latex"):
        if kind in data:
            return f'<div class="result">{tidy(prose.markdown(data[kind]))}</div>'
    if source := bitmap(output):
        described = (output.metadata.get(kind, {}).get("alt") for kind in data)
        alt = html.escape(next(filter(None, described), text_of(output)))
        image = f'<img src="{source}" alt="{alt}">'
        return f'<figure class="picture bitmap" style="{_size(output)}">{image}</figure>'
    text = text_of(output)
    return text and f'<pre class="printed">{html.escape(text)}</pre>'


def bitmap(output: NotebookNode) -> str | None:
    """Return the still picture of an output as a data URL, if it has one."""
    data = output.get("data", {})
    if "image/svg+xml" in data:
        return prose.data_url("image/svg+xml", data["image/svg+xml"].encode())
    urls = (f"data:{kind};base64,{data[kind].strip()}" for kind in _BITMAPS if kind in data)
    return next(urls, None)


def _size(output: NotebookNode) -> str:
    """Return the size at which a notebook shows a bitmap, which may hold more pixels than that."""
    for kind in filter(output.data.__contains__, _BITMAPS):
        try:
            width, height = PIL.Image.open(io.BytesIO(base64.b64decode(output.data[kind]))).size
            shown = float(output.metadata.get(kind, {}).get("width", width))
        except (OSError, ValueError):
            break
        return f"--width:{shown:g};--height:{height * shown / width:g}"
    return ""


def figure(scene: Scene, address: str = "") -> str:
    """Return a scene's opening frame as the player would draw it, which replaces it if it moves."""
    frame = scene["frames"][scene["start"]]
    width, height = frame["width"], frame["height"]
    shapes = "".join(scene["pool"][index] for index in frame["parts"])
    moves = f' data-scene="{html.escape(address)}"' if address else ""
    # The longest caption holds the space for all, so that the picture stays put as it plays.
    captions = (re.sub(r"<[^>]+>", "", other["caption"]) for other in scene["frames"])
    longest = max(captions, key=lambda text: len(text) + 80 * text.count("\n"))
    tallest = max(other["height"] * width / other["width"] for other in scene["frames"])
    return (
        f'<figure class="picture dip-player" style="--width:{width:g};--height:{height:g};'
        f'--tallest:{tallest:g}"{moves}><div class="dip-card" data-longest="{longest}">'
        f'<div class="dip-sheet"><svg viewBox="0 0 {width:g} {height:g}" role="img" '
        f'aria-label="{html.escape(frame["alt"])}">{shapes}</svg></div>'
        f'<p class="dip-caption">{frame["caption"]}</p></div></figure>'
    )
