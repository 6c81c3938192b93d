import shutil
import sys

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from dipcourse.course.chapters import find_chapter, original_course
from dipcourse.course.execute import strip, write
from tools.lab import Notebook, serve

pytestmark = pytest.mark.slow


def present(chapter):
    return serve([sys.executable, "-m", "dipcourse", "present", str(chapter)])


def test_a_chapter_opens_as_slides_with_a_live_slider(tmp_path, watched):
    page, watch = watched
    original = find_chapter("erosion", original_course())
    chapter = shutil.copyfile(original, tmp_path / original.name)
    with present(chapter) as server:
        page.goto(f"{server.url}?token={server.token}")
        page.wait_for_selector(
            "[data-dip-state=ready][data-jp-deck-mode=presenting]", state="attached"
        )
        slide = page.locator(".jp-deck-mod-visible")
        expect(slide.locator("h1")).to_be_in_viewport()
        caption = slide.locator(".dip-caption")
        expect(caption).to_be_in_viewport()
        before = caption.inner_text()
        slide.get_by_role("slider").first.press("ArrowRight")
        expect(caption).not_to_have_text(before)

        code = slide.get_by_text("explore")
        expect(code).to_be_hidden()
        slide.locator("h1").click()
        page.keyboard.press("c")
        expect(code).to_be_visible()

        page.keyboard.press("Space")
        expect(slide.locator("h2")).to_be_in_viewport()
        expect(slide.locator("h1")).to_have_count(0)
        page.keyboard.press("PageUp")
        expect(slide.locator("h1")).to_have_count(1)
        assert Notebook(page, watch).problems() == []
        # The user's own settings do not learn that slides were on.
        assert not list((server.home / "settings").rglob("*deck*"))
    assert chapter.read_bytes() == original.read_bytes()


def test_a_failing_cell_is_shown_in_place_of_the_slides(write_chapter, watched):
    page, _ = watched
    with present(write_chapter("01_broken", "1 / 0")) as server:
        page.goto(f"{server.url}?token={server.token}")
        page.wait_for_selector("[data-dip-state=failed]:not([data-jp-deck-mode])", state="attached")
        expect(page.get_by_text("division by zero").first).to_be_in_viewport()


# It measures what is drawn, as parts of the window's width and height.
SLIDE = """() => {
  const all = selector => [...document.querySelectorAll(selector)];
  const shown = selector => all(`.jp-deck-mod-visible :is(${selector})`)
    .map(node => node.getBoundingClientRect()).filter(box => box.height);
  const footer = document.querySelector(".dip-footer").getBoundingClientRect();
  const hasScrollbar = node => /auto|scroll/.test(getComputedStyle(node).overflow) &&
    (node.offsetWidth - node.clientWidth > 4 || node.offsetHeight - node.clientHeight > 4);
  const [title] = shown("h2, h3"), [picture] = shown(".dip-sheet, img");
  return {
    width: Math.round(footer.width),
    title: [title.left, title.top].map(Math.round),
    picture: picture ? picture.width * picture.height / innerWidth / innerHeight : 0,
    fits: shown("p, .cm-line, .dip-explorer, img").every(box =>
      box.bottom <= footer.top && box.left >= 0 && box.right <= innerWidth),
    fills: [footer.left, innerWidth - footer.right, innerHeight - footer.bottom].map(Math.round),
    scrollbars: all(".jp-Deck, .jp-Deck *").filter(hasScrollbar).length,
  };
}"""


def test_live_slides_look_as_the_decks_do_on_a_wide_and_on_an_old_projector(tmp_path, watched):
    page, watch = watched
    chart = "import matplotlib.pyplot as plt\nplt.subplots(figsize=(7.5, 3.4))\nplt.show()"
    marks = {"slideshow": {"slide_type": "slide"}}
    cells = [
        new_markdown_cell("## Watch it slide", metadata=marks),
        new_code_cell("import dipcourse as dip\ndip.animate.erosion()"),
        new_markdown_cell("### A chart\n\nWith a line of words.", metadata=marks),
        new_code_cell(chart),
        new_markdown_cell("### A question\n\nHow thick?", metadata=marks),
        new_code_cell('dip.check("erosion_wire", ...)'),
    ]
    write(strip(new_notebook(cells=cells)), tmp_path / "01_small.ipynb")
    with present(tmp_path / "01_small.ipynb") as server:
        page.goto(f"{server.url}?token={server.token}")
        page.wait_for_selector("[data-dip-state=ready] .dip-sheet")
        for width, height in (1920, 1080), (1024, 768):
            page.set_viewport_size({"width": width, "height": height})
            titles = []
            for number, least in enumerate((0.35, 0.35, 0), 1):
                expect(page.locator(".dip-footer")).to_have_text(f"Watch it slide{number} / 3")
                # The window takes a few frames to reach its size, and the slide one more.
                settled = f"innerWidth === {width} && f.width === {width} && !f.fills.some(Boolean)"
                facts = page.wait_for_function(
                    f"(f => {settled} && f.fits && f.picture >= {least} && f)(({SLIDE})())"
                ).json_value()
                assert facts["scrollbars"] == 0
                titles.append(facts["title"])
                page.keyboard.press("Space")
            assert titles == [titles[0]] * 3 and titles[0][1] < height / 15
            expect(page.get_by_text("not attempted yet")).to_be_hidden()
            page.keyboard.press("PageUp")
            page.keyboard.press("PageUp")
        assert page.evaluate(
            "[...document.fonts].some(f => f.family.includes('Source') && f.status === 'loaded')"
        )
        assert page.locator(".jp-RenderedImage img").evaluate("img => img.naturalWidth") > 1200

        page.keyboard.press("Space")
        page.keyboard.press("Space")
        page.locator(".jp-deck-mod-visible .cm-content:visible").fill(
            'dip.check("erosion_wire", 13)'
        )
        page.keyboard.press("Control+Enter")
        expect(page.get_by_text("erosion_wire: correct")).to_be_in_viewport()
        assert Notebook(page, watch).problems() == []
