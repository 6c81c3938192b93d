"""Find the ink on a page, with the course's own tools. Lab 21 builds these steps one by one.

Ink is darker than the paper around it, and has sharp edges. Shadows are too wide to be ink;
stains and writing that shows through from the back are too blurred.
"""

import numpy as np
from numpy.typing import ArrayLike

from dipcourse.core.arrays import Image, Mask, as_gray, as_mask, as_numbers
from dipcourse.core.element import square
from dipcourse.operations import gray
from dipcourse.operations.color import to_gray
from dipcourse.operations.distance import distance
from dipcourse.operations.filling import reconstruct
from dipcourse.operations.local import local_gaussian
from dipcourse.operations.morphology import boundary, dilate
from dipcourse.operations.regions import remove_small
from dipcourse.operations.thresholds import otsu

# Chosen by their scores on real pages. docs/documents.md shows how little the exact values matter.
PAPER_WINDOW = 4  # in stroke widths: wide enough to close a crossing of strokes, but no stain
EDGE_WINDOW = 2  # in stroke widths: from inside a stroke, both of its edges are in sight
EDGE_SHARE = 0.4  # in pixels: an edge runs through a pixel, and that pixel counts as ink
SHARP = 0.9  # of the average edge's steepness; under 1, since in even print all are average


def binarize_document(image: ArrayLike) -> Mask:
    """Return the dark ink on a scanned or photographed page, gray or color. True is ink.

    It needs no settings, and a blank page gives no ink. For black on white, save `~ink`.

    >>> page = np.tile(np.linspace(90, 250, 60), (40, 1))  # paper, in shadow on the left
    >>> page[18:22, 5:55] *= 0.5  # a stroke, brighter at its right end than the shadow is
    >>> int(binarize_document(page).sum())
    200
    """
    page = _from_0_to_1(to_gray(as_numbers(image, "binarize_document")))
    smooth = local_gaussian(page, 3).astype(np.float32)

    # A first look, through a window wider than any letter's stroke, to measure the writing.
    paper = find_paper(smooth, max(31, max(page.shape) / 40))
    dark = darkness(smooth, paper, dimmest=2 / 3)  # wary, so that a blank page ends here
    rough = rough_ink(dark)
    if not rough.any():
        return rough
    width = stroke_width(rough)

    # A window that just fits the strokes leaves stains in the paper. Bold headings are spared.
    paper = np.where(crisp_ink(dark, rough), paper, find_paper(smooth, PAPER_WINDOW * width))
    dark = darkness(smooth, paper)
    rough = rough_ink(dark)
    if not rough.any():
        return rough

    weak = weak_ink(dark, rough, width)
    return reconstruct(strong_ink(dark, rough) & weak, weak) & ~halo(darkness(page, paper))


def find_paper(page: Image, window: float) -> Image:
    """Return the page without its writing: a closing fills all that is narrower than `window`.

    >>> find_paper(np.array([[9, 9, 2, 9, 5, 5, 5]]), 3)
    array([[9, 9, 9, 9, 5, 5, 5]])
    """
    # Continue the page outward, or the sliver of a shadow at the frame would pass for a stroke.
    margin = _odd(window) // 2 + 1
    padded = np.pad(as_gray(page, "find_paper"), margin, mode="edge")
    return gray.closing(padded, square(_odd(window)))[margin:-margin, margin:-margin]


def darkness(page: Image, paper: Image, dimmest: float = 1 / 3) -> Image:
    """Return the share of the paper's light that each pixel lacks: 0 on paper, near 1 on black.

    Dividing by the paper cancels shadows. But it would also magnify the noise in the darkest
    places, so the divisor is at least the share `dimmest` of the well-lit paper.

    >>> darkness(np.array([[200, 100, 200, 120, 60, 120]]), np.repeat([[200, 120]], 3, axis=1))
    array([[0. , 0.5, 0. , 0. , 0.5, 0. ]], dtype=float32)
    """
    paper = as_gray(paper, "darkness").astype(np.float32, copy=False)
    well_lit = _quantile(paper, 0.75) or 1
    dark = (paper - page) / np.maximum(paper, dimmest * well_lit)
    # A closing rides on the peaks of the paper's grain, so plain paper is a little above 0.
    return (dark - _quantile(dark, 0.5)).astype(np.float32, copy=False)


