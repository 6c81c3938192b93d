"""Each algorithm as the lecture states it: a few slow lines that can yield their steps."""
