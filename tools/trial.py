"""Install the course as a user would, far from the checkout, and use it in a browser.

python -m tools.trial clone            with run.py, in a clone of the last commit
python -m tools.trial wheel            from a wheel built here, with the locked versions
python -m tools.trial git --lowest     from the last commit, with the oldest versions allowed
python -m tools.trial wheel --plain    with pip, the newest versions and no extra
python -m tools.trial wheel --colab    with pip, beside Colab's packages; needs Python 3.13
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

import nbformat
from playwright.sync_api import Locator, expect

from dipcourse.course.chapters import course_files, find_chapter
from dipcourse.course.execute import strip, write
from tools.browser import PATIENCE, open_browser, watched_page
from tools.lab import Lab, place, serve
from tools.wheels import COLAB_PINS, pins

ROOT = Path(__file__).resolve().parents[1]
UV = [sys.executable, "-m", "uv", "--quiet"]
CHAPTER = "03"
OWN_EXERCISE = """from dipcourse.exercises.declare import number
number("legs", chapter=30, title="Legs", answer=4, why="A cat.", hints=["Count them."])
"""
EVERY_EXPLORER = """import dipcourse as dip
from dipcourse.chapters import explorer_homes
for verb in "explore", "animate":
    for name in explorer_homes(verb).keys() - {"answer", "libraries"}:
        bundle, _ = getattr(getattr(dip, verb), name)()._repr_mimebundle_()
        assert "application/vnd.jupyter.widget-view+json" in bundle, name
"""
OLD_WIDGET_CELLS = [
    "import dipcourse as dip\ndip.explore.threshold()",
    "dip.animate.erosion()",
    "dip.explore.paint()",
    'dip.check("erode", dip.dilate)',
]


def build(source: str, folder: Path) -> str:
    """Return the address from which to install the course."""
    if source == "git":
        return f"git+{ROOT.as_uri()}"
    # This goes by way of the source archive, so that is tried as well.
    subprocess.run([*UV, "build", "--out-dir", folder, ROOT], check=True)
    return next(folder.glob("*.whl")).as_uri()


def install(origin: str, versions: str, python: str, folder: Path) -> Path:
    """Make an environment in `folder` that holds the course, and return its `dipcourse`."""
    environment = folder / "environment"
    programs = environment / ("Scripts" if os.name == "nt" else "bin")
    subprocess.run([*UV, "venv", "--python", python, environment], check=True)
    command = [*UV, "pip", "install", "--python", str(environment)]
    course = f"dipcourse[teach] @ {origin}"
    if versions == "lowest":
        project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
        extras = project["optional-dependencies"]
        bounds = project["dependencies"] + extras["compare"] + extras["heic"] + extras["teach"]
        command += [course, "--resolution=lowest-direct", *bounds]
    elif versions == "colab":
        command += ["pip", "--requirement", str(COLAB_PINS)]
    elif versions == "plain":
        command += ["pip"]
    else:
        locked = "\n".join(pins(ROOT / "requirements-teach.txt"))
        (folder / "pins.txt").write_text(locked, encoding="utf-8")
        command += [course, "--constraint=pins.txt"]
    subprocess.run(command, cwd=folder, check=True)
    if versions in ("colab", "plain"):
        install_with_pip(programs / "pip", origin)
    return programs / "dipcourse"


def install_with_pip(pip: Path, origin: str) -> None:
    """Use pip itself, with no constraint: what it would upgrade is the question."""

    def installed() -> set[str]:
        return set(subprocess.check_output([pip, "list", "--format=freeze"], text=True).split())

    before = installed()
    subprocess.run([pip, "install", "--quiet", "--no-compile", f"dipcourse @ {origin}"], check=True)
    if changed := before - installed():
        sys.exit(f"Installing the course replaced {', '.join(sorted(changed))}.")


def see_it_follow(explorer: Locator, act: Callable[[], object]) -> None:
    picture = explorer.locator(".dip-sheet > svg")
    expect(picture).to_have_attribute("aria-label", re.compile("."), timeout=PATIENCE * 1000)
    before = picture.get_attribute("aria-label") or ""
    act()
    expect(picture).not_to_have_attribute("aria-label", before, timeout=PATIENCE * 1000)


def use_with_old_widgets(programs: Path, course: Path) -> None:
    """JupyterLab 4 cannot show the widgets of ipywidgets 7. The classic Notebook can."""
    subprocess.run([programs / "python", "-c", EVERY_EXPLORER], cwd=course, check=True)
    cells = [nbformat.v4.new_code_cell(source) for source in OLD_WIDGET_CELLS]
    write(strip(nbformat.v4.new_notebook(cells=cells)), course / "widgets.ipynb")
    start = [str(programs / "jupyter-nbclassic"), f"--ServerApp.root_dir={course}"]
    with open_browser() as browser, serve(start) as server:
        page, watch = watched_page(browser)
        page.goto(f"{server.url}notebooks/widgets.ipynb?token={server.token}")
        page.wait_for_function("window.Jupyter?.notebook?.kernel?.widget_manager")
        # The manager first asks the kernel for old widgets, and then blanks any that are shown.
        page.evaluate(
            "async () => {await Jupyter.notebook.kernel.widget_manager._loadFromKernel()}"
        )
        page.evaluate("Jupyter.notebook.execute_all_cells()")
        photo, film, sheet, verdict = (page.locator(".cell .output").nth(n) for n in range(4))
        expect(verdict).to_contain_text("match the dilation", timeout=PATIENCE * 1000)
        see_it_follow(photo, lambda: photo.locator(".ui-slider-handle").first.press("End"))
        see_it_follow(film, lambda: film.get_by_role("slider").first.press("End"))
        see_it_follow(sheet, lambda: page.mouse.click(*place(sheet, "painted", 1, 1)))
        if watch.outside_requests:
            sys.exit("\n".join(watch.outside_requests))


def use_in_browser(start: list[str], course: Path) -> None:
    """Start the course, run a chapter, move a slider, and have two answers checked."""
    with open_browser() as browser, serve(start) as server, closing(Lab(server, browser)) as lab:
        expect(lab.open_file(None).cells.first).to_contain_text("Start here")
        lab.close()
        chapter = find_chapter(CHAPTER, course)
        notebook = lab.open_file(f"notebooks/{chapter.name}").run_all()
        explorer = notebook.output("dip.explore.")
        see_it_follow(explorer, lambda: explorer.get_by_role("slider").first.press("End"))
        (course / "notebooks" / "mine.py").write_text(OWN_EXERCISE, encoding="utf-8")
        exercise = lab.open_cells(
            "import dipcourse as dip",
            'dip.check("erode", dip.dilate)',
            'import mine\ndip.check("legs", 4)',
        )
        expect(exercise.run_all().output("dip.check")).to_contain_text("match the dilation")
        expect(exercise.output("import mine")).to_contain_text("legs: correct")
        if problems := notebook.problems() + exercise.problems():
            sys.exit("\n".join(problems))


def try_clone(python: str, folder: Path) -> None:
    """Follow the README's start."""
    course = folder / "my 课程"
    subprocess.run(["git", "clone", "--quiet", ROOT, course], check=True)
    start = [python, str(course / "run.py")]
    for arguments in (["doctor"], ["validate", CHAPTER, "23"]):
        subprocess.run([*start, *arguments], cwd=course, check=True)
    use_in_browser(start, course)


