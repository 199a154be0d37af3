"""What is asked, and what comes back."""

import os
import pickle
import signal
import threading

import lop_compare as lop
import networkx as nx
import numpy as np
import pandas as pd
import pytest

CYCLE = nx.DiGraph([("ash", "elm"), ("elm", "oak"), ("oak", "ash")])
# No search proves it, so only an interruption ends one before its hour is up.
HARD, HOUR = np.random.default_rng(1).integers(0, 100, (120, 120)), 3600


def test_constraints():
    result = lop.solve(CYCLE, before=[("elm", "ash"), ("oak", "elm")])
    assert (result.order, result.value, result.optimal) == (["oak", "elm", "ash"], 1, True)
    checked = lop.check(CYCLE, ["ash", "elm", "oak"], before=[("elm", "ash")])
    assert not checked and checked.broken == [("elm", "ash")]
    assert lop.check(CYCLE, ["ash", "elm", "oak"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"before": [("ash", "elm"), ("elm", "ash")]}, "ash.*elm|elm.*ash"),
        ({"before": [("ash", "ash")]}, "ash"),
        ({"before": [("ash", "ellm")]}, "ellm.*elm"),
        ({"before": ("ash", "elm")}, "pairs"),
        ({"time": -1}, "time"),
        ({"time": float("nan")}, "time"),
        ({"threads": 0}, "threads"),
        ({"weight": "cost"}, "cost"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(ValueError, match=message):
        lop.solve(CYCLE, **arguments)


@pytest.mark.parametrize("order", [["ash", "elm"], ["ash", "elm", "elm"], ["ash", "elm", "fir"]])
def test_bad_orderings(order):
    with pytest.raises(ValueError, match="oak|elm|fir"):
        lop.check(CYCLE, order)


def test_limits_are_marked():
    assert (len(lop.optima(CYCLE, 2)), lop.optima(CYCLE, 2).complete) == (2, False)
    result = lop.solve(HARD, time=0)
    assert not result.optimal and result.unique is None and result.bound > result.value
    assert sorted(result.order) == list(range(120))
    assert lop.solve(CYCLE, time=float("inf")).optimal


def test_results_pickle():
    result = lop.solve(CYCLE)
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result and copy.backward_arcs == result.backward_arcs != []
    for other in (lop.optima(CYCLE), lop.ranges(CYCLE), lop.check(CYCLE, result.order)):
        assert pickle.loads(pickle.dumps(other)) == other


def test_labels_stay_text():
    result = lop.solve(nx.DiGraph([("<script>", "\x1b[0m&")]))
    assert "<script>" not in result._repr_html_() and "&lt;script&gt;" in result._repr_html_()
    assert "\x1b" not in repr(result)
    assert result.to_frame()["item"].tolist() == ["<script>", "\x1b[0m&"]


def test_compare():
    rows = pd.DataFrame(
        lop.compare([CYCLE, [[0, 1], [3, 0]]], ["memetic-plus", "branch-cut"], 1, runs=2)
    )
    assert rows.groupby("instance")["value"].agg(list).tolist() == [[2, 2, 2], [3, 3, 3]]
    assert rows["order"].iloc[-1] == [1, 0]
    with pytest.raises(ValueError, match="only in the program"):
        lop.compare([CYCLE], methods=["ilp"])
    with pytest.raises(ValueError, match="memetic-plus"):
        lop.compare([CYCLE], methods=["annealing"])


def test_progress(capsys):
    seen = []
    result = lop.solve(HARD, time=0.3, progress=seen.append)
    assert (seen[-1].value, seen[-1].bound) == (result.value, result.bound)
    lop.solve(CYCLE, progress=True)
    assert "value 2, bound 2" in capsys.readouterr().err


def test_other_threads_run_during_a_search():
    started, answered = threading.Event(), threading.Event()

    def watch(_):
        if answered.is_set():
            raise InterruptedError
        started.set()

    def answer():
        started.wait()
        assert lop.solve(CYCLE).optimal
        answered.set()

    threading.Thread(target=answer).start()
    with pytest.raises(InterruptedError):
        lop.solve(HARD, time=HOUR, progress=watch)


@pytest.mark.parametrize(
    "search",
    [
        lambda: lop.solve(HARD, HOUR, 2),
        lambda: lop.ranges(HARD, time=HOUR),
        lambda: lop.compare([HARD] * 3, time=HOUR),
    ],
)
def test_ctrl_c_ends_a_search(search):
    # The timer's thread needs the GIL.
    timer = threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT])
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        search()
    signal.signal(signal.SIGINT, handler)
