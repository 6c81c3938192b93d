"""Read TIFF files: measurements through tifffile, fax and print encodings through Pillow."""

from typing import IO, Any

import numpy as np
import PIL.Image

from dipcourse.core.arrays import Image
from dipcourse.core.formats import viewing
from dipcourse.core.formats.viewing import Refusal

# The values of three tags, as the TIFF standard numbers them.
_WHITE_IS_ZERO, _BLACK_IS_ZERO, _RGB, _PALETTE, _CMYK = 0, 1, 2, 3, 5
_FAX_AND_OLD_JPEG = (2, 3, 4, 6)
_PREMULTIPLIED_ALPHA, _ALPHA = 1, 2


def read_tiff(file: IO[bytes]) -> viewing.Reading:
    """Return the first page of a TIFF file."""
    import tifffile

    with tifffile.TiffFile(file) as tiff:
        if not tiff.pages:
            raise ValueError("its table of contents is missing")
        # Thumbnails are stored as pages too.
        pages: Any = (page for page in tiff.pages if not getattr(page, "is_reduced", False))
        page: Any = next(pages, tiff.pages.first)
        viewing.check_size(page.imagelength * page.imagedepth, page.imagewidth)
        ends = map(sum, zip(page.dataoffsets, page.databytecounts, strict=True))
        if max(ends) > tiff.filehandle.size:
            raise ValueError("its last pixels are missing")
        stacked = page.imagedepth > 1 or (tiff.imagej_metadata or {}).get("images", 1) > 1
        remarks = [viewing.FIRST_PAGE] if stacked or next(pages, None) is not None else []

        plain = page.photometric in (_WHITE_IS_ZERO, _BLACK_IS_ZERO, _RGB, _PALETTE, _CMYK)
        if plain and page.compression not in _FAX_AND_OLD_JPEG:
            image = _as_shown(page, remarks)
            return viewing.upright(image, page.tags.valueof(viewing.ORIENTATION)), remarks
        picture = PIL.Image.open(file)
        picture.seek(page.index)
        return viewing.from_pillow(picture), remarks  # Pillow turns a TIFF upright itself


def _as_shown(page: Any, remarks: list[str]) -> Image:
    """Give the samples of a page their meaning, and add to `remarks` what was left out."""
    if page.dtype is None or page.dtype.kind not in "buif":
        raise Refusal("its samples are not real numbers. Export their magnitude instead.")
    # Whether the channels lie in planes or side by side, bring them to the last axis.
    stored = page.asarray().reshape(page.shaped)[:, 0]
    samples = np.moveaxis(stored, 0, 2).reshape(page.imagelength, page.imagewidth, -1)
    if page.photometric == _PALETTE:
        return viewing.gray_if_colorless(_palette(page)[samples[..., 0].astype(np.uint16)])

    bits = page.bitspersample
    if isinstance(bits, int) and bits < 8:
        samples = np.rint(np.linspace(0, 255, 2**bits)).astype(np.uint8)[samples.astype(np.uint8)]
        bits = 8
    channels = {_RGB: 3, _CMYK: 4}.get(page.photometric, 1)
    color, extras = samples[..., :channels], samples[..., channels:]
    if page.photometric == _CMYK:
        white = viewing.white_of(color)
        light = (white - color[..., :3]) * ((white - color[..., 3:]) / np.float32(white))
        color = light if color.dtype.kind == "f" else np.rint(light).astype(color.dtype)
    elif _is_negative(page):
        if color.dtype.kind == "f":
            color = color.max(initial=1, where=np.isfinite(color)) - color
        else:
            color = (2**bits - 1) - color if color.dtype.kind == "u" else ~color

    first_extra = page.extrasamples[0] if extras.size and page.extrasamples else None
    if first_extra in (_PREMULTIPLIED_ALPHA, _ALPHA):
        with_alpha = np.dstack([color, extras[..., :1]])
        return viewing.over_white(with_alpha, premultiplied=first_extra == _PREMULTIPLIED_ALPHA)
    if extras.size:
        remarks.append(f"there are {samples.shape[2]} channels; only the first {channels} loaded.")
    return color[..., 0] if channels == 1 else color


def _is_negative(page: Any) -> bool:
    """Without the tag, tifffile reports white-is-zero, but that is the custom only at 1 bit."""
    stated = "PhotometricInterpretation" in page.tags or page.bitspersample == 1
    return stated and page.photometric == _WHITE_IS_ZERO


def _palette(page: Any) -> Image:
    """Return the colors in 8 bits. The standard asks for 16, but some programs write 8."""
    colors = page.colormap.T
    return (colors >> 8 if colors.max() > 255 else colors).astype(np.uint8)
