"""Make wheels of the packages that are installed here, for the browser and for Gradescope."""

import io
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from importlib import metadata
from pathlib import Path

from dipcourse.core.contents import PACKAGE, chapters_in, shipped
from dipcourse.figures.fonts import font_folder

# Pyodide's distribution lacks these. Taken from here, they match the front ends that are served.
BORROWED = ("anywidget", "comm", "ipywidgets", "psygnal", "tifffile")
_FONT = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "LICENSE_DEJAVU")
_NOT_NEEDED = {"__pycache__", ".ipynb_checkpoints", "tests", "nbextension", "labextension"}
_NATIVE = {".so", ".pyd"}  # psygnal's, which has the same modules in Python too
_ON_DEMAND = b"\nimport_module('dipcourse.publish.in_browser').load_on_demand()\n"


def wheels() -> dict[str, bytes]:
    """Return the course and the `BORROWED` packages as wheels for the browser, by file name."""
    files = _course_files()
    files |= {f"dipcourse/figures/dejavu/{n}": (font_folder() / n).read_bytes() for n in _FONT}
    files["dipcourse/__init__.py"] += _ON_DEMAND
    return dict([_wheel("dipcourse", files), *map(_borrowed, BORROWED)])


def course_wheel() -> tuple[str, bytes]:
    """Return the name and the content of a wheel of the course, which names its requirements."""
    return _wheel("dipcourse", _course_files(), metadata.requires("dipcourse") or [])


def _course_files() -> dict[str, bytes]:
    files = {
        f"dipcourse/{name}": content
        for folder in PACKAGE.iterdir()
        if folder.name not in ("notebooks", "docs", "data")
        for name, content in _read(folder)
    }
    files |= {f"dipcourse/{name}": content for name, content in _read(shipped("data"))}
    # The package needs only the chapters' names.
    files |= {f"dipcourse/notebooks/{path.name}": b"" for path in chapters_in(shipped("notebooks"))}
    return files


def _borrowed(name: str) -> tuple[str, bytes]:
    package = Path(str(metadata.distribution(name).locate_file(name)))
    return _wheel(name, dict(_read(package)))


def _read(top: Path) -> Iterator[tuple[str, bytes]]:
    for file in [top, *top.rglob("*")]:
        name = file.relative_to(top.parent)
        if file.is_file() and file.suffix not in _NATIVE and _NOT_NEEDED.isdisjoint(name.parts):
            yield name.as_posix(), file.read_bytes()


def _wheel(name: str, files: Mapping[str, bytes], needs: Sequence[str] = ()) -> tuple[str, bytes]:
    """Pack `files` with the package's licenses. The same files give the same bytes."""
    installed = metadata.distribution(name)
    stem = f"{name}-{installed.version}"
    fields = f"Metadata-Version: 2.1\nName: {name}\nVersion: {installed.version}\n"
    about = {
        "METADATA": (fields + "".join(f"Requires-Dist: {need}\n" for need in needs)).encode(),
        "WHEEL": b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
    }
    for file in installed.files or []:
        if file.parts[0].endswith(".dist-info") and file.name.upper().startswith("LICEN"):
            about[f"licenses/{file.name}"] = file.read_binary()
    record = f"{stem}.dist-info/RECORD"
    files = {**files, **{f"{stem}.dist-info/{key}": value for key, value in about.items()}}
    files[record] = "".join(f"{path},,\n" for path in sorted([*files, record])).encode()
    wheel = io.BytesIO()
    with zipfile.ZipFile(wheel, "w") as archive:
        for path in sorted(files):
            archive.writestr(zipfile.ZipInfo(path), files[path], zipfile.ZIP_DEFLATED)
    return f"{stem}-py3-none-any.whl", wheel.getvalue()
