"""Tools for the authors of the course. Run each as `python -m tools.NAME`."""
