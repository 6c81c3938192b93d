"""Tell from a task's cases what sort of task it is, so that its author need not say."""

import functools
from dataclasses import dataclass

import numpy as np

from dipcourse.core.arrays import Point
from dipcourse.exercises.shrink import Args
from dipcourse.exercises.tasks import Task


@dataclass(frozen=True)
class Layout:
    """The role of each argument, and the words that are true of the task.

    "image", "binary", "gray": its first argument is such an image; "alone" if no other is an
    image or a place in one. "element", "window": its second argument is the only one of these.
    "picture": the result has the image's shape. "mask": the result is a binary image.
    "near": it looks at neighbors, so that it matters what lies beyond the frame.
    "grows": the result holds all of the image's foreground.
    """

    roles: tuple[str, ...]
    words: frozenset[str]

    def has(self, words: str) -> bool:
        """Tell whether all of these words, with spaces between them, are true of the task."""
        return self.words.issuperset(words.split())

    def reach(self, args: Args) -> Point:
        """Return how many rows and columns the element or window reaches from its middle."""
        shapes = [
            arg.shape if role == "element" else (arg, arg)
            for role, arg in zip(self.roles, args, strict=False)
            if role in ("element", "window")
        ]
        rows, cols = map(max, zip(*shapes or [(3, 3)], strict=True))
        return rows // 2, cols // 2


@functools.cache
def layout_of(task: Task) -> Layout:
    """Return the layout of `task`. A lab step has no roles, and no words."""
    if task.cases is None:
        return Layout((), frozenset())
    case, expected = task.solved_cases(0)[-1]
    image, result = case.args[0], task.compare.read(expected)
    roles = [
        "window" if name == "window" and isinstance(arg, int) else kind.role
        for (name, kind), arg in zip(task.cases.kinds.items(), case.args, strict=True)
    ]
    is_image = roles[0] == "image"
    is_picture = is_image and np.shape(result) == image.shape[:2]
    facts = {
        "image": is_image,
        "binary": is_image and image.dtype == bool,
        "gray": is_image and image.dtype != bool and image.ndim == 2,
        "alone": is_image and {"image", "seed"}.isdisjoint(roles[1:]),
        "element": roles[1:2] == ["element"] and roles.count("element") == 1,
        "window": roles[1:2] == ["window"],
        "picture": is_picture,
        "mask": is_picture and result.dtype == bool,
    }
    facts["grows"] = (
        facts["binary"]
        and facts["mask"]
        and all(np.all(right >= case.args[0]) for case, right in task.solved_cases(0))
    )
    facts["near"] = facts["binary"] or facts["gray"] and (facts["element"] or facts["window"])
    return Layout(tuple(roles), frozenset(word for word, holds in facts.items() if holds))
