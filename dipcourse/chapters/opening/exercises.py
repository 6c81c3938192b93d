"""Exercises of the chapter on opening."""

from collections.abc import Callable, Iterable
from itertools import count, pairwise, takewhile

import numpy as np

import dipcourse as dip
from dipcourse.core.arrays import Mask
from dipcourse.core.element import Element
from dipcourse.core.pixelset import PixelSet
from dipcourse.definitions import morphology as definition
from dipcourse.exercises.declare import (
    Cases,
    cases,
    choice,
    coding,
    compare,
    number,
    on_masks,
    pixels,
)

_ORDER, _PAINT, _SIEVE = "Erode, then dilate", "Paint where it fits", "Granulometry"
A = PixelSet.parse("""
    ........
    .###..#.
    .######.
    ..##.##.
    ..#.....""")
B = PixelSet.parse("##\n##")

pixels(
    "opening_pixels",
    chapter=9,
    title="Predict an opening",
    answer=definition.opening(A, B),
    shape=(6, 8),
    section=_PAINT,
    wrong={
        "unchanged": (A, "That is A itself. Some of its pixels lie in no 2 × 2 block of A."),
        "eroded": (
            definition.erode(A, B),
            "That is the erosion: where the origin is when B fits. Paint all that B covers there.",
        ),
        "removed": (
            A - definition.opening(A, B),
            "Those are the pixels that the opening removes. Paint the ones that it keeps.",
        ),
        "no_overlap": (
            B.translate((1, 1)) | B.translate((2, 5)),
            "The copies of B may overlap. Look for more places where it fits.",
        ),
    },
    hints=["Find every full 2 × 2 block in A. Blocks may overlap.", "There are four of them."],
    why="B fits in four places, and the opening is all that these four copies cover.",
)

choice(
    "opening_again",
    chapter=9,
    title="Open it ten times",
    answer="d",
    section="Three laws",
    wrong={
        "a": "Each opening gives back what its erosion took from the rim. Nothing adds up.",
        "b": "The 3 × 3 square fits into the block, and reaches every pixel of it.",
        "c": "That would be so for a disk. Can a square reach into the corner of a square?",
    },
    hints=["What does the first opening do to the block?", "What does idempotent mean?"],
    why="The square reaches all of the block, so the first opening changes nothing. Nor does any "
    "later one. Ten erosions and then ten dilations would have wiped it out.",
)


@coding(
    chapter=9,
    title="Open an image",
    cases=Cases(image=cases.masks(), element=cases.elements(), count=160, also=cases.long_elements),
    reference=on_masks(definition.opening),
    without="PixelSet",
    hints=[
        "Either erode and then dilate by the same element, or paint every copy of it that fits.",
        "If the element does not hold its origin, it can fit while its origin lies outside the "
        "image. An array of the image's shape has no room for that part of the erosion.",
        "`np.pad` the image by half the element's size, do both steps, and crop once at the end.",
    ],
    why="The erosion finds where the element fits, and the dilation stamps it back there. The "
    "margin keeps the positions beyond the frame until their stamps have been made.",
)
def opening(image: Mask, element: Mask) -> Mask:
    rows, cols = image.shape
    up, left = element.shape[0] // 2, element.shape[1] // 2
    padded = np.pad(image, ((up, up), (left, left)))
    opened = dip.dilate(dip.erode(padded, element), element)
    return opened[up : up + rows, left : left + cols]


def _uncropped(image: Mask, first: Mask, second: Mask) -> Mask:
    eroded = definition.erode(PixelSet.from_mask(image), Element(first).points)
    return definition.dilate(eroded, Element(second).points).to_mask(image.shape)


def _cropped(image: Mask, first: Mask, second: Mask) -> Mask:
    return dip.dilate(dip.erode(image, first), second)


opening.mistake(
    "cropped_between",
    lambda image, element: _cropped(image, element, element),
    "The origin does not matter",
    "Your results match an erosion that is cropped to the frame. An element without its "
    "origin can fit at a position beyond the frame. Does your erosion have room for that?",
)
for _both in (_uncropped, _cropped):
    opening.mistake(
        "unreflected",
        lambda image, element, both=_both: both(image, element, element[::-1, ::-1]),
        "The wrong dilation",
        "Your dilation stamps the element turned by 180°, so the paint lands where nothing "
        "fitted. Does it turn a single pixel into the element as it is drawn?",
    )
for _closing in (dip.closing, lambda a, b: dip.erode(dip.dilate(a, b), b)):
    opening.mistake(
        "dilates_first",
        _closing,
        _ORDER,
        "Your results match a dilation and then an erosion, which fills gaps. Which comes first?",
    )
