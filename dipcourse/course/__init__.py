"""The course as files: find it, copy it, open it, run it and check it."""

import sys

# This interpreter, as the user must type it in a command that a message gives.
PYTHON = f'"{sys.executable}"' if " " in sys.executable else sys.executable


class CourseError(Exception):
    """A problem that the user can mend. The message names the cause and the cure."""