def rough_ink(dark: Image) -> Mask:
    """Split a darkness map at Otsu's threshold, unless that would only split the paper's grain.

    >>> rough_ink(np.random.default_rng(0).normal(0, 0.02, (50, 50))).any()
    np.False_
    """
    threshold = otsu((dark.clip(0, 1) * 255).astype(np.uint8)) / 255
    # Eight median deviations are over five σ. Under 8% nothing is ink; over 25% nothing is grain.
    grain = np.clip(8 * _quantile(np.abs(dark), 0.5), 0.08, 0.25)
    return remove_small(dark > float(max(threshold, grain)), 9)


def stroke_width(ink: Mask) -> float:
    """Return the mean width of the strokes: twice the distance map along its ridges.

    >>> stroke_width(np.pad(np.ones((4, 50), bool), 1))
    4.0
    """
    ink = as_mask(ink, "stroke_width")
    depth = distance(ink).astype(np.float32)
    ridges = ink & (depth == gray.dilate(depth, square(3)))
    return 2 * float(depth[ridges].mean()) if ridges.any() else 0.0


def steepness(dark: Image) -> Image:
    """Return how much the darkness changes from one pixel to the next, across an edge.

    >>> steepness(np.array([[0.0, 0.0, 0.5, 1.0, 1.0]]))
    array([[0.  , 0.25, 0.5 , 0.25, 0.  ]])
    """
    padded = np.pad(dark, 1, mode="edge")
    down, across = padded[2:, 1:-1] - padded[:-2, 1:-1], padded[1:-1, 2:] - padded[1:-1, :-2]
    return np.sqrt(down**2 + across**2) / 2


def crisp_ink(dark: Image, rough: Mask) -> Mask:
    """Return the components of `rough` whose outline is steep all the way around.

    >>> dark = np.float32([[0, 1, 1, 0, 0, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4]])
    >>> crisp_ink(dark, dark > 0.5).astype(int)
    array([[0, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0]])
    """
    steep = steepness(dark)
    blurred = boundary(rough) & (gray.dilate(steep, square(3)) < 0.7 * _on_outline(steep, rough))
    return rough & ~reconstruct(blurred, rough)


def weak_ink(dark: Image, rough: Mask, width: float) -> Mask:
    """Return all that may be ink: the pixels that are darker than the edges near them.

    A faint stroke and a black one both end where they are steepest. So the threshold is a local
    mean of the darkness, in which the steepest pixels have nearly all the weight.

    >>> dark = np.float32([[0, 0.1, 0.9, 0.9, 0.1, 0, 0, 0.35, 0.35, 0, 0]])
    >>> weak_ink(dark, dark > 0.3, 2).astype(int)
    array([[0, 0, 1, 1, 0, 0, 0, 1, 1, 0, 0]])
    """
    steep, full = steepness(dark), float(dark[rough].mean())
    weight, window = (steep / _on_outline(steep, rough)) ** 4, _odd(EDGE_WINDOW * width)
    # Far from any edge, a small fixed weight takes over, and asks for 60% of the ink's darkness.
    threshold = local_gaussian(weight * dark + 0.02 * 0.6 * full, window)
    threshold /= local_gaussian(weight + 0.02, window)
    return (dark + EDGE_SHARE * steep > threshold) & (dark > full / 4)


def halo(unsmoothed: Image) -> Mask:
    """Mark the pixels that are far paler than a neighbor. Smoothing spreads thin strokes there.

    >>> halo(np.array([[0.1, 0.9, 0.5, 0.1]]))
    array([[ True, False, False,  True]])
    """
    return unsmoothed <= gray.dilate(unsmoothed, square(3)) / 3


def strong_ink(dark: Image, rough: Mask) -> Mask:
    """Return the sharp edges that touch a pixel as dark as the rough ink. Only ink has them.

    >>> dark = np.float32([[0, 1, 1, 0, 0, 0.2, 0.4, 0.6, 0.8, 0.6, 0.4, 0.2, 0]])
    >>> strong_ink(dark, dark > 0.5).astype(int)
    array([[1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0]])
    """
    steep = steepness(dark)
    near_ink = dilate(dark >= dark[rough].min(), square(3))  # with dots too small for `rough`
    return near_ink & (steep >= SHARP * _on_outline(steep, rough))


def _on_outline(steep: Image, ink: Mask) -> float:
    return float(steep[boundary(ink)].mean()) or 1.0


def _from_0_to_1(page: Image) -> Image:
    """Scale any dtype alike. Zero stays black, unless there are values below it."""
    black, white = min(float(page.min()), 0), float(page.max())
    return ((page.astype(float) - black) / (white - black or 1)).astype(np.float32)


def _quantile(image: Image, share: float) -> float:
    return float(np.quantile(image[::3, ::3], share))  # a ninth of the pixels is plenty


def _odd(size: float) -> int:
    return int(size / 2) * 2 + 1
