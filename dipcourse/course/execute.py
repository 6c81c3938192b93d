"""Run a chapter from top to bottom, and keep of its outputs what is worth storing."""

import base64
import copy
import io
import re
from pathlib import Path

import nbformat
import PIL.Image
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbclient.output_widget import OutputWidget
from nbformat import NotebookNode

from dipcourse.core.atomic import write_whole
from dipcourse.course import CourseError
from dipcourse.course.chapters import scratch_folder
from dipcourse.course.kernel import KERNEL, KERNELSPEC, OwnKernelFirst, unattended_environment
from dipcourse.figures import raster

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
CELL_SECONDS = 600
_METADATA = {
    "kernelspec": KERNELSPEC,
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
_HAS_PALETTE = b"\x03"  # the color type in a PNG's header
_TRACES_OF_A_SESSION = ("collapsed", "dipcourse", "execution", "scrolled", "trusted")


class _SilentOutput(OutputWidget):
    def sync_state(self) -> None:
        """Send nothing to the kernel: a send can hide the cell's reply until its time is up."""


def read(chapter: Path) -> NotebookNode:
    """Return the notebook stored in the file `chapter`."""
    try:
        return nbformat.reads(chapter.read_text(encoding="utf-8"), as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise CourseError(
            f"{chapter} is not a readable notebook ({error}). "
            "Move it aside, and restore it from a backup or with `dipcourse copy`."
        ) from error


def write(notebook: NotebookNode, chapter: Path) -> bool:
    """Store `notebook`, whole or not at all. Return whether the file changed."""
    content = (nbformat.writes(notebook) + "\n").encode("utf-8")
    if chapter.is_file() and chapter.read_bytes() == content:
        return False
    write_whole(chapter, content)
    return True


def execute(
    notebook: NotebookNode,
    chapter: Path,
    environment: dict[str, str] | None = None,
    kernel_options: tuple[str, ...] = (),
) -> NotebookNode:
    """Return a copy of `notebook` with new outputs. `chapter` is the file that it stands for."""
    notebook = copy.deepcopy(notebook)
    started: list[int] = []
    client: NotebookClient = NotebookClient(
        notebook,
        km=AsyncKernelManager(kernel_name=KERNEL, kernel_spec_manager=OwnKernelFirst()),
        timeout=CELL_SECONDS,
        startup_timeout=180,
        record_timing=False,
        store_widget_state=True,  # without it, nbclient fails on an Output widget
        coalesce_streams=True,
        extra_arguments=["--log-level=ERROR", *kernel_options],
        on_cell_execute=lambda cell, cell_index: started.append(cell_index),
        on_cell_executed=lambda cell, **_: _keep_picture_of_interact(cell, client),
    )
    client.widget_registry["@jupyter-widgets/output"]["OutputModel"] = _SilentOutput
    with scratch_folder(chapter) as folder:
        try:
            variables = unattended_environment() | (environment or {})
            client.execute(cwd=str(folder), env=variables, cleanup_kc=True)
        except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
            place = f"cell {started[-1] + 1}" if started else "its start"
            reason = without_colors(str(error)).strip()
            raise CourseError(f"{chapter.stem} failed at {place}.\n{reason}") from error
    notebook.metadata.pop("widgets", None)
    for cell in notebook.cells:
        _describe_pictures(cell)
    return notebook


def _keep_picture_of_interact(cell: NotebookNode, client: NotebookClient) -> None:
    """`interact` draws into an Output widget, its last child. That picture becomes the still."""
    for output in cell.outputs:
        data = output.get("data", {})
        if WIDGET_VIEW in data and data.get("text/plain", "").startswith("interactive("):
            last = client.widget_state[data[WIDGET_VIEW]["model_id"]]["children"][-1]
            for drawn in client.comm_objects[last.removeprefix("IPY_MODEL_")].outputs:
                if picture := drawn.get("data", {}).get("image/png"):
                    data["image/png"] = picture
                    if size := drawn.get("metadata", {}).get("image/png"):
                        output.metadata["image/png"] = nbformat.from_dict(size)


def _describe_pictures(cell: NotebookNode) -> None:
    """Matplotlib writes no alt text, so a cell's own `alt` goes to the pictures that lack one."""
    for output in cell.get("outputs", []) if "alt" in cell.metadata else []:
        for kind in output.get("data", {}):
            if kind.startswith("image/"):
                output.metadata.setdefault(kind, {}).setdefault("alt", cell.metadata.alt)


def without_colors(text: str) -> str:
    """Return `text` without the codes that color it in a terminal."""
    return re.sub(r"\x1b\[[0-9;]*m", "", text)


def strip(notebook: NotebookNode) -> NotebookNode:
    """Return a copy without what differs from run to run: widget state, timings and versions.

    A widget leaves its still picture behind, which is what a reader sees before running it.
    """
    notebook = copy.deepcopy(notebook)
    notebook.metadata.pop("widgets", None)
    notebook.metadata.update(nbformat.from_dict(_METADATA))
    for cell in notebook.cells:
        for key in _TRACES_OF_A_SESSION:
            cell.metadata.pop(key, None)
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET_VIEW, None)
    return notebook


def compress(notebook: NotebookNode) -> NotebookNode:
    """Pack the pictures of `notebook` as tightly as PNG can: too slow for a live picture."""
    for output in (output for cell in notebook.cells for output in cell.get("outputs", [])):
        content = base64.b64decode(output.get("data", {}).get("image/png", ""))
        if picture := _with_palette(content):
            picture.save(file := io.BytesIO(), "png", optimize=True)
            output.data["image/png"] = base64.b64encode(file.getvalue()).decode()
    return notebook


def _with_palette(png: bytes) -> PIL.Image.Image | None:
    """Return a still picture that has a palette, or a chart, which with one takes a third."""
    if png[25:26] == _HAS_PALETTE and b"acTL" not in png[:1000]:  # not a film
        return PIL.Image.open(io.BytesIO(png))
    if b"Software\0Matplotlib" in png[:100]:
        chart = PIL.Image.open(io.BytesIO(png)).convert("RGBA")
        if chart.getchannel("A").getextrema() == (255, 255):
            return raster.with_palette(chart.convert("RGB"))
    return None


def refresh(chapter: Path) -> bool:
    """Run `chapter` and store its outputs. Return whether the file changed."""
    before = chapter.read_bytes()
    notebook = compress(strip(execute(read(chapter), chapter)))
    if chapter.read_bytes() != before:
        raise CourseError(f"{chapter.stem} was edited while it ran. The edit is kept: try again.")
    return write(notebook, chapter)
