import shutil
import sys

from playwright.sync_api import expect

from dipcourse.course.chapters import find_chapter, original_course
from tools.lab import Notebook, serve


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
