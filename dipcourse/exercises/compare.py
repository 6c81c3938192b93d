"""When is a result right? Each comparison forgives style and nothing else.

Use `masks`, `exact`, `close(tolerance)`, `labels`, `sequences`, `points` or `judge(function)`.
"""

from __future__ import annotations

import numbers
from collections.abc import Callable, Mapping, Set
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from dipcourse.core.arrays import Image, Mask
from dipcourse.core.pixelset import PixelSet


class WrongForm(Exception):
    """The result is not the kind of thing that was asked for. The text says how."""


class _NotNumbers(WrongForm):
    """The result cannot be read as numbers. `kind` says what it is."""

    def __init__(self, kind: str) -> None:
        super().__init__(f"{kind}, but the result should be a number or an array of numbers")
        self.kind = kind


@dataclass(frozen=True)
class Comparison:
    """How to `read` a result, and where two results `differ`."""

    read: Callable[[Any], Any]
    differ: Callable[[Any, Any], Any]
    any_length: bool = False
    accepts: Callable[..., bool | str] | None = None

    def same(self, one: Any, other: Any) -> bool:
        """Tell whether two results say the same, be it right or wrong."""
        try:
            one, other = self.read(one), self.read(other)
        except WrongForm:
            return repr(one) == repr(other)
        return _shape(one) == _shape(other) and not np.any(self.differ(one, other))

    def verdict(self, got: Any, expected: Any, args: tuple[Any, ...]) -> bool | str:
        """Return True if `got` is right, else False or a remark. May raise `WrongForm`."""
        expected = self.read(expected)
        try:
            got = self.read(got)
        except _NotNumbers as error:
            raise WrongForm(f"{error.kind}, but the result should be {_sized(expected)}") from None
        if _shape(got) != _shape(expected) and not self.any_length:
            raise WrongForm(f"{_sized(got)}, but the result should be {_sized(expected)}")
        if self.accepts is None:
            return _shape(got) == _shape(expected) and not np.any(self.differ(got, expected))
        try:
            verdict = self.accepts(got[()] if _shape(got) == () else got, expected, *args)
        except (ArithmeticError, LookupError, TypeError, ValueError):
            return False  # a result too odd to be scored, such as NaN for an index
        return verdict if isinstance(verdict, str) else bool(verdict)


def _shape(value: Any) -> tuple[int, ...] | None:
    return value.shape if isinstance(value, np.ndarray) else None


def _sized(array: Image) -> str:
    if array.ndim < 2:
        return f"a sequence of length {len(array)}" if array.ndim else "a single number"
    return f"an array of shape {array.shape}"


def _read_numbers(value: Any) -> Image:
    try:
        array = np.asarray(list(value) if isinstance(value, map | filter) else value)
        if array.dtype == object and all(isinstance(x, numbers.Real) for x in array.flat):
            array = array.astype(float)
    except (ValueError, TypeError, OverflowError):
        raise _NotNumbers(f"a {type(value).__name__} whose parts differ in size") from None
    if array.dtype.kind not in "buif":
        kind = f"an array of {array.dtype}" if _shape(value) else f"a {type(value).__name__}"
        raise _NotNumbers(kind)
    return array


def _read_mask(value: Any) -> Mask:
    array = _read_numbers(value)
    levels = set() if array.dtype == bool else set(np.unique(array).tolist())
    if not (levels <= {0, 1} or levels <= {0, 255}):
        some = ", ".join(f"{level:g}" for level in sorted(levels)[:6])
        raise WrongForm(f"the values {some}, but a mask holds True and False, or 1 and 0")
    return array != 0


def _read_sequence(value: Any) -> Image:
    if isinstance(value, str) and all(digit.isdecimal() for digit in "".join(value.split())):
        value = [int(digit) for digit in "".join(value.split())]
    array = _read_numbers(value)
    if array.ndim == 0:
        raise WrongForm("a single number, but the result should be a list")
    return array if array.size else array.reshape(0)


def _read_points(value: Any) -> PixelSet:
    try:
        if isinstance(value, Mapping):
            raise TypeError
        return PixelSet(value if isinstance(value, Set) else map(tuple, value))
    except TypeError:
        kind = type(value).__name__
        raise WrongForm(f"a {kind}, but the result should be a set of (row, col) points") from None


def _apart(tolerance: float) -> Callable[[Image, Image], Mask]:
    def differ(got: Image, expected: Image) -> Mask:
        if tolerance < 1 and got.dtype.kind in "biu" and expected.dtype.kind in "biu":
            return np.asarray(got != expected)  # the same, and much quicker
        one, other = got.astype(float), expected.astype(float)
        return ~np.isclose(one, other, rtol=1e-12, atol=tolerance, equal_nan=True)

    return differ


def _grouped_differently(got: Image, expected: Image) -> Mask:
    """Mark the pixels whose label is not paired one to one with an expected label."""
    mine, theirs = (np.unique(a, return_inverse=True)[1].ravel() for a in (got, expected))
    pairs = np.unique(np.stack([mine, theirs]), axis=1)
    merged, split = np.bincount(pairs[0])[mine] > 1, np.bincount(pairs[1])[theirs] > 1
    in_both = (got != 0) & (expected != 0)
    return ((got != 0) != (expected != 0)) | (in_both & (merged | split).reshape(got.shape))


masks = Comparison(_read_mask, np.not_equal)
"""Binary images, or one truth value: bool, 0/1 or 0/255."""

exact = Comparison(_read_numbers, _apart(1e-9))
"""A number, tuple or array: integers, or floats equal to them."""

labels = Comparison(_read_numbers, _grouped_differently)
"""Label images in any numbering, with 0 for the background."""

sequences = Comparison(_read_sequence, _apart(1e-9), any_length=True)
"""Lists, tuples, arrays or strings of digits, whose length is part of the answer."""

points = Comparison(_read_points, lambda got, expected: got != expected)
"""Sets or lists of (row, col), in any order."""


def close(tolerance: float = 1e-6) -> Comparison:
    """Numbers or arrays that are nowhere more than `tolerance` apart.

    >>> close(0.5).same([1, 2], [1.4, 2]), close(0.5).same([1, 2], [1.6, 2])
    (True, False)
    """
    return Comparison(_read_numbers, _apart(tolerance))


def judge(accepts: Callable[..., bool | str], form: Comparison = exact) -> Comparison:
    """Let `accepts(got, expected, *arguments)` decide, when several results are right.

    `got` has been read as `form` reads it. Return True, False, or a sentence on what is wrong.

    >>> judge(lambda got, expected, x: got**2 == x).verdict(-2, 2, (4,))
    True
    """
    return replace(form, accepts=accepts)
