"""Print a deck or an exam through the Chromium or Chrome that is installed."""

import os
import re
import shutil
import subprocess
import sys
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
    "--virtual-time-budget=30000",
)
_NO_SANDBOX = re.compile(
    rb"No usable sandbox|without --no-sandbox|SUID sandbox helper|Failed to move to new namespace"
)


def find_browser() -> Path | None:
    chosen = os.environ.get("DIPCOURSE_BROWSER")
    found = filter(None, map(shutil.which, [chosen] if chosen else _BROWSERS))
    return next(map(Path, found), None)


def require_browser(needed_by: str = "--pdf") -> Path:
    if browser := find_browser():
        return browser
    raise CourseError(
        f"{needed_by} needs Chromium or Chrome, and neither was found. Install Google Chrome (on "
        "Debian: `sudo apt install chromium`), or put the browser's path in DIPCOURSE_BROWSER."
    )


def print_deck(page: Path, browser: Path) -> bytes:
    """Return the HTML file `page` as a PDF. A deck gives a page for each slide, with every step."""
    # Chromium has no sandbox for root, and says so where a container leaves it none.
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    printed, said = _print(page, browser, sandbox=not is_root)
    if not printed and not is_root and _NO_SANDBOX.search(said):
        print(f"{browser.name} has no sandbox here; printing {page.name} without.", file=sys.stderr)
        printed, said = _print(page, browser, sandbox=False)
    if printed:
        return printed
    raise CourseError(
        f"{browser} did not print {page.stem}.pdf. Put another Chromium's or Chrome's path in "
        f"DIPCOURSE_BROWSER.\n{said.decode(errors='replace')[-600:]}".rstrip()
    )


def _print(page: Path, browser: Path, sandbox: bool) -> tuple[bytes, bytes]:
    """Return the PDF, which is empty if none came, and the browser's complaints."""
    # Beside the page, since a browser installed as a snap has a /tmp of its own.
    with tempfile.TemporaryDirectory("", "printing-", page.parent, ignore_cleanup_errors=True) as f:
        handout = Path(f, "handout.pdf").resolve()
        command = [str(browser), *_OPTIONS, f"--user-data-dir={handout.parent}"]
        command += [] if sandbox else ["--no-sandbox"]
        command += [f"--print-to-pdf={handout}", f"{page.resolve().as_uri()}?print-pdf"]
        try:
            said = subprocess.run(command, capture_output=True, timeout=_SECONDS).stderr
        except subprocess.TimeoutExpired:
            said = f"It was still busy after {_SECONDS} seconds.".encode()
        return handout.read_bytes() if handout.is_file() else b"", said
