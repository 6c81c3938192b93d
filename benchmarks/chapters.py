"""Report the seconds and the peak kernel memory of Run All in each chapter. Not for Windows."""

import argparse
import sys
from pathlib import Path

import nbformat

from benchmarks.report import announce, figure, markdown_header, markdown_row
from dipcourse.course.chapters import find_chapters
from dipcourse.course.execute import execute, read

_START = "import time as _time; _start = _time.perf_counter()"
_STOP = """\
import resource as _resource
print(_time.perf_counter() - _start, _resource.getrusage(_resource.RUSAGE_SELF).ru_maxrss)"""
_BYTES_PER_UNIT = 1 if sys.platform == "darwin" else 1024


def cost(chapter: Path) -> tuple[float, int]:
    """Return the seconds from the first cell to the last, and the kernel's peak bytes."""
    notebook = read(chapter)
    first, last = map(nbformat.v4.new_code_cell, (_START, _STOP))
    notebook.cells = [first, *notebook.cells, last]
    seconds, peak = execute(notebook, chapter).cells[-1].outputs[0].text.split()
    return float(seconds), int(peak) * _BYTES_PER_UNIT


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks.chapters", description=__doc__)
    parser.add_argument("chapters", nargs="*", metavar="CHAPTER", help="default: all")
    print(markdown_header(["chapter", "Run All, s", "kernel, MB"]))
    for path in find_chapters(parser.parse_args().chapters):
        announce(f"Running {path.stem}")
        seconds, peak = cost(path)
        print(markdown_row([path.stem, figure(seconds), figure(peak / 1e6)]), flush=True)
