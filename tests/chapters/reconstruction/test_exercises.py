import numpy as np
from scipy import ndimage

import dipcourse as dip


def with_a_stack(marker, mask):
    free = set(map(tuple, np.argwhere(mask).tolist()))
    stack, result = list(map(tuple, np.argwhere(marker).tolist())), np.zeros(mask.shape, int)
    while stack:
        r, c = stack.pop()
        result[r, c] = 1
        near = free & {(r + i, c + j) for i in (-1, 0, 1) for j in (-1, 0, 1)}
        free -= near
        stack += near
    return result


def by_labels(marker, mask):
    labels, _ = dip.label(mask)
    return np.isin(labels, labels[marker])


def from_a_ring(image):
    labels, _ = ndimage.label(np.pad(image, 1, constant_values=True), np.ones((3, 3)))
    return labels[1:-1, 1:-1] > 1


def by_erosion(image):
    return 255 * (image ^ by_labels(image & ~dip.erode(np.ones_like(image)), image))


RIGHT = {"reconstruct": [with_a_stack, by_labels], "clear_border": [from_a_ring, by_erosion]}


def test_any_fixed_number_of_steps_is_named():
    def twenty_steps(marker, mask):
        return ndimage.binary_dilation(marker, np.ones((3, 3)), 20, mask)

    assert dip.check("reconstruct", twenty_steps).mistake == "capped"


def test_a_marker_on_two_sides_is_named_with_the_default_connectivity_too():
    def top_and_bottom(image):
        marker = np.zeros_like(image)
        marker[[0, -1]] = 255 - image[[0, -1]]
        return 255 - dip.gray.reconstruct(marker, 255 - image)

    assert dip.check("fill_pits", top_and_bottom).mistake == "two_sides"


def test_the_pencil_answers(passes):
    passes("reconstruction_pixels", {(1, 2), (1, 1), (2, 1), (3, 1), (4, 1), (4, 2)})
    passes("reconstruction_row", [4, 6, 6, 3, 3, 2])
    f = np.array([[1, 9, 7, 8, 2, 6, 2, 3, 1]])
    peaks = dip.gray.regional_maxima(dip.gray.reconstruct(f - 2, f))
    passes("reconstruction_peaks", dip.label(peaks)[1])
