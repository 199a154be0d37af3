"""One search on one instance, from the keywords of `solve` to its result."""

import csv
import math
import os
from collections.abc import Callable, Hashable, Iterable, Sequence
from numbers import Integral, Real
from pathlib import Path
from time import perf_counter
from types import EllipsisType
from typing import Any, Literal, TypeAlias, TypedDict

from . import _core
from ._convert import instance_of
from ._instance import warn
from ._kinds import is_frame
from ._progress import Progress, Watcher
from ._readers import read
from ._results import Baseline, Result
from ._solution import Fields, items, result

Pairs: TypeAlias = Iterable[Sequence[Hashable]]
Shown: TypeAlias = bool | Callable[[Progress], object] | None
File: TypeAlias = str | os.PathLike[str]

MOST_THREADS = 1024
LARGEST_SEED = 2**64 - 1
MOST_DIVERSE = 1000
MOST_SHARDS = 10_000_000
MOST_SAMPLES = 10**6
DEFAULT_SECONDS = 10


class Keywords(TypedDict, total=False):
    """What `solve`, `optima`, `ranges` and `check` all take by name only."""

    seed: int
    progress: Shown
    weight: str | None
    start: Iterable[Hashable] | None
    near: Iterable[Hashable] | Literal["input"] | None
    prior: float | None
    bootstrap: int | None
    standings: bool
    cycles: bool
    generations: int | None
    certificate: File | None
    diverse: int | None
    baseline: Pairs | File | None
    keep: object
    dot_cycles: File | None
    state: File | None
    shard: tuple[int, int] | None


def count(number: object, name: str, least: int, most: int) -> int:
    if not isinstance(number, Integral) or not least <= int(number) <= most:
        raise ValueError(
            f"{name}: expected a whole number from {least} to {most}, found {number!r}"
        )
    return int(number)


def core_search(
    time: object, threads: int, seed: int, before: list[list[int]], watcher: Watcher | None
) -> _core.Search:
    if not isinstance(time, Real) or not float(time) >= 0:
        raise ValueError(f"time: expected a number of seconds, found {time!r}")
    return _core.Search(
        float(time),
        count(threads, "threads", 1, MOST_THREADS),
        count(seed, "seed", 0, LARGEST_SEED),
        before,
        watcher,
    )


def _pairs(pairs: Any, keyword: str, widths: Sequence[int]) -> list[tuple[Hashable, Hashable]]:
    rows = list(pairs)
    for row in rows:
        if isinstance(row, (str, set)) or not hasattr(row, "__len__") or len(row) not in widths:
            raise ValueError(f"{keyword}: expected a list of pairs of items, found {row!r} in it")
    return [tuple(row)[:2] for row in rows]


def _shard(shard: object) -> list[int] | None:
    if shard is None:
        return None
    if not isinstance(shard, (tuple, list)) or len(shard) != 2:
        raise ValueError(f"shard: expected a pair such as (2, 8), found {shard!r}")
    parts = count(shard[1], "shard", 1, MOST_SHARDS)
    return [count(shard[0], "shard", 1, parts), parts]


def _allowed_arcs(baseline: Any) -> list[tuple[Hashable, Hashable]]:
    """The ends of the arcs in a list, a frame, or a file that the program's --backward wrote."""
    if isinstance(baseline, (str, os.PathLike)):
        with open(baseline, encoding="utf-8-sig", newline="") as file:
            rows = [row[:2] for row in csv.reader(file) if row]
        baseline = rows[1:] if rows[:1] == [["from", "to"]] else rows
    elif is_frame(baseline):
        baseline = baseline.to_numpy()[:, :2].tolist()
    return _pairs(baseline, "baseline", (2, 3))


