import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

import dipcourse as dip
from dipcourse.publish.lesson import Lesson


@pytest.fixture
def make_lesson(tmp_path, monkeypatch):
    """Return a function that makes a lesson with no kernel, from (mark, text) pairs.

    Text that starts with ">>> " is code: one expression, whose value is the cell's output.
    """
    monkeypatch.setenv("DIPCOURSE_EXPORT", "1")

    def cell(mark, text):
        metadata = (
            {} if mark is None else {"slideshow": {} if mark == "-" else {"slide_type": mark}}
        )
        if not text.startswith(">>> "):
            return new_markdown_cell(text, metadata=metadata)
        value = eval(text[4:], {"dip": dip})
        data, facts = {"text/plain": repr(value)}, {}
        if hasattr(value, "_repr_mimebundle_"):
            data, facts = value._repr_mimebundle_()
        elif hasattr(value, "_repr_html_"):
            data["text/html"] = value._repr_html_()
        output = new_output("display_data", data, metadata=facts)
        return new_code_cell(text[4:], metadata=metadata, outputs=[output])

    def make(*cells, name="07_erosion"):
        path = tmp_path / "course" / "notebooks" / f"{name}.ipynb"
        path.parent.mkdir(parents=True, exist_ok=True)
        notebook = new_notebook(cells=[cell(*pair) for pair in cells])
        nbformat.write(notebook, path)
        return Lesson(path, notebook)

    return make
