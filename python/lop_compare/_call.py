"""One search on one instance, from the keywords of `solve` to its result."""

import json
import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from types import EllipsisType
from typing import Any, Literal, TypeAlias, TypedDict

from . import _core
from ._convert import instance_of
from ._display import Inputs
from ._instance import warn
from ._kinds import is_frame, plain
from ._progress import Progress, Watcher
from ._readers import read
from ._results import Baseline, Result
from ._solution import Fields, items, result

Pairs: TypeAlias = Iterable[Sequence[Hashable]]
Shown: TypeAlias = bool | Callable[[Progress], object] | None
File: TypeAlias = str | os.PathLike[str]

# The keywords that this package acts on. All others are fields of the library's request.
OWN = ("progress", "weight", "prior", "keep", "dot_cycles")
# JSON has no infinity, and the library takes so many seconds for no limit.
ENDLESS = 1e300
ALL_CYCLES = 2**32 - 1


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


def _json_value(value: object) -> object:
    number = plain(value)
    return (
        os.fspath(value)
        if isinstance(value, os.PathLike)
        else repr(value)
        if number is value
        else number
    )


def core_search(fields: Mapping[str, Any], watcher: Watcher | None) -> _core.Search:
    """The library's request, which checks the `fields` and has the defaults of the others."""
    given = {
        name: value for name, value in fields.items() if value is not None and value is not ...
    }
    if isinstance(given.get("time"), float):
        given["time"] = min(given["time"], ENDLESS) if given["time"] >= 0 else -1
    return _core.Search(json.dumps(given, default=_json_value), watcher)


def _pairs(pairs: Any, keyword: str, widths: Sequence[int]) -> list[tuple[Hashable, Hashable]]:
    rows = list(pairs)
    for row in rows:
        if isinstance(row, (str, set)) or not hasattr(row, "__len__") or len(row) not in widths:
            raise ValueError(f"{keyword}: expected a list of pairs of items, found {row!r} in it")
    return [tuple(row)[:2] for row in rows]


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
        read_in = instance_of(data, asked.get("weight", "weight"))
        prior, baseline, progress = asked.get("prior"), asked.get("baseline"), asked.get("progress")
        self.instance = instance = read_in._with_prior(prior) if prior else read_in
        self.watcher = Watcher(progress) if progress else None
        self.gone_arcs: list[tuple[Hashable, Hashable]] = []

        ends = instance._items([label for pair in _pairs(before, "before", (2,)) for label in pair])
        self.fields: dict[str, Any] = {name: own for name, own in asked.items() if name not in OWN}
        self.fields |= {
            "time": time,
            "threads": threads,
            "before": [ends[at : at + 2] for at in range(0, len(ends), 2)] + read_in._kept(keep),
            "standings": bool(asked.get("standings")),
            "cycles": ALL_CYCLES if asked.get("cycles") else None,
            "start": self._start(asked.get("start")),
            "near": self._near(asked.get("near")),
            "baseline": self._baseline(baseline),
        }

        files = [own for own in (read_in._file, baseline) if isinstance(own, (str, os.PathLike))]
        state = asked.get("state")
        self.inputs = Inputs(
            tuple(map(os.path.abspath, files)), None if state is None else os.path.abspath(state)
        )
        certificate, dot_cycles = asked.get("certificate"), asked.get("dot_cycles")
        if certificate is not None:
            self.inputs.claim(certificate)
            self.inputs = self.inputs._replace(
                files=(*self.inputs.files, os.path.abspath(certificate))
            )
        self.dot_cycles = None if dot_cycles is None else self.inputs.claim(dot_cycles)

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
        core = self.instance._core
        if core.doubt is not None:
            raise ValueError(f"baseline does not pass a reading that is in doubt: {core.doubt}")
        if isinstance(baseline, (str, os.PathLike)):
            allowed, gone = core.baseline(baseline)
            self.gone_arcs = [(tail, head) for tail, head in gone]
            return allowed
        rows: Any = baseline
        arcs = _pairs(
            rows.to_numpy()[:, :2].tolist() if is_frame(rows) else rows, "baseline", (2, 3)
        )
        ends = self.instance._look_up([label for arc in arcs for label in arc])
        allowed = []
        for arc, tail, head in zip(arcs, ends[::2], ends[1::2], strict=True):
            if tail is None or head is None:
                self.gone_arcs.append(arc)
            else:
                allowed.append([tail, head])
        return allowed

    def search(self, **further: object) -> _core.Search:
        return core_search(self.fields | further, self.watcher)

    def solve(self, **further: object) -> tuple[_core.Found, Fields]:
        found = self.search(**further).solve(self.instance._core)
        return found, json.loads(found.json)

    def result(self, found: _core.Found, fields: Fields) -> Result:
        """The result with these `fields` of what was `found`."""
        if self.watcher is not None:
            self.watcher(found.seconds, fields["value"], fields["bound"], last=True)
        warn(fields["warnings"] + fields["errors"])
        if self.dot_cycles is not None:
            try:
                self.dot_cycles.write(found.dot_cycles())
            except OSError as error:
                warn([f"dot_cycles: {error}"])
        baseline = fields["baseline"]
        if baseline is not None:
            ends = (items(self.instance, arc) for arc in baseline["unneeded"])
            unneeded = [(tail, head) for tail, head in ends] + self.gone_arcs
            baseline = Baseline(baseline["has_new_cycle"], unneeded)
        allowed, kept = (
            frozenset(map(tuple, self.fields[own] or ())) for own in ("baseline", "before")
        )
        return result(
            fields,
            self.instance,
            seconds=found.seconds,
            baseline=baseline,
            _found=found,
            _allowed=allowed - kept,
            _inputs=self.inputs,
        )
