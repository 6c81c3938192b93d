import html

import numpy as np
import PIL.Image
import pytest

import dipcourse as dip
from dipcourse.explorers.controls import Pick, Slider
from dipcourse.explorers.explorer import Explorer
from dipcourse.explorers.photos import Photo
from dipcourse.figures.figure import FRAMES_TYPE


def live(explorer):
    assert explorer._widget.children
    return explorer._live


def test_a_moved_slider_redraws_its_own_explorer_alone():
    first, second = dip.explore.otsu(T=60), dip.explore.otsu(T=60)
    untouched = live(second).stage.scene
    live(first).inputs["T"].value = 107
    caption = html.unescape(live(first).stage.scene["frames"][0]["caption"])
    assert "This is Otsu's threshold" in caption
    assert (first["T"], second["T"]) == (107, 60) and live(second).stage.scene == untouched


def test_set_moves_the_widget_and_a_refused_value_changes_nothing():
    explorer = dip.explore.otsu()
    slider = live(explorer).inputs["T"]
    explorer.set(T=9)
    with pytest.raises(ValueError, match="from 0 to 255"):
        explorer.set(T=300)
    with pytest.raises(KeyError, match="Use one of"):
        explorer.set(threshold=3)
    assert slider.value == explorer["T"] == 9


def test_an_error_shows_in_the_widget_until_the_next_good_value():
    widgets = live(Explorer(lambda n: dip.show([[1 / n]]), n=Slider("n", 0, 2, 1)))
    widgets.inputs["n"].value = 0
    assert "ZeroDivisionError" in widgets.stage.problem
    widgets.inputs["n"].value = 2
    assert widgets.stage.problem == ""


def test_a_picked_pixel_stays_inside_a_smaller_photo():
    explorer = Explorer(
        lambda image, at: dip.show(image.pixels),
        image=Photo("Image", ["camera", "text"]),
        at=Pick("Pixel", (500, 500), "image"),
    )
    explorer.set(image="text")
    assert explorer["at"] == (171, 447)


def test_a_pixel_that_is_picked_on_a_preview_says_so():
    explorer = dip.explore.magnifier(np.zeros((100, 1600), np.uint8), at=(5, 7))
    assert "image[11, 15]" in live(explorer).stage.scene["frames"][0]["caption"]
    assert live(explorer).inputs["at"].value == "Pixel: <b>(5, 7)</b> in the preview"
    explorer.set(image="coins")
    assert live(explorer).inputs["at"].value == "Pixel: <b>(5, 7)</b>"


def test_a_16_bit_photo_is_spread_and_the_reader_is_told():
    explorer = dip.explore.otsu(np.array([[1000, 3000, 5000]], np.uint16))
    assert explorer["image"].tolist() == [[0, 128, 255]]
    assert "1000 to 5000" in live(explorer).stage.scene["note"]


def test_the_notebook_stores_a_still_and_slides_get_frames(monkeypatch):
    data, metadata = dip.explore.otsu()._repr_mimebundle_()
    assert "image/png" in data and FRAMES_TYPE not in data and metadata["image/png"]["alt"]
    monkeypatch.setenv("DIPCOURSE_EXPORT", "1")
    scene = dip.explore.otsu(T=61)._repr_mimebundle_()[0][FRAMES_TYPE]
    values = scene["slider"]["values"]
    assert (values[0], values[scene["start"]], values[-1]) == ("0", "61", "255")
    assert len({frame["alt"] for frame in scene["frames"]}) == len(values)


def test_a_gif_has_each_step_and_the_glides_between(tmp_path):
    dip.animate.erosion(".##", "#").save(tmp_path / "b.gif")
    assert PIL.Image.open(tmp_path / "b.gif").n_frames == 3 + 2 * 3


def test_too_large_an_input_is_told_what_fits():
    with pytest.raises(ValueError, match="Up to 32 a side fit"):
        dip.animate.erosion(dip.sample("horse"))
    with pytest.raises(ValueError, match="20 by 20 pixels fits"):
        dip.animate.erosion(np.ones((32, 32), bool))


def test_the_widget_is_offered_where_a_box_has_no_bundle_as_in_ipywidgets_7(monkeypatch):
    monkeypatch.delattr("ipywidgets.Widget._repr_mimebundle_", raising=False)
    explorer = dip.explore.otsu()
    view = explorer._repr_mimebundle_()[0]["application/vnd.jupyter.widget-view+json"]
    assert view["model_id"] == explorer._widget.model_id
