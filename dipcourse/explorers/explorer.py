"""The one frame of every explorer: a pure view of some declared controls."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from dipcourse.core.arrays import Image
from dipcourse.core.atomic import write_whole
from dipcourse.core.pixelset import PixelSet
from dipcourse.core.table import Table
from dipcourse.explorers.animation import Animation
from dipcourse.explorers.boxes import Marks
from dipcourse.explorers.controls import Choice, Control, Slider, Toggle
from dipcourse.explorers.paint import Paint, Painting
from dipcourse.explorers.photos import Source
from dipcourse.explorers.state import Picture, State
from dipcourse.figures.figure import FRAMES_TYPE, Figure, exporting, pack
from dipcourse.figures.layout import Room

_MOST_EXPORTED_STOPS = 24
_ON_A_SLIDE = Room(960, 440)  # Photos above a chart would be too tall, and so be drawn small.
_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


class Explorer:
    """A picture that follows its controls. A notebook displays it live.

    `explorer["T"]` reads a control, `explorer.set(T=90)` moves it, and `save` keeps the picture.
    """

    def __init__(
        self,
        view: Callable[..., Picture],
        *,
        main: str | None = None,
        result: Callable[..., Image] | None = None,
        table: Callable[..., Table] | None = None,
        **controls: Control,
    ) -> None:
        """`view`, `result` and `table` take the values by name. `main` moves on a slide."""
        self._state = State(view, result, table, controls)
        kinds = (Slider, Choice, Toggle)
        movable = [name for kind in kinds for name, c in controls.items() if isinstance(c, kind)]
        movable += [name for name, c in controls.items() if isinstance(c, Paint) and c.presets]
        self._main = main or next(iter(movable), None)
        self._live: Any = None  # its widgets, once it is displayed

    def __getitem__(self, name: str) -> Any:
        """Return a control's value: a number, a photo's pixels, a painted set."""
        control, value = self._state.control(name), self._state.values[name]
        if isinstance(control, Paint):
            return control.read_back(value)
        if isinstance(value, Marks):
            return value.box
        return value.at_full_size().pixels.copy() if isinstance(value, Source) else value

    @property
    def points(self) -> PixelSet:
        """The set that is painted on the first grid."""
        for value in self._state.values.values():
            if isinstance(value, Painting):
                return value.points
        raise AttributeError("This explorer has no grid to paint on, and so no points.")

    @property
    def steps(self) -> list[Any]:
        """The steps of the definition that an animation plays."""
        picture = self._state.draw(self._state.values)
        if not isinstance(picture, Animation):
            raise AttributeError("This explorer is no animation, and so has no steps.")
        return picture.steps

    def set(self, **values: Any) -> None:
        """Move controls from Python."""
        state = self._state
        changed = state.changed(values)
        state.picture, state.values = state.draw(changed), changed
        state.keep()
        if self._live:
            self._live.refresh()

    def result(self) -> Image:
        """Return the result of the present settings, computed on the image at its full size."""
        return self._state.result()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the picture to a .png or .svg file, or an animation to a .gif."""
        picture = self._state.draw(self._state.values)
        if Path(path).suffix.lower() != ".gif":
            _still(picture).save(path)
        elif isinstance(picture, Animation):
            write_whole(path, picture.gif())
        else:
            raise ValueError(f"Cannot save {path}: this is no animation. End the name with .png.")

    def __repr__(self) -> str:
        return repr(_still(self._state.picture))

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = _still(self._state.picture)._still(of_explorer=True)
        if exporting():
            return data | {FRAMES_TYPE: self._export()}, metadata
        # Under ipywidgets 7 a box has no bundle. The stage has one, with what Colab needs to know.
        model_id = self._widget.model_id
        view, view_metadata = self._live.stage._repr_mimebundle_()
        data[_WIDGET_VIEW] = view[_WIDGET_VIEW] | {"model_id": model_id}
        # By this mark the course's extension knows a still picture that could be live.
        keeper = self._state.keeper
        return data, metadata | view_metadata | {"dipcourse": {"sheet": keeper and keeper.key}}

    @property
    def _widget(self) -> Any:
        from dipcourse.explorers.live import Live

        self._live = self._live or Live(self._state)
        return self._live.widget

    def _export(self) -> dict[str, Any]:
        """Return all that plays without a kernel: the steps, or the main control's range."""
        if isinstance(self._state.picture, Animation):
            return self._state.picture.pack()
        rows = self._state.picture._rows
        has_chart = any(panel._stretches for row in rows for _, panel in row)
        room = _ON_A_SLIDE if has_chart and len(rows) > 1 else None
        if self._main is None:
            return pack([self._state.picture], room)
        control, now = self._state.controls[self._main], self._state.values[self._main]
        label = "Preset" if isinstance(control, Paint) else control.label
        stops = self._stops(control, now)
        values = list(stops.values())
        states = (self._state.changed({self._main: value}) for value in values)
        frames = pack((_still(self._state.draw(state)) for state in states), room)
        slider = {"label": label, "values": list(stops)}
        return frames | {"start": values.index(now) if now in values else 0, "slider": slider}

    def _stops(self, control: Control, now: Any) -> dict[str, Any]:
        """Return the values that an exported control can take, each under its name."""
        match control:
            case Slider():
                return {str(n): n for n in sorted({*control.stops(_MOST_EXPORTED_STOPS), now})}
            case Toggle():
                return {"no": False, "yes": True}
            case Paint():
                others = {k: control.accept(art) for k, art in control.presets.items()}
                same = (k for k, other in others.items() if other.to_json() == now.to_json())
                name = next(same, "as painted")
                return {name: now} | others | {name: now}
        return {str(option): option for option in control.trials(self._state.values)}


def _still(picture: Picture) -> Figure:
    return picture[picture.poster] if isinstance(picture, Animation) else picture
