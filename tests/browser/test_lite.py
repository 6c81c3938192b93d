"""The browser edition, from a first visit to a newer build. Python starts as seldom as it can."""

import gzip
import json
import shutil
import time

import numpy as np
import psutil
import pytest
from playwright.sync_api import expect

import dipcourse as dip
from dipcourse.cli import main
from dipcourse.course.chapters import find_chapter, original_course
from dipcourse.course.execute import read, write
from dipcourse.publish import lite, wheels
from tools.browser import PATIENCE, Watch
from tools.lab import Notebook, place
from tools.pyodide_runtime import Unavailable, runtime
from tools.static_site import hosted

pytestmark = pytest.mark.slow

ERODED = [(1, 1), (1, 2), (1, 3), (2, 1), (2, 2), (2, 3), (2, 4), (3, 2)]
SOLVED = """def erode(image, element):
    padded = np.pad(image, [(side // 2,) * 2 for side in element.shape])
    windows = np.lib.stride_tricks.sliding_window_view(padded, element.shape)
    return (windows | ~element).all(axis=(2, 3))

dip.check("erode", erode)"""
ENDLESS = """def erode(image, element):
    while True:
        pass

dip.check("erode", erode)"""


def shows(locator, text):
    expect(locator).to_contain_text(text, timeout=PATIENCE * 1000)


def browser_seconds():
    return sum(sum(child.cpu_times()[:2]) for child in psutil.Process().children(recursive=True))


class Visit:
    def __init__(self, host, browser, folder):
        self.host, self.folder, self.page = host, folder, host.visitor(browser)
        self.notebook = Notebook(self.page, Watch())
        self.page.on("pageerror", lambda error: self.notebook.watch.console_errors.append(error))

    def arrive(self, name):
        self.page.wait_for_function(
            "name => window.jupyterapp?.shell.currentWidget?.context?.path.endsWith(name)",
            arg=name,
            polling=200,
        )
        self.notebook.wait_until_idle()
        self.page.get_by_text("Your work is saved in this browser only.").wait_for()

    def start(self, text, typed=None):
        """Start the first cell that holds `text`, after typing over it."""
        cell = self.notebook.cell(text)
        cell.locator(".cm-content").click()
        if typed:
            self.page.keyboard.press("Control+a")
            self.page.keyboard.insert_text(typed)
        return cell.locator(".jp-Cell-outputArea")

    def run(self, text, typed=None):
        output = self.start(text, typed)
        self.notebook.command("notebook:run-cell")
        return output

    def paint(self, sheet):
        for pixel in ERODED:
            self.page.mouse.click(*place(sheet, "painted", *pixel))
        sheet.get_by_text("You have painted 8 pixels").wait_for()

    def download(self, button):
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name=button).click()
        download.value.save_as(file := self.folder / download.value.suggested_filename)
        return file

    def fetched(self, library):
        return any(f"/{library}-" in path for path in self.host.served)

    def close_notebook(self):
        self.notebook.save()
        self.notebook.command("kernelmenu:shutdown")
        # Closing would ask a question if a widget has touched the notebook since.
        self.page.evaluate("jupyterapp.shell.currentWidget.dispose()")
        self.page.wait_for_timeout(3000)  # Until the layout is stored, a reload would reopen it.


@pytest.fixture
def course(tmp_path):
    (tmp_path / "course" / "notebooks").mkdir(parents=True)
    for number in "07":
        shutil.copy(find_chapter(number, original_course()), tmp_path / "course" / "notebooks")
    return tmp_path / "course"


@pytest.fixture
def build(course, tmp_path):
    try:
        files = lite.read_runtime(runtime(), course)
    except Unavailable as reason:
        pytest.skip(str(reason))
    return lambda: lite.write_site(tmp_path / "www" / "live", course, files)


def test_a_term_in_the_browser(browser, build, course, tmp_path, monkeypatch):
    build()
    with hosted(tmp_path / "www") as host:
        visit = Visit(host, browser, tmp_path)
        with visit.page.context:
            first_visit(visit)
            erosion(visit)

            chapter = read(file := course / "notebooks" / "07_erosion.ipynb")
            chapter.cells[0].source += "\n\nA newer sentence."
            write(chapter, file)
            monkeypatch.setattr(wheels, "_ON_DEMAND", wheels._ON_DEMAND + b"BUILD = 'second'\n")
            build()

            after_a_newer_build(visit)
            homework(visit)
        assert visit.notebook.watch.problems() == []
        # Chromium itself asks Google about forms.
        assert [name for name in host.refused if "google" not in name] == []


