"""Choosing an exam's questions, and setting its pages."""

import html
import re
from pathlib import Path

import nbformat
import pytest

from dipcourse import chapters, cli
from dipcourse.course import CourseError
from dipcourse.course.chapters import find_chapters, original_course
from dipcourse.publish import pdf, prose
from dipcourse.teaching.exam import compose, read_problems
from dipcourse.teaching.papers import pages


def exam_on(names="7 8 9 12", variants=2, seed=1, **choices):
    notebooks = find_chapters(names.split(), original_course())
    return compose(notebooks, variants=variants, seed=seed, **choices)


def words(page):
    return " ".join(prose.parse(page.partition("<script>")[0]).body.get_text().split())


@pytest.fixture
def printer(monkeypatch):
    """Stand in for Chromium: the PDF is the page itself."""
    monkeypatch.setattr(pdf, "find_browser", lambda: Path("chromium"))
    monkeypatch.setattr(pdf, "print_deck", lambda page, browser: page.read_bytes())


def test_the_same_seed_gives_the_same_papers_and_another_does_not():
    first, again, other = (pages(exam_on(seed=seed), "T", "a4") for seed in (1, 1, 2))
    assert first == again
    assert first["variant_A"] != other["variant_A"]
    assert pages(exam_on("12 9 8 7", variants=3), "T", "a4")["variant_B"] == first["variant_B"]


def test_variants_share_their_topics_but_not_their_answers():
    variants = exam_on("3 7 12 15 22", variants=3, questions="7").variants.values()
    for questions in zip(*variants, strict=True):
        assert len({question.topic for question in questions}) == 1
        assert len({question.in_words(question.draft.answer) for question in questions}) == 3


def test_a_topic_with_few_answers_never_gives_neighbors_the_same():
    variants = exam_on("15", variants=8, questions="euler_number").variants.values()
    answers = [question.draft.answer for (question,) in variants]
    assert all(answers[n] != answers[n + 1] for n in range(7))


@pytest.mark.parametrize("seed", range(4))
def test_a_count_is_spread_over_the_chapters(seed):
    exam = exam_on("1 5 7 8", variants=1, seed=seed, questions="4")
    assert [question.topic.chapter for question in exam.variants["A"]] == [1, 5, 7, 8]
    assert [int(problem.name[0]) > 5 for problem in exam.problems] == [False, True]


def test_a_problem_that_needs_a_later_chapter_is_not_drawn(tmp_path):
    sources = ["**Problem 7.8** (with chapters 2 and 12). Late.", "**Problem 7.9** (proof). Fair."]
    cells = [nbformat.v4.new_markdown_cell(s, metadata={"tags": ["problem"]}) for s in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), notebook := tmp_path / "07_erosion.ipynb")
    exam = compose([notebook], variants=1, seed=1)
    assert [(problem.name, problem.text) for problem in exam.problems] == [("7.9", "Fair.")]
    assert compose([notebook], variants=1, seed=1, problems="7.8").problems[0].text == "Late."


def test_every_problem_of_the_course_has_an_answer_in_words():
    problems = [p for file in find_chapters([], original_course()) for p in read_problems(file)]
    assert len(problems) > 70
    assert [p.name for p in problems if not p.answer or "```python" in p.answer] == []


def test_only_the_key_holds_the_answers_and_the_seed():
    exam = exam_on("3 7", seed=987654, problems="7.2")
    made = {name: words(page) for name, page in pages(exam, "T", "a4").items()}
    otsu = exam.variants["B"][0]
    secrets = ["987654", otsu.in_words(otsu.draft.answer), otsu.draft.why, "Translation acts on"]
    for secret in secrets:
        assert [name for name, text in made.items() if secret in text] == ["key"]
    assert all("Prove that" in text for text in made.values())
    assert "/ 20" in made["variant_A"]


def test_every_topic_can_be_set():
    topics = chapters.topic_homes()
    made = pages(exam_on("", variants=1, questions=",".join(topics), problems="0"), "T", "a4")
    sections = prose.parse(made["variant_A"]).select("section")
    assert len(sections) == len(topics)
    assert all(s.select('.blanks i, svg[aria-label="your answer"]') for s in sections)


def test_the_command_uses_the_instructors_own_problems(printer, tmp_path, monkeypatch):
    cell = nbformat.v4.new_markdown_cell("Why is $x^2$ mine?", metadata={"tags": ["problem"]})
    (tmp_path / "notebooks").mkdir()
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), tmp_path / "notebooks/07_erosion.ipynb")
    monkeypatch.chdir(tmp_path)
    title = "期中 <b>1</b>"
    assert cli.main(["exam", "out", "--variants", "3", "7", "--seed", "4", "--title", title]) == 0
    files = {file.name: file.read_text(encoding="utf-8") for file in Path("out").iterdir()}
    assert sorted(files) == ["key.pdf", "variant_A.pdf", "variant_B.pdf", "variant_C.pdf"]
    assert f"<h1>{html.escape(title)}</h1>" in files["variant_C.pdf"]
    assert "Why is x^2 mine?" in words(files["variant_C.pdf"])
    assert "no worked answer" in files["key.pdf"]


def test_an_earlier_exam_is_kept(printer, tmp_path, capsys):
    (tmp_path / "key.pdf").write_text("mine")
    assert cli.main(["exam", str(tmp_path), "7"]) == 1
    assert "already holds an exam: key.pdf" in capsys.readouterr().err
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


def test_no_paper_is_left_without_its_key(printer, tmp_path, monkeypatch, capsys):
    def print_deck(page, browser):
        if page.stem == "key":
            raise CourseError("Out of ink.")
        return b"%PDF"

    monkeypatch.setattr(pdf, "print_deck", print_deck)
    assert cli.main(["exam", str(tmp_path), "7"]) == 1
    assert "Out of ink." in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"variants": 0}, "from 1 to 26"),
        ({"variants": 27}, "from 1 to 26"),
        ({"questions": "9"}, "asks for 9, but these chapters have 5"),
        ({"questions": "otsu"}, "no 'otsu'.*They have: erosion, dilation"),
        ({"questions": "erosion," * 61}, "up to 60"),
        ({"problems": "-1"}, "no '-1'.*They have: 7.1"),
        ({"questions": "0", "problems": "0"}, "would be empty"),
    ],
)
def test_a_wrong_choice_names_the_cure(choices, message):
    with pytest.raises(CourseError, match=message):
        exam_on(**choices)


def test_the_manual_lists_every_topic():
    manual = (original_course() / "docs" / "exams.md").read_text(encoding="utf-8")
    listed = re.findall(r"`(\w+)`", manual.partition("| Chapter |")[2])
    assert sorted(listed) == sorted(chapters.topic_homes())
