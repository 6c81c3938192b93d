"""The public names and their arguments are a promise: add lines to the list, never change one."""

import ast
import inspect
import re
from pathlib import Path

import dipcourse as dip
from dipcourse.explorers.explorer import Explorer
from dipcourse.figures.chart import Chart
from dipcourse.figures.figure import Figure
from dipcourse.figures.grid import Grid
from dipcourse.figures.photo import Photo

ROOT = Path(__file__).resolve().parents[1]
RETURNED = [Explorer, Figure, Grid, Photo, Chart]


def exported(space=dip, prefix=""):
    for name in space.__all__:
        thing = getattr(space, name)
        if inspect.ismodule(thing):
            yield from exported(thing, f"{name}.")
        else:
            yield prefix + name, thing


def call(name, thing):
    if not callable(thing):
        return name
    parameters = inspect.signature(thing).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    text = " ".join(str(inspect.Signature(bare)).split())
    return name + text.replace(" ".join(repr(dip.square(3)).split()), "square(3)")


def promised():
    things = dict(exported())
    yield from (call(name, thing) for name, thing in things.items())
    for kind in [*filter(inspect.isclass, things.values()), *RETURNED]:
        for name in dir(kind):
            if not name.startswith("_"):
                yield call(f"{kind.__name__}.{name}", getattr(kind, name))


def test_the_names_and_arguments_are_the_pinned_ones():
    pinned = (ROOT / "tests" / "public_names.txt").read_text(encoding="utf-8").splitlines()
    assert list(promised()) == pinned


def test_a_check_keeps_its_attributes():
    result = dip.check("erode", dip.dilate)
    assert (result.passed, result.mistake, len(result.inputs)) == (False, "dilation", 2)
    assert "erode" in result.message


def test_every_name_has_an_example():
    assert [name for name, thing in exported() if ">>>" not in (thing.__doc__ or "")] == []


def test_every_name_is_in_the_reference():
    reference = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    assert {name for name, _ in exported()} - set(re.findall(r"`([\w.]+)", reference)) == set()


def test_editors_see_the_names_that_python_does():
    source = ast.parse(Path(dip.__file__).read_bytes())
    (block,) = (node for node in source.body if isinstance(node, ast.If))
    assert sorted(alias.name for line in block.body for alias in line.names) == dip.__all__
