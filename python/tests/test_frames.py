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
    with pytest.raises(lop.ReadError, match="contest='COL', item='COL'") as refusal:
        lop.read(frame(RACES))
    assert "--" not in str(refusal.value)
    races = lop.read(frame(RACES), contest="race", item="driver", score="position", best="low")
    assert (races.labels, races.total_weight) == ([7, 8, 9], 4)
    assert refusal.value.readings == []
    column = {"name": "driver", "holds": "numbers", "samples": ["7", "8", "9"]}
    assert refusal.value.columns[1] == column
    with pytest.raises(lop.ReadError, match="best='low'") as refusal:
        lop.read(frame(RACES), contest="race", item="driver", score="position")
    assert races.keywords in refusal.value.readings


def test_views_of_a_graph_give_its_answer():
    arcs = [("a", "b", 1), ("b", "a", 5), ("b", "c", 2), ("c", "a", 3)]
    graph, multi = nx.DiGraph(), nx.MultiDiGraph()
    graph.add_weighted_edges_from(arcs)
    multi.add_weighted_edges_from([("a", "b", 1), ("b", "a", 2), ("b", "a", 3), *arcs[2:]])
    views = [multi.edges(data=True, keys=True), multi.edges(data="weight", keys=True)]
    for own in (graph, multi):
        views += [own.edges, own.in_edges, own.adj, own.edges(data=True), own.edges(data="weight")]
    for view in views:
        assert answer(view) == (["b", "c", "a"], 10), view
    assert answer(lop.from_arcs(multi.edges)) == (["b", "c", "a"], 10)
    assert lop.solve(multi.edges(["b", "c"], keys=True)).value == 4
    assert [arc.key for arc in lop.solve(multi.adj).backward_arcs] == [0]
    for unclear in (list(multi.edges), nx.to_dict_of_dicts(multi)):
        with pytest.raises(ValueError, match="multigraph itself"):
            lop.solve(unclear)
    for view in (nx.path_graph(3).edges, nx.MultiGraph(multi).edges(data=True)):
        with pytest.raises(ValueError, match="undirected"):
            lop.solve(view)


def test_a_frame_as_a_dict_is_never_transposed():
    wins = pd.DataFrame([[0, 5, 4], [1, 0, 7], [2, 3, 0]], index=[7, 8, 9], columns=[7, 8, 9])
    for orient in ("dict", "index"):
        with pytest.raises(lop.ReadError, match="reverse") as refusal:
            lop.solve(wins.to_dict(orient))
    by_columns, by_rows = refusal.value.readings
    assert answer(lop.read(wins.to_dict(), **by_columns)) == answer(wins) == ([7, 8, 9], 16)
    assert answer(lop.read(wins.to_dict("index"), **by_rows)) == answer(wins)
    with pytest.raises(ValueError, match="columns of a matrix"):
        lop.solve(pd.DataFrame([[0, 5], [1, 0]]).to_dict("list"))


@pytest.mark.parametrize("backend", ["numpy_nullable", "pyarrow"])
@pytest.mark.parametrize("names", [["a", "b", "c"], [0, 1, 2]])
def test_three_rows_of_arcs_are_arcs(names, backend):
    arcs = pd.DataFrame({"source": names, "target": [*names[1:], names[0]], "weight": [3, 2, 1]})
    for data in (arcs, arcs.convert_dtypes(dtype_backend=backend), arcs.to_dict()):
        assert answer(data) == (names, 5)


def test_pyarrow_columns_and_nested_cells_are_read():
    square = pd.DataFrame([[0, 0.1], [0, 0]], index=["a", "b"], columns=["a", "b"])
    assert answer(square.astype("float32[pyarrow]")) == (["a", "b"], 0.1)
    games = [{"winner": {"name": a}, "loser": {"name": b}} for a, b in ("ab", "bc", "ac")]
    for data in (games, pd.DataFrame(games), pl.DataFrame(games)):
        assert answer(data) == (["a", "b", "c"], 3)


def test_labels_on_one_side_serve_both():
    rows, labels = [[0, 1, 2], [5, 0, 7], [4, 3, 0]], ["x", "y", "z"]
    for data in (pd.DataFrame(rows, index=labels), pd.DataFrame(rows, columns=labels)):
        assert answer(data) == (["y", "z", "x"], 16)


def test_lists_that_may_be_favourites_are_a_question():
    lists, counts = [["a", "c"], ["b", "a", "c"]], [100, 2]
    with pytest.raises(lop.ReadError, match="unranked='last'"):
        lop.from_rankings(lists, counts=counts)
    assert answer(lop.from_rankings(lists, counts=counts, unranked="last"))[0][0] == "a"
    assert answer(lop.from_rankings(lists, counts=counts, unranked="ignore"))[0][0] == "b"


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
