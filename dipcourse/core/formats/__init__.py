"""The work behind `load` and `save`. It needs Pillow, so it is imported on first use."""
