import os
import subprocess
from contextlib import nullcontext
from pathlib import Path

import pytest

from dipcourse.course import CourseError
from dipcourse.publish.pdf import print_deck


@pytest.mark.parametrize(
    ("user", "complaint", "sandboxed"),
    [
        (1000, b"", [True]),
        (0, b"", [False]),
        (1000, b"No usable sandbox!", [True, False]),
        (1000, b"Out of memory", [True]),
    ],
)
def test_the_sandbox_is_given_up_only_where_there_is_none(
    tmp_path, monkeypatch, capsys, user, complaint, sandboxed
):
    runs = []

    def browser(command, **_):
        runs.append("--no-sandbox" not in command)
        if not (complaint and runs[-1]):
            Path(command[-2].removeprefix("--print-to-pdf=")).write_bytes(b"%PDF")
        return subprocess.CompletedProcess(command, 0, b"", complaint)

    monkeypatch.setattr(os, "geteuid", lambda: user, raising=False)
    monkeypatch.setattr(subprocess, "run", browser)
    failure = pytest.raises(CourseError, match="did not print deck.pdf.*\nOut of memory")
    with failure if b"memory" in complaint else nullcontext():
        assert print_deck(tmp_path / "deck.html", Path("chromium")) == b"%PDF"
    assert runs == sandboxed
    assert ("no sandbox here" in capsys.readouterr().err) == (len(runs) == 2)
