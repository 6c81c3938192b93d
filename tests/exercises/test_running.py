import builtins
import sys
import threading

import numpy as np
import pytest

import dipcourse as dip
from dipcourse.exercises import running
from dipcourse.exercises.running import OutOfTime, supervised
from tools import mutants

# Written as text, since no linter would let them by.
RUNAWAYS = {
    "plain": "while True: pass",
    "around pixels": """
while True:
    try:
        for pixel in np.ndindex(90, 90):
            seen = pixel
    except:
        pass""",
    "three deep, keeping the errors": """
errors = []
while True:
    try:
        while True:
            try:
                while True:
                    try:
                        for i in range(10**9): pass
                    except BaseException as error:
                        errors.append(error)
            except BaseException as error:
                errors.append(error)
    except BaseException as error:
        errors.append(error)""",
    "finally": """
while True:
    try:
        while True: pass
    finally:
        continue""",
    "suppress": """
import contextlib
while True:
    with contextlib.suppress(BaseException):
        while True: pass""",
    "in a helper": """
def helper():
    try:
        while True: pass
    except: pass
while True:
    try: helper()
    except: pass""",
    "recursion": """
def again():
    try: again()
    except: again()
again()""",
    "in a library": """
import itertools
while True:
    try: dip.PixelSet((0, 0) for _ in itertools.count())
    except: pass""",
    "returns after all": """
try:
    while True: pass
except:
    return 1""",
}
HOARDERS = {
    "numbers": "while True: kept.append((len(kept), 0.5))",
    "arrays": "while True:\n    try: kept.append(np.ones(100_000))\n    except: pass",
}


def built(body, arguments=""):
    lines = "".join(f"\n    {line}" for line in body.strip().splitlines())
    return mutants.build(f"def answer({arguments}):{lines}")


@pytest.fixture(params=["threads", "no threads"])
def runner(request, monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    if request.param == "no threads" and sys.platform != "emscripten":
        if sys.version_info < (3, 12):
            pytest.skip("every browser's Python is newer")
        monkeypatch.setattr(threading.Thread, "start", refuse)
    trace = sys.gettrace()
    with supervised() as runner:
        yield runner
        assert runner.run(built("return sum(i for i in range(9))"), (), 5).value == 36
    assert sys.gettrace() is trace and sys.exception() is None


@pytest.mark.filterwarnings("ignore::SyntaxWarning")
@pytest.mark.parametrize("name", RUNAWAYS)
def test_a_runaway_is_stopped_whatever_it_catches(runner, name):
    run = runner.run(built(RUNAWAYS[name]), (), 0.05)
    assert (run.error, run.stopped, run.value) == (OutOfTime, "time", None)


def test_a_stop_that_lands_in_a_finalizer_is_not_told_as_printed(runner, monkeypatch):
    monkeypatch.setattr(sys, "unraisablehook", sys.__unraisablehook__)  # as in a kernel
    body = "class Litter:\n    def __del__(self):\n        while True: pass\nwhile True: Litter()"
    run = runner.run(built(body), (), 0.05)
    assert (run.stopped, run.printed) == ("time", "")
    assert sys.unraisablehook is sys.__unraisablehook__


@pytest.mark.parametrize("name", HOARDERS)
def test_a_hoarder_is_stopped_for_its_memory(runner, name, monkeypatch):
    monkeypatch.setattr(running, "_BYTES", 30e6)
    assert runner.run(built(f"kept = []\n{HOARDERS[name]}"), (), 5).stopped == "memory"


def test_the_reply_to_a_hoarder_speaks_of_memory(monkeypatch):
    monkeypatch.setattr(running, "_BYTES", 30e6)
    answer = built(f"kept = []\n{HOARDERS['arrays']}", "image")
    assert "memory" in dip.check("label", answer).message


@pytest.mark.parametrize(
    "body", ["T = input()", "while True:\n    try: T = int(input('T?'))\n    except: pass"]
)
def test_a_call_of_input_is_told_once(body, monkeypatch):
    prompts = []
    monkeypatch.setattr(builtins, "input", prompts.append)
    result = dip.check("otsu", built(f"{body}\nreturn 0", "image"))
    assert "calls `input()`" in result.message and result.mistake is None
    assert prompts == [] and builtins.input == prompts.append


def test_an_interrupt_reaches_the_student_and_leaves_nothing_behind():
    ask = builtins.input
    with pytest.raises(KeyboardInterrupt):
        dip.check("otsu", built("raise KeyboardInterrupt", "image"))
    assert builtins.input is ask


def test_plots_cost_nothing_since_no_figure_is_made(monkeypatch, passes):
    plt = pytest.importorskip("matplotlib.pyplot")
    imshow, made = plt.imshow, []
    monkeypatch.setattr(plt, "new_figure_manager", lambda *args, **_: made.append(args))

    def plots(image):
        plt.figure(figsize=(3, 3))
        imshow(image, cmap="gray")
        plt.title("mine"), plt.axis("off"), plt.colorbar(), plt.hist(image.ravel())
        figure, (left, right) = plt.subplots(1, 2)
        left.imshow(image), right.spines.top.set_visible(False), figure.tight_layout()
        plt.subplots()[1].plot([1, 2])
        plt.show()
        return image[:, ::-1]

    passes("mirror", plots)
    assert made == [] and plt.imshow is imshow


def test_a_function_that_computes_with_a_plot_gets_a_real_one():
    plt = pytest.importorskip("matplotlib.pyplot")

    def counts(values):
        found, _, _ = plt.hist(values, 2)
        plt.show()
        return found

    with supervised() as runner:
        assert runner.run(counts, (np.array([0, 0, 9]),), 30).value.tolist() == [2, 1]
    assert plt.get_fignums() == []
