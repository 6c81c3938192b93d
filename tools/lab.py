"""Drive a real JupyterLab in a real browser, for the tests and for screenshots."""

import json
import os
import re
import secrets
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote

import nbformat
from playwright.sync_api import Browser, Locator, Page

from dipcourse.course.chapters import find_chapter, original_course
from dipcourse.course.execute import strip, write
from dipcourse.course.kernel import unattended_environment
from dipcourse.course.launch import lab_command
from tools.browser import PATIENCE, Watch, watched_page

_PANEL = "window.jupyterapp?.shell.currentWidget"
_SETTINGS: dict[str, dict[str, Any]] = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "docmanager-extension/plugin": {"autosave": False},
    # Windowing leaves the cells that are out of sight out of the page.
    "notebook-extension/tracker": {"windowingMode": "none", "scrollPastEnd": False},
}


@dataclass
class Server:
    """A running JupyterLab. It serves the folder `course`, and keeps its own files in `home`."""

    url: str
    token: str
    course: Path
    home: Path

    def configure(self, plugin: str, settings: dict[str, Any]) -> None:
        """Set a JupyterLab plugin's settings for the pages opened from now on."""
        file = self.home / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps(settings), encoding="utf-8")


@contextmanager
def serve(command: Sequence[str] | None = None) -> Iterator[Server]:
    """Run JupyterLab on loopback, in temporary folders. `command` is another way to start it."""
    with tempfile.TemporaryDirectory(prefix="dipcourse-", ignore_cleanup_errors=True) as folder:
        home, token = Path(folder), secrets.token_hex(16)
        course = home / "course"
        (course / "notebooks").mkdir(parents=True)
        environment = unattended_environment() | {
            "JUPYTER_TOKEN": token,
            "JUPYTER_CONFIG_DIR": str(home / "config"),
            "JUPYTER_DATA_DIR": str(home / "data"),
            "JUPYTER_RUNTIME_DIR": str(home / "runtime"),
            "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
            "JUPYTERLAB_WORKSPACES_DIR": str(home / "workspaces"),
            "IPYTHONDIR": str(home / "ipython"),
        }
        options = [
            "--no-browser",
            "--ip=127.0.0.1",
            f"--port={20000 + secrets.randbelow(10000)}",
            "--LabApp.expose_app_in_browser=True",
        ]
        (home / "config").mkdir()
        (home / "config" / "jupyter_server_config.json").write_text(
            json.dumps({"ServerApp": {"allow_root": True}}), encoding="utf-8"
        )
        with open(home / "log", "wb") as log:
            process = subprocess.Popen(
                [*(command or lab_command(course)), *options],
                env=environment,
                cwd=home,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        try:
            facts = _wait_for_start(process, home)
            server = Server(facts["url"], token, Path(facts["root_dir"]), home)
            for plugin, settings in _SETTINGS.items():
                server.configure(plugin, settings)
            yield server
        finally:
            _stop(process)


def _wait_for_start(process: subprocess.Popen[bytes], home: Path) -> dict[str, Any]:
    deadline = time.monotonic() + PATIENCE
    while process.poll() is None and time.monotonic() < deadline:
        time.sleep(0.2)
        if b"is running at" in (home / "log").read_bytes():
            return json.loads(next((home / "runtime").glob("jpserver-*.json")).read_bytes())
    log = (home / "log").read_text(encoding="utf-8", errors="replace")
    raise RuntimeError(f"JupyterLab did not start:\n{log}")


def _stop(process: subprocess.Popen[bytes]) -> None:
    """End the server, and the launcher that may stand between us and it."""
    if process.poll() is not None:
        return
    if os.name == "nt":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
    else:
        os.killpg(process.pid, signal.SIGTERM)
    process.wait(PATIENCE)


@dataclass
class Notebook:
    """A notebook that is open in the browser, with its kernel ready."""

    page: Page
    watch: Watch

    @property
    def cells(self) -> Locator:
        return self.page.locator(".jp-Notebook .jp-Cell")

    def cell(self, text: str) -> Locator:
        """Return the first code cell whose source holds `text`, scrolled into view."""
        for index, cell in enumerate(self._stored_cells()):
            if cell["cell_type"] == "code" and text in cell["source"]:
                self.cells.nth(index).scroll_into_view_if_needed()
                return self.cells.nth(index)
        raise LookupError(f"No code cell holds {text!r}.")

    def output(self, text: str) -> Locator:
        """Return the output area of the first code cell whose source holds `text`."""
        return self.cell(text).locator(".jp-Cell-outputArea")

    def command(self, name: str, **arguments: Any) -> None:
        """Run a JupyterLab command, such as "notebook:run-cell", and wait for its end."""
        self.page.evaluate(
            """([name, args]) => {
                window.finished = false;
                jupyterapp.commands.execute(name, args).finally(() => window.finished = true);
            }""",
            [name, arguments],
        )
        self.page.wait_for_function("window.finished", timeout=10 * PATIENCE * 1000)

    def run_all(self) -> "Notebook":
        """Run every cell, and wait until the kernel rests and the widgets are drawn."""
        self.command("notebook:run-all-cells")
        self.wait_until_idle()
        self.page.wait_for_function(
            """() => ![...document.querySelectorAll('.jp-OutputArea-output')]
                .some(output => output.textContent === 'Loading widget...')"""
        )
        return self

    def wait_until_idle(self) -> None:
        self.page.wait_for_function(
            f"{_PANEL}?.sessionContext?.session?.kernel?.status === 'idle'", polling=100
        )

    def cell_errors(self) -> list[str]:
        """Return the exceptions and warnings that cells show, and the widgets that are dead."""
        errors = []
        for number, cell in enumerate(self._stored_cells(), 1):
            for output in cell.get("outputs", []):
                if output["output_type"] == "error":
                    errors.append(f"cell {number}: {output['ename']}: {output['evalue']}")
                elif output.get("name") == "stderr":
                    errors.append(f"cell {number}: {''.join(output['text'])}")
        dead = self.page.locator(".jp-OutputArea-output").get_by_text(
            re.compile("Error displaying widget|Click to show javascript error")
        )
        return errors + dead.all_inner_texts()

    def problems(self) -> list[str]:
        """Return all that went wrong: in cells, in the console, and requests to the network."""
        return self.cell_errors() + self.watch.problems()

    def _stored_cells(self) -> list[dict[str, Any]]:
        return self.page.evaluate(f"{_PANEL}.model.toJSON().cells")


class Lab:
    """Opens notebooks on `server`. Closing it closes their pages and ends their kernels."""

    def __init__(self, server: Server, browser: Browser) -> None:
        self.server, self.browser = server, browser
        self._pages: list[Page] = []

    def open_chapter(self, name: str, **view: Any) -> Notebook:
        """Open a copy of a chapter, given by its name, number or path."""
        chapter = find_chapter(name, original_course())
        shutil.copyfile(chapter, self.server.course / "notebooks" / chapter.name)
        return self.open_file(f"notebooks/{chapter.name}", **view)

    def open_cells(self, *sources: str, **view: Any) -> Notebook:
        """Open a new notebook with these code cells."""
        cells = [nbformat.v4.new_code_cell(source) for source in sources]
        path = f"notebooks/scratch_{secrets.token_hex(4)}.ipynb"
        write(strip(nbformat.v4.new_notebook(cells=cells)), self.server.course / path)
        return self.open_file(path, **view)

    def open_file(self, path: str | None, *, dark: bool = False, **context: Any) -> Notebook:
        """Open a file that the server has; with None, the one that it opens by itself."""
        theme = "JupyterLab Dark" if dark else "JupyterLab Light"
        self.server.configure("apputils-extension/themes", {"theme": theme})
        page, watch = watched_page(self.browser, **context)
        self._pages.append(page)
        route = f"lab/workspaces/w{secrets.token_hex(4)}/tree/{quote(path)}" if path else ""
        page.goto(f"{self.server.url}{route}?token={self.server.token}")
        notebook = Notebook(page, watch)
        notebook.wait_until_idle()
        page.locator("#jupyterlab-splash").wait_for(state="detached")
        page.evaluate("jupyterapp.shell.collapseLeft()")
        return notebook

    def close(self) -> None:
        for page in self._pages:
            page.evaluate(f"{_PANEL}?.sessionContext?.shutdown()")
            page.context.close()
        self._pages.clear()
