"""The Python package's speed, beside corankco and igraph: python benches/python.py CIRCUITS

CIRCUITS is a folder of graphs, each a list of arcs between numbers from 0.
"""

import random
import sys
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from time import perf_counter
from typing import TypeVar

import igraph
import lop_compare as lop
import numpy as np
import scipy.sparse
from corankco import Dataset, ScoringScheme
from corankco.algorithms.exact.exactalgorithmpulp import ExactAlgorithmPulp
from lop_compare._convert import instance_of

VOTERS = 15
# Graphs that igraph solves faster than this, in seconds, do not count in the ratio.
SHORTEST = 0.1
# Smaller graphs are timed several times.
FEW_ARCS = 4000

T = TypeVar("T")


def timed(work: Callable[[], T], tries: int = 1) -> tuple[float, T]:
    """The best time of some tries, and a result."""
    times = []
    for _ in range(tries):
        start = perf_counter()
        result = work()
        times.append(perf_counter() - start)
    return min(times), result


def handing_over() -> None:
    draw = np.random.default_rng(1)
    small = [timed(partial(lop.solve, draw.integers(0, 100, (10, 10))), 5)[0] for _ in range(51)]
    print(f"solving a 10x10 array, median: {1e3 * np.median(small):.2f} ms")
    arcs = draw.integers(1, 100, 10**6), tuple(draw.integers(0, 10**5, (2, 10**6)))
    for name, data in {
        "2000x2000 integers": draw.integers(0, 100, (2000, 2000)),
        "2000x2000 floats with two decimals": draw.random((2000, 2000)).round(2),
        "2000x2000 floats with all their digits": draw.random((2000, 2000)),
        "a million arcs": scipy.sparse.csr_array(arcs),
    }.items():
        print(f"handing over {name}: {timed(partial(instance_of, data), 3)[0]:.3f} s")


def kemeny(n: int) -> float:
    """Each voter sees the items' merits with noise as wide as their range."""
    draw = random.Random(n)
    votes = [sorted(range(n), key=lambda item: draw.gauss(item, n)) for _ in range(VOTERS)]
    ours, result = timed(lambda: lop.solve(lop.from_rankings(votes), time=600), 3)
    dataset = Dataset.from_raw_list([[{item} for item in vote] for vote in votes])
    # A tie costs as much as a reversal, so the optimum is that over strict rankings.
    scheme = ScoringScheme.get_unifying_scoring_scheme()
    solve = ExactAlgorithmPulp().compute_consensus_rankings
    theirs, consensus = timed(partial(solve, dataset, scheme, return_at_most_one_ranking=True))
    assert result.optimal and result.backward == round(consensus.kemeny_score)
    print(f"Kemeny, {n} items: {ours:.4f} s, corankco {theirs:.2f} s")
    return theirs / ours


def feedback_arcs(path: Path) -> float | None:
    graph = igraph.Graph(np.loadtxt(path, dtype=int).tolist(), directed=True)
    tries = 5 if graph.ecount() < FEW_ARCS else 1
    ours, result = timed(partial(lop.solve, graph, time=5), tries)
    if not result.optimal:
        return None
    theirs, arcs = timed(partial(graph.feedback_arc_set, method="ip"), tries)
    assert result.backward == len(arcs)
    print(f"{path.name}: {ours:.4f} s, igraph {theirs:.4f} s")
    return theirs / ours if theirs >= SHORTEST else None


def main() -> None:
    warnings.simplefilter("ignore", lop.DataWarning)
    handing_over()
    ratios = filter(None, map(feedback_arcs, sorted(Path(sys.argv[1]).iterdir())))
    print(f"{geometric_mean(ratios):.0f} times as fast as igraph")
    print(f"{geometric_mean(map(kemeny, range(20, 41, 10))):.0f} times as fast as corankco")


if __name__ == "__main__":
    main()
