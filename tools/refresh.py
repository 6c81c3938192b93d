"""Run chapters and store their outputs: `python -m tools.refresh [CHAPTER...]`."""

import sys

from dipcourse.cli import main

if __name__ == "__main__":
    sys.exit(main(["refresh", *sys.argv[1:]]))
