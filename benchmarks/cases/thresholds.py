"""Thresholds against OpenCV, or against scikit-image where OpenCV lacks them."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import cv2
import numpy as np
from skimage import filters

import dipcourse as dip
from benchmarks.case import KINDS, Case, Scaled, picture
from dipcourse.core.arrays import Image
from dipcourse.definitions.local import window_at


def _up_to_four_classes(image: Image) -> tuple[float, ...]:
    """The awkward shapes have only two levels."""
    return dip.multi_otsu(image, min(4, int(np.count_nonzero(dip.histogram(image)))))


SCALED: Scaled = {
    "to_gray": ("color", dip.to_gray),
    "color_mask": ("color", partial(dip.color_mask, color=(200, 60, 40), tolerance=30, rule="hue")),
    "histogram": ("gray", dip.histogram),
    "binarize": ("gray", partial(dip.binarize, threshold=127)),
    "otsu": ("gray", dip.otsu),
    "multi_otsu": ("gray", _up_to_four_classes),
    "f_measure": ("mask", lambda mask: dip.f_measure(mask, mask[::-1])),
    "block_otsu": ("gray", partial(dip.block_otsu, blocks=7, min_contrast=15)),
    "sliding_otsu": ("gray", partial(dip.sliding_otsu, window=51, min_contrast=15)),
    "local_mean": ("gray", partial(dip.local_mean, window=25)),
    "local_gaussian": ("gray", partial(dip.local_gaussian, window=25)),
    "niblack": ("gray", partial(dip.niblack, window=25)),
    "sauvola": ("gray", partial(dip.sauvola, window=25)),
}


def cases(side: int = 2048) -> Iterator[Case]:
    """Yield the comparisons."""
    for kind in KINDS:
        image = picture(kind, side)
        yield _otsu_case(kind, image)
        yield from _adaptive_cases(kind, image, 25, 5)
        for window in (25, 101):
            yield from _local_cases(kind, image, window)
        yield _sliding_case(kind, image, 51)


def _otsu_case(kind: str, image: Image) -> Case:
    # OpenCV always makes the mask too, so we do the same.
    def opencv() -> Any:
        return cv2.threshold(image, 0, 1, cv2.THRESH_BINARY | cv2.THRESH_OTSU)[1]

    return Case(
        work="Otsu, 8-bit",
        setting="threshold and mask",
        kind=kind,
        image=image,
        ours=lambda: dip.binarize(image, dip.otsu(image)),
        peer_name="OpenCV",
        peer=opencv,
        target=1.5,
    )


def _adaptive_cases(kind: str, image: Image, window: int, c: int) -> Iterator[Case]:
    def to_the_mask(rule: Callable[..., Image]) -> Image:
        return dip.binarize(image, rule(image, window, c))

    def agree_but_for_rounding(rule: Callable[..., Image], ours: Image, theirs: Image) -> bool:
        """OpenCV rounds the mean to a whole level, and repeats the pixels of the frame."""
        is_clear = np.abs(image - rule(image, window, c)) > 0.501
        inside = (slice(window // 2, -(window // 2)),) * 2
        return is_clear[inside].any() and not ((ours != theirs) & is_clear)[inside].any()

    for name, rule, code in [
        ("mean", dip.local_mean, cv2.ADAPTIVE_THRESH_MEAN_C),
        ("Gaussian", dip.local_gaussian, cv2.ADAPTIVE_THRESH_GAUSSIAN_C),
    ]:
        yield Case(
            work=f"{name} − C, to the mask",
            setting=f"window {window}",
            kind=kind,
            image=image,
            ours=partial(to_the_mask, rule),
            peer_name="OpenCV",
            peer=partial(cv2.adaptiveThreshold, image, 1, code, cv2.THRESH_BINARY, window, c),
            target=3,
            agree=partial(agree_but_for_rounding, rule),
        )


def _local_cases(kind: str, image: Image, window: int) -> Iterator[Case]:
    def agree_inside(ours: Image, theirs: Image) -> bool:
        """At the frame scikit-image mirrors the image, where we cut the window off."""
        inside = (slice(window // 2, -(window // 2)),) * 2
        return ours[inside].size > 0 and np.allclose(ours[inside], theirs[inside], atol=1e-4)

    case = partial(
        Case,
        work="Niblack and Sauvola",
        kind=kind,
        image=image,
        peer_name="scikit-image",
        target=0.6,
        agree=agree_inside,
    )
    yield case(
        setting=f"Niblack, window {window}",
        ours=lambda: dip.niblack(image, window, k=-0.2),
        peer=lambda: filters.threshold_niblack(image, window, k=0.2),
    )
    yield case(
        setting=f"Sauvola, window {window}",
        ours=lambda: dip.sauvola(image, window, r=128),
        peer=lambda: filters.threshold_sauvola(image, window, r=128),
    )


def _sliding_case(kind: str, image: Image, window: int) -> Case:
    def agree_but_for_ties(ours: Image, theirs: Image) -> bool:
        """scikit-image breaks ties by rounding: there, exact Otsu must take our side."""
        disputed = np.argwhere(ours != theirs)
        return len(disputed) <= ours.size // 100 and all(
            ours[r, c] == dip.otsu(window_at(image, (r, c), window)) for r, c in disputed
        )

    return Case(
        work="sliding Otsu",
        setting=f"window {window}",
        kind=kind,
        image=image,
        ours=lambda: dip.sliding_otsu(image, window),
        peer_name="scikit-image",
        peer=lambda: filters.rank.otsu(image, np.ones((window, window), bool)),
        target=0.5,
        agree=agree_but_for_ties,
    )
