"""Outer contours and their Freeman chain codes."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dipcourse.core.arrays import Mask, as_array, as_mask

# The (row, col) step of each code: 0 is east, and the codes count counter-clockwise.
MOVES = np.array([(0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0), (1, 1)])
_NORTH = 2


def trace_contour(mask: ArrayLike) -> NDArray[np.intp]:
    """Return the outer contour as an (n, 2) array of (row, col) points, counter-clockwise.

    It starts at the easternmost pixel (the top one on a tie) and follows only the 8-connected
    component of that pixel; for another, pass `labels == k`. A pixel is listed each time that it
    is passed, but the start is not repeated at the end. An empty mask gives no points.

    >>> trace_contour([[1, 1, 1]]).tolist()
    [[0, 2], [0, 1], [0, 0], [0, 1]]
    """
    mask = as_mask(mask, "trace_contour")
    if not mask.any():
        return np.zeros((0, 2), np.intp)
    start, code = _walk(mask)
    points = np.empty((max(len(code), 1), 2), np.intp)
    points[0], points[1:] = start, MOVES[code[:-1]]
    return points.cumsum(axis=0, out=points)


def chain_code(shape: ArrayLike) -> NDArray[np.intp]:
    """Return the Freeman code of a mask's outer contour, or of a contour's (row, col) points.

    0 is east, 2 north, 4 west and 6 south. The last step returns to the start, and a single pixel
    has no steps. Two columns of signed integers are read as points, so give a mask that is just
    two pixels wide as bool.

    >>> chain_code(np.ones((2, 2), bool)).tolist()
    [4, 6, 0, 2]
    >>> chain_code([(0, 1), (0, 0), (1, 0)]).tolist()
    [4, 6, 1]
    """
    array = as_array(shape, "a mask or a contour", "chain_code")
    if array.dtype.kind == "i" and array.shape[1:] == (2,):
        return _code_of_points(array.astype(np.intp, copy=False))
    mask = as_mask(shape, "chain_code")
    return _walk(mask)[1].astype(np.intp) if mask.any() else np.zeros(0, np.intp)


def difference_code(code: ArrayLike) -> NDArray[np.intp]:
    """Return the counter-clockwise turn, in eighths, from each step to the next.

    The code is a cycle: the last entry is the turn from the last step to the first.

    >>> difference_code([4, 6, 1]).tolist()
    [2, 3, 3]
    """
    steps = as_array(code, "a chain code", "difference_code")
    if steps.ndim != 1 or steps.dtype == bool or not np.isin(steps, np.arange(8)).all():
        raise ValueError(
            "difference_code needs a chain code: a flat list of whole numbers from 0 to 7. "
            "Make one with chain_code(mask)."
        )
    steps = steps.astype(np.intp)
    return (np.roll(steps, -1) - steps) % 8


def _walk(mask: Mask) -> tuple[tuple[int, int], NDArray[np.uint8]]:
    """Walk the turtle around the shape, with the background always at its right hand."""
    col = int(np.flatnonzero(mask.any(axis=0))[-1])
    row = int(mask[:, col].argmax())
    width = mask.shape[1] + 2
    ground = np.pad(mask, 1).tobytes()
    stride = (MOVES @ (width, 1)).tolist()
    start = here = (row + 1) * width + col + 1
    heading, code = _NORTH, bytearray()
    while True:
        if ground[here + stride[heading - 1]]:
            move, heading = (heading - 1) % 8, (heading - 2) % 8
        elif ground[here + stride[heading]]:
            move = heading
        elif ground[here + stride[heading + 1]]:
            move = heading + 1
        else:
            move, heading = None, (heading + 2) % 8
        if move is not None:
            here += stride[move]
            code.append(move)
        # Being back is not enough: a pinched shape passes its start again, facing another way.
        if here == start and heading == _NORTH:
            return (row, col), np.frombuffer(code, np.uint8)


def _code_of_points(points: NDArray[np.intp]) -> NDArray[np.intp]:
    if len(points) < 2:
        return np.zeros(0, np.intp)
    moves = np.roll(points, -1, axis=0) - points
    if (gaps := np.flatnonzero(np.abs(moves).max(axis=1) != 1)).size:
        here, there = (tuple(points[i % len(points)].tolist()) for i in (gaps[0], gaps[0] + 1))
        raise ValueError(
            f"chain_code read these two columns as (row, col) points, but {here} and {there} are "
            "not neighbors. List a closed contour in order, without repeating its start; "
            "or, if this is a mask, pass it as a bool array."
        )
    code_of_move = np.zeros((3, 3), np.intp)
    code_of_move[tuple(MOVES.T)] = range(8)
    return code_of_move[tuple(moves.T)]
