from itertools import pairwise, product

import numpy as np
import pytest
import scipy.ndimage as ndi
import scipy.sparse.csgraph

import dipcourse as dip
from dipcourse import PixelSet
from dipcourse.definitions import connectivity as c

BENT = PixelSet.parse(".##\n.#.\n..#")


def random_masks(count, side):
    rng = np.random.default_rng(12)
    return [rng.random((side, side)) < density for density in np.linspace(0.3, 0.9, count)]


def test_neighborhoods_are_the_unit_circles_of_the_distances():
    p, frame = (2, 3), PixelSet.frame((6, 6))
    assert c.n4(p) == {q for q in frame if c.d4(p, q) == 1}
    assert c.n8(p) == {q for q in frame if c.d8(p, q) == 1}
    assert c.nd(p) == c.n8(p) - c.n4(p)


def test_disks_are_the_familiar_elements():
    for r in range(5):
        assert c.disk(r, c.d4) == dip.diamond(r).points
        assert c.disk(r, c.d8) == dip.square(2 * r + 1).points
        assert c.disk(r) == dip.disk(r).points


def test_m_adjacency_asks_for_no_shared_pixel_of_v_not_for_no_shared_pixel():
    assert len(c.n4((1, 1)) & c.n4((2, 2))) == 2
    assert c.m_adjacent((1, 1), (2, 2), BENT)
    assert not c.m_adjacent((1, 1), (0, 2), BENT)
    assert not c.m_adjacent((1, 1), (1, 2), BENT)
    assert not c.m_adjacent((1, 1), (1, 1), BENT)


def test_the_value_set_decides_on_a_gray_image():
    image = np.array([[3, 1, 2, 1], [2, 2, 0, 2], [1, 2, 1, 1], [1, 0, 1, 2]], np.uint8)

    def lengths(V):
        A = PixelSet.from_mask(np.isin(image, list(V)))
        paths = [c.shortest_path((3, 0), (0, 3), A, k) for k in (4, 8, "m")]
        return [path and len(path) - 1 for path in paths]

    assert lengths({0, 1}) == [None, 4, 5]
    assert lengths({1, 2}) == [6, 4, 6]


@pytest.mark.parametrize("adjacency", [4, 8, "m"])
def test_shortest_paths_are_paths_and_as_short_as_scipy_finds(adjacency):
    for mask in random_masks(8, 5):
        A = PixelSet.from_mask(mask)
        graph = np.array([[c.adjacent(p, q, A, adjacency) for q in A] for p in A])
        assert np.array_equal(graph, graph.T)
        for q, length in zip(A, scipy.sparse.csgraph.shortest_path(graph)[0], strict=True):
            path = c.shortest_path(min(A), q, A, adjacency)
            if length == np.inf:
                assert path is None
            else:
                assert (path[0], path[-1], len(path) - 1) == (min(A), q, length)
                assert c.is_path(path, A, adjacency)


def test_with_nothing_in_the_way_path_lengths_are_the_distances():
    A, p = PixelSet.frame((4, 4)), (1, 0)
    for q, (adjacency, d) in product(A, [(4, c.d4), (8, c.d8), ("m", c.d4)]):
        assert len(c.shortest_path(p, q, A, adjacency)) - 1 == d(p, q)


def test_an_end_outside_the_set_has_no_path():
    assert c.shortest_path((0, 0), (1, 1), BENT) is None
    assert c.shortest_path((1, 1), (0, 0), BENT) is None
    assert c.shortest_path((0, 0), (0, 0), BENT) is None


def test_what_counts_as_a_path():
    triangle = [(0, 1), (0, 2), (1, 1), (0, 1)]
    assert c.is_path(triangle, BENT, 8)
    assert not c.is_path(triangle, BENT, "m")
    assert not c.is_path([(0, 1), (1, 1), (0, 1), (0, 2)], BENT)
    assert not c.is_path([(0, 0)], BENT)
    assert not c.is_path([], BENT)


def test_m_connects_what_8_connects():
    def is_connected(A, adjacency):
        return all(c.shortest_path(p, q, A, adjacency) for p, q in pairwise(A))

    for mask in random_masks(20, 4):
        A = PixelSet.from_mask(mask)
        assert is_connected(A, 4) == (ndi.label(mask)[1] <= 1)
        one_piece = ndi.label(mask, np.ones((3, 3)))[1] <= 1
        assert is_connected(A, 8) == is_connected(A, "m") == one_piece


def test_an_unknown_adjacency():
    with pytest.raises(ValueError, match="Use 4 or 8 or 'm'"):
        c.shortest_path((0, 1), (0, 1), BENT, 6)
