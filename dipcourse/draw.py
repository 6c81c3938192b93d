"""Panels for `show`, in the course's style: grids, photos, charts."""

from dipcourse.figures.panels import bars, chart, errors, grid, heat, histogram, labels, photo, text

__all__ = ["bars", "chart", "errors", "grid", "heat", "histogram", "labels", "photo", "text"]
