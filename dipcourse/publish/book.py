"""Write the course as a static site: the chapters, the manual, a contents page and a search."""

import base64
import io
import os
import posixpath
from functools import partial
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

import nbformat
import PIL.Image

from dipcourse.course.chapters import chapters
from dipcourse.course.execute import compress, strip
from dipcourse.figures.figure import FRAMES_TYPE
from dipcourse.publish import assets, outputs, prose
from dipcourse.publish.folder import Folder
from dipcourse.publish.lesson import Lesson
from dipcourse.publish.pages import Page, document_page, lesson_page

_PARTS = {
    0: "Begin",
    1: "From gray to binary",
    6: "Morphology",
    12: "Regions and shape",
    19: "Beyond binary",
    21: "Labs and appendix",
    24: "Going further",
}
_THUMBNAIL = (560, 300)
_WITH_ANSWERS = ("docs/teaching.md", "docs/sample_reports.md")


class Book:
    """The book of `course`. Add every lesson, then write: until then `out` is not touched."""

    def __init__(self, out: Path, course: Path) -> None:
        self.course = course.resolve()
        self.dead_links: list[str] = []
        self._folder = Folder(out, "book")
        self._addresses = {path: f"{path.stem}.html" for path in chapters(self.course)}
        self._documents = [*self.course.glob("README.md"), *sorted(self.course.glob("docs/*.md"))]
        self._addresses |= {path: self._document_address(path) for path in self._documents}
        self._lessons: list[Page] = []
        self._withheld: set[Path] = set()
        self._files: dict[str, bytes] = {}
        downloads = [f"notebooks/{path.name}" for path in chapters(self.course)]
        self._folder.claim(["index.html", *self._addresses.values(), *downloads])

    def add(self, lesson: Lesson) -> int:
        """Take in a lesson, and return its number of sections."""
        if not lesson.has_answers:
            self._withheld = {self.course / name for name in _WITH_ANSWERS}
            self._documents = [file for file in self._documents if file not in self._withheld]
        path = self.course / "notebooks" / lesson.path.name
        page = lesson_page(lesson, self._addresses[path], partial(self._link, path))
        page.notebook = f"notebooks/{path.name}"
        page.files[page.notebook] = _download(lesson)
        if thumbnail := _thumbnail(lesson):
            page.thumbnail = f"assets/{lesson.name}.png"
            page.files[page.thumbnail] = thumbnail
        self._lessons.append(page)
        return len(page.sections)

    def write(self) -> None:
        """Write the site, and remove what an earlier one held that this one does not."""
        # The list grows while it is read, as its files link to further ones.
        manual = [
            document_page(file, self._addresses[file], partial(self._link, file))
            for file in self._documents
        ]
        pages = self._lessons + manual
        parts = self._parts()
        site = min(self._folder.path.glob("*/.dipcourse-lite.json"), default=None)
        files = self._files | {
            ".nojekyll": b"",
            "assets/book.css": assets.style("book").encode(),
            "assets/book.js": assets.script("book").encode(),
            "assets/mathjax.js": assets.mathjax().encode(),
            "assets/words.js": _search_index(pages),
            "index.html": assets.page("contents.html", parts=parts, manual=manual, root=""),
        }
        for page in pages:
            run = self._lessons if page.notebook else manual
            place = run.index(page)
            files |= page.files
            files[page.address] = assets.page(
                "page.html",
                page=page,
                parts=parts,
                manual=manual,
                root="../" * page.address.count("/"),
                before=run[place - 1] if place else None,
                after=run[place + 1] if place + 1 < len(run) else None,
                has_slides=(self._folder.path / "slides" / page.address).is_file(),
                live=site and site.parent.name,
            )
        self._folder.replace_all(files)

    def _parts(self) -> dict[str, list[Page]]:
        parts: dict[str, list[Page]] = {}
        for page in self._lessons:
            first = max(number for number in _PARTS if number <= int(page.address[:2]))
            parts.setdefault(_PARTS[first], []).append(page)
        return parts

    def _document_address(self, file: Path) -> str:
        return file.relative_to(self.course).with_suffix(".html").as_posix()

    def _link(self, source: Path, address: str) -> str | None:
        """Return where a link in the file `source` leads in the book, taking its target in."""
        parts = urlsplit(address)
        anchor = f"#{quote(prose.slug(unquote(parts.fragment)))}" if parts.fragment else ""
        if not parts.path:
            return anchor or None
        target = Path(os.path.normpath(source.parent / unquote(parts.path)))
        if target in self._withheld:
            return None
        if target not in self._addresses and not self._take_in(target):
            if not target.is_dir():
                self.dead_links.append(f"{source.relative_to(self.course).as_posix()}: {address}")
            return None
        here = posixpath.dirname(f"/{self._addresses[source]}")
        there = posixpath.relpath(f"/{self._addresses[target]}", here)
        return quote(there) + (anchor if there.endswith(".html") else "")

    def _take_in(self, file: Path) -> bool:
        """Add a linked file to the book, if it is a visible file of the course."""
        if not (file.is_file() and file.is_relative_to(self.course)):
            return False
        name = file.relative_to(self.course).as_posix()
        if "/." in f"/{name}" or not file.resolve().is_relative_to(self.course):
            return False
        if file.suffix == ".md":
            self._addresses[file] = self._document_address(file)
            self._documents.append(file)
        else:
            self._addresses[file] = f"files/{name}"
            self._files[f"files/{name}"] = file.read_bytes()
        return True


def _download(lesson: Lesson) -> bytes:
    """Return the notebook as a fresh run leaves it, with no frames and no one's progress."""
    notebook = compress(strip(lesson.notebook))
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(FRAMES_TYPE, None)
    return (nbformat.writes(notebook) + "\n").encode("utf-8")


def _thumbnail(lesson: Lesson) -> bytes | None:
    """Return the first picture of a lesson, small."""
    shown = (output for cell in lesson.notebook.cells for output in cell.get("outputs", []))
    for output in filter(outputs.is_picture, shown):
        if stored := output.data.get("image/png") or output.data.get("image/jpeg"):
            picture, file = PIL.Image.open(io.BytesIO(base64.b64decode(stored))), io.BytesIO()
            small = picture.convert("RGBA")
            small.thumbnail(_THUMBNAIL)
            small.save(file, "png")
            return file.getvalue()
    return None


def _search_index(pages: list[Page]) -> bytes:
    entries = [
        {
            "address": f"{quote(page.address)}#{quote(section.anchor)}",
            "page": page.title,
            "title": section.title,
            "text": section.text.strip(),
        }
        for page in pages
        for section in page.sections
    ]
    return f"document.currentScript.value = {assets.as_json(entries)};".encode()
