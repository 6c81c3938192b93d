"""Live explorers: pictures that follow their controls. Each works with no argument."""

from dipcourse.explorers.topics.adaptive import explore_adaptive as adaptive
from dipcourse.explorers.topics.adaptive import explore_integral_image as integral_image
from dipcourse.explorers.topics.boundaries import explore_boundary as boundary
from dipcourse.explorers.topics.boundaries import explore_painted_boundary as painted_boundary
from dipcourse.explorers.topics.boundaries import explore_perimeter as perimeter
from dipcourse.explorers.topics.closing import explore_closing as closing
from dipcourse.explorers.topics.closing import explore_pipeline as pipeline
from dipcourse.explorers.topics.color import explore_color_picker as color_picker
from dipcourse.explorers.topics.components import explore_fragments as fragments
from dipcourse.explorers.topics.components import explore_size_filter as size_filter
from dipcourse.explorers.topics.connectivity import explore_adjacency as adjacency
from dipcourse.explorers.topics.connectivity import explore_disks as disks
from dipcourse.explorers.topics.connectivity import explore_inside_outside as inside_outside
from dipcourse.explorers.topics.connectivity import explore_paths as paths
from dipcourse.explorers.topics.connectivity import explore_value_set as value_set
from dipcourse.explorers.topics.contours import explore_chain_code as chain_code
from dipcourse.explorers.topics.contours import explore_contour as contour
from dipcourse.explorers.topics.counting import explore_counting as counting
from dipcourse.explorers.topics.dilation import explore_dilation as dilation
from dipcourse.explorers.topics.dilation import explore_dilation_duality as dilation_duality
from dipcourse.explorers.topics.distance import explore_distance as distance
from dipcourse.explorers.topics.distance import explore_nearest_background as nearest_background
from dipcourse.explorers.topics.document import explore_document as document
from dipcourse.explorers.topics.erosion import explore_erosion as erosion
from dipcourse.explorers.topics.filling import explore_paint_bucket as paint_bucket
from dipcourse.explorers.topics.gray_morphology import explore_gray_morphology as gray_morphology
from dipcourse.explorers.topics.gray_morphology import explore_threshold_stack as threshold_stack
from dipcourse.explorers.topics.gray_morphology import explore_top_hat as top_hat
from dipcourse.explorers.topics.hit_or_miss import explore_hit_or_miss as hit_or_miss
from dipcourse.explorers.topics.libraries import explore_libraries as libraries
from dipcourse.explorers.topics.local_otsu import explore_block_otsu as block_otsu
from dipcourse.explorers.topics.local_otsu import explore_otsu_window as otsu_window
from dipcourse.explorers.topics.local_otsu import explore_sliding_otsu as sliding_otsu
from dipcourse.explorers.topics.opening import explore_opening as opening
from dipcourse.explorers.topics.opening import explore_sieve as sieve
from dipcourse.explorers.topics.otsu import explore_otsu as otsu
from dipcourse.explorers.topics.otsu import explore_two_gaussians as two_gaussians
from dipcourse.explorers.topics.pixels import explore_bit_depth as bit_depth
from dipcourse.explorers.topics.pixels import explore_channels as channels
from dipcourse.explorers.topics.pixels import explore_magnifier as magnifier
from dipcourse.explorers.topics.reconstruction import (
    explore_opening_by_reconstruction as opening_by_reconstruction,
)
from dipcourse.explorers.topics.reconstruction import explore_peaks as peaks
from dipcourse.explorers.topics.sets import explore_alignment as alignment
from dipcourse.explorers.topics.sets import explore_set_operations as set_operations
from dipcourse.explorers.topics.shape_search import explore_shape_search as shape_search
from dipcourse.explorers.topics.sheet import explore_paint as paint
from dipcourse.explorers.topics.thinning import explore_pruning as pruning
from dipcourse.explorers.topics.thinning import explore_thinning as thinning
from dipcourse.explorers.topics.threshold import explore_band as band
from dipcourse.explorers.topics.threshold import explore_threshold as threshold

__all__ = [
    "adaptive",
    "adjacency",
    "alignment",
    "band",
    "bit_depth",
    "block_otsu",
    "boundary",
    "chain_code",
    "channels",
    "closing",
    "color_picker",
    "contour",
    "counting",
    "dilation",
    "dilation_duality",
    "disks",
    "distance",
    "document",
    "erosion",
    "fragments",
    "gray_morphology",
    "hit_or_miss",
    "inside_outside",
    "integral_image",
    "libraries",
    "magnifier",
    "nearest_background",
    "opening",
    "opening_by_reconstruction",
    "otsu",
    "otsu_window",
    "paint",
    "paint_bucket",
    "painted_boundary",
    "paths",
    "peaks",
    "perimeter",
    "pipeline",
    "pruning",
    "set_operations",
    "shape_search",
    "sieve",
    "size_filter",
    "sliding_otsu",
    "thinning",
    "threshold",
    "threshold_stack",
    "top_hat",
    "two_gaussians",
    "value_set",
]
