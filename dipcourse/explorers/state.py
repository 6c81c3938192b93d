"""What an explorer and its widgets share: the controls, their values and the present picture."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from dipcourse.core.arrays import Image
from dipcourse.core.table import Table
from dipcourse.explorers.animation import Animation
from dipcourse.explorers.boxes import Drag
from dipcourse.explorers.controls import Control, Pick
from dipcourse.explorers.keeping import Keeper
from dipcourse.explorers.photos import Source
from dipcourse.figures.figure import Figure

Picture: TypeAlias = Figure | Animation[Any]


class State:
    """`view` draws the values. `compute` makes a result image of them, and `tabulate` a table."""

    def __init__(
        self,
        view: Callable[..., Picture],
        compute: Callable[..., Image] | None,
        tabulate: Callable[..., Table] | None,
        controls: Mapping[str, Control],
    ) -> None:
        self.view, self.compute, self.tabulate, self.controls = view, compute, tabulate, controls
        self.keeper: Keeper | None = None  # for a sheet, whose painting outlasts the kernel
        self.trouble = ""
        self.values = {name: control.start() for name, control in controls.items()}
        self.values = self.changed({})
        self.picture = self.draw(self.values)

    def control(self, name: str) -> Control:
        if name not in self.controls:
            raise KeyError(f"No control is called {name!r}. Use one of {list(self.controls)}.")
        return self.controls[name]

    def changed(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """Return the values as they would be after `changes`."""
        values = self.values | {k: self.control(k).accept(v) for k, v in changes.items()}
        picks = ((name, c) for name, c in self.controls.items() if isinstance(c, Pick | Drag))
        return values | {name: pick.held(values[name], values) for name, pick in picks}

    def draw(self, values: Mapping[str, Any]) -> Picture:
        return self.view(**values)

    def keep(self) -> None:
        if self.keeper:
            self.trouble = self.keeper.keep(self.values["painted"].mask)

    def result(self) -> Image:
        if self.compute is None:
            raise ValueError("This explorer makes no result image. Keep its picture with save.")
        values = self.values.items()
        return self.compute(
            **{k: v.at_full_size() if isinstance(v, Source) else v for k, v in values}
        )
