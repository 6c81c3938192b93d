import pytest

from dipcourse import PixelSet
from dipcourse.definitions import skeletons

BLOB = PixelSet.parse("#####..\n#######\n#####.#\n#####..\n#####..")


def test_the_subsets_are_disjoint_and_rebuild_the_shape_step_by_step():
    steps = list(skeletons.skeleton_steps(BLOB))
    assert [step.k for step in steps] == [0, 1, 2]
    assert steps[-1].result == skeletons.skeleton(BLOB)
    assert sum(len(step.subset) for step in steps) == len(steps[-1].result)
    rebuilt = list(skeletons.rebuild_steps([step.subset for step in steps]))
    assert rebuilt[0].grown == PixelSet.frame((5, 5))
    assert rebuilt[-1].result == BLOB


def test_an_element_that_would_never_finish_is_refused():
    with pytest.raises(ValueError, match="one more point"):
        skeletons.skeleton(BLOB, PixelSet({(0, 0)}))


def test_each_thinning_step_removes_what_its_template_matches():
    A, steps = BLOB, list(skeletons.thin_steps(BLOB))
    assert [step.side for step in steps[:20:5]] == ["north", "south", "east", "west"]
    for step in steps:
        for z in step.matches:
            assert step.template.hit.translate(z) <= step.before
            assert step.template.miss.translate(z).isdisjoint(step.before)
        A = A - step.matches
        assert step.result == A
    assert len(A) < len(BLOB) and not any(step.matches for step in steps[-20:])


@pytest.mark.parametrize(
    ("side", "outward"),
    [("north", (-1, 0)), ("south", (1, 0)), ("east", (0, 1)), ("west", (0, -1))],
)
def test_templates_face_the_side_that_names_them(side, outward):
    assert all(outward in T.miss for T in skeletons.THINNING[side] + skeletons.THICKENING[side])


def test_all_sides_at_once_would_erase_a_2_by_2_square():
    A = PixelSet.frame((2, 2))
    assert {z for side in skeletons.THINNING.values() for T in side for z in T.matches(A)} == A
    assert len(skeletons.thin(A)) == 2


def test_a_stub_and_a_lone_pixel_are_tips_but_no_end_points():
    A = PixelSet.parse("..#....#\n#####...")
    assert skeletons.end_points(A) == PixelSet({(1, 0), (1, 4)})
    assert skeletons.tips(A) - skeletons.end_points(A) == PixelSet({(0, 2), (0, 7)})


def test_pruning_undoes_its_cuts_in_reverse():
    steps = skeletons.prune_steps(PixelSet.parse("....#....\n#########"), 2)
    summary = [(step.phase, step.k, len(step.pixels)) for step in steps]
    assert summary == [("cut", 1, 3), ("cut", 2, 2), ("regrow", 2, 2), ("regrow", 1, 2)]
