"""The harness itself: it must see a live widget, and each kind of failure."""

from playwright.sync_api import expect

SLIDER = """
import ipywidgets as widgets
slider, label = widgets.IntSlider(3), widgets.Label("untouched")
slider.observe(lambda change: setattr(label, "value", f"square {change.new**2}"), "value")
widgets.VBox([slider, label])
"""


def test_a_key_press_reaches_the_kernel_and_comes_back(lab):
    notebook = lab.open_cells(SLIDER).run_all()
    output = notebook.output("IntSlider")
    output.get_by_role("slider").press("ArrowRight")
    expect(output).to_contain_text("square 16")
    assert notebook.problems() == []


def test_failures_in_cells_and_in_the_console_are_reported(lab):
    notebook = lab.open_cells("import warnings\nwarnings.warn('careful')", "1 / 0").run_all()
    notebook.page.evaluate("console.error('broken script')")
    warning, error, console = notebook.problems()
    assert "cell 1" in warning and "careful" in warning
    assert error.startswith("cell 2: ZeroDivisionError")
    assert "broken script" in console
