"""The document binarizer has no peer to race, so it joins only the growth and size runs."""

from collections.abc import Callable
from typing import Any

import dipcourse as dip

SCALED: dict[str, tuple[str, Callable[..., Any]]] = {
    "binarize_document": ("gray", dip.binarize_document),
    "binarize_document, color": ("color", dip.binarize_document),
}
