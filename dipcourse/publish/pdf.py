"""Print a deck through the Chromium or Chrome that is installed."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from dipcourse.course import CourseError

_SECONDS = 300
_BROWSERS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)
_OPTIONS = (
    "--headless",
    "--disable-gpu",
    "--disable-background-networking",
    "--disable-component-update",
    "--no-first-run",
    "--no-pdf-header-footer",
    # The sandbox cannot start in most containers, and the page is our own.
    "--no-sandbox",
    "--virtual-time-budget=30000",
)


def find_browser() -> Path | None:
    chosen = os.environ.get("DIPCOURSE_BROWSER")
    found = filter(None, map(shutil.which, [chosen] if chosen else _BROWSERS))
    return next(map(Path, found), None)


def require_browser() -> Path:
    if browser := find_browser():
        return browser
    raise CourseError(
        "--pdf needs Chromium or Chrome, and neither was found. Install Google Chrome (on Debian: "
        "`sudo apt install chromium`), or put the browser's path in DIPCOURSE_BROWSER."
    )


def print_deck(deck: Path, browser: Path) -> bytes:
    """Return the deck in the file `deck` as a PDF: a page for each slide, every step shown."""
    # Beside the deck, since a browser installed as a snap has a /tmp of its own.
    with tempfile.TemporaryDirectory("", "printing-", deck.parent, ignore_cleanup_errors=True) as f:
        handout = Path(f, "handout.pdf").resolve()
        command = [str(browser), *_OPTIONS, f"--user-data-dir={handout.parent}"]
        command += [f"--print-to-pdf={handout}", f"{deck.resolve().as_uri()}?print-pdf"]
        try:
            said = subprocess.run(command, capture_output=True, timeout=_SECONDS).stderr
        except subprocess.TimeoutExpired:
            said = f"It was still busy after {_SECONDS} seconds.".encode()
        if handout.is_file() and handout.stat().st_size:
            return handout.read_bytes()
    raise CourseError(
        f"{browser} did not print {deck.name}. Open the deck with ?print-pdf after its address, "
        f"and print it from there.\n{said.decode(errors='replace')[-600:]}".rstrip()
    )
