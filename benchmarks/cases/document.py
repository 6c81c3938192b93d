"""The document binarizer has no peer to race, so it joins only the growth and size runs."""

import dipcourse as dip
from benchmarks.case import Scaled

SCALED: Scaled = {
    "binarize_document": ("gray", dip.binarize_document),
    "binarize_document, color": ("color", dip.binarize_document),
}