opening.mistake(
    "erosion_only",
    dip.erode,
    _PAINT,
    "Your result marks where the origin is when the element fits. What does the element cover?",
)
opening.mistake(
    "dilates_the_image",
    dip.dilate,
    _ORDER,
    "Your results match a dilation of the image itself. What should the second step start from?",
)
opening.mistake(
    "outside_is_foreground",
    lambda image, element: dip.opening(image, element, border="ignore"),
    (7, "The border"),
    "Your element fits where it hangs over the frame. Here all beyond the frame is background.",
)
opening.mistake(
    "margin_of_one",
    lambda image, element: _cropped(np.pad(image, 1), element, element)[1:-1, 1:-1],
    "The origin does not matter",
    "Your results match a margin of one pixel. How far beyond the frame can the origin be?",
)
opening.link(_PAINT, "gaps", "asymmetric")

number(
    "opening_spectrum",
    chapter=9,
    title="Count from a spectrum",
    answer=12,
    section=_SIEVE,
    wrong={
        300: "That is an area, in pixels. How many pixels does one such tile have?",
        60: "A tile of side 5 has more than 5 pixels.",
        28: "That uses all that the side 5 keeps, but the larger tiles are in there too.",
        16: "That uses what the side 6 keeps. You want what is lost between the two.",
    },
    hints=["Which tiles survive the side 5, but not the side 6?", "Each of them has 25 pixels."],
    why="Only the 5 × 5 tiles go at that step. They take 700 − 400 = 300 pixels along, 25 each.",
)


def _held(image: Mask, sieve: Callable[[Mask, int], Mask], sides: Iterable[int]) -> list[int]:
    """Return the area held back at each side, up to and including the first 0."""
    return [*takewhile(bool, (int(sieve(image, side).sum()) for side in sides)), 0]


def _lost(areas: list[int]) -> list[int]:
    return [before - after for before, after in pairwise(areas)]


def _by_definition(image: Mask, side: int) -> Mask:
    return on_masks(definition.opening)(image, np.ones((side, side), bool))


def _opened(image: Mask, side: int) -> Mask:
    return dip.opening(image, dip.square(side))


@coding(
    chapter=9,
    title="The pattern spectrum",
    cases=Cases(image=cases.masks(), count=70, large=None, also=[(np.ones((17, 18), bool),)]),
    reference=lambda image: _lost(_held(image, _by_definition, count(1))),
    compare=compare.sequences,
    hints=[
        "Open the image by squares of side 1, 2, 3, … and note the area of each result.",
        "Each entry is one area minus the next. Stop once an opening has left nothing.",
        "The opening by the side 1 is the image itself, so the entries add up to `image.sum()`.",
    ],
    why="Each turn of the loop tries the next larger square, and notes the area that falls "
    "through. A larger square never holds more than a smaller one, so no entry is negative.",
)
def granulometry(image: Mask) -> list[int]:
    spectrum = []
    side, held = 1, int(image.sum())
    while held > 0:
        side += 1
        still_held = int(dip.opening(image, dip.square(side)).sum())
        spectrum.append(held - still_held)
        held = still_held
    return spectrum


@granulometry.by_hand
def _granulometry_by_hand(image: Mask) -> str:
    sides = range(1, len(granulometry(image)) + 2)
    left = [int(dip.opening(image, dip.square(side)).sum()) for side in sides]
    return f"the openings by the sides {list(sides)} leave {left} pixels."


for _end in (None, -1):
    granulometry.mistake(
        "areas",
        lambda image, end=_end: _held(image, _opened, count(1))[:end],
        _SIEVE,
        "Those are the areas that the squares keep. How much is lost from each to the next?",
    )
granulometry.mistake(
    "negative",
    lambda image: [-lost for lost in granulometry(image)],
    _SIEVE,
    "The signs are reversed. `np.diff` subtracts each area from the next, and the areas fall.",
)
granulometry.mistake(
    "erosions",
    lambda image: _lost(_held(image, lambda a, n: dip.erode(a, dip.square(n)), count(1))),
    _SIEVE,
    "Your results match erosions. Those also take the rim off every object that is large enough.",
)
granulometry.mistake(
    "odd_sides",
    lambda image: _lost(_held(image, _opened, count(1, 2))),
    "The origin does not matter",
    "Your results match squares of odd side only. An opening has no trouble with even ones.",
)
granulometry.mistake(
    "stops_early",
    lambda image: granulometry(image)[:-1],
    _SIEVE,
    "The last entry is missing: the pixels that go when the square fits nowhere any more.",
)
granulometry.mistake(
    "starts_at_zero",
    lambda image: [0, *granulometry(image)],
    _SIEVE,
    "There is an extra 0 in front. The first entry is for what survives the side 1 but not 2.",
)
granulometry.mistake(
    "stops_at_a_gap",
    lambda image: list(takewhile(bool, granulometry(image))),
    _SIEVE,
    "Your list ends at the first side that loses nothing. Larger objects may still be waiting.",
)
granulometry.mistake(
    "stops_late",
    lambda image: [*granulometry(image), 0],
    _SIEVE,
    "There is an extra 0 at the end. Stop as soon as no pixel is left.",
)
