"""The widget frame, the player and the paintable grid, and one module for each topic."""
