"""Animations that play a definition's steps, on a shape that the reader can paint."""

from dipcourse.explorers.topics.boundaries import animate_boundary as boundary
from dipcourse.explorers.topics.closing import animate_closing as closing
from dipcourse.explorers.topics.components import animate_component as component
from dipcourse.explorers.topics.components import animate_labeling as labeling
from dipcourse.explorers.topics.connectivity import animate_shortest_path as shortest_path
from dipcourse.explorers.topics.contours import animate_turtle as turtle
from dipcourse.explorers.topics.dilation import animate_dilation as dilation
from dipcourse.explorers.topics.dilation import (
    animate_dilation_by_translates as dilation_by_translates,
)
from dipcourse.explorers.topics.distance import animate_distance_by_erosion as distance_by_erosion
from dipcourse.explorers.topics.distance import animate_distance_passes as distance_passes
from dipcourse.explorers.topics.erosion import animate_erosion as erosion
from dipcourse.explorers.topics.erosion import (
    animate_erosion_by_translates as erosion_by_translates,
)
from dipcourse.explorers.topics.filling import animate_flood_fill as flood_fill
from dipcourse.explorers.topics.filling import animate_hole_filling as hole_filling
from dipcourse.explorers.topics.filling import animate_region_filling as region_filling
from dipcourse.explorers.topics.gray_morphology import animate_gray_closing as gray_closing
from dipcourse.explorers.topics.gray_morphology import animate_gray_opening as gray_opening
from dipcourse.explorers.topics.hit_or_miss import animate_hit_or_miss as hit_or_miss
from dipcourse.explorers.topics.opening import animate_opening as opening
from dipcourse.explorers.topics.reconstruction import (
    animate_gray_reconstruction as gray_reconstruction,
)
from dipcourse.explorers.topics.reconstruction import animate_reconstruction as reconstruction
from dipcourse.explorers.topics.sets import animate_reflection as reflection
from dipcourse.explorers.topics.sets import animate_translation as translation
from dipcourse.explorers.topics.skeletons import animate_skeleton as skeleton
from dipcourse.explorers.topics.skeletons import animate_skeleton_rebuild as skeleton_rebuild
from dipcourse.explorers.topics.thinning import animate_convex_hull as convex_hull
from dipcourse.explorers.topics.thinning import animate_pruning as pruning
from dipcourse.explorers.topics.thinning import animate_thickening as thickening
from dipcourse.explorers.topics.thinning import animate_thinning as thinning
from dipcourse.explorers.topics.threshold import animate_mean_of_means as mean_of_means

__all__ = [
    "boundary",
    "closing",
    "component",
    "convex_hull",
    "dilation",
    "dilation_by_translates",
    "distance_by_erosion",
    "distance_passes",
    "erosion",
    "erosion_by_translates",
    "flood_fill",
    "gray_closing",
    "gray_opening",
    "gray_reconstruction",
    "hit_or_miss",
    "hole_filling",
    "labeling",
    "mean_of_means",
    "opening",
    "pruning",
    "reconstruction",
    "reflection",
    "region_filling",
    "shortest_path",
    "skeleton",
    "skeleton_rebuild",
    "thickening",
    "thinning",
    "translation",
    "turtle",
]
