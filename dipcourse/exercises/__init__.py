"""Checked exercises: `check` an answer, ask for a `hint` or the `solution`, see your `progress`."""

from dipcourse.exercises.api import check, hint, progress, solution

__all__ = ["check", "hint", "progress", "solution"]
