import re

import pytest
from nbformat.v4 import new_markdown_cell, new_notebook
from playwright.sync_api import expect

from dipcourse.course.chapters import chapters, original_course
from dipcourse.publish.lesson import Lesson
from dipcourse.publish.slides import Slides
from tools.contact_sheet import open_deck, survey

NAMES = [chapter.stem for chapter in chapters(original_course())]


def go_to(page, selector):
    """Turn to the first slide that holds `selector`, and return it."""
    page.evaluate(
        "s => Reveal.slide(Reveal.getSlides().findIndex(slide => slide.querySelector(s)), 0, -1)",
        selector,
    )
    return page.locator("section.present")


def write_deck(folder, *texts, handouts=False):
    marks = {"slideshow": {"slide_type": "slide"}}
    cells = [new_markdown_cell(text, metadata=marks) for text in texts]
    lesson = Lesson(folder / "01_small.ipynb", new_notebook(cells=cells))
    Slides(folder, [lesson.path], handouts=handouts).add(lesson)
    return folder / "01_small.html"


@pytest.mark.parametrize("name", NAMES)
def test_every_slide_is_whole_and_fits(site, watched, name):
    page, watch = watched
    open_deck(page, site / "slides" / f"{name}.html")
    count, faults = survey(page)
    assert faults + watch.problems() == []
    assert 10 <= count <= 36
    expect(page.locator("[data-scene]:not(:has(.dip-transport))")).to_have_count(0)
    assert page.locator(".slides a:not([href^=http])").count() == 0
    assert not re.search(
        r"not attempted|Solved: |\$", " ".join(page.locator(".prose, .result").all_text_contents())
    )


def test_the_survey_notices_each_kind_of_fault(tmp_path, watched):
    page, _ = watched
    faulty = {
        "overflows": "- a line\n" * 20,
        "overflows by": f"$${'x + ' * 60} y$$",
        "is empty": "## Alone",
        "has a formula": r"$\nosuchmacro$",
        "has a broken picture": "![a](data:image/png;base64,AAAA)",
    }
    open_deck(page, write_deck(tmp_path, "Fine: $x$", *faulty.values()))
    expected = [f"slide {number} {fault}" for number, fault in enumerate(faulty, 2)]
    faults = survey(page)[1]
    assert [fault[: len(start)] for fault, start in zip(faults, expected, strict=True)] == expected


def test_the_index_lists_every_deck(site, watched):
    page, watch = watched
    page.goto((site / "slides" / "index.html").as_uri())
    links = [link.get_attribute("href") for link in page.locator("a").all()]
    assert links == [f"{name}.html" for name in NAMES] and watch.problems() == []


def test_sliders_move_and_animations_step_and_play(site, watched):
    page, watch = watched
    open_deck(page, site / "slides" / "07_erosion.html")
    slide = go_to(page, "#deck [data-scene=scene-1]")
    slider, picture = slide.get_by_role("slider"), slide.locator(".dip-sheet")
    slider.wait_for()
    before = picture.inner_html()
    slider.click()
    page.wait_for_function(
        "([node, old]) => node.innerHTML !== old", arg=[picture.element_handle(), before]
    )

    # Even after a click on a slider, the next key turns the slide.
    expect(slider).not_to_be_focused()
    page.keyboard.press("ArrowRight")
    slide.get_by_role("button", name="First step").click()
    counter, caption = slide.locator(".dip-counter"), slide.locator(".dip-caption")
    expect(counter).to_have_text(re.compile(r"^1 /"))
    first = caption.inner_text()
    page.keyboard.press("x")
    expect(counter).to_have_text(re.compile(r"^2 /"))
    expect(caption).not_to_have_text(first)
    page.keyboard.press("a")
    expect(counter).to_have_text(re.compile(r"^([4-9]|\d\d) /"))
    assert watch.problems() == []


def test_an_answer_waits_for_the_next_step_and_the_speaker_has_notes(site, watched):
    page, watch = watched
    open_deck(page, site / "slides" / "07_erosion.html")
    answer = go_to(page, ".answer > b").locator(".answer")
    expect(answer).to_be_hidden()
    page.keyboard.press("Space")
    expect(answer).to_be_visible()
    note = go_to(page, ".notes p").locator(".notes p").first
    expect(note).to_be_hidden()
    with page.expect_popup() as speaker:
        page.keyboard.press("s")
    expect(speaker.value.locator(".speaker-controls-notes")).to_contain_text(
        note.text_content()[:30]
    )
    assert watch.problems() == []


def test_a_handout_has_a_page_for_each_slide(browser, tmp_path):
    write_deck(tmp_path, "# One\n\n$x^2$", "Two", "Three", handouts=True)
    handout = (tmp_path / "01_small.pdf").read_bytes()
    assert re.findall(rb"/MediaBox \[0 0 (\d+) (\d+)\]", handout) == [(b"960", b"540")] * 3
    assert "01_small.pdf" in (tmp_path / "index.html").read_text(encoding="utf-8")
    assert not any(path.is_dir() for path in tmp_path.iterdir())
