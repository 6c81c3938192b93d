import numpy as np
import pytest

import dipcourse as dip
from benchmarks import documents
from dipcourse.operations import document


@pytest.fixture
def folder(tmp_path):
    """Two sets of one page. The second's truth holds twice the ink that the page shows."""
    ink = np.zeros((60, 60), bool)
    ink[10:14, 10:50] = True
    for name, truth in [("a_1", ink), ("b_1", ink | ink[::-1])]:
        dip.save(tmp_path / f"{name}.bmp", ~ink)
        dip.save(tmp_path / f"{name}_GT.tif", ~truth)
    return tmp_path


def test_scores_are_averaged_by_set(folder, capsys):
    documents.main([str(folder)])
    assert capsys.readouterr().out.splitlines()[2:] == [
        "| a | 1 | 100.00 | 100.00 | 100.00 |",
        "| b | 1 | 66.67 | 66.67 | 66.67 |",
        "| all | 2 | 83.33 | 83.33 | 83.33 |",
    ]


def test_a_set_has_no_say_in_its_own_constants(folder, monkeypatch):
    shipped, liked = document.PAPER_WINDOW, {"a": 3, "b": 6}
    monkeypatch.setattr(
        documents.Page, "score", lambda page, _: float(liked[page.set] == document.PAPER_WINDOW)
    )
    _, a, b, total = documents.leave_one_out(documents.find_pages(folder))
    assert (a[:2], b[:2], total[-2]) == (["a", "6"], ["b", "3"], 0)
    assert shipped == document.PAPER_WINDOW


def test_a_truth_without_its_page_is_reported(folder, capsys):
    (folder / "b_1.bmp").unlink()
    with pytest.raises(SystemExit):
        documents.main([str(folder)])
    assert "no page for b_1_GT.tif" in capsys.readouterr().err
