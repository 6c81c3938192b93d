"""From the reader's photo to a table of sizes: a box around one object, and a click for a miss."""

from functools import lru_cache
from typing import Any

import numpy as np
import PIL.Image
import PIL.ImageDraw

from dipcourse.chapters.lab_counting.tally import Tally
from dipcourse.core.arrays import Image
from dipcourse.core.table import Table
from dipcourse.explorers.boxes import Drag, Marks
from dipcourse.explorers.captions import counted
from dipcourse.explorers.controls import Slider
from dipcourse.explorers.explorer import Explorer
from dipcourse.explorers.photos import Photo, Source
from dipcourse.figures.figure import Figure
from dipcourse.figures.fonts import font
from dipcourse.figures.panels import chart, photo
from dipcourse.figures.show import show
from dipcourse.figures.style import rgb
from dipcourse.operations import gray
from dipcourse.operations.counting import resize
from dipcourse.operations.morphology import dilate

_EXAMPLES = {"coins": (100, 130, 50, 48), "smarties": (185, 258, 58, 60)}
_MOST_NUMBERED = 60
_NO_BOX = "Drag a box closely around one whole object."


class _PhotoCounter(Explorer):
    def labels(self) -> Image:
        """Return the label image at the photo's full size, with the corrections."""
        return _tally(self._state.values["example"]).labels.copy()

    def table(self) -> Table:
        """Return one row for each object that is shown."""
        return _table(**self._state.values)


def explore_count_objects(
    image: Any = None, example: Any = None, *, diameter: float = 0
) -> _PhotoCounter:
    """Drag a box around one object, and click to add or remove others. `.table()` has their sizes.

    `example` is (top, left, height, width), and `diameter` is that object's, in millimeters.

    >>> len(explore_count_objects("coins").table())
    24
    """
    return _PhotoCounter(
        _view,
        result=_numbered,
        table=_table,
        image=Photo("Image", tuple(_EXAMPLES), image, kind="any"),
        example=Drag("the example", example, "image", _EXAMPLES),
        diameter=Slider("Example's diameter, mm", 0, 60, diameter, 0.05),
    )


@lru_cache(maxsize=2)
def _tally(marks: Marks) -> Tally:
    if marks.box is None or marks.photo is None:
        raise ValueError(f"Nothing is counted yet. {_NO_BOX}")
    tally = _uncorrected(marks.photo, marks.box)
    return tally.corrected(marks.clicks)


@lru_cache(maxsize=1)
def _uncorrected(source: Source, box: Any) -> Tally:
    return Tally.of(source.at_full_size().pixels, box)


def _table(image: Source, example: Marks, diameter: float) -> Table:
    return _tally(example).table(diameter)


def _view(image: Source, example: Marks, diameter: float) -> Figure:
    scene, zoom = photo(image.pixels)._drives("example"), image.at_full_size().zoom
    if example.box:
        top, left, height, width = np.divide(example.box, zoom)
        scene.box(top, left, height, width)
    unit, column = ("mm", "diameter_mm") if diameter else ("pixels", "diameter")
    try:
        table = _table(image, example, diameter)
    except ValueError as error:
        caption = str(error).replace("count_objects", "We") if example.box else _NO_BOX
        return show(scene, chart("object", f"diameter, {unit}"), caption=caption)
    labels = resize(_tally(example).labels, image.shape[:2], smooth=False)
    scene.outline(_bodies(labels))
    if len(table) <= _MOST_NUMBERED:
        scene.write({(row["row"] / zoom, row["col"] / zoom): row["label"] for row in table})
    sizes = chart(
        "object",
        f"diameter, {unit}",
        xlim=(0, len(table) + 1),
        ylim=(0, 1.15 * max(table[column], default=1)),
    )
    if cut := table["cut"].sum():
        sizes.points(
            table["label"][table["cut"]], table[column][table["cut"]], "failure", "cut by the frame"
        )
    if len(table) > cut:
        sizes.points(table["label"][~table["cut"]], table[column][~table["cut"]], "result")
    caption = f"{counted(len(table), 'object')}. Click to add or remove one, or drag a new box."
    return show(scene, sizes, caption=caption)


def _bodies(labels: Image) -> Image:
    """Return the objects as a mask, with a seam between those that touch."""
    return np.asarray((labels > 0) & (gray.dilate(labels) == labels))


def _numbered(image: Source, example: Marks, diameter: float) -> Image:
    """Return the photo with each object's outline, and its number in the table."""
    pixels = np.array(PIL.Image.fromarray(image.pixels).convert("RGB"))
    if example.box is None:
        return pixels
    tally, size = _tally(example), max(12, min(example.box[2:]) // 3)
    pixels[dilate(gray.gradient(tally.labels) > 0, iterations=1 + size // 40)] = rgb("result")
    picture = PIL.Image.fromarray(pixels)
    pen, face = PIL.ImageDraw.Draw(picture), font(size, bold=True)
    for row in tally.table():
        place = row["col"], row["row"]
        pen.text(place, str(row["label"]), "black", face, "mm", stroke_width=2, stroke_fill="white")
    return np.array(picture)
