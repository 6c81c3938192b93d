"""Exercises of the chapter on reconstruction."""

from collections.abc import Iterator
from functools import partial
from itertools import islice, product

import numpy as np

import dipcourse as dip
from dipcourse.core.arrays import Image, Mask
from dipcourse.core.pixelset import PixelSet
from dipcourse.definitions import reconstruction as definition
from dipcourse.definitions.connectivity import CROSS
from dipcourse.exercises.borders import TWO_SIDES, only
from dipcourse.exercises.declare import Cases, cases, coding, compare, number, pixels

_STEP, _JUMP = "A marker and a mask", "Intersecting only at the end"
_FRAME, _GRAY, _PEAKS = "The frame as a marker", "Gray reconstruction", "Which peaks count?"

A = PixelSet.parse("""
    .......
    .##.##.
    .#..#..
    .#..#..
    .####..
    .......""")
M = PixelSet({(1, 2)})


pixels(
    "reconstruction_pixels",
    chapter=20,
    title="Predict three geodesic dilations",
    answer=definition.geodesic_dilation(M, A, n=3),
    shape=(6, 7),
    section=_STEP,
    wrong={
        "all": (A, "That is all of A. Stop after three steps, and stay on A in each of them."),
        "cross": (
            definition.geodesic_dilation(M, A, CROSS, 3),
            "That is growth by the cross. The square also steps diagonally.",
        ),
    },
    hints=[
        "X_1 holds the marker and its neighbors in A, diagonal ones included.",
        "The second step reaches (3, 1). Which pixels of A touch that one?",
    ],
    why="Step 1 adds (1, 1) and (2, 1), step 2 adds (3, 1), and step 3 adds (4, 1) and (4, 2). "
    "The other arm is near, but the way to it is long.",
)


@coding(
    chapter=20,
    title="Reconstruct from a marker",
    cases=Cases(
        marker=cases.markers(under="mask"),
        mask=cases.masks(),
        also=lambda: [(only(cases.deep(), (35, 35)), cases.deep())],
    ),
    reference=lambda marker, mask: definition.reconstruct(
        PixelSet.from_mask(marker), PixelSet.from_mask(mask)
    ).to_mask(mask.shape),
    fast=lambda marker, mask: dip.reconstruct(marker, mask),
    hints=[
        "One step is a dilation by `dip.square(3)`, and then `&` with the mask.",
        "You cannot know the number of steps beforehand. Use `while`, and keep the last X.",
        "`np.array_equal(grown, X)` tells you when a step has added nothing.",
    ],
    why="X can only grow, and never beyond the mask, so the loop must end. When it does, every "
    "pixel of the mask that touches X is in X: it is made of whole components.",
)
def reconstruct(marker: Mask, mask: Mask) -> Mask:
    X = marker
    while True:
        grown = dip.dilate(X, dip.square(3)) & mask
        if np.array_equal(grown, X):
            return grown
        X = grown


def _stages(marker: Mask, mask: Mask) -> Iterator[Mask]:
    """Yield X_1, X_2, ... up to the first that adds nothing."""
    while True:
        before, marker = marker, dip.dilate(marker) & mask
        yield marker
        if np.array_equal(before, marker):
            return


_FOUR = "Your results match growth by the cross. Here pixels that touch at a corner are joined."
_CAPPED = (
    "Your results match a fixed number of steps. A winding path can be far longer than the "
    "image is wide: go on until nothing changes."
)
reconstruct.mistake(
    "four_connected", lambda m, a: dip.reconstruct(m, a, connectivity=4), _STEP, _FOUR
)
reconstruct.mistake(
    "one_step",
    lambda m, a: next(_stages(m, a)),
    _STEP,
    "Your results match a single geodesic dilation. Does your loop compare the new X with the "
    "old one, or with itself?",
)
reconstruct.mistake(
    "capped",
    lambda m, a: list(islice(_stages(m, a), max(a.shape)))[-1],
    _STEP,
    _CAPPED,
    fits=lambda got, m, a: any(np.array_equal(got, X) for X in _stages(m, a)),
)
reconstruct.mistake(
    "intersects_last",
    lambda m, a: a & m.any(),
    _JUMP,
    "Your results match a marker that grows freely and meets the mask only at the end, so it "
    "jumps every gap. Are the two arguments in the right order, and is each step held back?",
)


@coding(
    chapter=20,
    title="Clear the border",
    cases=Cases(image=cases.masks(), also=[(cases.deep(),)]),
    reference=lambda image: definition.clear_border(PixelSet.from_mask(image), image.shape).to_mask(
        image.shape
    ),
    fast=lambda image: dip.clear_border(image),
    hints=[
        "Mark the objects that must go, and reconstruct them.",
        "The marker is the image itself, with everything but its outermost pixels cleared.",
        "`marker[1:-1, 1:-1] = False` clears the inside of a copy. What do you do with the "
        "reconstruction?",
    ],
    why="The foreground pixels on the frame mark exactly the objects that touch it. Their "
    "reconstruction is those objects, whole, and the difference is all the rest.",
)
def clear_border(image: Mask) -> Mask:
    marker = image.copy()
    marker[1:-1, 1:-1] = False
    return image & ~dip.reconstruct(marker, image)


