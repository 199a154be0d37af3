"""The questions that can be asked of an instance."""

import json
import math
import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from numbers import Integral, Real
from time import perf_counter
from types import EllipsisType
from typing import Any, Literal, TypeAlias

from . import _core
from ._convert import instance_of
from ._instance import Instance, warn
from ._progress import Progress, Watcher
from ._results import Check, Optima, Ranges, Result, Verdict, Verified
from ._solution import Fields, fields_of, items, places, result

Pairs: TypeAlias = Iterable[Sequence[Hashable]]
Shown: TypeAlias = bool | Callable[[Progress], object] | None

MOST_THREADS = 1024
LARGEST_SEED = 2**64 - 1
MOST_OPTIMA = 10**8
MOST_DIVERSE = 1000
MOST_RUNS = 10**6
MOST_SAMPLES = 10**6
DEFAULT_SECONDS = 10
# The fields of a run that `compare` passes on.
RUN_FIELDS = (
    "method",
    "seed",
    "status",
    "value",
    "bound",
    "backward",
    "backward_bound",
    "gap",
    "deviation",
    "seconds",
    "seconds_to_best",
)


def _count(number: object, name: str, least: int, most: int) -> int:
    if not isinstance(number, Integral) or not least <= int(number) <= most:
        raise ValueError(
            f"{name}: expected a whole number from {least} to {most}, found {number!r}"
        )
    return int(number)


def _search(
    time: object, threads: int, seed: int, before: list[list[int]], watcher: Watcher | None
) -> _core.Search:
    if not isinstance(time, Real) or not float(time) >= 0:
        raise ValueError(f"time: expected a number of seconds, found {time!r}")
    return _core.Search(
        float(time),
        _count(threads, "threads", 1, MOST_THREADS),
        _count(seed, "seed", 0, LARGEST_SEED),
        before,
        watcher,
    )


class _Call:
    """One search on one instance."""

    def __init__(
        self,
        instance: Instance,
        time: float,
        threads: int,
        seed: int,
        before: Pairs,
        progress: Shown,
    ) -> None:
        pairs = list(before)
        for pair in pairs:
            if isinstance(pair, (str, set)) or not hasattr(pair, "__len__") or len(pair) != 2:
                raise ValueError(f"before: expected a list of pairs of items, found {pair!r} in it")
        ends = instance._items([label for pair in pairs for label in pair])
        self.instance = instance
        self.before = [ends[at : at + 2] for at in range(0, len(ends), 2)]
        self.watcher = Watcher(progress) if progress else None
        self.search = _search(time, threads, seed, self.before, self.watcher)
        self.start = perf_counter()
        self.questions: _core.Questions = {
            "optima": None,
            "diverse": None,
            "ranges": False,
            "standings": False,
            "cycles": False,
            "bootstrap": None,
            "generations": None,
            "start": None,
            "near": None,
            "certificate": None,
        }

    def solve(self) -> Fields:
        return fields_of(self.search.solve(self.instance._core, self.questions))

    def result(self, found: Fields) -> Result:
        seconds = perf_counter() - self.start
        if self.watcher is not None:
            self.watcher(seconds, found["value"], found["bound"], last=True)
        warn(found["warnings"])
        return result(found, self.instance, seconds)


def _instance(data: Any, weight: str | None, prior: float | None) -> Instance:
    instance = instance_of(data, weight)
    return instance._with_prior(prior) if prior else instance


def solve(
    data: Any,
    time: float | EllipsisType = ...,
    threads: int = 1,
    before: Pairs = (),
    *,
    seed: int = 1,
    progress: Shown = False,
    weight: str | None = "weight",
    start: Iterable[Hashable] | None = None,
    near: Iterable[Hashable] | Literal["input"] | None = None,
    prior: float | None = None,
    bootstrap: int | None = None,
    standings: bool = False,
    cycles: bool = False,
    generations: int | None = None,
    certificate: str | os.PathLike[str] | None = None,
    diverse: int | None = None,
) -> Result:
    """The best ordering, searched until it is proved or `time` seconds, by default 10, have passed.

    `data` is an `Instance`, a path, nested lists, a numpy array, a square pandas frame, a scipy
    sparse matrix, or a directed networkx or igraph graph whose arcs weigh their attribute `weight`.
    In each pair of `before`, the first item must precede the second. `progress=True` prints value
    and bound, and a callback gets them as a `Progress`. Bad data raises `ValueError`.

    The result is no worse than `start`. Of equally good orderings it is the nearest to `near`,
    which is an ordering or "input". `prior` gives each pair so many more games, and `bootstrap`
    solves so many resamples for `intervals`. `standings` and `cycles` ask for those fields.
    `generations` limits the work in place of the clock. `certificate` is a file for `verify`.
    `diverse` asks for so many good orderings that are far apart.
    """
    instance = _instance(data, weight, prior)
    if time is ...:
        time = DEFAULT_SECONDS if generations is None else math.inf
    call = _Call(instance, time, threads, seed, before, progress)
    questions = call.questions
    if start is not None:
        questions["start"] = instance._ordering(start)
    if near is not None:
        is_input = isinstance(near, str) and near == "input"
        questions["near"] = list(range(instance.n)) if is_input else instance._ordering(near)
    if bootstrap is not None:
        questions["bootstrap"] = _count(bootstrap, "bootstrap", 1, MOST_SAMPLES)
    if generations is not None:
        questions["generations"] = _count(generations, "generations", 0, LARGEST_SEED)
    if diverse is not None:
        questions["diverse"] = _count(diverse, "diverse", 1, MOST_DIVERSE)
    questions["standings"] = bool(standings)
    questions["cycles"] = bool(cycles)
    questions["certificate"] = certificate
    return call.result(call.solve())


