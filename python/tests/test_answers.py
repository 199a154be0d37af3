import random
from itertools import combinations, permutations

import lop_compare as lop
import pandas as pd
import pytest

CYCLE = [("a", "b"), ("b", "c"), ("c", "a")]


def league():
    draw = random.Random(1)
    pairs = [pair for pair in combinations("abcde", 2) for _ in range(6)]
    games = [pair if draw.random() < 0.8 else pair[::-1] for pair in pairs]
    return games, lop.from_matches(games, winner=0, loser=1)


def test_near_gives_the_optimum_with_the_fewest_swaps():
    def swaps(order, target):
        return sum(target.index(a) > target.index(b) for a, b in combinations(order, 2))

    for target in permutations("abc"):
        result = lop.solve(CYCLE, near=target)
        least = min(swaps(optimum, target) for optimum in ("abc", "bca", "cab"))
        assert result.nearest and result.distance == swaps(result.order, target) == least


def test_a_start_is_never_lost():
    draw = random.Random(2)
    weights = [[draw.randrange(100) for _ in range(80)] for _ in range(80)]
    good = lop.solve(weights, generations=3)
    assert lop.solve(weights, time=0.001, start=good.order).value >= good.value
    assert lop.solve(weights, generations=3).order == good.order


def test_standings_count_the_games():
    games, instance = league()
    for item, standing in lop.solve(instance).standings.items():
        assert standing.won == sum(winner == item for winner, _ in games)
        assert standing.won + standing.lost == 24


def test_intervals_repeat_on_any_threads_and_need_units():
    _, instance = league()
    one, two = (lop.solve(instance, bootstrap=50, threads=threads) for threads in (1, 2))
    assert one.intervals == two.intervals and set(one.intervals) == set("abcde")
    with pytest.raises(ValueError):
        lop.solve([[0, 1], [2, 0]], bootstrap=10)


def test_a_prior_adds_its_games_to_each_pair():
    _, instance = league()
    result = lop.solve(instance, prior=1)
    assert result.value + result.backward == pytest.approx(60 + 10)


def test_a_backward_arc_has_its_cycle():
    arcs = [("a", "b", 2), ("b", "c", 2), ("c", "a", 1)]
    (cycle,) = lop.ranges(lop.from_arcs(arcs), cycles=True).best.cycles
    assert (cycle.items, cycle.forced) == (["a", "b", "c"], True)


def test_a_certificate_holds_for_its_own_data_only(tmp_path):
    _, instance = league()
    result = lop.solve(instance, certificate=tmp_path / "proof.gz")
    verified = lop.verify(instance, tmp_path / "proof.gz")
    assert verified.optimal and verified.value == result.value
    with pytest.raises(ValueError):
        lop.verify(CYCLE, tmp_path / "proof.gz")


def test_diverse_orderings_are_far_apart_and_the_next_best_fill_up():
    with pytest.warns(lop.DataWarning, match="2 groups"):
        free = lop.solve(lop.from_arcs([("a", "b", 1), ("c", "d", 1)]), diverse=2).diverse
    assert sorted(free.orders) == [list("abcd"), list("cdab")]
    assert (free.values, free.spread) == ([2, 2], 8)
    assert lop.solve([[0, 1, 2], [5, 0, 7], [4, 3, 0]], diverse=3).diverse.values == [16, 14, 12]


def test_missing_values_and_the_weights_of_judges_are_keywords(tmp_path):
    board = tmp_path / "board.csv"
    board.write_text("model,maths,code\nash,3,-1\nelm,2,5\noak,-9,7\n")
    options = {"items": "rows", "best": "high", "missing": [-1, -9]}
    assert lop.read(board, **options).total_weight == 2
    assert lop.read(board, **options, judge_weights={"maths": 4, "code": 2}).total_weight == 6


def test_an_empty_frame_holds_no_rankings():
    with pytest.raises(ValueError, match="at least one item"):
        lop.from_rankings(pd.DataFrame())
