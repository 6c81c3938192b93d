"""Write the course as a JupyterLite site: a static one, whose Python runs in the browser."""

import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from typing import Any

from jupyter_core.paths import jupyter_path
from jupyterlite_pyodide_kernel.constants import (
    PYODIDE_KERNEL_PLUGIN_ID,
    PYODIDE_PYTHON_VERSION,
    PYODIDE_VERSION,
)

from dipcourse.core.contents import PACKAGE
from dipcourse.course import CourseError
from dipcourse.course.chapters import course_files, find_chapters
from dipcourse.publish.folder import Folder
from dipcourse.publish.in_browser import ON_DEMAND, with_dependencies
from dipcourse.publish.wheels import BORROWED, wheels

# What every kernel takes from Pyodide's distribution as it starts.
PRELOADED = ("ipython", "jedi", "micropip", "numpy", "pillow", "typing-extensions")
_LOCK = "pyodide-lock.json"
_INTERPRETER = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip")
_INSTALLED_EXTENSIONS = (
    "@jupyter-widgets/jupyterlab-manager",
    "@jupyterlite/pyodide-kernel-extension",
    "anywidget",
)
_OWN_EXTENSIONS = (
    PACKAGE / "explorers" / "extensions" / "dipcourse",
    Path(__file__).with_name("lite_extension"),
)
_SETTINGS = {
    "@jupyterlab/docmanager-extension:plugin": {
        "autosaveInterval": 2,
        "defaultViewers": {"markdown": "Markdown Preview"},
    },
    # A notebook from elsewhere names another kernel, and there is only one to choose.
    "@jupyterlab/notebook-extension:tracker": {"autoStartDefaultKernel": True},
}
# Whatever the server says of caching, the page asks whether its settings and chapters changed.
_ALWAYS_ASK = b"""<head>
<script>{ const get = fetch; window.fetch = (url, how) => get(url, { cache: "no-cache", ...how }); }</script>"""  # noqa: E501


def write_site(out: Path, course: Path, runtime: dict[str, bytes] | None = None) -> None:
    """Write the site of `course`. Without the files of a `runtime`, it uses the official one."""
    first = find_chapters([], course)[0]
    folder = Folder(out, "lite")
    folder.claim(["index.html", "jupyter-lite.json", "lab/index.html"])
    files, packed = _application(course), wheels()
    files |= {f"wheels/{name}": content for name, content in packed.items()}
    files |= {f"pyodide/{name}": content for name, content in (runtime or {}).items()}

    # The kernel reads an address from its own folder, and Pyodide wants it to end in the wheel's
    # name. The digest gets past a cache, and a page left open still finds the file.
    addresses = [f"../../../../wheels/{n}?{_digest(wheel)}/{n}" for n, wheel in packed.items()]
    kernel: dict[str, Any] = {"loadPyodideOptions": {"packages": [*PRELOADED, *addresses]}}
    if runtime:
        kernel |= {"pyodideUrl": "./pyodide/pyodide.mjs", "disablePyPIFallback": True}
    document = json.loads(files["jupyter-lite.json"])
    config = document["jupyter-config-data"]
    config.setdefault("litePluginSettings", {})[PYODIDE_KERNEL_PLUGIN_ID] = kernel
    config["settingsOverrides"] = _SETTINGS
    config["exposeAppInBrowser"] = True
    config["dipcourseFirstChapter"] = first.relative_to(course).as_posix()
    for extension in config["federated_extensions"]:
        script = files[f"extensions/{extension['name']}/{extension['load'].removeprefix('./')}"]
        extension["load"] += f"?{_digest(script)}"
    files["jupyter-lite.json"] = json.dumps(document, indent=1).encode()
    files["lab/index.html"] = files["lab/index.html"].replace(b"<head>", _ALWAYS_ASK, 1)
    files[".nojekyll"] = b""
    folder.replace_all(files)


