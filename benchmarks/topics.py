"""Find what `benchmarks/cases/*.py` offers, and keep what matches a word.

Each module defines `SCALED`, and also `cases(side)` if its operations have a peer.
"""

import pkgutil
from collections.abc import Iterator
from importlib import import_module
from types import ModuleType

import benchmarks.cases
from benchmarks.case import Case, Scaled


def names() -> list[str]:
    """Return the names of the topic modules."""
    modules = pkgutil.iter_modules(benchmarks.cases.__path__)
    return sorted(module.name for module in modules if not module.name.startswith("_"))


def cases(word: str, side: int) -> Iterator[Case]:
    """Yield the comparisons whose topic, work or setting holds `word`."""
    for topic, module in _modules().items():
        for case in module.cases(side) if hasattr(module, "cases") else ():
            if word.lower() in f"{topic} {case.work} {case.setting}".lower():
                yield case


def scaled(word: str) -> Scaled:
    """Return the operations for the growth and memory runs whose topic or name holds `word`."""
    return {
        name: entry
        for topic, module in _modules().items()
        for name, entry in module.SCALED.items()
        if word.lower() in f"{topic} {name}".lower()
    }


def _modules() -> dict[str, ModuleType]:
    # All at once, so that a broken topic stops the run at its start and not minutes in.
    return {topic: import_module(f"benchmarks.cases.{topic}") for topic in names()}
