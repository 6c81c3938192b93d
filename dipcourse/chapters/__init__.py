"""One folder a chapter, named as its notebook is. This module finds things in them by name.

A chapter's explorers stand in modules `*explorers.py`, and its exercises in `*exercises.py`. Their
text is searched, and only the module that is needed is imported. So no list of names is kept,
and a chapter that someone is still writing cannot take the others down with it. Its worked
answers stand in `answers.md`, and its generators of pencil questions in `practice.py`.
"""

import functools
import re
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from dipcourse.core.contents import notebooks
from dipcourse.core.spelling import did_you_mean
from dipcourse.exercises import worked
from dipcourse.exercises.pencil import Topic


@functools.cache
def _sources(kind: str) -> dict[str, str]:
    paths = sorted(path for root in __path__ for path in Path(root).glob(f"[!.]*/*{kind}.py"))
    return {f"{__name__}.{p.parent.name}.{p.stem}": p.read_text(encoding="utf-8") for p in paths}


def explorer_homes(verb: str) -> dict[str, str]:
    """Return the module of each function `explore_NAME`, or `animate_NAME`, by that NAME.

    >>> explorer_homes("animate")["turtle"]
    'dipcourse.chapters.contours.explorers'
    """
    return {
        name: module
        for module, source in _sources("explorers").items()
        for name in re.findall(rf"^def {verb}_(\w+)", source, re.MULTILINE)
    }


def find_explorer(verb: str, name: str) -> Callable[..., Any]:
    """Return what a reader calls as `dip.VERB.NAME`."""
    homes = explorer_homes(verb)
    if name not in homes:
        raise AttributeError(f"module 'dipcourse.{verb}' has no attribute {name!r}")
    return getattr(import_module(homes[name]), f"{verb}_{name}")


def topic_homes(chapter: int | None = None) -> dict[str, str]:
    """Return the module of each `practice_NAME` by that NAME, in course order or of one chapter.

    >>> topic_homes(7)
    {'erosion': 'dipcourse.chapters.erosion.practice'}
    """
    sources = _sources("practice")
    stems = [stem for number, stem in sorted(notebooks().items()) if chapter in (None, number)]
    modules = [f"{__name__}.{stem.partition('_')[2]}.practice" for stem in stems]
    return {
        name: module
        for module in modules + (list(sources) if chapter is None else [])
        for name in re.findall(r"^def practice_(\w+)", sources.get(module, ""), re.MULTILINE)
    }


def find_topic(name: str) -> Topic:
    """Return the generator behind `dip.practice(NAME)`."""
    homes = topic_homes()
    if name not in homes:
        cure = did_you_mean(name, homes)
        raise ValueError(f"No topic is called {name!r}. {cure}The topics: {', '.join(homes)}.")
    return getattr(import_module(homes[name]), f"practice_{name}")


def worked_answers(chapter: int | None = None) -> dict[str, worked.WorkedAnswer]:
    """Return the answers of one chapter or of all, by names such as "7.1" and "7.task"."""
    folder = "[!.]*" if chapter is None else notebooks().get(chapter, "_none").partition("_")[2]
    pages = sorted(path for root in __path__ for path in Path(root).glob(f"{folder}/answers.md"))
    answers = (worked.parse(page.read_text(encoding="utf-8")) for page in pages)
    return {name: answer for page in answers for name, answer in page.items()}


def load_exercises(name: str | None = None) -> dict[str, Exception]:
    """Import the modules that may declare `name`, or else all. Return the errors of broken ones."""
    declarations = (f"\ndef {name}(", f'("{name}",', f'  "{name}",')
    broken = {}
    for module, source in _sources("exercises").items():
        if name is None or any(text in source for text in declarations):
            try:
                import_module(module)
            except Exception as error:
                broken[module] = error
    return broken
