"""What every operation on shapes must do with odd input."""

from functools import partial

import numpy as np
import pytest

import dipcourse as dip

pytestmark = pytest.mark.parametrize(
    "operation",
    [
        dip.distance,
        partial(dip.distance, metric="d8", border="ignore"),
        dip.trace_contour,
        dip.chain_code,
        dip.skeleton,
        partial(dip.skeleton, element=dip.square(2)),
        dip.thin,
        partial(dip.thin, iterations=0),
        dip.thicken,
        partial(dip.prune, length=2),
        partial(dip.prune, length=0),
        dip.convex_hull,
    ],
)


@pytest.mark.parametrize("shape", [(13, 21), (21, 13), (1, 9), (9, 1)])
def test_layout_and_dtype_do_not_matter_and_the_input_is_left_alone(operation, shape):
    mask = np.random.default_rng(0).random(shape) < 0.6
    expected = operation(mask)
    for twin in (
        mask.copy(),
        np.asfortranarray(mask),
        mask[::-1, ::-1].copy()[::-1, ::-1],
        mask.repeat(2, axis=1)[:, ::2],
        mask.astype(float),
        mask.astype(">i2") * 255,
        (mask * np.uint8(255)).view(bool),
    ):
        twin.flags.writeable = False
        result = operation(twin)
        assert np.array_equal(result, expected)
        assert result.flags.writeable and not np.shares_memory(result, twin)


def test_a_gray_image_is_refused_with_the_cure(operation):
    with pytest.raises(ValueError, match="binarize"):
        operation(np.arange(12).reshape(3, 4))
