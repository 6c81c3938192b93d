"""The fast version of each definition, in NumPy and Pillow alone."""
