import pytest

import dipcourse as dip


@pytest.fixture(autouse=True)
def no_progress_file(monkeypatch):
    monkeypatch.setenv("DIPCOURSE_PROGRESS", "off")


@pytest.fixture
def passes():
    """Assert that an answer in another style passes: `passes("erode", my_erode)`."""

    def check(name, answer):
        result = dip.check(name, answer)
        assert result.passed, result.message

    return check
