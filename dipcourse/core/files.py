"""Open image files as a viewer shows them, and save arrays without losing a pixel."""

import io
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TypeAlias

from numpy.typing import ArrayLike

from dipcourse.core.arrays import Image, as_numbers, check_option
from dipcourse.core.atomic import write_whole

Source: TypeAlias = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[bytes]


def load(source: Source) -> Image:
    """Return the picture in a file, as an array of shape (rows, cols) or (rows, cols, 3).

    `source` is a path, a file's bytes, or an open binary file. The picture comes upright, with
    its palette resolved and its transparent parts over white. One-bit files give 0 and 255;
    16-bit and float files keep their values. Of several pages you get the first, and a warning.

    >>> load(b"P1 3 1  1 0 1")  # a tiny PBM file, in which 1 means black
    array([[  0, 255,   0]], dtype=uint8)
    """
    from dipcourse.core.formats.reading import read
    from dipcourse.core.formats.viewing import Refusal

    with _opened(source) as (file, name):
        try:
            image, remarks = read(file)
        except Refusal as refusal:
            raise ValueError(f"Cannot open {name}: {refusal}") from refusal.__cause__
    for remark in remarks:
        warnings.warn(f"In {name}, {remark}", stacklevel=2)
    return image


def save(path: str | os.PathLike[str], image: ArrayLike, *, bits: int | None = None) -> None:
    """Write `image` in the format that the extension of `path` names. True becomes white.

    A bool mask takes 1 bit a pixel where the format allows it; `bits` asks for 1, 8 or 16 bits
    a channel. Values are never scaled or clipped: what the format cannot hold is an error.
    Only JPEG is lossy. If saving fails, a file that was already there stays whole.

    >>> import tempfile, numpy as np
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(f"{folder}/mask.bmp", np.array([[True, False]]))
    ...     load(f"{folder}/mask.bmp")
    array([[255,   0]], dtype=uint8)
    """
    from dipcourse.core.formats.viewing import Refusal
    from dipcourse.core.formats.writing import encode

    if not isinstance(path, str | os.PathLike):
        raise TypeError('save needs the file\'s name first, as in save("result.png", image).')
    check_option(bits, "bits", (None, 1, 8, 16), "save")
    bits = None if bits is None else int(bits)  # 2**bits would overflow in a small NumPy integer
    try:
        content = encode(as_numbers(image, "save"), Path(path).suffix.lower(), bits)
    except Refusal as refusal:
        raise ValueError(f"Cannot write {os.fspath(path)}: {refusal}") from refusal.__cause__
    write_whole(path, content)


@contextmanager
def _opened(source: Source) -> Iterator[tuple[IO[bytes], str]]:
    """Yield `source` as a binary file at its start, and what to call it in a message."""
    if isinstance(source, str | os.PathLike):
        with _open_path(os.fspath(source)) as file:
            yield file, os.fspath(source)
    elif isinstance(source, bytes | bytearray | memoryview):
        yield io.BytesIO(source), "the given file"
    elif isinstance(source, io.TextIOBase):
        raise TypeError('load needs a binary file, but got a text file. Use open(path, "rb").')
    elif hasattr(source, "read"):
        if hasattr(source, "seekable") and source.seekable():
            source.seek(0)
        name = getattr(source, "name", None)
        yield io.BytesIO(source.read()), name if isinstance(name, str) else "the given file"
    else:
        raise TypeError(
            f"load needs a path, bytes or an open file, but got {type(source).__name__}. "
            'Try load("photo.jpg").'
        )


def _open_path(path: str) -> IO[bytes]:
    if "://" in path:
        raise ValueError(f"Cannot open {path}: load reads no web addresses. Download it first.")
    if os.path.isdir(os.path.expanduser(path)):
        raise IsADirectoryError(f"Cannot open {path}: it is a folder. Name a file inside it.")
    try:
        return open(os.path.expanduser(path), "rb")
    except FileNotFoundError:
        raise FileNotFoundError(
            f"Cannot open {path}: there is no such file. Check the spelling; "
            f"a relative path starts from {os.getcwd()}."
        ) from None
    except OSError as error:
        raise type(error)(
            f"Cannot open {path}: {error.strerror}. Check the path and the file's permissions."
        ) from None
