import base64
import io
from xml.etree import ElementTree

import numpy as np
import PIL.Image
import pytest

import dipcourse as dip
from dipcourse import draw
from dipcourse.figures.lettering import runs
from dipcourse.figures.raster import with_palette
from dipcourse.figures.shapes import Boxes, Circle, Text
from dipcourse.figures.style import WIDTH, rgb


def share(thing, color):
    """The share of the stored picture that has exactly this color."""
    data, _ = thing._repr_mimebundle_()
    picture = PIL.Image.open(io.BytesIO(base64.b64decode(data["image/png"]))).convert("RGB")
    return (np.asarray(picture) == rgb(color)).all(axis=2).mean()


def test_an_all_true_mask_has_the_foreground_color():
    assert share(dip.show(np.ones((4, 4), bool)), "A") > 0.4
    assert share(dip.show(np.ones((99, 99), bool)), "black") == 0
    assert share(dip.show(np.zeros((99, 99), bool)), "black") > 0.6


def test_a_palette_keeps_every_gray_gray():
    grays = np.arange(256, dtype=np.uint8).repeat(3).reshape(1, 256, 3)
    bluish = (grays.clip(3, 252) + np.array([-3, 0, 3])).astype(np.uint8)
    reduced = with_palette(PIL.Image.fromarray(np.vstack([grays, bluish, bluish])))
    kept = np.asarray(reduced.convert("RGB"), int)[:1]
    assert not np.ptp(kept, axis=2).any() and np.abs(kept - grays).max() <= 7


def test_smooth_colors_are_not_stored_as_a_mosaic():
    data, _ = dip.explore.color_picker()._repr_mimebundle_()
    stored = base64.b64decode(data.get("image/png") or data["image/jpeg"])
    assert PIL.Image.open(io.BytesIO(stored)).getcolors(256) is None


def test_a_photo_is_not_stretched_to_its_own_range():
    assert share(dip.show(np.full((60, 60), 90, np.uint8)), "#5A5A5A") > 0.6


def test_sets_elements_and_results_have_their_colors():
    points = dip.PixelSet({(0, 0), (1, 1)})
    assert share(points, "A") > 0.1 and share(dip.cross(), "B") > 0.1
    assert share(dip.show(B=points), "B") > 0.1 and share(dip.show(result=points), "result") > 0.1


def test_sets_in_one_figure_share_a_window():
    assert repr(dip.show({(0, 5)}, {(-1, 0)})).count("a 2 by 6 grid") == 2


@pytest.mark.parametrize(
    "content",
    [
        set(),
        [[7]],
        [1, 2, 3],
        {(0, 0), (500, 900)},
        dip.disk(40),
        np.array([[np.nan, np.inf, -1.5]]),
        np.arange(3000).reshape(1, 3000),
        np.arange(-9000, 9000, dtype=np.int16).reshape(100, 180)[::-1, ::2],
        np.linspace(0, 1, 2700).reshape(30, 30, 3),
        np.ones((2, 2, 3), np.uint8),
        np.eye(1500, dtype=bool),
    ],
)
def test_anything_drawable_fits_the_page_and_has_alt_text(content):
    figure = dip.show({"a <b> & c": content, "again": content}, caption="x < y")
    _, metadata = figure._repr_mimebundle_()
    (stored,) = metadata.values()
    assert stored["width"] <= WIDTH and "x < y" in stored["alt"]
    assert "a <b> & c" in "".join(ElementTree.fromstring(figure.svg()).itertext())


def test_a_figure_keeps_what_it_was_given():
    image = dip.sample("coins")
    figure, expected = dip.show(image), dip.show(image.copy()).svg()
    image[:] = 0
    assert figure.svg() == expected


@pytest.mark.parametrize(
    ("call", "cure"),
    [
        (lambda: dip.show(), "Try show"),
        (lambda: dip.show(None), "return"),
        (lambda: dip.show(np.zeros((2, 2, 2))), "Pick one plane"),
        (lambda: draw.grid(np.zeros((99, 99))), "Crop it"),
        (lambda: draw.grid({(0, 0)}, color="teal"), "one of"),
        (lambda: draw.grid().mark((1, 2)), "Write one point"),
        (lambda: draw.photo(np.zeros((5, 5))).fill(np.ones((4, 4))), "Crop or pad"),
        (lambda: draw.histogram(np.zeros((5, 5))), "dip.histogram"),
        (lambda: draw.chart().line([1, 2, 3], [1, 2]), "one y for each x"),
        (lambda: dip.show([[1]]).save("figure.doc"), ".png or .svg"),
    ],
)
def test_bad_input_names_the_cure(call, cure):
    with pytest.raises((TypeError, ValueError), match=cure):
        call()


def test_only_symbols_get_subscripts():
    lowered = [part for part, is_low in runs("B_z, X_{k−1}, fill_holes, my_T") if is_low]
    assert lowered == ["z", "k−1"]


def test_a_bar_is_as_high_as_its_value():
    heights = [share(draw.chart(ylim=(0, 4)).bars([0], [y]), "A") for y in (1, 3)]
    assert heights[1] / heights[0] == pytest.approx(3, rel=0.03)


def key_of(panel):
    """The shapes of a panel's key, without its words."""
    shapes, _ = panel._key_shapes(0, 0, 900)
    return [shape for shape in shapes if not isinstance(shape, Text)]


def test_a_key_tells_curves_apart_without_their_color():
    chart = draw.chart().line([0, 1], [0, 1], label="a").line([0, 1], [1, 0], "purple", "b", True)
    solid, dashed, dots = key_of(chart.points([0], [0], label="c"))
    assert (solid.dashed, dashed.dashed, type(dots)) == (False, True, Circle)


@pytest.mark.parametrize("plane", [draw.grid, draw.photo])
def test_a_key_shows_an_outline_hollow_and_an_area_filled(plane):
    mask = np.eye(4, dtype=bool)
    outlined = plane(mask).outline(mask, "B").key({"B": "B"})
    assert not any(isinstance(shape, Boxes) for shape in key_of(outlined))
    assert any(isinstance(shape, Boxes) for shape in key_of(outlined.fill(mask, "B")))


def test_a_key_shows_a_colored_ring_as_a_ring():
    ringed = draw.grid(np.eye(2, dtype=bool)).mark([(0, 0)], "ring", "B").key({"start": "B"})
    assert {type(shape) for shape in key_of(ringed)} == {Circle}


def test_a_result_stands_out_on_slate_and_slate_on_black():
    mask, line = np.zeros((2, 60, 60), bool)
    mask[:, :40], line[:, :20] = True, True
    figure = dip.show(dip.draw.photo(mask, color="slate").fill(line, "result"))
    picture = np.array(figure._render(1).convert("RGB")) / 255
    linear = np.where(picture < 0.04045, picture / 12.92, ((picture + 0.055) / 1.055) ** 2.4)
    result, slate, black = linear[200, [80, 210, 350]] @ (0.2126, 0.7152, 0.0722) + 0.05
    assert result / slate > 4.5 and slate / black > 3  # contrast ratios, as WCAG reckons them
