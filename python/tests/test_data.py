"""What goes in."""

import random
import subprocess
import sys
from decimal import Decimal
from itertools import permutations
from pathlib import Path

import igraph
import lop_compare as lop
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

EXAMPLES = Path(__file__).parents[2] / "examples"


def value(rows, order):
    return sum(rows[a][b] for at, a in enumerate(order) for b in order[at + 1 :])


@pytest.mark.filterwarnings("ignore::lop_compare.DataWarning")
@pytest.mark.parametrize("seed", range(30))
def test_every_container_gives_the_optima_of_brute_force(seed):
    draw, n = random.Random(seed), 1 + seed % 6
    rows = [[draw.choice([0, 0, 0, 1, 1, 4, -2]) for _ in range(n)] for _ in range(n)]
    best = max(value(rows, order) for order in permutations(range(n)))
    optima = [list(order) for order in permutations(range(n)) if value(rows, order) == best]
    array = np.array(rows)
    for data in (
        rows,
        array,
        np.asfortranarray(array, dtype=">f4"),
        array.astype(object),
        pd.DataFrame(rows),
        pd.DataFrame(rows).iloc[:, ::-1],
        pd.DataFrame(rows).astype("Int64"),
        scipy.sparse.csr_matrix(array),
        scipy.sparse.dok_array(array),
        nx.from_numpy_array(array, create_using=nx.DiGraph),
        igraph.Graph.Weighted_Adjacency(rows),
    ):
        result = lop.solve(data)
        assert (result.value, result.bound, result.unique) == (best, best, len(optima) == 1)
        assert result.order in optima
        assert sorted(lop.optima(data).orders) == optima
    places = [[order.index(item) + 1 for order in optima] for item in range(n)]
    assert dict(lop.ranges(rows)) == {item: (min(at), max(at)) for item, at in enumerate(places)}


def test_no_other_package_is_imported():
    code = "import sys, lop_compare; lop_compare.solve([[0]]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", "pandas", "scipy", "networkx", "igraph"} & set(loaded)


def test_labels_come_back_as_they_went_in():
    labels = [("a", 1), frozenset([2]), 1, "1", pd.Timestamp("2020-01-01")]
    order = lop.solve(nx.path_graph(labels, create_using=nx.DiGraph)).order
    assert all(got is label for got, label in zip(order, labels, strict=True))


def test_numbers_stay_exact():
    assert lop.solve([[0, 0.1, 0], [0, 0, 0.2], [0, 0, 0]]).value == 0.3
    assert lop.solve(np.array([[0, 0.1], [0, 0]], dtype="float32")).value == 0.1
    assert lop.solve([[0, Decimal("1.25")], [True, 0]]).value == 1.25
    large = 2**57
    assert lop.solve(np.array([[0, large], [large + 1, 0]])).value == large + 1
    mixed = pd.DataFrame({0: [0, large + 1], 1: [3.0, 0.0]})
    assert lop.solve(mixed).value == large + 1
    assert lop.solve([[float("nan"), 1], [2, float("inf")]]).value == 2


def test_parallel_arcs_add_up():
    graph = nx.MultiDiGraph([("a", "b"), ("a", "b"), ("b", "a"), ("a", "a")])
    result = lop.solve(graph)
    assert (result.order, result.value, result.backward) == (["a", "b"], 2, 1)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([[0, float("nan")], [1, 0]], "from 0 to 1: .*NaN"),
        (np.array([[0, 1], [np.inf, 0]]), "from 1 to 0: .*infinity"),
        (pd.DataFrame([[0, None], [1, 0]], index=["a", "b"], columns=["a", "b"]), "'a' to 'b'"),
        (scipy.sparse.coo_array([[0, np.nan], [1, 0]]), "from 0 to 1: .*NaN"),
        (np.ma.masked_equal([[0, 9], [1, 0]], 9), "from 0 to 1"),
        ([[0, "x"], [1, 0]], "from 0 to 1"),
        ([[0, None], [1, 0]], "from 0 to 1"),
        ([[0, 10**30], [1, 0]], "overflow"),
        ([[0, 1], [1]], "row 1: expected 2 weights"),
        ([1, 2], "row 0"),
        ([], "item"),
        (np.zeros((0, 0)), "item"),
        (np.zeros((2, 2), dtype=complex), "real numbers"),
        (np.zeros((2, 2, 2)), "square"),
        (pd.DataFrame(np.ones((2, 3))), r"square frame.*\(2, 3\)"),
        (pd.DataFrame(np.ones((2, 2)), index=["ash", "elm"], columns=["ash", "oak"]), "elm"),
        (
            pd.DataFrame(np.ones((2, 2)), index=["a", "a"], columns=["a", "b"]),
            'duplicate label "a"',
        ),
        (nx.path_graph(3), "undirected"),
        (igraph.Graph([(0, 1)]), "undirected"),
        (nx.DiGraph(), "item"),
        (None, "found NoneType"),
        ("no-such-file", "no-such-file"),
    ],
)
def test_bad_data_names_the_place_and_the_cause(data, message):
    with pytest.raises(ValueError, match=message):
        lop.solve(data)


def test_the_readers_notes_are_warnings_at_the_callers_line():
    with pytest.warns(lop.DataWarning) as caught:
        season = lop.read(EXAMPLES / "season.csv", where={"Div": "X1"})
    assert any("2 draw" in str(note.message) for note in caught) and caught[0].filename == __file__
    assert (season.n, season.total_weight) == (4, 10)
    with pytest.raises(ValueError, match="colour"):
        lop.read(EXAMPLES / "season.csv", colour="red")


def test_matches():
    games = pd.DataFrame({"w": [7, 7, 3], "l": [3, 5, 5], "year": [2020] * 3, "k": [1, 2, 0.5]})
    assert lop.solve(lop.from_matches(games, winner="w", loser="l")).order == [7, 3, 5]
    assert lop.from_matches(games, winner="w", loser="l").total_weight == 3
    assert lop.from_matches(games, winner="w", loser="l", weight="k").total_weight == 3.5
    records = [{"h": "a,b", "a": "#c", "s": "1-1"}, {"h": "a,b", "a": "#c", "s": "0-2"}]
    result = lop.solve(lop.from_matches(records, sides=("h", "a"), scores="s", draws="half"))
    assert (result.order, result.value) == (["#c", "a,b"], 1.5)
    with pytest.raises(ValueError, match="no column 'x'"):
        lop.from_matches(games, winner="x", loser="l")
    with pytest.raises(ValueError, match="row 1, column 'l'"):
        lop.from_matches({"w": ["a", "b"], "l": ["b", None]}, winner="w", loser="l")


def test_rankings():
    ballots = [[1, "b"], ["b", {1, (2,)}], [(2,), 1]]
    assert lop.from_rankings(ballots).total_weight == 4
    assert lop.from_rankings(ballots, counts=[1, 2, 5], unranked="ignore").total_weight == 10
    assert lop.from_rankings(ballots, unranked="last").total_weight == 8
    assert lop.solve(lop.from_rankings(ballots, counts=[1, 2, 5], unranked="ignore")).order == [
        "b",
        (2,),
        1,
    ]
    with pytest.raises(ValueError, match="ranking 1: 'a' comes twice"):
        lop.from_rankings([["a"], ["a", "a"]])


def test_an_iterator_may_yield_one_list_for_all_its_arcs():
    def arcs():
        arc = []
        for arc[:] in [("c", "b"), ("b", "a")]:
            yield arc

    assert lop.solve(lop.from_arcs(arcs())).order == ["c", "b", "a"]
