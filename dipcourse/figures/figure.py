"""Titled panels with a caption under them, and the forms that they are shown in."""

import base64
import html
import os
import warnings
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any

import PIL.Image

from dipcourse.core.atomic import write_whole
from dipcourse.figures import raster, svg
from dipcourse.figures.layout import MARGIN, Layout, Room, Row, in_room, on_page
from dipcourse.figures.lettering import plain, undrawable, wrap
from dipcourse.figures.shapes import Bitmap, Text
from dipcourse.figures.style import CAPTION_SIZE

FRAMES_TYPE = "application/vnd.dipcourse.frames+json"
_SMALL_FILE = 50_000


class Figure:
    """What `show` returns. A notebook displays it, and `save` writes it to a file."""

    def __init__(self, rows: list[Row], caption: str = "", alt: str = "") -> None:
        self._rows, self.caption, self._alt = rows, caption, alt

    @property
    def alt(self) -> str:
        """The figure in words, for a reader who cannot see it."""
        return self._alt or self._summary()

    def svg(self) -> str:
        """Return the figure as SVG."""
        page = self._captioned
        return svg.document(page.shapes, page.width, page.height, self.alt)

    def png(self) -> bytes:
        """Return the figure as the bytes of a PNG file."""
        if missing := self._undrawable():
            warnings.warn(
                f"No font on this computer has {missing}, so the PNG shows their Unicode numbers. "
                "Save it as .svg, or install a font that has them (for Chinese, Noto Sans CJK).",
                stacklevel=2,
            )
        return raster.encode(self._render(2), "png")

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the figure to a .png or .svg file."""
        suffix = Path(path).suffix.lower()
        if suffix not in (".png", ".svg"):
            raise ValueError(f"Cannot save a figure as {path}. End the name with .png or .svg.")
        write_whole(path, self.png() if suffix == ".png" else self.svg().encode("utf-8"))

    def __repr__(self) -> str:
        return f"<{self._summary()}>"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = self._still()
        if self._undrawable():  # The reader's browser may have the font that the server lacks.
            url = f"data:image/svg+xml;base64,{base64.b64encode(self.svg().encode()).decode()}"
            data["text/html"] = f'<img src="{url}" alt="{html.escape(self.alt)}">'
        return data | ({FRAMES_TYPE: pack([self])} if exporting() else {}), metadata

    def _still(self, of_explorer: bool = False) -> tuple[dict[str, Any], dict[str, Any]]:
        """Return the picture that a notebook stores, small enough to commit."""
        has_photo = any(isinstance(shape, Bitmap) for shape in self._layout.shapes)
        picture = self._render((1 if of_explorer else 1.25) if has_photo else 2)
        reduced = raster.with_palette(picture)
        kind, content = "png", raster.encode(reduced, "png")
        # Where the palette ran out, smooth colors turn into a mosaic.
        ran_out = len(reduced.getpalette() or ()) == 3 * raster.MOST_COLORS
        is_large = not of_explorer and len(content) > _SMALL_FILE
        if has_photo and (ran_out or is_large):
            jpeg = raster.encode(picture, "jpeg")
            is_smoother = ran_out and len(jpeg) < _SMALL_FILE
            is_smaller = is_large and len(jpeg) < 0.8 * len(content)
            if is_smoother or is_smaller:
                kind, content = "jpeg", jpeg
        data = {f"image/{kind}": base64.b64encode(content).decode(), "text/plain": repr(self)}
        return data, {f"image/{kind}": {"alt": self.alt, "width": round(self._captioned.width)}}

    def _undrawable(self) -> str:
        return undrawable("".join(s.text for s in self._captioned.shapes if isinstance(s, Text)))

    def _render(self, scale: float) -> PIL.Image.Image:
        page = self._captioned
        return raster.render(page.shapes, page.width, page.height, scale)

    def _summary(self) -> str:
        panels = [
            f"{title}: {panel._describe()}" if title else panel._describe()
            for row in self._rows
            for title, panel in row
        ]
        return plain(f"{'; '.join(panels)}. {self.caption}".strip())

    @cached_property
    def _captioned(self) -> Layout:
        body = self._layout
        lines = wrap(self.caption, CAPTION_SIZE, body.width - 2 * MARGIN) if self.caption else ()
        texts = [
            Text(body.width / 2, body.height + 10 + 26 * index, line, CAPTION_SIZE)
            for index, line in enumerate(lines)
        ]
        height = body.height + (26 * len(lines) + 8 if lines else 0)
        return Layout(body.width, height, [*body.shapes, *texts])

    @cached_property
    def _layout(self) -> Layout:
        return on_page(self._rows, 640 if self.caption else 0)


def exporting() -> bool:
    """Tell whether slides or a book are being built, which want all frames ahead of time."""
    return os.environ.get("DIPCOURSE_EXPORT") == "1"


def pack(figures: Iterable[Figure], room: Room | None = None) -> dict[str, Any]:
    """Return figures as the player reads them: each piece of SVG once, and frames of indices."""
    pool: dict[str, int] = {}
    frames = []
    for figure in figures:
        layout = in_room(figure._rows, room) if room else figure._layout
        frames.append(
            {
                "width": layout.width,
                "height": layout.height,
                "parts": [pool.setdefault(svg.element(s), len(pool)) for s in layout.shapes],
                "targets": layout.targets,
                "caption": svg.to_html(figure.caption),
                "alt": figure.alt,
            }
            | ({"grids": layout.grids} if room else {})
        )
    return {"pool": list(pool), "frames": frames, "start": 0}
