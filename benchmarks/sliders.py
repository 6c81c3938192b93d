"""Time every explorer in real JupyterLab, from a key press to the new picture.

The baseline is the usual way to write one: `interact`, with `imshow` and `hist`.
"""

import argparse
from contextlib import closing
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
# Resolves in the first frame that the browser paints with another picture than the present one.
_STOPWATCH = """output => {
    const picture = () => output.querySelector(".dip-sheet > svg, img");
    const look = () => picture()?.outerHTML + output.querySelector(".dip-caption")?.textContent;
    const before = look();
    let start = null;
    window.addEventListener("keydown", (event) => start = event.timeStamp,
        {capture: true, once: true});
    window.elapsed = new Promise((resolve) => {
        const poll = () => {
            const waited = start === null ? 0 : performance.now() - start;
            if (picture() && picture().complete !== false && look() !== before) resolve(waited);
            else if (waited > 5000) resolve(null);
            else requestAnimationFrame(poll);
        };
        poll();
    });
}"""


def _control(output: Locator) -> tuple[str, Locator, list[str]]:
    """Return the kind of the explorer's first control, the control, and keys that move it."""
    sliders = output.locator(".widget-slider .noUi-target:not([disabled]) [role=slider]")
    if sliders.count():
        now, high = (sliders.first.get_attribute(f"aria-value{end}") for end in ("now", "max"))
        keys = ["ArrowRight", "ArrowLeft"]
        return "slider", sliders.first, keys[::-1] if now == high else keys
    if output.locator(".dip-paint-grid").count():
        return "painting", output.locator(".dip-paint-grid").first, ["Space"]
    if output.locator(".dip-pane[tabindex]").count():
        return "pointer", output.locator(".dip-pane[tabindex]").first, ["ArrowRight", "ArrowLeft"]
    return "menu", output.locator(".dip-controls select").last, ["ArrowDown", "ArrowUp"]


def _time(notebook: Notebook, source: str) -> tuple[str, float]:
    """Return the control that was moved in this cell, and the median milliseconds of a press."""
    output = notebook.output(source)
    output.locator(".dip-sheet > svg, img").first.scroll_into_view_if_needed()
    kind, control, keys = _control(output)
    times = []
    for press in range(PRESSES + 1):
        control.focus()
        notebook.page.wait_for_timeout(150)
        notebook.wait_until_idle()
        output.evaluate(_STOPWATCH)
        notebook.page.keyboard.press(keys[press % len(keys)])
        times.append(notebook.page.evaluate("window.elapsed"))
        if times[-1] is None:
            raise RuntimeError(f"a key press on its {kind} did not change the picture")
    return kind, median(times[1:])  # the first press warms up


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
