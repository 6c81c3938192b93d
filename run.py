"""Set up the course in the folder .venv, and run it.

python run.py                        open the course in JupyterLab
python run.py doctor                 find out why something does not work
python run.py update [DIR]           get the newer course, and keep your work
python run.py copy DIR               lay the course out in another folder

python run.py present CHAPTER        show a chapter as live slides
python run.py slides OUT [--pdf]     write the slide decks; name chapters to write only those
python run.py book OUT               write the course as a web site
python run.py lite OUT               write a site that runs the course in the browser
python run.py exam OUT [CHAPTER...]  print variants of an exam, and their key
python run.py homework DIR NAME...   write an assignment; --list shows the names
python run.py mark DIR SUBMISSIONS   mark a folder or a zip of notebooks
python run.py validate [CHAPTER...]  check that chapters still give their stored outputs

python run.py refresh [CHAPTER...]   run chapters and store their outputs
python run.py test [PYTEST OPTIONS]  run the tests; -m slow runs the slow trials
python run.py bench                  time the operations against other libraries

Options after the first command go to JupyterLab: python run.py --no-browser --port=9000
"""

# Any Python must get as far as the next message: hence no f-strings, and types in comments.
import sys

if sys.version_info < (3, 11):
    sys.exit(
        "The course needs Python 3.11 or newer, but this is Python {}.{}.\n"
        "Install a newer one from https://www.python.org/downloads/ and use it to run this file:\n"
        "    python3 run.py      (on Windows: py run.py)".format(*sys.version_info[:2])
    )

import contextlib
import hashlib
import importlib.util
import json
import os
import re
import shutil
import signal
import subprocess
import sysconfig
import tempfile
import time
import tomllib
import zipfile
from collections.abc import Iterator  # noqa: F401 (used in a type comment)
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LOCK = VENV / "run.lock"
INSTALLED = VENV / "run-installed.json"  # what the last finished install put there
UNFINISHED = VENV / "run-unfinished.json"  # what was there when an unfinished install began
KEPT = VENV / "run-kept.txt"  # the versions that an optional package may not change

# Each file of requirements holds all that the one before it does.
REQUIREMENTS = ["requirements.txt", "requirements-teach.txt", "requirements-dev.txt"]
UNPINNED = [".", ".[teach]", ".[teach,dev]"]
STUDENT, TEACHER, AUTHOR = range(3)
OPTIONAL = "requirements-optional.txt"
OPTIONAL_EXTRAS = {"compare": "chapter 23", "heic": "opening a HEIC photo"}
WORKERS = min(os.cpu_count() or 1, 4)
VERBS = {
    "start": (STUDENT, ["dipcourse", "start", str(ROOT)]),
    "doctor": (STUDENT, ["dipcourse", "doctor"]),
    "copy": (STUDENT, ["dipcourse", "copy"]),
    "update": (STUDENT, ["dipcourse", "update"]),
    "validate": (STUDENT, ["dipcourse", "validate"]),
    "refresh": (STUDENT, ["dipcourse", "refresh"]),
    "homework": (TEACHER, ["dipcourse", "homework"]),
    "mark": (TEACHER, ["dipcourse", "mark"]),
    "bench": (STUDENT, ["benchmarks"]),
    "present": (TEACHER, ["dipcourse", "present"]),
    "slides": (TEACHER, ["dipcourse", "slides"]),
    "book": (TEACHER, ["dipcourse", "book"]),
    "lite": (TEACHER, ["dipcourse", "lite"]),
    "exam": (TEACHER, ["dipcourse", "exam"]),
    "test": (AUTHOR, ["pytest", "-n", str(WORKERS), "--dist=worksteal", "-m", "not slow"]),
}

NO_VENV = """This Python cannot make a virtual environment, which the course is installed in.
On Debian and Ubuntu, `sudo apt install python3-venv` adds what is missing.
Elsewhere, install Python from https://www.python.org/downloads/. Then run this again."""
NO_NETWORK = """The packages could not be downloaded. Setting up needs the network, once.
Check the connection, or the proxy or mirror that pip uses, and run this again."""
NO_WHEEL = """A package has no ready-made build for this Python on this system; pip names it above.
Install a 64-bit Python 3.11 to 3.15 from https://www.python.org/downloads/ and run this file
with it. If pip uses a mirror, that may lack the package."""
PIP_FAILED = """The packages could not be installed; pip gives its reason above.
Mend that and run this again. docs/troubleshooting.md lists the usual causes."""
SIGNS_OF_NO_NETWORK = ("connection broken", "ConnectionError", "timed out", "SSLError")
SIGNS_OF_NO_WHEEL = ("No matching distribution", "ResolutionImpossible")