def try_package(source: str, versions: str, python: str, folder: Path) -> None:
    dipcourse = install(build(source, folder), versions, python, folder)
    course = folder / "my 课程"
    subprocess.run([dipcourse, "copy", course], cwd=folder, check=True)
    if missing := set(course_files(ROOT)) - set(course_files(course)):
        sys.exit(f"The installed course lacks: {', '.join(sorted(map(str, missing)))}")
    subprocess.run([dipcourse, "validate", CHAPTER], cwd=course, check=True)
    if versions == "colab":
        use_with_old_widgets(dipcourse.parent, course)
        return
    subprocess.run([dipcourse, "doctor"], cwd=course, check=True)
    if versions != "plain":
        subprocess.run([dipcourse, "slides", "decks", CHAPTER], cwd=course, check=True)
        if not any(course.glob(f"decks/{CHAPTER}_*.html")):
            sys.exit("The installed course wrote no deck.")
    use_in_browser([str(dipcourse), "start", str(course)], course)


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m tools.trial",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("source", choices=["clone", "wheel", "git"])
    parser.add_argument("--python", default=sys.executable, help="the Python to install into")
    versions = parser.add_mutually_exclusive_group()
    for name in ("lowest", "plain", "colab"):
        versions.add_argument(f"--{name}", dest="versions", action="store_const", const=name)
    options = parser.parse_args()
    if options.source == "clone" and options.versions:
        parser.error("a clone always takes the locked versions")
    os.environ.pop("PYTHONPATH", None)
    with tempfile.TemporaryDirectory(prefix="dipcourse-", ignore_cleanup_errors=True) as scratch:
        if options.source == "clone":
            try_clone(options.python, Path(scratch))
        else:
            try_package(options.source, options.versions or "locked", options.python, Path(scratch))
    print(f"Installed from {options.source}, the course validates, and runs in the browser.")


if __name__ == "__main__":
    main()
