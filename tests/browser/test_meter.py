"""Progress reaches the browser while the kernel is still at work."""

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.slow

WAITS_FOR_A_FILE = """
import os, time
import dipcourse as dip
from dipcourse.core.long_work import report
from dipcourse.explorers.controls import Toggle
from dipcourse.explorers.explorer import Explorer

def view(slow):
    while slow and not os.path.exists({path!r}):
        report("Waiting", 1, 4)
        time.sleep(0.05)
    return dip.show([[slow]], caption="finished" if slow else "not begun")

Explorer(view, slow=Toggle("Slow", False))
"""


def test_the_meter_shows_during_the_work_and_goes_with_it(lab, tmp_path):
    notebook = lab.open_cells(WAITS_FOR_A_FILE.format(path=str(tmp_path / "go"))).run_all()
    output = notebook.output("Explorer(view")
    bar = output.get_by_role("progressbar", name="Waiting: 25%")
    try:
        output.get_by_role("checkbox").check()
        expect(bar).to_be_visible()
    finally:
        (tmp_path / "go").touch()
    expect(output).to_contain_text("finished")
    expect(output.locator(".dip-meter")).to_be_hidden()
    assert notebook.problems() == []
