"""Run the benchmarks and print Markdown tables: `python -m benchmarks [--only WORD] [--quick]`.

The exit status is 1 if an answer differs from its peer's or an operation fails. A missed target
is printed as such, and is no error.
"""

import argparse
import os
import platform
import sys

from benchmarks.report import announce

SECTIONS = ("ratios", "growth", "memory", "import")


def main(arguments: list[str] | None = None) -> int:
    """Run the chosen sections and return the exit status."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", metavar="WORD", default="", help="a topic or an operation")
    parser.add_argument("--section", choices=SECTIONS, action="append", help="default: all")
    parser.add_argument("--quick", action="store_true", help="small images: a check, not a figure")
    parser.add_argument("--each", action="store_true", help="one row for each case of the ratios")
    options = parser.parse_args(arguments)

    # The libraries read these as they load, which is why the imports come late.
    for library in ("OMP", "OPENBLAS", "MKL"):
        os.environ[f"{library}_NUM_THREADS"] = "1"
    try:
        import cv2

        from benchmarks import ratios, scaling, startup, topics
    except ModuleNotFoundError as error:
        parser.error(f'{error.name} is missing. Run: pip install -e ".[compare]"')
    cv2.setNumThreads(1)

    word, quick = options.only, options.quick
    reports = {
        "ratios": lambda: ratios.report(topics.cases(word, 512 if quick else 2048), options.each),
        "growth": lambda: scaling.growth(topics.scaled(word), 100 if quick else 500),
        "memory": lambda: scaling.memory(
            topics.scaled(word), (300, 400) if quick else (3000, 4000)
        ),
        "import": lambda: startup.report(word, runs=1 if quick else 5),
    }
    print(_machine(), flush=True)
    printed = failed = False
    for section in options.section or SECTIONS:
        report = reports[section]()
        announce("")
        if report.rows:
            print(f"\n{report}", flush=True)
        printed, failed = printed or bool(report.rows), failed or report.failed
    if not printed:
        parser.error(f"nothing matches {word!r}. The topics are {', '.join(topics.names())}.")
    return int(failed)


def _machine() -> str:
    versions = ", ".join(
        f"{title} {__import__(module).__version__}"
        for title, module in [
            ("NumPy", "numpy"),
            ("SciPy", "scipy"),
            ("scikit-image", "skimage"),
            ("OpenCV", "cv2"),
        ]
    )
    system = f"{platform.system()} {platform.machine()}"
    return f"{system}, one thread. Python {platform.python_version()}, {versions}."


if __name__ == "__main__":
    sys.exit(main())
