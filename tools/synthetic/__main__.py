"""Redraw the synthetic course images: `python -m tools.synthetic [NAME ...] [--out FOLDER]`."""

import argparse
from pathlib import Path

from tools.synthetic import PICTURES, write


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.synthetic", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="the default is all of them")
    parser.add_argument("--out", type=Path, default=Path(__file__).resolve().parents[2] / "data")
    options = parser.parse_args(arguments)
    for name in options.names:
        if name not in PICTURES:
            parser.error(f"no picture is called {name!r}; choose from {', '.join(PICTURES)}")
    for name in options.names or PICTURES:
        write(name, options.out)
        print(f"Wrote {name} and {name}_truth to {options.out}")


if __name__ == "__main__":
    main()