def say(message):
    # type: (str) -> None
    sys.stdout.write(message + "\n")
    sys.stdout.flush()


def variables():
    # type: () -> dict[str, str]
    """Return the environment variables for everything that runs inside .venv."""
    result = dict(os.environ, VIRTUAL_ENV=str(VENV))
    result["PATH"] = str(PYTHON.parent) + os.pathsep + result.get("PATH", "")
    # Set-up compiles nothing. If Python may not keep its bytecode, every kernel compiles anew.
    for foreign in ("PYTHONHOME", "PYTHONPATH", "PYTHONDONTWRITEBYTECODE"):
        result.pop(foreign, None)
    if sys.getfilesystemencoding() in ("ascii", "utf-8"):
        result["PYTHONUTF8"] = "1"
    return result


def ask(code):
    # type: (str) -> str
    """Return what `code` prints in the Python of .venv, or "" if it fails."""
    try:
        result = subprocess.run([PYTHON, "-I", "-c", code], capture_output=True)
    except OSError:
        return ""
    return "" if result.returncode else result.stdout.decode("ascii", "replace").strip()


def packages():
    # type: () -> list[str]
    pattern = "Lib/site-packages/*" if os.name == "nt" else "lib/*/site-packages/*"
    return sorted(path.name for path in VENV.glob(pattern) if path.name != "__pycache__")


def fingerprint():
    # type: () -> str
    """Return a value that changes when the requirements do, or when the folder moves."""
    contents = [(ROOT / name).read_bytes() for name in REQUIREMENTS + [OPTIONAL, "pyproject.toml"]]
    # Installing copies the course's JupyterLab extension, so a newer one must be installed again.
    copied = sorted(ROOT.glob("dipcourse/explorers/extensions/**/*.js*"))
    contents += [file.read_bytes() for file in copied]
    return hashlib.sha256(os.fsencode(ROOT) + b"".join(contents)).hexdigest()


def is_installed(level):
    # type: (int) -> bool
    try:
        record = json.loads(INSTALLED.read_bytes())
        return (
            record["fingerprint"] == fingerprint()
            and record["level"] >= level
            and set(record["packages"]) <= set(packages())
        )
    except (OSError, ValueError, KeyError):
        return False


def is_half_installed():
    # type: () -> bool
    """Tell whether pip was stopped midway. One that only failed to download did no harm."""
    return UNFINISHED.exists() and UNFINISHED.read_bytes() != json.dumps(packages()).encode()


@contextlib.contextmanager
def only_installer():
    # type: () -> Iterator[None]
    """Wait for any other run.py that is setting up. The system frees the lock if that one dies."""
    with LOCK.open("ab") as file:
        waiting = False
        while True:
            try:
                if sys.platform == "win32":
                    import msvcrt

                    msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
                else:
                    import fcntl

                    fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            except (BlockingIOError, PermissionError):
                if not waiting:
                    say("Waiting for another run.py to finish setting up...")
                waiting = True
                time.sleep(0.5)
            except OSError:
                break  # Some network drives have no locks.
        yield


def make_environment():
    # type: () -> None
    if not all(importlib.util.find_spec(name) for name in ("venv", "ensurepip")):
        sys.exit(NO_VENV)
    say("Making a private Python environment in {}".format(VENV))
    UNFINISHED.write_bytes(b"null")
    for entry in set(VENV.iterdir()) - {LOCK, UNFINISHED}:
        if entry.is_dir() and not entry.is_symlink():
            shutil.rmtree(entry)
        else:
            entry.unlink()
    # The base interpreter, in case this file is being run by the one just deleted.
    base = getattr(sys, "_base_executable", sys.executable)
    if subprocess.call([base, "-m", "venv", VENV], env=variables()):
        sys.exit(NO_VENV)


