"""Turn an explorer into widgets, and redraw it whenever one of them moves."""

import html
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import ipywidgets
import numpy as np

from dipcourse.core.files import NO_MEMORY, save
from dipcourse.explorers.animation import Animation
from dipcourse.explorers.boxes import Drag
from dipcourse.explorers.controls import Choice, Control, Pick, Slider, Toggle
from dipcourse.explorers.meter import metered
from dipcourse.explorers.paint import Paint, Painting
from dipcourse.explorers.photos import Photo, Source
from dipcourse.explorers.room import cell_side, room_for
from dipcourse.explorers.state import Picture, State
from dipcourse.explorers.uploads import Upload
from dipcourse.explorers.widgets import FileButtons, PaintGrid, Stage
from dipcourse.figures.figure import Figure, pack
from dipcourse.figures.lettering import plain
from dipcourse.figures.style import paint


class Live:
    """Stale events never arrive: the browser holds back all but the last while the kernel works."""

    def __init__(self, state: State) -> None:
        self._state = state
        # Widget messages may run on another thread than the reader's cells.
        self._lock = threading.RLock()
        self._is_syncing = False
        self._own_photos: dict[str, Source] = {}
        self._upload: Upload | None = None
        samples = _samples(state.picture)
        self._folded = set(self._paintable(samples[0]._layout.grids))
        captions = [figure.caption for figure in samples]
        self._room = room_for(state, self._folded, captions, isinstance(state.picture, Animation))
        self.stage = Stage()
        self.stage.observe(self._on_pointer, "pointed")
        self.stage.boxes = [name for name, c in state.controls.items() if isinstance(c, Drag)]
        self.stage.on_msg(lambda _, message, buffers: self._on_box(**message))
        self.inputs = {name: self._input(name, c) for name, c in state.controls.items()}
        self.files = FileButtons(offers_result=state.compute is not None)
        self.files.offers_table = state.tabulate is not None
        self._files_for = next((n for n, c in state.controls.items() if isinstance(c, Photo)), None)
        self.widget = self._lay_out()
        self.refresh()

    def refresh(self) -> None:
        """Show the explorer's present values and picture."""
        with self._lock:
            self._sync_inputs()
            self._show(self._state.picture)

    def _input(self, name: str, control: Control) -> Any:
        label = {"description": plain(control.label), "style": {"description_width": "initial"}}
        widget: Any
        match control:
            case Slider(_, low, high, _, step):
                kind = ipywidgets.IntSlider if control.is_whole else ipywidgets.FloatSlider
                digits = len(f"{step:g}".partition(".")[2])
                readout = "d" if control.is_whole else f".{digits}f"
                widget = kind(min=low, max=high, step=step, readout_format=readout, **label)
            case Choice():
                widget = ipywidgets.Dropdown(
                    options=[(str(o), o) for o in control.options], **label
                )
            case Photo():
                widget = ipywidgets.Dropdown(options=list(control.samples), **label)
            case Toggle():
                widget = ipywidgets.Checkbox(indent=False, **label)
            case Paint():
                widget = PaintGrid(setup=_paint_setup(name, control, name in self._folded))
                widget.observe(lambda change: self._on_paint(name, change.new), "painting")
                return widget
            case Drag():
                return ipywidgets.HTML(layout={"display": "none"})
            case _:
                return ipywidgets.HTML()
        widget.observe(lambda change: self._on_input(name, change.new), "value")
        return widget

    def _lay_out(self) -> Any:
        bar, grids = [], []
        for name, control in self._state.controls.items():
            if isinstance(control, Paint) and name not in self._folded:
                grids.append(self.inputs[name])
                continue
            bar.append(self.inputs[name])
            if isinstance(control, Photo) and self.files not in bar:
                self.files.on_msg(lambda _, *message, name=name: self._on_file(name, *message))
                bar.append(self.files)
        controls = _box([_box(grids, "dip-grids"), _box(bar, "dip-bar")], "dip-controls")
        return _box([controls, self.stage], "dip-explorer")

    def _on_input(self, name: str, value: Any) -> None:
        is_photo = isinstance(self._state.controls[name], Photo)
        self._change(name, self._own_photos.get(value, value) if is_photo else value)

    def _on_paint(self, name: str, state: dict[str, Any]) -> None:
        painting = Painting(np.array(state["cells"], np.int8), tuple(state["origin"]))
        self._change(name, painting, state.get("dragging", False))

    def _on_pointer(self, change: Any) -> None:
        name, value = change.new["control"], change.new["value"]
        control = self._state.controls[name]
        if isinstance(control, Slider):
            steps = round((value - control.low) / control.step)
            value = min(max(control.low + steps * control.step, control.low), control.high)
        self._change(name, value, change.new.get("dragging", False), from_input=False)

    def _on_box(self, control: str, corners: list[list[float]]) -> None:
        drag = self._state.controls[control]
        assert isinstance(drag, Drag)
        with self._lock:
            values = self._state.values
            self._change(control, drag.pointed(values[control], corners, values))
        self.stage.send({"kind": "ready"})

    def _change(
        self, name: str, value: Any, dragging: bool = False, from_input: bool = True
    ) -> None:
        state = self._state
        with self._lock, self._reporting():
            if self._is_syncing:
                return
            state.values = state.changed({name: value})
            self._sync_inputs(but=name if from_input else None)
            state.keep()
            picture = state.picture = state.draw(state.values)
            if not isinstance(picture, Animation):
                self._show(picture)
                return
            # The outcome goes first and at once; the steps that lead to it can follow.
            self._show(picture[-1], partial=True)
            if not dragging:
                self._show(picture, start=len(picture) - 1)

    def _on_file(self, name: str, message: dict[str, Any], buffers: list[memoryview]) -> None:
        control, source, failed = self._state.controls[name], self._state.values[name], True
        assert isinstance(control, Photo)
        with self._lock, self._reporting():
            try:
                if message["kind"] == "result":
                    self._send_result(source.name, message["format"])
                elif message["kind"] == "table" and self._state.tabulate:
                    text = self._state.tabulate(**self._state.values).to_csv() or ""
                    file_name = f"{Path(source.name).stem}_table.csv"
                    self.files.send({"kind": "file", "name": file_name}, [text.encode()])
                elif message["kind"] == "plane":
                    self._change(name, control.choose(source, message["index"]), from_input=False)
                elif upload := self._take_piece(message, buffers[0]):
                    self._change(name, control.open(upload.name, upload), from_input=False)
                failed = False
            finally:
                self.files.send({"kind": "ready", "failed": failed})

    def _take_piece(self, message: dict[str, Any], piece: memoryview) -> Upload | None:
        """Return the upload once it is whole."""
        upload, self._upload = self._upload, None
        if message["first"]:
            upload = Upload(message["name"], message.get("size", 0))
        if upload:
            upload.add(piece)
        if message["last"]:
            return upload
        self._upload = upload
        return None

    def _send_result(self, source_name: str, extension: str) -> None:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / ("result.bmp" if extension == "bmp" else "result.png")
            save(path, self._state.result())
            file_name = f"{Path(source_name).stem}_{path.name}"
            self.files.send({"kind": "file", "name": file_name}, [path.read_bytes()])

    def _sync_inputs(self, but: str | None = None) -> None:
        values = self._state.values
        self._is_syncing = True
        try:
            for name, control in self._state.controls.items():
                if control.when:
                    self.inputs[name].disabled = not control.when(values)
                if isinstance(control, Paint) and control.over:
                    under = [list(point) for point in values[control.over].points]
                    self.inputs[name].setup = self.inputs[name].setup | {"under": under}
                if name == self._files_for:
                    source = values[name]
                    self.files.planes = {"names": list(source.planes), "chosen": source.plane}
                if name != but:
                    self._sync_input(self.inputs[name], control, values[name])
        finally:
            self._is_syncing = False

    def _sync_input(self, widget: Any, control: Control, value: Any) -> None:
        if isinstance(control, Paint):
            shown = {key: widget.painting.get(key) for key in ("cells", "origin")}
            if shown != value.to_json():
                widget.painting = value.to_json()
        elif isinstance(control, Pick):
            photo = self._state.values.get(str(control.within))
            where = " in the preview" * (isinstance(photo, Source) and photo.full is not None)
            widget.value = f"{html.escape(control.label)}: <b>{value}</b>{where}"
        elif isinstance(control, Photo):
            entry = value.name
            if entry not in control.samples:
                # Only the newest is kept: a class shares the server's memory.
                self._own_photos = {entry: value}
                if entry not in widget.options:
                    widget.options = [*control.samples, entry]
            widget.value = entry
        elif not isinstance(control, Drag):
            widget.value = value

    def _paintable(self, grids: list[dict[str, Any]]) -> dict[str, list[dict[str, Any]]]:
        """Return the paintings that can be made on some of these `grids`, each with its own."""
        found = {
            name: control.canvases(name, self._state.values[name].shape, grids)
            for name, control in self._state.controls.items()
            if isinstance(control, Paint)
        }
        return {name: canvases for name, canvases in found.items() if canvases}

    def _show(self, picture: Picture, start: int = 0, partial: bool = False) -> None:
        state = self._state
        values, controls = state.values, state.controls
        scene = (
            picture.pack(self._room)
            if isinstance(picture, Animation)
            else pack([picture], self._room)
        )
        for frame in scene["frames"]:
            paintable = self._paintable(frame.pop("grids")).items()
            others = [
                target for target in frame["targets"] if target["control"] not in self._folded
            ]
            frame["targets"] = others + [
                canvas | {"control": name}
                for name, canvases in paintable
                for canvas in canvases
                if name in self._folded
            ]
        notes = [value.note for value in values.values() if isinstance(value, Source)]
        note = " ".join(filter(None, [*notes, state.trouble]))
        picks = {
            name: {"label": control.label, "value": values[name]}
            for name, control in controls.items()
            if isinstance(control, Pick)
        }
        with self.stage.hold_sync():
            self.stage.problem = ""
            extras = {"note": note, "picks": picks, "start": start, "partial": partial}
            self.stage.scene = scene | extras
            if state.keeper and isinstance(picture, Figure):
                self.stage.keepsake = state.keeper.for_notebook(picture.svg())

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        """Show progress in the widget, and an error too: JupyterLab would hide it in its log."""
        try:
            with metered(self.stage):
                yield
        except (ValueError, OSError) as error:
            self.stage.problem = str(error)
        except MemoryError as error:
            own = " and ".join(self._own_photos) or "this image"
            is_named = NO_MEMORY in str(error)
            self.stage.problem = str(error) if is_named else f"Cannot work on {own}: {NO_MEMORY}"
        except Exception as error:
            self.stage.problem = f"{type(error).__name__}: {error}"


def _samples(picture: Picture) -> list[Figure]:
    """Return the picture, or enough steps of an animation to tell how much room it needs."""
    if isinstance(picture, Animation):
        return [picture[index] for index in (0, picture.poster, -1)]
    return [picture]


def _box(children: list[Any], style: str) -> Any:
    return ipywidgets.Box(children, _dom_classes=[style])


def _paint_setup(name: str, control: Paint, folded: bool) -> dict[str, Any]:
    presets = {"as it began": control.value, **control.presets}
    return {
        "name": name,
        "label": plain(control.label),
        "kind": control.kind,
        "folded": folded,
        "side": cell_side(*control.start().shape),
        "color": paint(control.color or ("A" if control.kind == "set" else "B")),
        "under": [list(point) for point in control.under],
        "presets": [[key, control.accept(art).to_json()] for key, art in presets.items()],
    }
