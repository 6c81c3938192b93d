"""Count the objects in a photo, given a box around one of them.

No one threshold finds every object, but nearly every object comes out well at some threshold. So:

1. Resize the photo until the example has a fixed size. Every length is then a constant.
2. Make several maps in which an object may stand out, and threshold each at several levels.
3. Split every mask into pieces, by the watershed of its distance map.
4. Keep the pieces that resemble the example. Where they overlap, the best one wins.
5. Move each outline onto the edge beside it, by the watershed of the gradient.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import PIL.Image
from numpy.typing import ArrayLike

from dipcourse.core.arrays import Image, Mask, as_box, as_channels
from dipcourse.core.element import cross, disk, square
from dipcourse.core.long_work import report, reported
from dipcourse.operations import gray
from dipcourse.operations.distance import distance
from dipcourse.operations.filling import fill_holes
from dipcourse.operations.gray_reconstruction import reconstruct, regional_maxima
from dipcourse.operations.local import local_mean
from dipcourse.operations.measure import measure
from dipcourse.operations.morphology import boundary, dilate, opening
from dipcourse.operations.regions import label, remove_small
from dipcourse.operations.thresholds import otsu
from dipcourse.operations.watershed import watershed

SIZE = 36  # pixels across the box, after resizing
LEVELS = (0.35, 0.5, 0.7, 1, 1.4)  # times Otsu's threshold
SMALL = disk(2)  # what is thinner is noise; an outline may be wrong by as much

# How far a piece may differ from the example:
AREA = 3  # times larger or smaller
ELONGATION = 1.7  # times more or less elongated
FIT = 0.1  # less like an ellipse
EDGE = 4  # times fainter along its outline


class Piece(NamedTuple):
    """A part of one mask, which may be an object."""

    pixels: tuple[Image, Image]  # its rows and its columns
    area: int
    elongation: float  # the long axis of its equivalent ellipse over the short one
    fit: float  # its intersection over union with that ellipse
    edge: float  # the median gradient on its outline

    @property
    def quality(self) -> float:
        """High for a regular outline that follows a strong edge for a long way."""
        return float(self.fit**8 * self.edge * self.area**0.5)


def count_objects(image: ArrayLike, example: Sequence[int]) -> Image:
    """Return a label image of the objects that resemble the one in the box `example`.

    The box is (top, left, height, width). The labels run from 1 to the count, from the top down.
    The objects should be compact, as coins and seeds are. They may touch, and differ in color.

    >>> import dipcourse as dip
    >>> count_objects(dip.sample("coins"), (100, 130, 50, 48)).max().item()
    24
    """
    channels = as_channels(image, "count_objects")
    small, box = shrink(channels, example)
    pieces = find_pieces(small, box)
    chosen = choose(pieces, find_example(pieces, small, box), box.shape)
    return renumber(outline(chosen, channels))


def shrink(channels: Image, example: Sequence[int]) -> tuple[Image, Mask]:
    """Return the channels at the working size, and the box as a mask."""
    rows, cols = channels.shape[1:]
    top, left, height, width = as_box(example, (rows, cols), "example", "count_objects")
    zoom = SIZE / (height * width) ** 0.5
    # To save time, a large photo of small objects is reduced further, but at most by half.
    zoom *= np.clip(700 / zoom / (rows * cols) ** 0.5, 0.5, 1)
    if min(height, width) < 4 or rows * cols * zoom**2 > 4e6:
        raise ValueError(
            f"count_objects got a box of {height} × {width} pixels, which is too small in a photo "
            f"of {rows} × {cols}. Draw it round a whole object, or crop the photo."
        )
    box = np.zeros((rows, cols), bool)
    box[top : top + height, left : left + width] = True
    box = resize(box, (round(rows * zoom), round(cols * zoom))) > 0.5
    small = np.array([resize(channel, box.shape) for channel in channels])
    # Values far beyond those near the example are cut off, so that a hot pixel does no harm.
    low, high = np.percentile(small[:, dilate(box, square(2 * SIZE))], [1, 99]).tolist()
    return small.clip(2 * low - high, 2 * high - low), box


def masks(small: Image, box: Mask) -> Iterator[Mask]:
    """Threshold each map at each level."""
    near = dilate(box, square(SIZE // 3))

    def thresholded(values: Image) -> list[Mask]:
        T = otsu([values[near]])
        return [values > level * T for level in LEVELS]

    report("Making the masks")
    brightness, wide = small.mean(axis=0), square(2 * SIZE)
    hats = [gray.top_hat(brightness, wide), gray.black_hat(brightness, wide)]
    # A hat that does not show the example would show the gaps between the objects.
    heights = [np.average(hat, weights=distance(box)) for hat in hats]
    bodies = [hat for hat, height in zip(hats, heights, strict=True) if height >= max(heights) / 2]
    outlines = [gradient(small)]
    if np.ptp(small, axis=0).any():
        # The tint is the color without its brightness, so a shadow hardly changes it.
        tint = small / (abs(brightness) + abs(small).max() / 25)
        background = np.median(tint[:, boundary(near)], axis=1)
        bodies.append(np.linalg.norm(tint - background[:, None, None], axis=0))
        outlines.append(gradient(tint))
    for values in bodies:
        # Only pinholes are filled. A larger hole may be the gap between objects that touch.
        yield from (~remove_small(~mask, 8, connectivity=4) for mask in thresholded(values))
    for values in outlines:
        yield from (fill_holes(mask) for mask in thresholded(values))


def split(mask: Mask) -> Image:
    """Cut `mask` at its necks, with one marker for each clear peak of the distance map."""
    depth = distance(mask).astype(np.float32)
    peaks = regional_maxima(reconstruct(depth - 1.5, depth)) & mask
    return watershed(-depth, label(peaks)[0], mask=mask)


def find_pieces(small: Image, box: Mask) -> list[Piece]:
    """Return the pieces of all the masks, except those of a hopeless size."""
    pieces, edges, area = [], gradient(small), box.sum()
    for mask in reported("Splitting the masks", list(masks(small, box))):
        labels = split(opening(mask, SMALL))
        for row in measure(labels):
            if area / 4 / AREA < row["area"] < area * AREA:
                top, left = row["top"], row["left"]
                window = np.s_[top : top + row["height"], left : left + row["width"]]
                pieces.append(describe(labels[window] == row["label"], edges[window], top, left))
    return pieces


def describe(shape: Mask, edges: Image, top: int, left: int) -> Piece:
    """Measure a piece in a window whose corner is at (top, left)."""
    rows, cols = np.nonzero(shape)
    offsets, area = np.array([rows - rows.mean(), cols - cols.mean()]), len(rows)
    # A pixel is a unit square, which has a variance of 1/12 of its own.
    variances, axes = np.linalg.eigh(offsets @ offsets.T / area + np.eye(2) / 12)
    short, long = 2 * np.sqrt(variances)  # the half axes of the equivalent ellipse
    u, v = axes.T @ offsets
    shared = np.sum((u / short) ** 2 + (v / long) ** 2 <= 1)
    fit = shared / (area + np.pi * short * long - shared)
    # This is boundary(shape, cross()), whose checks and packing would cost most of the time here.
    rim = shape.copy()
    rim[1:-1, 1:-1] &= ~(shape[:-2, 1:-1] & shape[2:, 1:-1] & shape[1:-1, :-2] & shape[1:-1, 2:])
    edge = float(np.median(edges[rim]))
    return Piece((rows + top, cols + left), area, long / short, fit, edge)


def find_example(pieces: list[Piece], small: Image, box: Mask) -> Piece:
    """Return the best of the pieces that fill the box, and stand out from the background."""
    around = dilate(box, square(SIZE // 2))
    texture = max(np.percentile(gradient(small)[around], 25), abs(small).max() / 200)
    background, area = np.median(small[:, boundary(around)], axis=1), box.sum()
    candidates = []
    for piece in pieces:
        inside = box[piece.pixels].sum()
        if inside > max(0.8 * piece.area, area / 4):
            contrast = np.linalg.norm(small[:, *piece.pixels].mean(axis=1) - background)
            if max(piece.edge, contrast) > 2.5 * texture:
                candidates.append((piece.quality * inside / (piece.area + area - inside), piece))
    if not candidates:
        raise ValueError(
            "count_objects found no object in the box. Draw it closely around one whole object "
            "that stands out from the background."
        )
    return max(candidates, key=lambda candidate: candidate[0])[1]


def choose(pieces: list[Piece], example: Piece, shape: tuple[int, ...]) -> Image:
    """Label the pieces that resemble `example`, the best first, as long as there is room."""
    alike = [
        piece
        for piece in pieces
        if 1 / AREA < piece.area / example.area < AREA
        and 1 / ELONGATION < piece.elongation / example.elongation < ELONGATION
        and piece.fit > example.fit - FIT
        and piece.edge > example.edge / EDGE
    ]
    votes, largest, labels = np.zeros((3, *shape), np.int32)
    for piece in alike:
        votes[piece.pixels] += 1
        if piece.fit > example.fit - FIT / 3:
            largest[piece.pixels] = np.maximum(largest[piece.pixels], piece.area)
    alike.sort(key=lambda piece: -piece.quality)
    for number, piece in enumerate(reported("Choosing the objects", alike), start=1):
        taken = labels[piece.pixels]
        is_accident = np.median(votes[piece.pixels]) < 2 and piece is not example
        is_detail = largest[piece.pixels].min() > 1.8 * piece.area  # as the center of a coin is
        if np.mean(taken > 0) < 0.2 and not is_accident and not is_detail:
            labels[piece.pixels] = np.where(taken, taken, number)
    return np.asarray(labels)


def outline(labels: Image, channels: Image) -> Image:
    """Enlarge `labels` to the size of the photo, with each outline on the edge beside it."""
    report("Moving the outlines onto the edges")
    full = channels.shape[1:]
    shape = min(full, (3 * labels.shape[0], 3 * labels.shape[1]))
    edges = gradient(np.array([resize(channel, shape) for channel in channels]))
    # The markers are what lies deep inside an object, and well outside all of them.
    sure = gray.gradient(labels, SMALL) == 0
    basins = watershed(edges, resize((labels + 1) * sure, shape, smooth=False)).clip(1) - 1
    # A mean over about one pixel of `labels` takes the noise and the steps out of the outlines.
    window = 2 * round(shape[0] / labels.shape[0] / 1.5 - 0.25) + 1
    inside = resize(local_mean(basins > 0, window), full) > 0.5
    basins = np.where(basins, basins, gray.dilate(basins, square(window)))
    return np.asarray(resize(basins, full, smooth=False) * inside)


def renumber(labels: Image) -> Image:
    """Number the objects from 1, from the top down."""
    table = measure(labels)
    numbers = np.zeros(labels.max() + 1, np.int32)
    numbers[table["label"][np.lexsort([table["col"], table["row"]])]] = np.arange(len(table)) + 1
    return np.asarray(numbers[labels])


def gradient(channels: Image) -> Image:
    """Return the morphological gradients of the channels, joined into one."""
    return np.asarray(np.linalg.norm([gray.gradient(c, cross()) for c in channels], axis=0))


def resize(plane: Image, shape: tuple[int, ...], *, smooth: bool = True) -> Image:
    """Resize values smoothly, or labels by taking the nearest pixel."""
    picture = PIL.Image.fromarray(plane.astype(np.float32 if smooth else np.int32))
    how = PIL.Image.Resampling.BILINEAR if smooth else PIL.Image.Resampling.NEAREST
    return np.asarray(picture.resize((shape[1], shape[0]), how))