def first_visit(visit):
    began, spent = time.monotonic(), browser_seconds()
    visit.page.goto(f"{visit.host.url}/live/")
    visit.arrive("00_start_here.ipynb")
    output = visit.run("explore.threshold")
    output.get_by_role("slider").press("ArrowRight")
    output.get_by_text("image > 111").wait_for()
    took, spent = time.monotonic() - began, browser_seconds() - spent
    files = {visit.folder / "www" / path.lstrip("/") for path in visit.host.served}
    size = sum(len(gzip.compress(file.read_bytes(), 6)) for file in files if file.is_file()) / 1e6
    print(f"To the first live slider: {size:.1f} MB, {took:.0f} s, {spent:.0f} s of CPU time")
    assert 10 < size < 30
    assert not visit.fetched("matplotlib") and not visit.fetched("imagecodecs")

    # Only imagecodecs reads 16-bit color, and no cell imports it.
    colors = np.zeros((20, 30, 3), np.uint16)
    colors[5:9, 3:20] = 65535
    dip.save(visit.folder / "deep.png", colors)
    output.locator("input[type=file]").set_input_files(visit.folder / "deep.png")
    visit.page.wait_for_function("document.querySelector('.dip-bar select').value.includes('deep')")
    assert visit.fetched("imagecodecs")
    assert np.array_equal(dip.load(visit.download("Download result")) > 0, colors[..., 0] > 0)
    visit.close_notebook()


def erosion(visit):
    visit.page.goto(f"{visit.host.url}/live/lab/index.html?path=notebooks/07_erosion.ipynb")
    visit.arrive("07_erosion.ipynb")
    visit.run("import dipcourse")
    if any(visit.folder.glob("www/live/pyodide/matplotlib-*")):
        assert not visit.fetched("matplotlib")
        visit.run("import matplotlib")
    film = visit.run("dip.animate.erosion()")
    film.get_by_label("Play").click()
    film.get_by_label("Speed").select_option("8")
    shows(film, "54 / 54")

    visit.paint(visit.run("explore.paint"))
    shows(visit.run('"erosion_pixels"'), ": correct")
    shows(visit.run("def erode", ENDLESS), "so it was stopped")
    shows(visit.run("def erode", SOLVED), ": correct")
    visit.page.wait_for_function("!jupyterapp.shell.currentWidget.model.dirty")  # saved unasked
    assert visit.notebook.cell_errors() == []


def after_a_newer_build(visit):
    page, notebook = visit.page, visit.notebook
    page.reload()
    visit.arrive("07_erosion.ipynb")
    shows(notebook.output("sliding_window_view(padded"), ": correct")
    shows(notebook.output("explore.paint"), "Your painting is kept")

    page.get_by_role("button", name="Update", exact=True).click()
    page.get_by_text("Your earlier file is before-update_07_erosion").wait_for()
    cells = json.loads(visit.download("Download notebook").read_bytes())["cells"]
    sources = ["".join(cell["source"]) for cell in cells]
    assert sources[0].endswith("A newer sentence.") and SOLVED in sources

    visit.run("import dipcourse")
    shows(visit.run("explore.paint"), "You have painted 8 pixels")
    probe = "from dipcourse.exercises.record import sync\ndip.BUILD, sorted(sync()[0])"
    shows(visit.run("dip.progress", probe), "('second', ['erode', 'erosion_pixels'])")
    visit.close_notebook()


def homework(visit):
    page, folder = visit.page, visit.folder / "hw"
    assert main(["homework", str(folder), "erosion_pixels", "my_erosion"]) == 0
    with page.expect_file_chooser() as chooser:
        page.locator(".jp-FileBrowser").get_by_role("button", name="Upload Files").click()
    chooser.value.set_files(folder / "homework.ipynb")
    visit.arrive("homework.ipynb")
    visit.run("import dipcourse")
    visit.paint(visit.run("erosion_pixels ="))
    assert visit.notebook.cell_errors() == []
    handed_in = visit.download("Download notebook")
    assert handed_in.name == "notebooks_homework.ipynb"  # as the manual and the marker expect

    visit.start("import dipcourse", "while True: pass")
    page.keyboard.press("Control+Enter")
    page.get_by_role("button", name="Interrupt the kernel").click()
    page.get_by_role("button", name="Restart Python").click()
    visit.notebook.wait_until_idle()
    shows(visit.run("while True", "6 * 7"), "42")

    assert main(["mark", str(folder), str(handed_in)]) == 0
    assert (folder / "marks.csv").read_text().split()[1].startswith(f"{handed_in.stem},1,1,0")