class Call:
    """It checks all keywords before any work."""

    def __init__(
        self, data: Any, time: float | EllipsisType, threads: int, before: Pairs, asked: Keywords
    ) -> None:
        for name in asked.keys() - Keywords.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {name!r}")
        keep = asked.get("keep")
        if keep is not None and (isinstance(data, (str, os.PathLike)) or is_frame(data)):
            data, keep = read(data, keep=keep), None
        plain = instance_of(data, asked.get("weight", "weight"))
        prior = asked.get("prior")
        if asked.get("baseline") is not None and asked.get("certificate") is not None:
            raise ValueError("a certificate cannot be about the arcs outside a baseline")
        self.instance = instance = plain._with_prior(prior) if prior else plain

        ends = instance._items([label for pair in _pairs(before, "before", (2,)) for label in pair])
        self.before = [ends[at : at + 2] for at in range(0, len(ends), 2)] + plain._kept(keep)
        progress = asked.get("progress")
        self.watcher = Watcher(progress) if progress else None
        if time is ...:
            time = DEFAULT_SECONDS if asked.get("generations") is None else math.inf
        self.search = core_search(time, threads, asked.get("seed", 1), self.before, self.watcher)
        self.dot_cycles = asked.get("dot_cycles")
        self.gone_arcs: list[tuple[Hashable, Hashable]] = []

        def counted(name: str, least: int, most: int) -> int | None:
            number = asked.get(name)
            return None if number is None else count(number, name, least, most)

        self.questions: _core.Questions = {
            "optima": None,
            "diverse": counted("diverse", 1, MOST_DIVERSE),
            "ranges": False,
            "standings": bool(asked.get("standings")),
            "cycles": bool(asked.get("cycles")),
            "bootstrap": counted("bootstrap", 1, MOST_SAMPLES),
            "generations": counted("generations", 0, LARGEST_SEED),
            "start": self._start(asked.get("start")),
            "near": self._near(asked.get("near")),
            "baseline": self._baseline(asked.get("baseline")),
            "certificate": asked.get("certificate"),
            "state": asked.get("state"),
            "shard": _shard(asked.get("shard")),
        }
        self.started = perf_counter()

    def _start(self, order: Iterable[Hashable] | None) -> list[int] | None:
        if order is None:
            return None
        return list(
            dict.fromkeys([*self.instance._earlier(order, "start"), *range(self.instance.n)])
        )

    def _near(self, order: Iterable[Hashable] | None) -> list[int] | None:
        if isinstance(order, str) and order == "input":
            return list(range(self.instance.n))
        return None if order is None else self.instance._earlier(order, "near")

    def _baseline(self, baseline: Pairs | File | None) -> list[list[int]] | None:
        if baseline is None:
            return None
        arcs = _allowed_arcs(baseline)
        ends = self.instance._look_up([label for arc in arcs for label in arc])
        allowed = []
        for arc, tail, head in zip(arcs, ends[::2], ends[1::2], strict=True):
            if tail is None or head is None:
                self.gone_arcs.append(arc)
            else:
                allowed.append([tail, head])
        return allowed

    def solve(self) -> _core.Found:
        return self.search.solve(self.instance._core, self.questions)

    def result(self, found: _core.Found, fields: Fields) -> Result:
        """The result with these `fields` of what was `found`."""
        seconds = perf_counter() - self.started
        if self.watcher is not None:
            self.watcher(seconds, fields["value"], fields["bound"], last=True)
        warn(fields["warnings"])
        if self.dot_cycles is not None:
            try:
                Path(self.dot_cycles).write_text(found.dot_cycles(), encoding="utf-8")
            except OSError as error:
                warn([f"dot_cycles: {error}"])
        baseline = fields["baseline"]
        if baseline is not None:
            ends = (items(self.instance, arc) for arc in baseline["unneeded"])
            unneeded = [(tail, head) for tail, head in ends] + self.gone_arcs
            baseline = Baseline(baseline["has_new_cycle"], unneeded)
        allowed = frozenset(map(tuple, self.questions["baseline"] or ())) - set(
            map(tuple, self.before)
        )
        return result(
            fields,
            self.instance,
            seconds=seconds,
            baseline=baseline,
            _found=found,
            _allowed=allowed,
        )
