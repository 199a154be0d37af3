"""Typed columns, and the other ways to hand over results, ballots and graphs."""

from collections import Counter
from fractions import Fraction

import lop_compare as lop
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse

pytestmark = pytest.mark.filterwarnings("ignore::lop_compare.DataWarning")
RACES = {
    "race": [1, 1, 1, 2, 2, 2],
    "driver": [7, 8, 9, 9, 7, 8],
    "position": [1, 2, 3, 1, 2, None],
}


def answer(data):
    result = lop.solve(data)
    return result.order, result.value


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, dict])
def test_a_frame_is_asked_about_in_keywords_that_work(frame):
    with pytest.raises(lop.ReadError, match="contest='race', item='driver'") as refusal:
        lop.read(frame(RACES))
    assert "--" not in str(refusal.value)
    races = lop.read(frame(RACES), contest="race", item="driver", score="position", best="low")
    assert (races.labels, races.total_weight) == ([7, 8, 9], 4)
    assert races.keywords in refusal.value.readings


def test_cells_keep_their_types():
    numbered = pd.DataFrame({2: ["a", "b"], 1: ["b", "c"], 0: np.float32([0.1, 0.2])})
    assert answer(lop.from_matches(numbered, winner=2, loser=1, weight=0)) == (["a", "b", "c"], 0.3)
    assert answer(lop.read(numbered, from_=1, to=2, weight=0)) == (["c", "b", "a"], 0.3)
    singles = pl.DataFrame({"w": ["a"], "l": ["b"], "k": pl.Series([0.1], dtype=pl.Float32)})
    assert lop.from_matches(singles, winner="w", loser="l", weight="k").total_weight == 0.1
    assert (
        lop.from_matches({"w": ["w", "w"], "l": ["l", "l"]}, winner="w", loser="l").total_weight
        == 2
    )
    ids = pd.DataFrame({"h": [2, 3], "a": [1, 2], "won": [1.0, 2.0]})
    assert answer(lop.from_matches(ids, sides=("h", "a"), winner="won")) == ([1, 2, 3], 2)
    flags = pl.DataFrame({"h": ["a", "b"], "a": ["b", "c"], "won": [False, False]})
    assert answer(lop.from_matches(flags, sides=("h", "a"), winner="won")) == (["c", "b", "a"], 2)
    assert lop.solve([[0, Fraction(1, 4)], [0, 0]]).value == 0.25


def test_series_pair_by_index():
    columns = {"w": pd.Series(["a", "b"]), "l": pd.Series(["c", "b"], index=[1, 0])}
    assert answer(lop.from_matches(columns, winner="w", loser="l")) == (["a", "b", "c"], 2)
    counts = pd.Series([5, 1], index=["y", "x"])
    ballots = pd.Series([["a", "b"], ["b", "a"]], index=["x", "y"])
    assert answer(lop.from_rankings(ballots, counts=counts)) == (["b", "a"], 5)


def test_merged_names_and_margins_are_told():
    with pytest.warns(lop.DataWarning, match="'Ash ' and 'Ash'"):
        assert lop.from_matches([("Ash", "Elm"), ("Elm", "Ash ")], winner=0, loser=1).n == 2
    table = pd.crosstab(pd.Series(["a", "a", "b"]), pd.Series(["b", "b", "a"]), margins=True)
    with pytest.warns(lop.DataWarning, match="totals"):
        assert answer(table) == (["a", "b"], 2)
    with pytest.raises(ValueError, match="reindex") as refusal:
        lop.solve(pd.crosstab(pd.Series(["a", "b"]), pd.Series(["b", "c"])))
    assert "to_numpy" not in str(refusal.value)


def test_ballots_keep_their_counts():
    rows = {"first": ["b", "b", "a"], "second": ["a", "a", "b"]}
    counter = Counter({("a", "b"): 1, ("b", "a"): 2})
    for ballots in (counter, dict(counter), pd.DataFrame(rows), pl.DataFrame(rows)):
        assert answer(lop.from_rankings(ballots)) == (["b", "a"], 2)


def test_arcs_in_lists_and_dicts():
    triples = [("a", "b", 3), ("b", "c", 2), ("c", "a", 1)]
    valued = nx.DiGraph([(tail, head, {"value": weight}) for tail, head, weight in triples])
    for data in (
        triples,
        valued,
        nx.to_dict_of_dicts(valued),
        {tail: {head: weight} for tail, head, weight in triples},
        {(tail, head): weight for tail, head, weight in triples},
        pl.DataFrame(triples, schema=["from", "to", "weight"], orient="row"),
        pl.DataFrame({"a": [0, 0, 1], "b": [3, 0, 0], "c": [0, 2, 0]}),
    ):
        assert answer(data) == (["a", "b", "c"], 5)
    with pytest.raises(ValueError, match="from_arcs"):
        lop.solve([(0, 1, 3), (1, 2, 2), (2, 0, 1)])
    assert (
        lop.solve(scipy.sparse.coo_array(([True, True], ([0, 0], [1, 1])), shape=(2, 2))).value == 1
    )
    assert lop.compare([valued], ["branch-cut"], weight=None)[0]["value"] == 2


def test_no_cycle_is_left_without_the_backward_arcs():
    graph = nx.MultiDiGraph([("a", "b", {"weight": 5}), ("a", "a", {"weight": 1})])
    graph.add_weighted_edges_from([("b", "a", 1), ("b", "a", 0), ("b", "c", 1), ("c", "b", 0)])
    arcs = lop.solve(graph).backward_arcs
    graph.remove_edges_from((arc.source, arc.target, arc.key) for arc in arcs)
    assert nx.is_directed_acyclic_graph(graph) and sum(weight for _, _, weight in arcs) == 2


def test_errors_count_from_zero_and_are_value_errors():
    with pytest.raises(ValueError, match="row 1, column 'k': expected a number"):
        lop.from_matches(
            {"w": ["a", "b"], "l": ["b", "a"], "k": [1, "x"]}, winner="w", loser="l", weight="k"
        )
    for call in (
        lambda: lop.read(5),
        lambda: lop.from_rankings([[{}]]),
        lambda: lop.from_rankings(3),
    ):
        with pytest.raises(ValueError):
            call()
