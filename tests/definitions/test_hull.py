from dipcourse import PixelSet
from dipcourse.definitions import hull

CUP = PixelSet.parse("##...##\n##...##\n#######")


def test_hit_or_miss_overshoots_unless_limited_to_the_box():
    assert hull.hit_or_miss_hull(CUP) > hull.convex_hull(CUP) == PixelSet.frame((3, 7))
    assert hull.hit_or_miss_hull(CUP, limit=True) == hull.convex_hull(CUP)


def test_hit_or_miss_falls_short_on_diagonal_lines():
    vee = PixelSet.parse("#...#\n.#.#.\n..#..")
    assert hull.hit_or_miss_hull(vee) == vee < hull.convex_hull(vee)


def test_each_template_starts_again_from_the_shape():
    firsts = [step for step in hull.hit_or_miss_hull_steps(CUP) if step.k == 1]
    assert [step.side for step in firsts] == ["north", "south", "east", "west"]
    assert all(step.grown == CUP | step.matches for step in firsts)


def test_the_hull_of_nothing_is_nothing():
    assert hull.convex_hull(PixelSet()) == hull.hit_or_miss_hull(PixelSet()) == PixelSet()
