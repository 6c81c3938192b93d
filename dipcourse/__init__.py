"""A course on binary image processing. Use it as `import dipcourse as dip`."""

from importlib import import_module
from typing import Any

_MODULES = ("animate", "draw", "explore", "gray")
_HOMES = {
    "core.element": "Element cross diamond disk line rectangle square",
    "core.files": "load save",
    "core.pixelset": "PixelSet",
    "core.samples": "sample",
    "core.table": "Table",
    "exercises": "check hint progress solution",
    "figures.show": "show",
    "operations.color": "color_mask to_gray",
    "operations.contours": "chain_code difference_code trace_contour",
    "operations.distance": "distance",
    "operations.document": "binarize_document",
    "operations.filling": "clear_border fill_holes fill_region reconstruct",
    "operations.hull": "convex_hull",
    "operations.local": "local_gaussian local_mean niblack sauvola",
    "operations.local_otsu": "block_otsu sliding_otsu",
    "operations.measure": "measure",
    "operations.morphology": "boundary closing dilate erode hit_or_miss opening",
    "operations.regions": "label remove_small",
    "operations.scores": "f_measure",
    "operations.skeletons": "prune skeleton thicken thin",
    "operations.thresholds": "binarize histogram multi_otsu otsu",
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names.split()}
__all__ = sorted([*_HOME_OF, *_MODULES])


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return import_module(f"dipcourse.{name}")
    if name in _HOME_OF:
        return getattr(import_module(f"dipcourse.{_HOME_OF[name]}"), name)
    raise AttributeError(f"module 'dipcourse' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
