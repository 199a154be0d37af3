"""The questions that can be asked of an instance."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Hashable, Iterable, Mapping
from numbers import Integral
from types import EllipsisType
from typing import TYPE_CHECKING, Any, overload

from . import _core
from ._call import Call, File, Keywords, Pairs, Shown, core_search
from ._convert import instance_of
from ._groups import Groups, groups
from ._instance import Instance, warn
from ._progress import Watcher
from ._readers import read
from ._results import Check, Optima, Ranges, Result, Verdict, Verified
from ._solution import items, places

if TYPE_CHECKING:
    from typing_extensions import Unpack

MOST_RUNS = 10**6
# These name one file, or one graph's arcs.
FOR_ONE_INSTANCE = ("certificate", "dot_cycles", "baseline", "state")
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


def _several(data: Any) -> Mapping[str, Any] | None:
    """The entries of a list or a dict by their names, if all are instances or paths."""
    if not isinstance(data, (list, tuple, Mapping)) or len(data) == 0:
        return None
    entries = data.values() if isinstance(data, Mapping) else data
    if not all(
        isinstance(entry, (Instance, os.PathLike))
        or (isinstance(entry, str) and os.path.isfile(entry))
        for entry in entries
    ):
        return None
    if isinstance(data, Mapping):
        return {str(name): entry for name, entry in data.items()}
    return {_name(entry, place): entry for place, entry in enumerate(data)}


def _side_by_side(
    several: Mapping[str, Any],
    time: float | EllipsisType,
    threads: int,
    before: Pairs,
    asked: Keywords,
) -> Groups:
    for name in (name for name in FOR_ONE_INSTANCE if asked.get(name) is not None):
        raise ValueError(f"{name} is for one instance")
    # The orderings speak of the first group. All groups are read before any is solved.
    before = list(before)
    further: Keywords = {**asked, "start": None, "near": None}
    calls = {
        name: Call(data, time, threads, before, further if place else asked)
        for place, (name, data) in enumerate(several.items())
    }
    results: dict[str, Result] = {}

    def take(name: str, found: _core.Found) -> None:
        results[name] = calls[name].result(found, json.loads(found.json))

    requests = [(name, call.instance._core, call.search()) for name, call in calls.items()]
    return groups(results, _core.side_by_side(requests, take))


@overload
def solve(  # type: ignore[overload-overlap]
    data: Mapping[Any, Instance] | list[Instance],
    time: float | EllipsisType = ...,
    threads: int = 1,
    before: Pairs = (),
    **asked: Unpack[Keywords],
) -> Groups: ...
@overload
def solve(
    data: object,
    time: float | EllipsisType = ...,
    threads: int = 1,
    before: Pairs = (),
    *,
    by: str | int,
    **asked: Unpack[Keywords],
) -> Groups: ...
@overload
def solve(
    data: object,
    time: float | EllipsisType = ...,
    threads: int = 1,
    before: Pairs = (),
    *,
    by: None = None,
    **asked: Unpack[Keywords],
) -> Result: ...
def solve(
    data: Any,
    time: float | EllipsisType = ...,
    threads: int = 1,
    before: Pairs = (),
    *,
    by: str | int | None = None,
    **asked: Unpack[Keywords],
) -> Result | Groups:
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
    `seed` seeds the random numbers. `state` is a folder from which a later call goes on with the
    proof, and `shard=(2, 8)` works on the second of eight parts of it.

    `baseline` lists the arcs that may point backward, `keep={"optional": False}` marks arcs that
    cannot be cut, and `dot_cycles` is a file for Graphviz with the parts that have cycles.

    With `by`, which names a column, or with a list or a dict of instances or paths, the result
    is a `Groups`. Each of them gets `time`, and the optimum that is nearest to the one before.
    """
    if by is not None:
        data, asked = read(data, by=by, keep=asked.get("keep")), {**asked, "keep": None}
    if (several := _several(data)) is not None:
        return _side_by_side(several, time, threads, before, asked)
    call = Call(data, time, threads, before, asked)
    return call.result(*call.solve())


def verify(
    data: Any,
    path: File,
    *,
    before: Pairs = (),
    prior: float | None = None,
    weight: str | None = "weight",
    keep: object = None,
) -> Verified:
    """Checks a certificate that `solve` wrote with the same arguments, or raises `ValueError`."""
    call = Call(data, math.inf, 1, before, {"prior": prior, "weight": weight, "keep": keep})
    proved = call.search().verify(call.instance._core, path)
    order = call.instance._labelled(proved["order"])
    return Verified(order, proved["value"], proved["bound"], proved["optimal"])


def optima(
    data: Any,
    limit: int = 1000,
    *,
    time: float | EllipsisType = ...,
    threads: int = 1,
    before: Pairs = (),
    **asked: Unpack[Keywords],
) -> Optima:
    """The optimal orderings, at most `limit` of them. The other arguments are those of `solve`."""
    call = Call(data, time, threads, before, asked)
    found, fields = call.solve(optima=limit)
    orders = [items(call.instance, order) for order in fields["optima"]["orders"]]
    return Optima(orders, fields["optima"]["complete"], call.result(found, fields))


def ranges(
    data: Any,
    *,
    time: float | EllipsisType = ...,
    threads: int = 1,
    before: Pairs = (),
    **asked: Unpack[Keywords],
) -> Ranges:
    """Each item's first and last place over all optima. The arguments are those of `solve`."""
    call = Call(data, time, threads, before, asked)
    found, fields = call.solve(ranges=True)
    spans = fields["ranges"]
    return Ranges(places(call.instance, spans), spans["complete"], call.result(found, fields))


def check(
    data: Any,
    order: Iterable[Hashable],
    *,
    time: float | EllipsisType = ...,
    threads: int = 1,
    before: Pairs = (),
    **asked: Unpack[Keywords],
) -> Check:
    """Whether `order` is optimal. The other arguments are those of `solve`."""
    call = Call(data, time, threads, before, asked)
    labels = call.instance.labels
    found = call.search().check(call.instance._core, call.instance._ordering(order))
    checked = json.loads(found.json)
    broken = [(labels[first - 1], labels[second - 1]) for first, second in checked["broken"]]
    best = call.result(found, checked["best"])
    return Check(Verdict(checked["verdict"]), checked["value"], broken, best)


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
    if not isinstance(runs, Integral) or not 1 <= int(runs) <= MOST_RUNS:
        raise ValueError(f"runs: expected a whole number from 1 to {MOST_RUNS}, found {runs!r}")
    limits = {"time": time, "threads": threads, "seed": seed}
    search = core_search(limits, Watcher(progress) if progress else None)
    chosen = None if methods is None else [methods] if isinstance(methods, str) else list(methods)
    cores = [(name, instance._core) for name, instance in known.items()]
    document = json.loads(search.compare(cores, chosen and list(dict.fromkeys(chosen)), runs))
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
