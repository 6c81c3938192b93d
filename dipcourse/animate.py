"""Live explorers."""

from importlib import import_module
from pathlib import Path
from re import findall
from typing import Any


def _homes() -> dict[str, str]:
    return {
        name: path.stem
        for path in sorted((Path(__file__).parent / "explorers" / "topics").glob("*.py"))
        for name in findall(r"(?m)^def animate_(\w+)\(", path.read_text(encoding="utf-8"))
    }


def __getattr__(name: str) -> Any:
    if name == "__all__":
        return sorted(_homes())
    if name not in _homes():
        raise AttributeError(name)
    return getattr(import_module(f"dipcourse.explorers.topics.{_homes()[name]}"), f"animate_{name}")