def read_runtime(folder: Path, course: Path) -> dict[str, bytes]:
    """Return those files of a Pyodide distribution that `course` can use."""
    cure = f"Unpack the full release of Pyodide {PYODIDE_VERSION}, and name its folder."
    try:
        lock = json.loads((folder / _LOCK).read_bytes())
        python, packages = lock["info"]["python"], lock["packages"]
        text = "".join(path.read_text("utf-8") for path in find_chapters([], course))
        imported = set(re.findall(r'(?:"|\\n) *(?:import|from) (\w+)', text))
        used = [name for name, entry in packages.items() if imported & set(entry["imports"])]
        wanted = with_dependencies([*PRELOADED, *ON_DEMAND.values(), *used], packages)
        wanted -= {*BORROWED}
        lock["packages"] = {name: packages[name] for name in sorted(wanted)}
        names = [*_INTERPRETER, *(packages[name]["file_name"] for name in wanted)]
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        raise CourseError(f"{folder} has no readable {_LOCK}. {cure}") from None
    if not python.startswith(f"{PYODIDE_PYTHON_VERSION}."):
        raise CourseError(f"{folder} holds Python {python}, not {PYODIDE_PYTHON_VERSION}. {cure}")
    there = {path.name for path in folder.iterdir()}
    if missing := sorted({*PRELOADED} - wanted) + sorted({*names} - there):
        raise CourseError(f"{folder} lacks {', '.join(missing[:8])}. {cure}")
    return {name: (folder / name).read_bytes() for name in names} | {
        _LOCK: json.dumps(lock).encode()
    }


def publishable_runtime(folder: Path, course: Path) -> dict[str, bytes]:
    """As `read_runtime`, but refuse the Pillow of the tests, which no one may hand on."""
    files = read_runtime(folder, course)
    pillow = folder / json.loads(files[_LOCK])["packages"]["pillow"]["file_name"]
    if zipfile.is_zipfile(pillow):
        with zipfile.ZipFile(pillow) as wheel:
            if any(re.search(r"\.dist-info/.*LICENSE", name) for name in wheel.namelist()):
                return files
    raise CourseError(
        f"{pillow} holds no license, so it is no release of Pillow and must not be published. "
        f"Use the official release of Pyodide {PYODIDE_VERSION}."
    )


def _application(course: Path) -> dict[str, bytes]:
    """Have JupyterLite build JupyterLab with the course's files, and return what it wrote."""
    extensions = [*map(_installed_extension, _INSTALLED_EXTENSIONS), *_OWN_EXTENSIONS]
    options = {
        "apps": ["lab"],
        "federated_extensions": list(map(str, extensions)),
        "ignore_sys_prefix": True,
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
    }
    with tempfile.TemporaryDirectory(prefix="dipcourse-") as scratch:
        root = Path(scratch).resolve()
        for file in course_files(course):
            (root / "files" / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(course / file, root / "files" / file)
        (root / "jupyter_lite_config.json").write_text(json.dumps({"LiteBuildConfig": options}))
        build = subprocess.run(
            [sys.executable, "-P", "-m", "jupyterlite_core", "build", "--output-dir=site"],
            cwd=root,
            env={k: v for k, v in os.environ.items() if not k.startswith("JUPYTERLITE_")}
            | {"PYTHONUTF8": "1"},
            capture_output=True,
        )
        if build.returncode:
            said = (build.stdout + build.stderr).decode(errors="replace")[-2000:]
            raise CourseError(f"{said}\nJupyterLite could not build the site. Nothing was written.")
        built = sorted(path for path in (root / "site").rglob("*") if path.is_file())
        return {path.relative_to(root / "site").as_posix(): path.read_bytes() for path in built}


def _installed_extension(name: str) -> Path:
    for folder in [f"{sys.prefix}/share/jupyter/labextensions", *jupyter_path("labextensions")]:
        if Path(folder, name, "package.json").is_file():
            return Path(folder, name)
    raise CourseError(f"JupyterLab's extension {name} is missing. Install the course again.")


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]
