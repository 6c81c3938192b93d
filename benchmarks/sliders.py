"""Time every explorer in real JupyterLab, from a key press to the new picture.

The baseline is the usual way to write one: `interact`, with `imshow` and `hist`.
"""

import argparse
from collections.abc import Iterator
from contextlib import closing
from itertools import islice, repeat
from statistics import median

from playwright.sync_api import Locator

import dipcourse as dip
from benchmarks.report import Report, announce, figure
from tools.browser import open_browser
from tools.lab import Lab, Notebook, serve

PRESSES = 5
ON_A_PAGE = 8
BASELINE = """\
import matplotlib.pyplot as plt
from ipywidgets import interact

import dipcourse as dip

image = dip.sample("coins")

@interact(T=(0, 255))
def view(T=107):
    _, (left, middle, right) = plt.subplots(1, 3, figsize=(9.6, 3))
    left.imshow(image, cmap="gray")
    middle.hist(image.ravel(), bins=256)
    middle.axvline(T, color="orange")
    right.imshow(image > T, cmap="gray")
    plt.show()
"""
# Resolves in the first frame that the browser paints after the picture has been replaced.
_STOPWATCH = """output => {
    const picture = () => output.querySelector(".dip-sheet > svg, img");
    const first = picture();
    let start = null, isRedrawn = false;
    new MutationObserver(() => isRedrawn = true).observe(first, {childList: true});
    window.addEventListener("keydown", (event) => start = event.timeStamp,
        {capture: true, once: true});
    window.elapsed = new Promise((resolve) => {
        const poll = () => {
            const waited = start === null ? 0 : performance.now() - start;
            if (isRedrawn || (picture() !== first && picture()?.complete)) resolve(waited);
            else if (waited > 5000) resolve(null);
            else requestAnimationFrame(poll);
        };
        poll();
    });
}"""


def _control(output: Locator) -> tuple[str, Locator, Iterator[str]]:
    """Return the kind of the explorer's first control, the control, and keys that move it."""
    sliders = output.locator(".widget-slider .noUi-target:not([disabled]) [role=slider]")
    if sliders.count():
        return "slider", sliders.first, _onward(sliders.first)
    if output.locator(".dip-paint-grid").count():
        return "painting", output.locator(".dip-paint-grid").first, repeat("Space")
    return "pointer", output.locator(".dip-pane[tabindex]").first, repeat("ArrowRight")


def _onward(slider: Locator) -> Iterator[str]:
    """Go toward the farther end, and turn only there: going to and fro would time a cache."""

    def read(name: str) -> float:
        return float(slider.get_attribute(f"aria-value{name}") or 0)

    low, high = read("min"), read("max")
    is_rising = read("now") < (low + high) / 2
    while True:
        is_rising = {low: True, high: False}.get(read("now"), is_rising)
        yield "ArrowRight" if is_rising else "ArrowLeft"


def _time(notebook: Notebook, source: str) -> tuple[str, float]:
    """Return the control that was moved in this cell, and the median milliseconds of a press."""
    output = notebook.output(source)
    output.locator(".dip-sheet > svg, img").first.scroll_into_view_if_needed()
    kind, control, keys = _control(output)
    times = []
    for key in islice(keys, 4 * PRESSES):
        control.focus()
        notebook.page.wait_for_timeout(150)
        notebook.wait_until_idle()
        notebook.page.wait_for_timeout(100)  # an animation's steps follow its outcome
        output.evaluate(_STOPWATCH)
        notebook.page.keyboard.press(key)
        # A step may leave the picture as it was, as when a small shape turns by a few degrees.
        if (elapsed := notebook.page.evaluate("window.elapsed")) is not None:
            times.append(elapsed)
        if len(times) > PRESSES:
            return kind, median(times[1:])  # the first press warms up
    raise RuntimeError(f"key presses on its {kind} brought no new picture")


def report(word: str) -> Report:
    """Time the explorers and animations whose names hold `word`."""
    table = Report(
        "Sliders",
        f"From key press to new picture in JupyterLab and Chromium; the median of {PRESSES}.",
        ["explorer", "control", "ms", "ratio", "target", "verdict"],
    )
    spaces = {"explore": dip.explore, "animate": dip.animate}
    every = (f"{kind}.{name}" for kind, space in spaces.items() for name in space.__all__)
    names = [name for name in every if word in name]
    with open_browser() as browser, serve() as server, closing(Lab(server, browser)) as lab:
        _, baseline = _time(lab.open_cells(BASELINE).run_all(), BASELINE)
        table.rows.append(["`interact` on the coins", "slider", figure(baseline), "1", "", ""])
        for start in range(0, len(names), ON_A_PAGE):
            lab.close()
            cells = {name: f"dip.{name}()" for name in names[start : start + ON_A_PAGE]}
            notebook = lab.open_cells("import dipcourse as dip", *cells.values()).run_all()
            for name, source in cells.items():
                announce(f"Timing {name}")
                try:
                    kind, ours = _time(notebook, source)
                except RuntimeError as error:
                    table.fail(f"`{name}`", str(error))
                    continue
                share = 3 if name == "explore.threshold" else 2
                row = f"`{name}`", kind, figure(ours), figure(ours / baseline), f"≤ 1/{share}"
                table.add(*row, met=ours * share <= baseline)
    return table


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.sliders", description=__doc__)
    parser.add_argument("--only", metavar="WORD", default="", help="a part of an explorer's name")
    result = report(parser.parse_args().only)
    print(result)
    raise SystemExit(result.failed)
