"""The notebooks that exercises belong to, and links into them."""

from urllib.parse import quote

_NAMES = """
    start_here binary_images thresholding otsu local_otsu adaptive_thresholds sets erosion dilation
    opening closing hit_or_miss connectivity boundaries region_filling connected_components
    contours distance_transform skeletons gray_morphology reconstruction lab_document lab_counting
    other_libraries"""
NOTEBOOKS = tuple(f"{number:02}_{name}" for number, name in enumerate(_NAMES.split()))


def link(chapter: int, heading: str) -> str:
    """Return the address of a section, as JupyterLab spells it.

    >>> link(3, "Two classes")
    '03_otsu.ipynb#Two-classes'
    """
    return f"{NOTEBOOKS[chapter]}.ipynb#{quote(heading.replace(' ', '-'), safe='?,:()')}"
