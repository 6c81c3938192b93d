"""Draw shapes with Pillow: the pictures that a notebook stores, and the frames of a GIF."""

import io
from collections.abc import Iterable, Iterator

import numpy as np
import PIL.Image
import PIL.ImageDraw

from dipcourse.figures.fonts import font
from dipcourse.figures.lettering import SUBSCRIPT_SIZE, by_font, runs, text_width
from dipcourse.figures.shapes import XY, Bitmap, Boxes, Circle, Glider, Lines, Polygon, Shape, Text
from dipcourse.figures.style import rgb

MOST_COLORS = 256
_HAT = "\N{COMBINING CIRCUMFLEX ACCENT}"
_LAST_SHORT_CODE = "\uffff"


def render(shapes: Iterable[Shape], width: float, height: float, scale: float) -> PIL.Image.Image:
    # Pillow's lines have no antialiasing, so draw twice as large and reduce.
    size = (2 * round(width * scale), 2 * round(height * scale))
    canvas = _Canvas(PIL.Image.new("RGB", size, "white"), 2 * scale)
    for shape in shapes:
        canvas.draw(shape)
    return canvas.image.reduce(2)


def with_palette(picture: PIL.Image.Image) -> PIL.Image.Image:
    """Reduce to a palette that keeps the commonest colors exact and the rare ones near."""
    found = sorted(picture.getcolors(picture.width * picture.height) or [], reverse=True)
    present = np.array([color for _, color in found], np.int32)
    nearest = np.zeros(len(present), np.uint8)
    gap = np.full(len(present), 1 << 20)
    is_gray = np.ptp(present, axis=1) == 0
    palette = []
    for index in range(min(MOST_COLORS, len(present))):
        # Turn about: the commonest color that is still visibly off, then the one farthest off.
        chosen = present[
            gap.argmax() if index % 3 == 2 else (gap > min(48, gap.max() - 1)).argmax()
        ]
        distance = ((present - chosen) ** 2).sum(axis=1)
        if np.ptp(chosen):
            distance[is_gray] = 1 << 20  # A gray pixel must not come out tinted.
        nearest[distance < gap] = index
        gap = np.minimum(gap, distance)
        palette.append(chosen)
        if index >= 40 and gap.max() <= 150:
            break
    index_of = np.zeros(1 << 24, np.uint8)
    index_of[present @ (1, 1 << 8, 1 << 16)] = nearest
    packed = np.asarray(picture.convert("RGBX")).view("<u4")[..., 0] & 0xFFFFFF
    reduced = PIL.Image.fromarray(index_of[packed])
    reduced.putpalette(np.array(palette, np.uint8).tobytes())
    return reduced


def encode(picture: PIL.Image.Image, kind: str) -> bytes:
    file = io.BytesIO()
    if kind == "jpeg":
        picture.save(file, kind, quality=80, subsampling=0, optimize=True)
    else:
        picture.save(file, kind)
    return file.getvalue()


class _Canvas:
    def __init__(self, image: PIL.Image.Image, scale: float, shift: XY = (0, 0)) -> None:
        self.image, self.scale, self.shift = image, scale, shift
        self.pen = PIL.ImageDraw.Draw(image, "RGBA")

    def at(self, x: float, y: float) -> tuple[int, int]:
        return round((x + self.shift[0]) * self.scale), round((y + self.shift[1]) * self.scale)

    def draw(self, shape: Shape) -> None:
        match shape:
            case Boxes(boxes, color, opacity):
                for x, y, w, h in boxes:
                    (left, top), (right, bottom) = self.at(x, y), self.at(x + w, y + h)
                    if right > left and bottom > top:
                        corners = (left, top, right - 1, bottom - 1)
                        self.pen.rectangle(corners, (*rgb(color), round(255 * opacity)))
            case Polygon(points, color, opacity):
                self.pen.polygon([self.at(*p) for p in points], (*rgb(color), round(255 * opacity)))
            case Lines(lines, color, width, dashed):
                for line in lines:
                    for piece in _dashes(line) if dashed else [line]:
                        self.line(piece, color, width)
            case Circle(x, y, radius, color, width):
                outer = (radius + width / 2) * self.scale
                fill = None if width else rgb(color)
                self.pen.circle(self.at(x, y), outer, fill, rgb(color), round(width * self.scale))
            case Glider(_, x, y, shapes):
                moved = _Canvas(self.image, self.scale, (x, y))
                for part in shapes:
                    moved.draw(part)
            case Text():
                self.text(shape)
            case Bitmap():
                self.bitmap(shape)

    def line(self, line: tuple[XY, ...], color: str, width: float) -> None:
        points, thickness = [self.at(*point) for point in line], max(1, round(width * self.scale))
        self.pen.line(points, rgb(color), thickness)
        if thickness > 4:
            for point in points:
                self.pen.circle(point, (thickness - 1) / 2, rgb(color))

    def text(self, text: Text) -> None:
        share = {"start": 0, "middle": 0.5, "end": 1}[text.anchor]
        x = text.x - share * text_width(text.text, text.size, text.bold)
        pieces: list[tuple[float, float, str, float, str]] = []
        for part, lowered in runs(text.text):
            size = text.size * (SUBSCRIPT_SIZE if lowered else 1)
            y = text.y + text.size * (0.58 if lowered else 0.36)
            for index, piece in enumerate(part.split(_HAT)):
                if index:  # Pillow's plain layout would sink the hat into a capital letter.
                    pieces.append((x - size * 0.6, y - size * 0.19, "ˆ", size, ""))
                for stretch, file in by_font(piece):
                    if file is None:  # Its code in two rows says more than an empty box.
                        code = f"{ord(stretch):0{4 if stretch <= _LAST_SHORT_CODE else 6}X}"
                        half, small = len(code) // 2, size * 2.3 / len(code)
                        pieces.append((x, y - size * 0.42, code[:half], small, ""))
                        pieces.append((x, y + size * 0.1, code[half:], small, ""))
                    else:
                        pieces.append((x, y, stretch, size, file))
                    x += text_width(stretch, size, text.bold)
        layers = [("white", round(2 * self.scale))] if text.halo else []
        for color, edge in [*layers, (text.color, 0)]:
            for x, y, piece, size, file in pieces:
                face = font(round(size * self.scale, 1), text.bold, file)
                self.pen.text(self.at(x, y), piece, rgb(color), face, "ls", stroke_width=edge)

    def bitmap(self, bitmap: Bitmap) -> None:
        x, y, w, h = bitmap.box
        (left, top), (right, bottom) = self.at(x, y), self.at(x + w, y + h)
        pixels = bitmap.pixels if bitmap.palette is None else bitmap.palette[bitmap.pixels]
        picture = PIL.Image.fromarray(pixels).convert("RGBA")
        size = (max(right - left, 1), max(bottom - top, 1))
        picture = picture.resize(size, PIL.Image.Resampling.BOX)
        self.image.paste(picture, (left, top), picture)


def _dashes(line: tuple[XY, ...]) -> Iterator[tuple[XY, ...]]:
    xs, ys = np.transpose(line)
    along = np.concatenate([[0], np.hypot(np.diff(xs), np.diff(ys)).cumsum()])
    for start in np.arange(0, along[-1], 10):
        ends = (start, start + 4)
        yield tuple(zip(np.interp(ends, along, xs), np.interp(ends, along, ys), strict=True))
