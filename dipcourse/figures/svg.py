"""Write shapes as SVG: what the explorers, the player and the slides show."""

import base64
import hashlib
import html
import io
from collections.abc import Iterable
from functools import lru_cache

import PIL.Image

from dipcourse.figures.lettering import SUBSCRIPT_SIZE, runs
from dipcourse.figures.shapes import XY, Bitmap, Boxes, Circle, Glider, Lines, Polygon, Shape, Text
from dipcourse.figures.style import paint

_MOST_REMEMBERED = 24
_encoded: dict[bytes, str] = {}


def document(shapes: Iterable[Shape], width: float, height: float, alt: str) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:g} {height:g}" '
        f'width="{width:g}" role="img" aria-label="{html.escape(alt)}" '
        'style="max-width:100%;height:auto;background:#fff" font-family="DejaVu Sans,Verdana,'
        f'sans-serif" stroke-linecap="round" stroke-linejoin="round">'
        f"{''.join(map(element, shapes))}</svg>"
    )


def element(shape: Shape) -> str:
    return _bitmap(shape) if isinstance(shape, Bitmap) else _vector(shape)


def to_html(text: str) -> str:
    """Return `text` as safe HTML, with its subscripts."""
    parts = ((html.escape(part), lowered) for part, lowered in runs(text))
    return "".join(f"<sub>{part}</sub>" if lowered else part for part, lowered in parts)


@lru_cache(maxsize=4096)
def _vector(shape: Boxes | Lines | Polygon | Circle | Text | Glider) -> str:
    match shape:
        case Boxes(boxes, color, opacity):
            path = "".join(
                f"M{x:.1f} {y:.1f}H{x + w:.1f}V{y + h:.1f}H{x:.1f}z" for x, y, w, h in boxes
            )
            return f'<path d="{path}" {_fill(color, opacity)}/>'
        case Polygon(corners, color, opacity):
            return f'<path d="{_path(corners)}z" {_fill(color, opacity)}/>'
        case Lines(lines, color, width, dashed):
            dashes = ' stroke-dasharray="4 6"' if dashed else ""
            return f'<path d="{"".join(map(_path, lines))}" {_stroke(color, width)}{dashes}/>'
        case Circle(x, y, radius, color, width):
            look = _stroke(color, width) if width else _fill(color, 1)
            return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" {look}/>'
        case Glider(name, x, y, shapes):
            return (
                f'<g data-glider="{html.escape(name)}" '
                f'style="transform:translate({x:.1f}px,{y:.1f}px)">'
                f"{''.join(map(element, shapes))}</g>"
            )
        case _:
            return _text(shape)


def _text(text: Text) -> str:
    body, drop = "", 0.0
    for part, lowered in runs(text.text):
        if part:
            step = (text.size * 0.22 if lowered else 0) - drop
            size = f' font-size="{text.size * SUBSCRIPT_SIZE:.1f}"' if lowered else ""
            escaped = html.escape(part)
            body += f'<tspan dy="{step:.1f}"{size}>{escaped}</tspan>' if step else escaped
            drop += step
    extras = ' font-weight="bold"' if text.bold else ""
    extras += ' stroke="#fff" stroke-width="4" paint-order="stroke"' if text.halo else ""
    extras += ' style="white-space:pre"' if "  " in text.text else ""
    return (
        f'<text x="{text.x:.1f}" y="{text.y + text.size * 0.36:.1f}" font-size="{text.size:.1f}" '
        f'text-anchor="{text.anchor}" fill="{paint(text.color)}"{extras}>{body}</text>'
    )


def _bitmap(bitmap: Bitmap) -> str:
    x, y, w, h = bitmap.box
    # A slide or a short screen may shrink the figure to 60%. Unsmoothed, that would drop rows,
    # and show gaps in an outline that has none.
    enlarged = 0.6 * w >= bitmap.pixels.shape[1]
    return (
        f'<image x="{x:.1f}" y="{y:.1f}" width="{w:.1f}" height="{h:.1f}" '
        f'preserveAspectRatio="none" style="image-rendering:{"pixelated" if enlarged else "auto"}" '
        f'href="{_data_url(bitmap)}"/>'
    )


def _data_url(bitmap: Bitmap) -> str:
    """Encode the pixels, unless a recent frame did: most of a picture outlasts a slider's step."""
    palette = b"" if bitmap.palette is None else bitmap.palette.tobytes()
    content = bitmap.pixels.tobytes() + palette + repr(bitmap.pixels.shape).encode()
    key = hashlib.sha1(content, usedforsecurity=False).digest()
    url = _encoded.pop(key, None)
    if url is None:
        picture, file = PIL.Image.fromarray(bitmap.pixels), io.BytesIO()
        if palette:
            picture.putpalette(palette, "RGBA")
        if picture.mode == "RGB" and bitmap.pixels.shape[1] > bitmap.box[2] / 2:
            kind = "jpeg"
            picture.save(file, kind, quality=92, subsampling=0)
        else:
            kind = "png"
            picture.save(file, kind, compress_level=1)
        url = f"data:image/{kind};base64,{base64.b64encode(file.getvalue()).decode()}"
    _encoded[key] = url
    for stale in list(_encoded)[:-_MOST_REMEMBERED]:
        _encoded.pop(stale, None)
    return url


def _path(points: tuple[XY, ...]) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points)


def _fill(color: str, opacity: float) -> str:
    return f'fill="{paint(color)}"' + (f' opacity="{opacity:g}"' if opacity < 1 else "")


def _stroke(color: str, width: float) -> str:
    return f'fill="none" stroke="{paint(color)}" stroke-width="{width:.1f}"'
