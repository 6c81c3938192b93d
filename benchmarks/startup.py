"""What it costs to import the package, beside NumPy."""

import subprocess
import sys
from pathlib import Path

from benchmarks.meters import clock
from benchmarks.report import Report, figure

MOST_RATIO = 2
# The package loads its modules on first use, so the import alone would flatter it.
_STATEMENTS = [
    "import dipcourse",
    "import dipcourse as dip; dip.otsu, dip.erode, dip.label",
]


def report(word: str, runs: int) -> Report:
    """Time each statement in a fresh interpreter, if `word` is a part of "import"."""
    table = Report(
        "Import",
        f"The best of {runs} in a fresh interpreter, against `import numpy`.",
        ["statement", "ms", "NumPy, ms", "ratio", "target", "verdict"],
    )
    for statement in _STATEMENTS if word.lower() in "import" else []:
        pairs = [(_seconds(statement), _seconds("import numpy")) for _ in range(runs)]
        ours, numpy = map(min, zip(*pairs, strict=True))
        figures = map(figure, (1000 * ours, 1000 * numpy, ours / numpy))
        table.add(f"`{statement}`", *figures, f"≤ {MOST_RATIO}", met=ours <= MOST_RATIO * numpy)
    return table


def _seconds(statement: str) -> float:
    program = f"from time import {clock.__name__} as now; t = now(); {statement}; print(now() - t)"
    root = Path(__file__).resolve().parents[1]
    return float(subprocess.check_output([sys.executable, "-c", program], cwd=root))
