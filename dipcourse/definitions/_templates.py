"""The 3×3 hit-or-miss templates of thinning, thickening, pruning and the hull."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from dipcourse.core.pixelset import PixelSet
from dipcourse.definitions.morphology import hit_or_miss


@dataclass(frozen=True)
class Template:
    """Three lines of `#` (foreground), `.` (background) and `?` (don't care)."""

    art: str

    @cached_property
    def hit(self) -> PixelSet:
        """The offsets that must be foreground."""
        return PixelSet.parse(self.art.replace("?", "."), origin=(1, 1))

    @cached_property
    def miss(self) -> PixelSet:
        """The offsets that must be background."""
        return PixelSet.parse(self.art.translate(str.maketrans("#.?", ".#.")), origin=(1, 1))

    def matches(self, A: PixelSet) -> PixelSet:
        """A ⊛ T: the positions at which this template matches."""
        return hit_or_miss(A, self.hit, self.miss)

    def turn(self, quarters: int = 1) -> Template:
        """Turn the template clockwise."""
        rows = self.art.split()
        for _ in range(quarters % 4):
            rows = ["".join(column) for column in zip(*reversed(rows), strict=True)]
        return Template("\n".join(rows))


def side_by_side(art: str) -> tuple[Template, ...]:
    """Read templates that are drawn next to each other.

    >>> side_by_side("... ###\\n.#. ###\\n... ###")[0].hit
    PixelSet({(0, 0)})
    """
    lines = [line.split() for line in art.strip().splitlines()]
    return tuple(Template("\n".join(rows)) for rows in zip(*lines, strict=True))


def for_each_side(art: str) -> dict[str, tuple[Template, ...]]:
    """Read the templates for the north side, and turn them to face the other three."""
    quarters = {"north": 0, "south": 2, "east": 1, "west": 3}
    return {side: tuple(T.turn(n) for T in side_by_side(art)) for side, n in quarters.items()}