def run_showing(command, environment, progress):
    # type: (list[str], dict[str, str], str) -> tuple[int, list[str]]
    """Return the status and the output. Lines that match `progress` are shown as they come."""
    lines = []
    with subprocess.Popen(
        command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as process:
        for raw in process.stdout or ():
            lines.append("  " + raw.decode("utf-8", "replace").strip())
            if re.search(progress, lines[-1]):
                say(lines[-1])
    return process.returncode, lines


def pip_says(*arguments):
    # type: (str) -> str
    command = [str(PYTHON), "-m", "pip", "--disable-pip-version-check"] + list(arguments)
    result = subprocess.run(command, env=variables(), capture_output=True)
    return result.stdout.decode("utf-8", "replace")


def pip_install(arguments, quiet=False):
    # type: (list[str], bool) -> str
    """Install from wheels alone. Return what to tell the user if that fails, and else ""."""
    command = [str(PYTHON), "-u", "-m", "pip", "install", "--disable-pip-version-check"]
    # Python compiles a module when it is first imported, and most never are.
    command += ["--retries=2", "--no-compile", "--only-binary=:all:"]
    if (sysconfig.get_platform(), sys.version_info[:2]) == ("win-arm64", (3, 11)):
        command.append("--no-binary=pyyaml")  # It has no wheel there, but needs no compiler.
    status, lines = run_showing(command + arguments, variables(), r"Downloading \S+\.whl ")
    if not status:
        return ""
    if not quiet:
        say("\n".join(lines[-20:]))
    output = "\n".join(lines)
    if any(sign in output for sign in SIGNS_OF_NO_NETWORK):
        return NO_NETWORK
    return NO_WHEEL if any(sign in output for sign in SIGNS_OF_NO_WHEEL) else PIP_FAILED


def uv_variables(pip_settings):
    # type: (str) -> dict[str, str] | None
    """Give uv the mirror that `pip config list` names. None if only pip can obey that list."""
    settings = dict(re.findall(r"^(.*?)='(.*)'\s*$", pip_settings, re.MULTILINE))
    if any(key.endswith((".no-index", ".proxy")) for key in settings):
        return None
    result = variables()
    for section in ("global", "install", ":env:"):
        if section + ".index-url" in settings:
            result["UV_DEFAULT_INDEX"] = settings[section + ".index-url"]
    return result


def uv_install(file):
    # type: (str) -> bool
    """Try the installer uv, which is several times as fast as pip. Tell whether that worked."""
    pin = re.search(r"^uv==\S+", (ROOT / REQUIREMENTS[-1]).read_text("utf-8"), re.MULTILINE)
    environment = pin and uv_variables(pip_says("config", "list"))
    if not pin or not environment:
        return False
    if "uv" not in packages() and pip_install([pin[0]], quiet=True):
        return False
    command = [str(PYTHON), "-m", "uv", "pip", "install", "--python", str(PYTHON), "-r", file]
    command += ["--no-deps", "--only-binary=:all:", "--no-cache", "--no-config", "--system-certs"]
    command.append("--reinstall-package=dipcourse")
    return run_showing(command, environment, "Downloaded ")[0] == 0


def install_pins(file, quiet=False):
    # type: (str, bool) -> str
    """As `pip_install`. Whatever stops uv, pip gets its turn, and has the last word."""
    return "" if uv_install(file) else pip_install(["--no-deps", "-r", file], quiet)


def install_optional():
    # type: () -> None
    """Add what one chapter or one file format needs. Whatever goes wrong, the course opens."""
    say("Installing {}.".format(OPTIONAL))
    trouble = install_pins(OPTIONAL, quiet=True)
    if not trouble:
        return
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    # Take them one by one, each in any version that leaves the other packages as they are.
    lines = (ROOT / OPTIONAL).read_text(encoding="utf-8").splitlines()
    others = ["--exclude=" + line.split("==")[0] for line in lines if "==" in line]
    KEPT.write_bytes(pip_says("list", "--format=freeze", *others).encode())
    for extra, use in OPTIONAL_EXTRAS.items():
        for need in project["optional-dependencies"][extra]:
            for pins in (["-c", OPTIONAL], []):
                if trouble != NO_NETWORK:
                    trouble = pip_install([need, "-c", str(KEPT)] + pins, quiet=True)
                if not trouble:
                    break
            else:
                why = "has no ready-made build here" if trouble == NO_WHEEL else "did not install"
                say("  Left out: {} {}. Only {} needs it.".format(need.split(">")[0], why, use))


def install(level):
    # type: (int) -> None
    say("Installing {}. The first time, this can take minutes.".format(REQUIREMENTS[level]))
    wanted, only_more_tools = fingerprint(), is_installed(STUDENT)
    UNFINISHED.write_bytes(json.dumps(packages()).encode())
    trouble = install_pins(REQUIREMENTS[level])
    if trouble == NO_WHEEL:
        say("A tested version has no ready-made build here. Trying other versions.")
        trouble = pip_install(["-e", UNPINNED[level]])
    if trouble == NO_NETWORK and not is_half_installed():
        UNFINISHED.unlink()
    if trouble:
        sys.exit("\n" + trouble)
    if not only_more_tools:
        install_optional()
    record = {"fingerprint": wanted, "level": level, "packages": packages()}
    INSTALLED.write_bytes(json.dumps(record).encode())
    UNFINISHED.unlink()
    say("The course is set up.")


def must_start_afresh(level):
    # type: (int) -> bool
    version = ask("import sys, pip; assert sys.version_info >= (3, 11); print(sys.version)")
    if not version or is_half_installed():
        return True
    # After a failure, another Python gets its turn. What works is kept, whichever Python asks.
    failed = UNFINISHED.exists() or not INSTALLED.exists()
    return failed and version.split() != sys.version.split() and not is_installed(level)


def set_up(level):
    # type: (int) -> None
    """Bring .venv up to date, doing no more than is needed."""
    VENV.mkdir(exist_ok=True)
    if any(VENV.iterdir()) and not (LOCK.exists() or (VENV / "pyvenv.cfg").exists()):
        sys.exit("{} is not a Python environment. Rename it, and run this again.".format(VENV))
    with only_installer():
        if must_start_afresh(level):
            make_environment()
        if not is_installed(level):
            install(level)


def git(*arguments):
    # type: (str) -> str
    """Return what git prints, or nothing if it fails."""
    result = subprocess.run(["git"] + list(arguments), cwd=ROOT, capture_output=True)
    return "" if result.returncode else result.stdout.decode("utf-8", "replace").strip()


def update_clone():
    # type: () -> int
    """Fetch the newer course, and let its own updater bring it in. That needs no .venv."""
    if not (ROOT / ".git").exists() or not shutil.which("git"):
        sys.exit(
            "Fetching the newer course needs git, and a folder made by `git clone`.\n"
            "docs/updating.md tells how to bring your work into a new download."
        )
    say("Fetching the newer course...")
    if subprocess.call(["git", "fetch", "--quiet"], cwd=ROOT):
        sys.exit(
            "The newer course could not be fetched; git gives its reason above. Nothing was "
            "changed.\nCheck the connection, and run this again."
        )
    commit = git("rev-parse", "@{upstream}") or git("rev-parse", "origin/HEAD")
    if not commit or not git("ls-tree", commit, "dipcourse/course/clone.py"):
        sys.exit("This branch follows no newer course. Choose one: git branch -u origin/main")
    with tempfile.TemporaryDirectory(prefix="dipcourse-") as folder:
        archive = os.path.join(folder, "package.zip")
        subprocess.check_call(["git", "archive", "-o", archive, commit, "dipcourse"], cwd=ROOT)
        with zipfile.ZipFile(archive) as package:
            package.extractall(folder)
        updater = [sys.executable, "-E", "-S", "-m", "dipcourse.course.clone", str(ROOT), commit]
        return subprocess.call(updater, cwd=folder)


def update(arguments):
    # type: (list[str]) -> int
    """Update this clone. Then the new run.py sets it up, and updates the copy that is named."""
    try:
        status = update_clone()
        if status not in (0, 3):  # 3: all is in place but a chapter, which it has named
            return status
        again = [sys.executable, str(ROOT / "run.py"), "update", "--no-fetch"]
        return subprocess.call(again + arguments) or status
    except KeyboardInterrupt:
        sys.exit("\nStopped. No work is lost: run this again to finish.")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit("The update could not start: {}".format(error))


def main(arguments):
    # type: (list[str]) -> int
    if arguments[:1] in (["-h"], ["--help"], ["help"]):
        say(__doc__)
        return 0
    verb = arguments.pop(0) if arguments and not arguments[0].startswith("-") else "start"
    if verb not in VERBS:
        sys.exit("There is no command {!r}.\n\n{}".format(verb, __doc__))
    if verb == "update":
        wanted = not arguments or (ROOT / ".git").exists()  # A download can still update a copy.
        if wanted and not {"--no-fetch", "--help", "-h"} & set(arguments):
            return update(arguments)
        arguments = [word for word in arguments if word != "--no-fetch"]
    level, module = VERBS[verb]
    try:
        set_up(level)
    except KeyboardInterrupt:
        sys.exit("\nStopped. Run this again to finish setting up.")
    except OSError as error:
        sys.exit(
            "The course could not be set up: {}\nrun.py needs the whole course around it, "
            "unpacked in a folder that you may write to, and 2 GB of free space.".format(error)
        )
    if verb == "update" and not arguments:
        return 0
    if verb == "test":
        os.chdir(ROOT)
    command = [str(PYTHON), "-P", "-m"] + module + arguments
    environment = variables()
    if ask("import importlib.util as u; print(u.find_spec('dipcourse'))") == "None":
        # Python skips a .pth file that is marked as hidden, as iCloud marks all that is in .venv.
        environment["PYTHONPATH"] = str(ROOT)
    if os.name != "nt":
        os.execve(PYTHON, command, environment)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for the command to answer.
    return subprocess.call(command, env=environment)


if __name__ == "__main__":
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
    sys.exit(main(sys.argv[1:]))
