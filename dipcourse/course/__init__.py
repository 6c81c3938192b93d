"""The course as files: find it, copy it, open it, run it and check it."""


class CourseError(Exception):
    """A problem that the user can mend. The message names the cause and the cure."""
