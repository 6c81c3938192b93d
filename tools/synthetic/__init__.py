"""Draw the course images that no package has, each with its ground truth.

Every picture has a module of its name, whose `make(rng)` returns the picture and its truth.
"""

import zlib
from importlib import import_module
from pathlib import Path

import numpy as np
import PIL.Image

from dipcourse.core.arrays import Image
from dipcourse.core.samples import SAMPLES

PICTURES = [name for name, entry in SAMPLES.items() if entry.synthetic and "_truth" not in name]


def generate(name: str) -> dict[str, Image]:
    """Return the picture and its truth, under their sample names. The name is the seed."""
    rng = np.random.default_rng(zlib.crc32(name.encode()))
    picture, truth = import_module(f"{__name__}.{name}").make(rng)
    return {name: picture, f"{name}_truth": truth}


def write(name: str, folder: Path) -> None:
    """Write the picture and its truth into `folder`."""
    folder.mkdir(parents=True, exist_ok=True)
    for key, pixels in generate(name).items():
        PIL.Image.fromarray(pixels).save(folder / SAMPLES[key].file, optimize=True)
