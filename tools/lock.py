"""Pin the dependencies of pyproject.toml: `python -m tools.lock [--upgrade]`."""

import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# The largest comes first and constrains the others, so that all three agree on every version.
EXTRAS = {
    "requirements-dev.txt": "compare,teach,dev",
    "requirements-teach.txt": "compare,teach",
    "requirements.txt": "compare",
}


def main(options: list[str]) -> None:
    command = [sys.executable, "-m", "uv", "pip", "compile", "-", "--quiet", "--no-annotate"]
    command += ["--universal", "--python-version=3.11"]
    command += ["--custom-compile-command=python -m tools.lock"]
    with tempfile.TemporaryDirectory() as scratch:
        pins = Path(scratch, "pins.txt")
        for file, extras in EXTRAS.items():
            wanted = f"-e .[{extras}]".encode()
            subprocess.run([*command, *options, "-o", file], input=wanted, cwd=ROOT, check=True)
            pins.write_bytes((ROOT / file).read_bytes().replace(b"-e .", b""))
            options = ["--constraint", str(pins)]


if __name__ == "__main__":
    main(sys.argv[1:])
