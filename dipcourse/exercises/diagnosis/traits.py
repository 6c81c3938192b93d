"""The traits of an input that can bring out a fault, and how to take each of them away.

An input with none of them is simple: a square image with a wide margin, and the full 3×3 element.
"""

import functools
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

import numpy as np

from dipcourse.core.arrays import Image, Mask, Point
from dipcourse.exercises.cases import Case
from dipcourse.exercises.diagnosis.layout import Layout, layout_of
from dipcourse.exercises.diagnosis.slips import steps_of
from dipcourse.exercises.diagnosis.slips.anywhere import with_origin, within_3x3
from dipcourse.exercises.shrink import Args
from dipcourse.exercises.tasks import Task

_FARTHEST = 3  # A longer reach would need a margin that makes plain loops slow.


@dataclass(frozen=True)
class Trait:
    """`when` an input has it, what to ask then, and the arguments `without` it (None: no way)."""

    name: str
    needs: str
    when: str
    advice: str
    without: Callable[[Layout, Args], Args | None]


def _second(change: Callable[[Any], Any]) -> Callable[[Layout, Args], Args]:
    return lambda layout, args: (args[0], change(args[1]), *args[2:])


def _symmetric(element: Mask) -> Mask:
    element = element | element.T if len(element) == len(element.T) else element
    return np.asarray(element | np.flipud(element) | np.fliplr(element) | np.flip(element))


def _squared(element: Mask) -> Mask:
    side = max(3, *element.shape)
    return np.pad(element, [((side - length) // 2,) * 2 for length in element.shape], mode="edge")


def padded(layout: Layout, args: Args, before: int, after: Point) -> Args:
    """Put background around every mask, repeat every other image, and move the seeds along."""

    def pad(image: Image) -> Image:
        widths = [(before, after[0]), (before, after[1]), (0, 0)][: image.ndim]
        return np.pad(image, widths) if image.dtype == bool else np.pad(image, widths, mode="wrap")

    return tuple(
        pad(arg)
        if role == "image"
        else (arg[0] + before, arg[1] + before)
        if role == "seed"
        else arg
        for role, arg in zip(layout.roles, args, strict=True)
    )


def _with_margin(layout: Layout, args: Args) -> Args | None:
    reach = max(1, *layout.reach(args))
    return padded(layout, args, 2 * reach, (2 * reach, 2 * reach)) if reach <= _FARTHEST else None


def _square_image(layout: Layout, args: Args) -> Args:
    rows, cols = args[0].shape[:2]
    side = max(rows, cols)
    return args if rows == cols else padded(layout, args, 0, (side - rows, side - cols))


def is_flat(image: Any) -> bool:
    """Tell whether `image` is a picture with only one value."""
    return isinstance(image, np.ndarray) and image.ndim > 1 and image.min() == image.max()


def _is_tiny(layout: Layout, args: Args) -> bool:
    (rows, cols), (up, left) = args[0].shape[:2], layout.reach(args)
    return bool(rows <= max(up, 1) or cols <= max(left, 1))


# They are taken away in this order, and given back in the order of `traits_of`.
_TRAITS = [
    Trait(
        "larger",
        "element",
        "with a structuring element larger than 3×3",
        "Is a margin, an offset, a window size or a count fixed in your code? Work each of them "
        "out from `element`.",
        _second(within_3x3),
    ),
    Trait(
        "oblong",
        "element",
        "with a structuring element that is not square, or has a side of 1",
        "Rows and columns each need their own size and margin, from `element.shape`. A margin can "
        "be 0, and `[0:-0]` is empty.",
        _second(_squared),
    ),
    Trait(
        "asymmetric",
        "element",
        "with an asymmetric structuring element",
        "Follow one of its pixels through your code: check the sign of its offset, and which index "
        "is the row.",
        _second(_symmetric),
    ),
    Trait(
        "origin",
        "element",
        "with a structuring element that does not hold its origin",
        "Does your code take for granted that the pixel under the origin matters?",
        _second(with_origin),
    ),
    Trait(
        "gaps",
        "element",
        "with a structuring element that has False pixels",
        "What lies under those must take no part. Do you test it, count it, or write there?",
        _second(np.ones_like),
    ),
    Trait(
        "window",
        "window",
        "with a window other than 3",
        "Is a margin, an offset or an area fixed in your code? Work each out from `window`.",
        _second(lambda window: 3),
    ),
    Trait(
        "frame",
        "near",
        "near the frame",
        "What does your code do in the first and last rows and columns, and what does it take to "
        "lie beyond them? If you use indices or slices, one below 0 counts from the end.",
        _with_margin,
    ),
    Trait(
        "wide",
        "image",
        "on an image that is not square",
        "Are height and width mixed up somewhere? `image.shape` is (rows, columns).",
        _square_image,
    ),
    Trait(
        "tiny",
        "image",
        "on a very small image, such as a single row or column",
        "Does your code take for granted that there is a next row or column, or does a table take "
        "its size from a side of the image?",
        lambda layout, args: None if _is_tiny(layout, args) else args,
    ),
    Trait(
        "flat",
        "image",
        "on a flat image, where all pixels have one value",
        "Follow your code on such an image: what is empty or 0 there, and what should come out?",
        lambda layout, args: None if is_flat(args[0]) else args,
    ),
]
_GIVEN_BACK = "wide gaps origin asymmetric larger oblong window frame flat tiny".split()  # noqa: SIM905


@functools.cache
def _removable(task: Task) -> list[Trait]:
    """Leave out the traits that the task's preconditions ask for."""
    layout, cases = layout_of(task), task.cases
    sample = [case.args for case, _ in task.solved_cases(0) if not case.large][::4]

    def can_go(trait: Trait) -> bool:
        simpler = [args for args in (trait.without(layout, args) for args in sample) if args]
        return cases is not None and 2 * sum(map(cases.allows, simpler)) > len(simpler)

    return [trait for trait in _TRAITS if layout.has(trait.needs) and can_go(trait)]


def traits_of(task: Task) -> list[Trait]:
    """Return the traits that inputs of `task` can have or lack, in the order to try them in."""
    return sorted(_removable(task), key=lambda trait: _GIVEN_BACK.index(trait.name))


def simplified(task: Task, args: Args, kept: Collection[str]) -> Case | None:
    """Return `args` with no traits but those in `kept`, or None if that cannot be done."""
    layout, rim = layout_of(task), 0
    for trait in _removable(task):
        if trait.name in kept:
            continue
        if (simpler := trait.without(layout, args)) is None:
            return None
        args = simpler
        if trait.name == "frame" and {"element", "window"} & {*layout.roles}:
            # Background keeps a fault of the frame near it. A repeated gray image does not.
            # A second step carries it twice as far.
            is_near = layout.has("binary") and len(steps_of(task)) < 2
            rim = max(1, *layout.reach(args)) * (1 if is_near else 2)
    is_allowed = task.cases and task.cases.allows(args)
    return Case(args, rim=rim * layout.has("picture")) if is_allowed else None
