"""Masks at one bit a pixel, so that one machine instruction works on 64 pixels or more."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from dipcourse.core.arrays import Image, Mask
from dipcourse.operations._sweep import paste

# Little-endian on every machine, so that pixel k of a word is its bit k.
_WORD = np.dtype("<u8")


def skip_bits(words: Image, count: int) -> Image:
    """Drop the first `count` pixels from a tape of 64-bit words.

    >>> skip_bits(np.array([0b1100, 0], np.uint64), 2).tolist()
    [3, 0]
    """
    whole, bits = divmod(count, 64)
    words = words[whole:]
    if bits == 0:
        return words
    shifted = words >> bits
    shifted[:-1] |= words[1:] << (64 - bits)  # Each word takes in the first pixels of the next.
    return shifted


@dataclass(frozen=True)
class Bits:
    """A mask of `cols` columns, 8 pixels to the byte. The bits past a row's end mean nothing.

    >>> Bits.pack(np.array([[True, False, True]])).data
    array([[5]], dtype=uint8)
    """

    data: Image
    cols: int

    @classmethod
    def pack(cls, mask: Mask) -> Bits:
        """Pack a bool array."""
        return cls(np.packbits(mask, axis=1, bitorder="little"), mask.shape[1])

    @classmethod
    def from_tape(cls, words: Image, row_length: int, shape: tuple[int, int]) -> Bits:
        """Cut a tape into rows again, and keep its top left part of this shape."""
        rows, cols = shape
        data = words[: rows * row_length // 64].astype(_WORD, copy=False).view(np.uint8)
        return cls(data.reshape(rows, -1)[:, : -(-cols // 8)], cols)

    @property
    def shape(self) -> tuple[int, int]:
        """The mask's (rows, cols)."""
        return len(self.data), self.cols

    def unpack(self) -> Mask:
        """Return the mask as a new bool array."""
        return np.unpackbits(self.data, axis=1, count=self.cols, bitorder="little").view(bool)

    def to_tape(
        self, top: int, left: int, rows: int, cols: int, outside: bool
    ) -> tuple[Image, int]:
        """Lay a window's rows end to end; return the words and the length of a row in pixels.

        The window may reach beyond the mask, where every pixel is `outside`.
        """
        first_byte, odd_bits = divmod(left, 8)
        words_per_row = -(-(odd_bits + cols) // 64)
        # One spare row, since every skip shortens the tape.
        window = np.full((rows + 1, 8 * words_per_row), 255 * outside, np.uint8)
        paste(self.data, window, top, first_byte)
        whole_bytes, used_bits = divmod(self.cols, 8)
        if used_bits:
            last, unused = self.data[:, -1:], np.uint8(256 - 2**used_bits)
            last = last | unused if outside else last & ~unused
            paste(last, window, top, first_byte - whole_bytes)
        return skip_bits(window.view(_WORD).ravel(), odd_bits), 64 * words_per_row
