import os
import pickle
import resource
import signal
import xml.etree.ElementTree as ET
from pathlib import Path

import lop_compare as lop
import networkx as nx
import pandas as pd
import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
KEYS = pd.DataFrame(
    [("a", "b", False), ("b", "c", True), ("c", "a", True), ("b", "d", True), ("d", "a", True)],
    columns=["from", "to", "optional"],
)


def test_a_baseline_names_the_new_cuts_and_the_arcs_that_it_can_spare(tmp_path):
    graph = [("a", "b"), ("b", "a"), ("b", "c"), ("c", "d"), ("d", "c", 2)]
    file = tmp_path / "baseline.csv"
    file.write_text("from,to,weight\nb,a,1\nb,c,1\nx,a,1\n")
    for baseline in (file, [("b", "a"), ("b", "c"), ("x", "a")]):
        with pytest.warns(lop.DataWarning, match="no weight"):
            result = lop.solve(graph, baseline=baseline, dot_cycles=tmp_path / "new.dot")
        assert result.baseline == (True, [("b", "c"), ("x", "a")])
        assert result.backward_arcs == [("c", "d", 1)] and result.cycles[0].items == ["d", "c"]
    assert '"c" -> "d" [color=red' in (tmp_path / "new.dot").read_text()


@pytest.mark.filterwarnings("ignore::lop_compare.DataWarning")
def test_kept_arcs_are_never_cut():
    graph = nx.from_pandas_edgelist(KEYS, "from", "to", "optional", nx.DiGraph)
    for data in (KEYS, graph):
        assert lop.solve(data).backward == 1
        assert lop.solve(data, keep={"optional": False}).backward == 2
    assert lop.solve(lop.read(KEYS, keep="optional=false")).backward == 2
    with pytest.raises(ValueError, match="a before b before"):
        lop.solve(graph, keep={"optional": [True, False]})


def test_groups_stand_side_by_side(tmp_path):
    frame = pd.read_csv(EXAMPLES / "decades.csv")
    years = lop.solve(EXAMPLES / "decades.csv", by="year")
    assert list(years) == ["1990", "2005", "2020"] and years.places["Mining"] == [1, 1, 3]
    assert years.places == lop.solve(frame, by="year").places
    assert years.agreement == lop.solve(lop.read(frame, by="year")).agreement
    assert years.agreement[0][:4] == ("1990", "2005", 4, pytest.approx(2 / 3))
    assert years["1990"].linearity == pytest.approx(33 / 43)
    years.plot(tmp_path / "slopes.svg")
    assert "Services" in "".join(ET.parse(tmp_path / "slopes.svg").getroot().itertext())
    assert pickle.loads(pickle.dumps(years)).to_frame().shape == (4, 4)


def test_a_fault_in_the_last_group_is_found_before_any_is_solved():
    first, last = lop.from_arcs([("a", "b"), ("b", "c")]), lop.from_arcs([("a", "b")])
    reports = []
    with pytest.raises(ValueError, match="c"):
        lop.solve([first, last], before=[("c", "a")], progress=reports.append)
    assert reports == []


def test_an_earlier_order_may_lack_items_or_have_old_ones():
    cycle = [("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")]
    with pytest.warns(lop.DataWarning) as notes:
        result = lop.solve(cycle, near=["c", "x", "b", "a"], start=["b", "c"])
    assert (result.distance, result.nearest, len(result.moves), len(notes)) == (1, True, 2, 3)
    with pytest.raises(ValueError, match="no item"):
        lop.solve(cycle, near=["x", "y", "z", "a"])


def test_a_result_draws_itself_and_every_question_takes_the_keywords_of_solve():
    season = lop.from_matches([("a", "b"), ("a", "b"), ("b", "c"), ("a", "c")], winner=0, loser=1)
    result = lop.solve(season, bootstrap=50)
    low, high = result.rating_intervals["a"]
    assert low < result.standings["a"].rating < high
    assert "resamples" in result.plot()._repr_svg_() and "<img" in result._repr_html_()
    asked = {"prior": 1, "near": ["c", "b", "a"], "generations": 3, "standings": True}
    for answer in (
        lop.optima(season, **asked),
        lop.ranges(season, **asked),
        lop.check(season, "abc", **asked),
    ):
        assert (answer.best.plain_value, answer.best.distance) == (4, 3)
    with pytest.raises(TypeError, match="neer"):
        lop.ranges(season, neer="input")


def test_ctrl_c_ends_a_read_that_would_never_end(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    earlier = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.2)
    try:
        with pytest.raises(KeyboardInterrupt):
            lop.read(tmp_path / "pipe")
    finally:
        signal.signal(signal.SIGALRM, earlier)
        (tmp_path / "pipe").write_text("")


def test_a_proof_goes_on_from_its_state(tmp_path):
    squares = {root * root % 19 for root in range(1, 19)}
    paley = [[int((head - tail) % 19 in squares) for head in range(19)] for tail in range(19)]
    with pytest.warns(lop.DataWarning, match="others are open"):
        assert not lop.solve(paley, time=100, state=tmp_path, shard=(1, 2)).optimal
    lop.solve(paley, time=100, state=tmp_path, shard=(2, 2))
    gathered = lop.solve(paley, time=100, state=tmp_path)
    assert (gathered.value, gathered.optimal) == (107, True)
    with pytest.raises(ValueError, match="another instance"):
        lop.solve([[0, 1], [2, 0]], state=tmp_path)
    with pytest.raises(ValueError, match="shard"):
        lop.solve(paley, state=tmp_path, shard=(3, 2))


def test_a_baseline_file_is_read_and_doubted_as_the_program_does(tmp_path):
    graph = [("a", "b"), ("b", "a"), ("b", "c")]
    for text in ("source\ttarget\nb\ta\n", "From;To\nb;a\n"):
        (tmp_path / "allowed").write_text(text)
        assert lop.solve(graph, baseline=tmp_path / "allowed").baseline == (False, [])
    (tmp_path / "drawn.dot").write_text("digraph { a -> b; b -> c [dir=both] }")
    with pytest.warns(lop.DataWarning), pytest.raises(ValueError, match="in doubt"):
        lop.solve(tmp_path / "drawn.dot", baseline=[])


def test_no_output_replaces_an_input(tmp_path):
    file, allowed, text = tmp_path / "arcs.csv", tmp_path / "allowed.csv", "from,to\na,b\nb,a\n"
    file.write_text(text)
    allowed.write_text("b,a\n")
    for call in (
        lambda: lop.solve(file, dot_cycles=file),
        lambda: lop.solve(lop.read(file), certificate=str(file), prior=1),
        lambda: lop.solve(file).plot(file),
        lambda: lop.solve([file, lop.read(file)]).plot(file),
        lambda: lop.solve(file, baseline=allowed, dot_cycles=allowed),
        lambda: lop.solve(file, state=tmp_path, dot_cycles=tmp_path / "search.state"),
    ):
        with pytest.raises(ValueError, match="choose another name"):
            call()
    assert (file.read_text(), allowed.read_text()) == (text, "b,a\n")


def test_a_file_that_cannot_be_finished_leaves_the_earlier_one(tmp_path):
    result, file = lop.solve([[0, 1], [2, 0]]), tmp_path / "plot.svg"
    file.write_text("earlier")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        with pytest.raises(OSError):
            result.plot(file)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert [own.read_text() for own in tmp_path.iterdir()] == ["earlier"]
