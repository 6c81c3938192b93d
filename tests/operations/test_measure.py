import numpy as np
import pytest
import skimage.measure

import dipcourse as dip

COLUMNS = ["label", "area", "row", "col", "top", "left", "height", "width"]


def assert_matches_scikit_image(labels):
    expected = [
        (r.label, r.area, *r.centroid, *r.bbox[:2], *r.image.shape)
        for r in skimage.measure.regionprops(labels)
    ]
    np.testing.assert_allclose([list(row.values()) for row in dip.measure(labels)], expected)


def test_random_labels_that_touch_and_are_scattered():
    rng = np.random.default_rng(22)
    for _ in range(40):
        labels = rng.choice([0, 0, 1, 2, 5, 40], rng.integers(1, 15, 2))
        assert_matches_scikit_image(labels)
        assert_matches_scikit_image(labels.astype(np.uint8).T[::-1])


def test_real_labels():
    assert_matches_scikit_image(dip.label(dip.sample("coins") > 110)[0])
    assert_matches_scikit_image(dip.sample("nuclei_truth"))


def test_from_the_xray_to_a_table_of_fragments():
    fragments = dip.erode(dip.binarize(dip.sample("xray"), 170), dip.square(5))
    table = dip.measure(dip.label(fragments)[0])
    assert len(table) == dip.label(dip.sample("xray_truth"))[1] == 5
    assert table["area"].sum() == fragments.sum()


def test_huge_labels_keep_their_values():
    table = dip.measure(np.array([[2**64 - 1, 0, 2**64 - 2, 2**64 - 2]], np.uint64))
    assert [(row["label"], row["area"]) for row in table] == [(2**64 - 2, 2), (2**64 - 1, 1)]


def test_sums_do_not_overflow_a_small_dtype():
    row = dip.measure(np.ones((3000, 700), np.uint8))[0]
    assert list(row.values()) == [1, 2_100_000, 1499.5, 349.5, 0, 0, 3000, 700]


def test_no_objects_give_an_empty_table_with_its_columns():
    table = dip.measure(np.zeros((2, 3), int))
    assert (len(table), table.columns) == (0, COLUMNS)
    assert table.to_csv().split() == [",".join(COLUMNS)]


def test_export():
    table = dip.measure([[3, 3]])
    assert table.to_csv().split()[1] == "3,2,0.0,0.5,0,0,1,2"
    assert table.to_dataframe()["area"].tolist() == [2]


@pytest.mark.parametrize(
    ("labels", "error", "advice"),
    [
        (np.ones((2, 2), bool), TypeError, r"binary mask.*label\(mask\)"),
        ((np.ones((2, 2), int), 1), TypeError, "Unpack it"),
        ([[0.5]], TypeError, "integer labels"),
        ([[-1, 2]], ValueError, "found -1"),
        (np.ones((2, 2, 3), int), ValueError, r"label\(mask\)"),
        ((1, 2), ValueError, r"shape \(rows, cols\)"),
    ],
)
def test_bad_labels_get_advice(labels, error, advice):
    with pytest.raises(error, match=advice):
        dip.measure(labels)
