"""What the explorers that probe a real mask with a standard element have in common."""

from dipcourse.core.element import Element, diamond, disk, line, square
from dipcourse.explorers.photos import Source

ELEMENT_OF_WIDTH = {
    "square": square,
    "disk": lambda width: disk((width - 1) / 2),
    "diamond": lambda width: diamond(width // 2),
    "horizontal line": lambda width: line(width, 0),
    "vertical line": lambda width: line(width, 90),
    "diagonal line": lambda width: line(width, 45),
}


def element_for(image: Source, shape: str, width: int) -> Element:
    """Return the element of this shape, its width scaled from the preview to `image`."""
    return ELEMENT_OF_WIDTH[shape](image.length(width))
