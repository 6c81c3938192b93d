"""A pencil question that differs from student to student, drawn from what they call themselves."""

import hashlib
from dataclasses import dataclass
from typing import Any

import dipcourse as dip
from dipcourse.exercises.pencil import Topic
from dipcourse.exercises.practice import Practice
from dipcourse.exercises.registry import Exercise
from dipcourse.exercises.results import BLUE, as_img, card, prose

PREFIX = "my_"


@dataclass(kw_only=True, eq=False)
class Personal(Exercise):
    """The exercise `my_TOPIC`."""

    topic: Topic


def personal(topic: Topic) -> Personal:
    name, hints = PREFIX + topic.name, [f'Try `dip.practice("{topic.name}")` first.']
    return Personal(
        name=name, chapter=topic.chapter, title=topic.title, hints=hints, why="", topic=topic
    )


def paper_of(seed: int) -> str:
    """Return the word that makes one homework's questions differ from another's."""
    return hashlib.sha256(f"paper {seed}".encode()).hexdigest()[:4]


def identity(student: Any) -> str:
    """Return the same text for 42, "42" and " 42 ", and none for a blank."""
    return " ".join(str(student).split()).strip(". ") if isinstance(student, str | int) else ""


def question(topic: str, student: Any, paper: str) -> Practice:
    if not identity(student):
        raise ValueError(
            "Write your student number in the first code cell, and run that. Then run this cell."
        )
    return dip.practice(topic, f"{paper} {identity(student)}")


def ask(topic: str, student: Any, paper: str) -> Any:
    """Show a student's own question. Return the sheet to paint on, if it asks for pixels."""
    from IPython.display import display

    try:
        asked = question(topic, student, paper)
    except ValueError as error:
        print(error)
        return None
    draft, panels = asked.draft, asked.panels()
    picture = as_img(dip.show(panels)) if panels and draft.form != "pixels" else ""
    html = card(BLUE, prose(draft.text), picture, prose(_how_to_answer(asked)))
    display({"text/html": html, "text/plain": draft.text}, raw=True)
    if draft.form != "pixels":
        return None
    given = panels | ({"A": asked.backdrop} if asked.backdrop else {})
    return dip.explore.paint(draft.shape, **given)


def _how_to_answer(asked: Practice) -> str:
    draft, name = asked.draft, PREFIX + asked.topic.name
    if draft.form == "pixels":
        return ""
    if isinstance(draft.answer, dict):
        many = " as a list, in that order" * (len(draft.answer) > 1)
        return f"In the next cell, give {', '.join(draft.answer)}{many}."
    if draft.form == "grid" and len(draft.answer) > 1:
        return f'In the next cell, give all the rows, as in `{name} = "0 1 2 / 3 4 5"`.'
    return f'In the next cell, give the numbers in order, as in `{name} = "0 1 2"`.'