def verify(
    data: Any,
    path: str | os.PathLike[str],
    *,
    before: Pairs = (),
    prior: float | None = None,
    weight: str | None = "weight",
) -> Verified:
    """Checks a certificate that `solve` wrote with the same arguments, or raises `ValueError`."""
    instance = _instance(data, weight, prior)
    proved = _Call(instance, math.inf, 1, 1, before, False).search.verify(instance._core, path)
    order = instance._labelled(proved["order"])
    return Verified(order, proved["value"], proved["bound"], proved["optimal"])


def optima(
    data: Any,
    limit: int = 1000,
    *,
    time: float = 10,
    threads: int = 1,
    before: Pairs = (),
    seed: int = 1,
    progress: Shown = False,
    weight: str | None = "weight",
) -> Optima:
    """The optimal orderings, at most `limit` of them. The other arguments are those of `solve`."""
    call = _Call(instance_of(data, weight), time, threads, seed, before, progress)
    call.questions["optima"] = _count(limit, "limit", 1, MOST_OPTIMA)
    found = call.solve()
    orders = [items(call.instance, order) for order in found["optima"]["orders"]]
    return Optima(orders, found["optima"]["complete"], call.result(found))


def ranges(
    data: Any,
    *,
    time: float = 10,
    threads: int = 1,
    before: Pairs = (),
    seed: int = 1,
    progress: Shown = False,
    weight: str | None = "weight",
    cycles: bool = False,
) -> Ranges:
    """Each item's first and last place over all optima. The arguments are those of `solve`."""
    call = _Call(instance_of(data, weight), time, threads, seed, before, progress)
    call.questions["ranges"] = True
    call.questions["cycles"] = bool(cycles)
    found = call.solve()
    spans = found["ranges"]
    return Ranges(places(call.instance, spans), spans["complete"], call.result(found))


def check(
    data: Any,
    order: Iterable[Hashable],
    *,
    time: float = 10,
    threads: int = 1,
    before: Pairs = (),
    seed: int = 1,
    progress: Shown = False,
    weight: str | None = "weight",
) -> Check:
    """Whether `order` is optimal. The other arguments are those of `solve`."""
    call = _Call(instance_of(data, weight), time, threads, seed, before, progress)
    labels = call.instance.labels
    checked = fields_of(call.search.check(call.instance._core, call.instance._ordering(order)))
    broken = [(labels[first - 1], labels[second - 1]) for first, second in checked["broken"]]
    return Check(
        Verdict(checked["verdict"]), checked["value"], broken, call.result(checked["best"])
    )


def _name(data: object, place: int) -> str:
    return os.fspath(data) if isinstance(data, (str, os.PathLike)) else f"instance {place}"


def compare(
    instances: Iterable[Any] | Mapping[str, Any],
    methods: Iterable[str] | None = None,
    time: float = 10,
    *,
    runs: int = 1,
    threads: int = 1,
    seed: int = 1,
    progress: Shown = False,
    weight: str | None = "weight",
) -> list[dict[str, Any]]:
    """Runs each method on each instance, and returns rows that `pandas.DataFrame` takes.

    A dict gives the instances names. `methods` are those of `--methods`, by default `memetic`,
    `branch-cut` and `memetic-plus`; each heuristic gets `runs` seeds. A row has the fields of a run
    in the program's JSON.
    """
    if isinstance(instances, (str, os.PathLike, Instance)) or hasattr(instances, "columns"):
        raise ValueError("expected a list of instances, found a single one")
    named = (
        instances.items()
        if isinstance(instances, Mapping)
        else [(_name(data, place), data) for place, data in enumerate(instances)]
    )
    known = {str(name): instance_of(data, weight) for name, data in named}
    search = _search(time, threads, seed, [], Watcher(progress) if progress else None)
    chosen = None if methods is None else [methods] if isinstance(methods, str) else list(methods)
    cores = [(name, instance._core) for name, instance in known.items()]
    document = json.loads(_core.compare(search, cores, chosen, _count(runs, "runs", 1, MOST_RUNS)))
    warn(document["errors"] + document["warnings"])
    references = {entry["name"]: entry["reference"] for entry in document["instances"]}

    def row(run: Mapping[str, Any]) -> dict[str, Any]:
        name, instance = run["instance"], known[run["instance"]]
        order = run["order"] and items(instance, run["order"])
        fields = {field: run[field] for field in RUN_FIELDS}
        return {
            "instance": name,
            "n": instance.n,
            **fields,
            "reference": references[name],
            "order": order,
        }

    return [row(run) for run in document["runs"]]
