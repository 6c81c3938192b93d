"""Hit-or-miss: a template slides, its two parts are judged apart, and noise defeats it."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from dipcourse.core.arrays import Image, Mask, Point
from dipcourse.core.element import cross, diamond
from dipcourse.core.pixelset import PixelSet
from dipcourse.definitions import morphology as definition
from dipcourse.definitions.morphology import HitOrMissStep
from dipcourse.explorers.animation import Animation
from dipcourse.explorers.controls import Choice, Pick, Slider, Toggle
from dipcourse.explorers.explorer import Explorer
from dipcourse.explorers.paint import Paint, Painting
from dipcourse.explorers.photos import Photo, Source
from dipcourse.explorers.sliding import counted, reach, result_so_far, side_by_side
from dipcourse.figures.figure import Figure
from dipcourse.figures.grid import Grid
from dipcourse.figures.panels import grid, photo, text
from dipcourse.figures.show import show
from dipcourse.operations.morphology import dilate, erode, hit_or_miss
from dipcourse.operations.regions import label

_SHAPES = {
    "block and specks": ".........\n.###...#.\n.###.....\n.#####...\n.#####.#.\n........#",
    "plan": """
        .............
        .####..#.....
        .####.....#..
        .######...#..
        .######.#####
        ..........#..
        ..#.......#..
        ...#..###.#..
        .............""",
}
_TEMPLATES = {
    "top left corner": "..?\n.##\n?#?",
    "isolated point": "...\n.#.\n...",
    "line end": "...\n.##\n...",
    "T junction": "?.?\n###\n?#?",
    "top side": "?.?\n?#?\n???",
    "pinhole": "###\n#.#\n###",
}
_ROW_TEMPLATES = {"run of three": ".###.", "run's start": ".#?", "lone pixel": ".#.", "gap": "#.#"}
_NOISES = ("specks", "ragged outlines")
_LARGEST_SHAPE = 64


def animate_hit_or_miss(A: Any = None, template: Any = None) -> Explorer:
    """Slide a template over A, and keep z where its hit part and its miss part both agree.

    Draw the template in `#`, `.` and `?`, or give an array of 1, -1 and 0 (don't care).

    >>> animate_hit_or_miss("###.##.", ".##.").steps[-1].result
    PixelSet({(0, 5)})
    """
    A = _SHAPES["block and specks"] if A is None else A
    return Explorer(_sliding, **_controls(A, template))


def explore_hit_or_miss(A: Any = None, template: Any = None, *, turns: bool = False) -> Explorer:
    """Paint a template and see its matches; with `turns`, those of its quarter turns too.

    >>> "4 matches" in repr(explore_hit_or_miss("###\\n###\\n###", turns=True))
    True
    """
    controls = _controls(_SHAPES["plan"] if A is None else A, template)
    return Explorer(_matching, **controls, turns=Toggle("All four quarter turns", turns))


def explore_shape_search(image: Any = None, *, noise: float = 0, slack: int = 0) -> Explorer:
    """Click a shape to find its copies, after `noise` percent of the pixels are flipped.

    `slack` is the width of the don't-care band on each side of the shape's outline.

    >>> "Found in 14 places" in repr(explore_shape_search("letters"))
    True
    """
    return Explorer(
        _search,
        result=_copies,
        image=Photo("Image", ("letters", "wirebond"), image, kind="mask"),
        at=Pick("Shape at", (43, 85), within="image"),
        noise=Slider("Noise, %", 0, 2, noise, 0.1),
        kind=Choice("Kind of noise", _NOISES, when=lambda values: values["noise"] > 0),
        slack=Slider("Slack", 0, 3, slack),
    )


def _controls(A: Any, template: Any) -> dict[str, Any]:
    template = _TEMPLATES["top left corner"] if template is None else template
    bare = Paint("A", A), Paint("The template", template, kind="template")
    if all(control.start().shape[0] == 1 for control in bare):
        return {
            "A": Paint("Paint A", A),
            "template": Paint("Paint the template", template, (1, 7), "template", _ROW_TEMPLATES),
        }
    return {
        "A": Paint("Paint A", A, (6, 7), presets=_SHAPES),
        "template": Paint("Paint the template", template, (5, 5), "template", _TEMPLATES),
    }


def _parts(template: Painting) -> tuple[PixelSet, PixelSet]:
    if not template.cells.any():
        raise ValueError("The template asks for nothing. Paint a foreground or background pixel.")
    return template.points, template.misses


def _sliding(A: Painting, template: Painting) -> Animation[HitOrMissStep]:
    a, (hit, miss) = A.points, _parts(template)
    positions = PixelSet.frame(A.shape)
    frame = reach(positions, hit | miss)

    def judged(part: PixelSet, z: Point, offending: PixelSet, color: str) -> Grid:
        scene = grid(a, frame=frame).mark(offending, "cross")
        return scene.element(part, z, color) if part else scene.mark([z], "dot")

    def draw(step: HitOrMissStep) -> Figure:
        hits = judged(hit, step.z, step.hit_offending, "B")
        misses = judged(miss, step.z, step.miss_offending, "purple")
        panels = {
            "B_1 must lie on A": hits.key({"B_1": "B", "off A": "cross"}),
            "B_2 must lie off A": misses.key({"B_2": "purple", "on A": "cross"}),
            "matches so far": result_so_far(step.result, step.z, positions, frame),
        }
        first, second = (
            f"fails at {counted(len(offending), 'pixel')}" if offending else "passes"
            for offending in (step.hit_offending, step.miss_offending)
        )
        verdict = "a match" if step.verdict else "no match"
        caption = f"At z = {step.z}, B_1 {first} and B_2 {second}: {verdict}."
        return side_by_side(panels, frame, caption)

    return Animation(
        definition.hit_or_miss_steps(a, hit, miss, positions),
        draw,
        progress=lambda step: step.result,
        poster=lambda step: step.result and step.miss_offending and not step.hit_offending,
    )


def _matching(A: Painting, template: Painting, turns: bool) -> Figure:
    hit, miss = _parts(template)
    family = [np.rot90(template.cells, turn) for turn in range(4 if turns else 1)]
    matches = np.any([hit_or_miss(A.mask, member) for member in family], axis=0)
    drawn = grid(frame=PixelSet.frame(template.shape).translate(np.negative(template.origin)))
    drawn.write(
        dict.fromkeys(PixelSet.from_mask(template.cells == 0, template.origin), "?"), "gray"
    )
    drawn.fill(hit, "B").fill(miss, "purple").outline([(0, 0)])
    drawn.write(dict.fromkeys(hit, "#") | dict.fromkeys(miss, "."))
    drawn.key({"# on A": "B", ". off A": "purple"})
    scene = grid(A.mask).fill(matches, "result").outline(A.points).mark(matches, "dot")
    count = int(matches.sum())
    return show(
        {"template": drawn, "matches": scene.key({"A": "A", "match": "result"})},
        caption=f"The template{', in its four turns,' if turns else ''} has {count} "
        f"match{'' if count == 1 else 'es'}.",
    )


class _Sought(NamedTuple):
    """A shape in its window, and the two parts of the template that is made from it."""

    shape: Mask
    hit: Mask
    miss: Mask


@lru_cache(maxsize=2)
def _prepared(image: Source) -> tuple[Image, Image, Mask]:
    """Return the pieces, one fixed random number for each pixel, and the band along outlines."""
    mask = image.pixels
    chance = np.random.default_rng(0).random(mask.shape, np.float32)
    return label(mask)[0], chance, dilate(mask, cross()) & ~erode(mask, cross())


def _noisy(image: Source, noise: float, kind: str) -> Mask:
    _, chance, band = _prepared(image)
    flipped = chance < noise / 100
    return np.asarray(image.pixels ^ (flipped if kind == "specks" else flipped & band))


def _sought(image: Source, at: Point, slack: int) -> _Sought | str:
    """Return the template for the clicked piece, or the reason why there is none."""
    pieces = _prepared(image)[0]
    row, col = (min(int((at[i] + 0.5) * image.zoom), pieces.shape[i] - 1) for i in (0, 1))
    if not pieces[row, col]:
        return "That pixel is background. Click on a shape."
    piece = pieces == pieces[row, col]
    piece = piece[piece.any(axis=1)][:, piece.any(axis=0)]
    if max(piece.shape) > image.length(_LARGEST_SHAPE):
        return f"That shape is too large. Click one of up to {_LARGEST_SHAPE} pixels a side."
    slack = round(slack * image.zoom)
    shape = np.pad(piece, slack + 1)
    hit, miss = erode(shape, diamond(slack)), ~dilate(shape, diamond(slack))
    return _Sought(shape, hit, miss) if hit.any() else "No foreground is left. Use less slack."


def _copies(image: Source, at: Point, noise: float, kind: str, slack: int) -> Mask:
    sought = _sought(image, at, slack)
    if isinstance(sought, str):
        return np.zeros(image.shape, bool)
    return dilate(hit_or_miss(_noisy(image, noise, kind), sought.hit, sought.miss), sought.shape)


def _search(image: Source, at: Point, noise: float, kind: str, slack: int) -> Figure:
    mask, sought = _noisy(image, noise, kind), _sought(image, at, slack)
    page = photo(mask, color="gray")._drives("at")
    if isinstance(sought, str):
        panels = {"click a shape": page.mark([at], "ring"), "template": text("none", width=120)}
        return show(panels, caption=sought)
    matches = hit_or_miss(mask, sought.hit, sought.miss)
    page.fill(dilate(matches, sought.shape) & mask, "result").mark([at], "ring", "B")
    drawn = photo(np.ones_like(sought.hit)).fill(sought.hit, "B").fill(sought.miss, "purple")
    drawn.key({"hit": "B", "miss": "purple", "don't care": "white"})
    return show(
        {"click a shape": page.key({"found": "result", "not found": "gray"}), "template": drawn},
        caption=f"Found in {counted(label(matches)[1], 'place')}. The template insists on "
        f"{int(sought.hit.sum() + sought.miss.sum())} pixels.",
    )
