"""Turn an array into a file's bytes, or say why the format cannot hold it."""

import io
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import PIL.Image

from dipcourse.core.arrays import Image, as_mask
from dipcourse.core.formats.viewing import Refusal


@dataclass(frozen=True)
class _Format:
    name: str  # as Pillow knows it
    gray_bits: tuple[int, ...]
    color_bits: tuple[int, ...]
    longest_side: int = 2**31 - 1
    options: dict[str, Any] = field(default_factory=dict)


_JPEG = _Format("JPEG", (8,), (8,), 65500, {"quality": 95})
_TIFF = _Format("TIFF", (1, 8, 16), (8, 16), options={"compression": "group4"})
_FORMATS = {
    ".png": _Format("PNG", (1, 8, 16), (8, 16)),
    ".bmp": _Format("BMP", (1, 8), (8,)),
    ".tif": _TIFF,
    ".tiff": _TIFF,
    ".jpg": _JPEG,
    ".jpeg": _JPEG,
    ".gif": _Format("GIF", (8,), (8,), 65535),
    ".webp": _Format("WEBP", (8,), (8,), 16383, {"lossless": True}),
    ".pbm": _Format("PPM", (1,), ()),
    ".pgm": _Format("PPM", (8, 16), ()),
    ".ppm": _Format("PPM", (), (8,)),
    ".pnm": _Format("PPM", (1, 8, 16), (8,)),
}


def encode(image: Image, extension: str, bits: int | None) -> bytes:
    """Return the bytes of a file with this extension that holds `image`."""
    if extension not in _FORMATS:
        raise Refusal(f"its extension names no format to save in. Use {', '.join(_FORMATS)}.")
    form = _FORMATS[extension]
    if image.ndim != 2 and image.shape[2:] != (3,):
        raise Refusal(
            f"an image has shape (rows, cols) or (rows, cols, 3), but this has {image.shape}. "
            "Pick one plane, or three channels with image[..., :3]."
        )
    if max(image.shape) > form.longest_side:
        raise Refusal(f"{extension} holds at most {form.longest_side} pixels a side. Use .png.")
    if form is _JPEG and image.dtype == bool:
        raise Refusal("JPEG would smear this mask into gray levels. Use .png or .bmp.")
    depths = form.gray_bits if image.ndim == 2 else form.color_bits
    if not depths or (bits and bits not in depths):
        what = ("gray" if image.ndim == 2 else "color") + (f" with bits={bits}" if bits else "")
        cure = "Leave bits out, or use .png for a mask or 16 bits." if depths else "Use .png."
        raise Refusal(f"{extension} cannot hold {what}. {cure}")

    # TIFF holds any number as it is. NumPy's default int64 is narrowed: few viewers open it.
    as_it_is = form is _TIFF and not bits and image.dtype != bool
    if as_it_is and (image.dtype != np.int64 or not _fits(image, 16)):
        return _to_bytes(image, form)
    return _to_bytes(_at_depth(image, bits or _natural_depth(image, depths)), form)


def _natural_depth(image: Image, depths: tuple[int, ...]) -> int:
    """Choose the array's own depth if the format has it, or else the least that holds it."""
    if image.dtype == bool or len(depths) == 1:
        return depths[0]
    return depths[-1] if image.dtype == np.uint16 or not _fits(image, 8) else 8


def _fits(image: Image, bits: int) -> bool:
    whole = image.dtype.kind != "f" or np.array_equal(image, np.rint(image))
    return whole and image.min().item() >= 0 and image.max().item() < 2**bits


def _at_depth(image: Image, bits: int) -> Image:
    if bits == 1:
        try:
            return as_mask(image, "a 1-bit file")
        except ValueError as error:
            raise Refusal(str(error)) from None
    dtype = np.uint8 if bits == 8 else np.uint16
    if image.dtype == bool:
        return np.where(image, dtype(2**bits - 1), dtype(0))
    if not _fits(image, bits):
        raise Refusal(
            f"{bits} bits hold the whole numbers 0 to {2**bits - 1}, but this image has "
            f"{image.dtype} values from {image.min():g} to {image.max():g}. Save it as .tif, "
            "without bits=, to keep them; or scale and round it first."
        )
    return image.astype(dtype, copy=False)


def _to_bytes(image: Image, form: _Format) -> bytes:
    file = io.BytesIO()
    if form is _TIFF and image.dtype != bool:
        import tifffile

        meaning = "minisblack" if image.ndim == 2 else "rgb"
        tifffile.imwrite(file, image, photometric=meaning, compression="zlib", metadata=None)
    elif image.ndim == 3 and image.dtype == np.uint16:  # a PNG, deeper than Pillow can write
        import imagecodecs

        file.write(imagecodecs.png_encode(np.ascontiguousarray(image)))
    elif image.ndim == 3 and form.name == "GIF":
        _with_exact_palette(image).save(file, form.name)
    else:
        PIL.Image.fromarray(image).save(file, form.name, **form.options)
    return file.getvalue()


def _with_exact_palette(image: Image) -> PIL.Image.Image:
    """Index the colors ourselves: Pillow's own choice of a palette is only approximate."""
    codes, indices = np.unique(image @ np.array([1 << 16, 1 << 8, 1]), return_inverse=True)
    if len(codes) > 256:
        raise Refusal(f"GIF holds 256 colors, but this image has {len(codes)}. Use .png.")
    picture = PIL.Image.fromarray(indices.reshape(image.shape[:2]).astype(np.uint8))
    picture.putpalette(b"".join(code.to_bytes(3, "big") for code in codes.tolist()))
    return picture