@clear_border.by_hand
def _clear_border_by_hand(image: Mask, row: int, col: int) -> str:
    if not image[row, col]:
        return "it is background, and stays so."
    labels, inside = dip.label(image)[0], np.zeros_like(image)
    inside[1:-1, 1:-1] = True
    cut = np.argwhere((labels == labels[row, col]) & ~inside).tolist()
    if not cut:
        return "its object has no pixel in the first or last row or column, so it stays."
    return f"its 8-connected object has the pixel {tuple(cut[0])} on the frame, so all of it goes."


clear_border.mistake(
    "four_connected", lambda image: dip.clear_border(image, connectivity=4), _FRAME, _FOUR
)
clear_border.mistake(
    "keeps_the_cut",
    lambda image: image & ~clear_border(image),
    _FRAME,
    "Your results match the objects that touch the frame. Those are the ones to take away.",
)
clear_border.mistake(
    "frame_only",
    lambda image: image & dip.erode(np.ones_like(image)),
    _FRAME,
    "Your results match an image whose outermost pixels are erased. The whole object must go.",
)
for _sides in TWO_SIDES:
    clear_border.mistake(
        "two_sides",
        lambda image, sides=_sides: image & ~dip.reconstruct(image & only(image, *sides), image),
        _FRAME,
        "Your results match a marker on only two sides of the frame. It has four.",
    )

number(
    "reconstruction_row",
    chapter=20,
    title="Reconstruct a row by hand",
    answer=definition.gray_reconstruct([[0, 6, 0, 0, 0, 0]], [[4, 8, 7, 3, 9, 2]])[0],
    section=_GRAY,
    wrong={
        (4, 6, 6, 0, 0, 0): "That is X_1. Go on until nothing changes.",
        (4, 6, 6, 3, 6, 2): "To reach the 9, the value has to pass under the 3.",
        (4, 8, 7, 3, 9, 2): "That is the mask. A dilation makes no value higher than the marker's.",
        (4, 8, 7, 3, 3, 2): "The marker's highest value is 6, and nothing can rise above that.",
    },
    hints=[
        "Carry the 6 to the left and to the right, one pixel at a time.",
        "Wherever the mask is lower than what you carry, you carry on with the mask's value.",
    ],
    why="The 6 spreads both ways, and is cut down to the lowest mask value that it has passed.",
)


def _level_by_level(image: Image) -> Image:
    result = np.zeros_like(image)
    for level in np.unique(image):
        result[dip.fill_holes(image >= level)] = level
    return result


@coding(
    chapter=20,
    title="Fill the pits of a gray image",
    cases=Cases(image=cases.grays(), count=80),
    reference=_level_by_level,
    compare=compare.exact,
    hints=[
        "For a mask, we took the complement and reconstructed it from its part on the frame. "
        "The complement of a gray image is `255 - image`.",
        "The marker equals the complement on the frame, and is 0 everywhere else.",
    ],
    why="In the complement a pit is a peak. Reconstruction from the frame cuts off every peak that "
    "does not touch it, and the second complement turns that into a filled pit.",
)
def fill_pits(image: Image) -> Image:
    negative = 255 - image
    marker = negative.copy()
    marker[1:-1, 1:-1] = 0
    return 255 - dip.gray.reconstruct(marker, negative, connectivity=4)


def _from_the_frame(image: Image, connectivity: int) -> Image:
    marker = image.copy()
    marker[1:-1, 1:-1] = 0
    return dip.gray.reconstruct(marker, image, connectivity=connectivity)


def _from_two_sides(image: Image, sides: tuple[object, ...], connectivity: int) -> Image:
    marker = (255 - image) * only(image > 0, *sides)
    return 255 - dip.gray.reconstruct(marker, 255 - image, connectivity=connectivity)


fill_pits.mistake(
    "eight_connected",
    lambda image: 255 - _from_the_frame(255 - image, 8),
    _FRAME,
    "Your paths to the frame take diagonal steps too. Holes are 4-connected.",
)
for _connectivity in (4, 8):
    fill_pits.mistake(
        "negative",
        lambda image, connectivity=_connectivity: _from_the_frame(255 - image, connectivity),
        _FRAME,
        "Your result is still the complement: dark and bright are swapped. What is the last step?",
    )
for _two, _connectivity in product(TWO_SIDES, (4, 8)):
    fill_pits.mistake(
        "two_sides",
        partial(_from_two_sides, sides=_two, connectivity=_connectivity),
        _FRAME,
        "Your results match a marker on only two sides of the frame. It has four.",
    )
fill_pits.mistake(
    "cuts_peaks",
    lambda image: _from_the_frame(image, 4),
    _FRAME,
    "Your function cuts the peaks and leaves the pits. Which image must be the mask?",
)

number(
    "reconstruction_peaks",
    chapter=20,
    title="Count the peaks",
    answer=2,
    section=_PEAKS,
    wrong={
        4: "That is every regional maximum. How far must you descend from each to climb higher?",
        3: "The 8 is high, but you descend only 1 from it on the way to the 9.",
        1: "The 9 is not alone. From one other peak you must descend more than 2 to get higher.",
    },
    hints=[
        "The regional maxima are 9, 8, 6 and 3. The highest always counts.",
        "For each of the others, find the lowest point on the way to a higher peak.",
    ],
    why="The 9 counts, and so does the 6, which stands 4 above its pass. The 8 and the 3 stand "
    "only 1 above theirs.",
)
