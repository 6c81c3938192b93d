"""Set up the course in the folder .venv, and run it.

python run.py                        open the course in JupyterLab
python run.py doctor                 find out why something does not work
python run.py copy DIR               lay the course out in another folder

python run.py present CHAPTER        show a chapter as live slides
python run.py slides OUT [--pdf]     write the slide decks; name chapters to write only those
python run.py book OUT               write the course as a web site
python run.py validate [CHAPTER...]  check that chapters still give their stored outputs

python run.py refresh [CHAPTER...]   run chapters and store their outputs
python run.py test [PYTEST OPTIONS]  run every test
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
import shutil
import signal
import subprocess
import time
from collections.abc import Iterator  # noqa: F401 (used in a type comment)
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LOCK = VENV / "run.lock"
INSTALLED = VENV / "run-installed.json"  # what the last finished install put there
UNFINISHED = VENV / "run-unfinished.json"  # what was there when an unfinished install began

# Each file of requirements holds all that the one before it does.
REQUIREMENTS = ["requirements.txt", "requirements-teach.txt", "requirements-dev.txt"]
STUDENT, TEACHER, AUTHOR = range(3)
WORKERS = min(os.cpu_count() or 1, 4)
VERBS = {
    "start": (STUDENT, ["dipcourse", "start", str(ROOT)]),
    "doctor": (STUDENT, ["dipcourse", "doctor"]),
    "copy": (STUDENT, ["dipcourse", "copy"]),
    "validate": (STUDENT, ["dipcourse", "validate"]),
    "refresh": (STUDENT, ["dipcourse", "refresh"]),
    "bench": (STUDENT, ["benchmarks"]),
    "present": (TEACHER, ["dipcourse", "present"]),
    "slides": (TEACHER, ["dipcourse", "slides"]),
    "book": (TEACHER, ["dipcourse", "book"]),
    "test": (AUTHOR, ["pytest", "-n", str(WORKERS), "--dist=worksteal"]),
}

NO_VENV = """This Python cannot make a virtual environment, which the course is installed in.
On Debian and Ubuntu, `sudo apt install python3-venv` adds what is missing.
Elsewhere, install Python from https://www.python.org/downloads/. Then run this again."""
NO_NETWORK = """The packages could not be downloaded. Setting up needs the network, once.
Check the connection, or the proxy or mirror that pip uses, and run this again."""
PIP_FAILED = """The packages could not be installed; pip gives its reason above.
Mend that and run this again. docs/troubleshooting.md lists the usual causes."""
SIGNS_OF_NO_NETWORK = ("connection broken", "ConnectionError", "timed out", "SSLError")


def say(message):
    # type: (str) -> None
    sys.stdout.write(message + "\n")
    sys.stdout.flush()


def variables():
    # type: () -> dict[str, str]
    """Return the environment variables for everything that runs inside .venv."""
    result = dict(os.environ, VIRTUAL_ENV=str(VENV))
    result["PATH"] = str(PYTHON.parent) + os.pathsep + result.get("PATH", "")
    for foreign in ("PYTHONHOME", "PYTHONPATH"):
        result.pop(foreign, None)
    if sys.getfilesystemencoding() in ("ascii", "utf-8"):
        result["PYTHONUTF8"] = "1"
    return result


def python_works():
    # type: () -> bool
    check = "import sys, pip; sys.exit(sys.version_info < (3, 11))"
    try:
        result = subprocess.run([PYTHON, "-I", "-c", check], capture_output=True)
    except OSError:
        return False
    return result.returncode == 0


def packages():
    # type: () -> list[str]
    pattern = "Lib/site-packages/*" if os.name == "nt" else "lib/*/site-packages/*"
    return sorted(path.name for path in VENV.glob(pattern) if path.name != "__pycache__")


def fingerprint():
    # type: () -> str
    """Return a value that changes when the requirements do, or when the folder moves."""
    contents = [(ROOT / name).read_bytes() for name in REQUIREMENTS + ["pyproject.toml"]]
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


def install(level):
    # type: (int) -> None
    say("Installing {}. The first time, this takes a few minutes.".format(REQUIREMENTS[level]))
    wanted = fingerprint()
    UNFINISHED.write_bytes(json.dumps(packages()).encode())
    command = [str(PYTHON), "-u", "-m", "pip", "install", "-r", REQUIREMENTS[level]]
    command += ["--disable-pip-version-check", "--retries=2"]
    offline = False
    with subprocess.Popen(
        command, cwd=ROOT, env=variables(), stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as pip:
        for raw in pip.stdout or ():
            line = raw.decode("utf-8", "replace").rstrip()
            offline = offline or any(sign in line for sign in SIGNS_OF_NO_NETWORK)
            if line.startswith("Installing collected packages"):
                say("  Unpacking. This is the last step, and it is silent for a minute or two.")
            elif not line.startswith(("Requirement already", "Ignoring", "Successfully installed")):
                say("  " + line)
    if pip.returncode:
        sys.exit("\n" + (NO_NETWORK if offline else PIP_FAILED))
    record = {"fingerprint": wanted, "level": level, "packages": packages()}
    INSTALLED.write_bytes(json.dumps(record).encode())
    UNFINISHED.unlink()
    say("The course is set up.")


def set_up(level):
    # type: (int) -> None
    """Bring .venv up to date, doing no more than is needed."""
    VENV.mkdir(exist_ok=True)
    if any(VENV.iterdir()) and not (LOCK.exists() or (VENV / "pyvenv.cfg").exists()):
        sys.exit("{} is not a Python environment. Rename it, and run this again.".format(VENV))
    with only_installer():
        if is_half_installed() or not python_works():
            make_environment()
        if not is_installed(level):
            install(level)


def main(arguments):
    # type: (list[str]) -> int
    if arguments[:1] in (["-h"], ["--help"], ["help"]):
        say(__doc__)
        return 0
    verb = arguments.pop(0) if arguments and not arguments[0].startswith("-") else "start"
    if verb not in VERBS:
        sys.exit("There is no command {!r}.\n\n{}".format(verb, __doc__))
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
    if verb == "test":
        os.chdir(ROOT)
    command = [str(PYTHON), "-P", "-m"] + module + arguments
    if os.name != "nt":
        os.execve(PYTHON, command, variables())
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for the command to answer.
    return subprocess.call(command, env=variables())


if __name__ == "__main__":
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="replace")
    sys.exit(main(sys.argv[1:]))
