"""What the searches return."""

import os
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from . import _core
from ._display import Inputs, Picture, Table, Tabular, picture
from ._instance import Instance

# A notebook draws a result unasked up to so many items.
MOST_DRAWN = 2000


class Arc(NamedTuple):
    """A weight from one item to another."""

    source: Hashable
    target: Hashable
    weight: float

    @property
    def key(self) -> Hashable:
        """Its key in a `MultiDiGraph`, or its index in an igraph graph."""
        return getattr(self, "_key", None)


class _KeyedArc(Arc):
    """Unpacks into three like any other."""

    _key: Hashable = None


class Standing(NamedTuple):
    """An item's record, and its Bradley-Terry strength as a natural logarithm."""

    won: float
    lost: float
    rating: float | None


class Upset(NamedTuple):
    """Results that the ranking contradicts: the winner is placed below the loser."""

    winner: Hashable
    loser: Hashable
    won: float
    lost: float


class Cycle(NamedTuple):
    """Why an arc points backward."""

    arc: Arc
    items: list[Hashable] | None
    """Along a shortest path of forward arcs from the arc's target to its source."""
    forced: bool | None
    """Whether every optimum has it backward, where `ranges` has proved that."""


class Move(NamedTuple):
    """An item's earlier and later place, from 1, among the items that both orderings have."""

    item: Hashable
    earlier: int
    later: int


class Baseline(NamedTuple):
    """How a graph stands against the arcs that may point backward."""

    has_new_cycle: bool
    unneeded: list[tuple[Hashable, Hashable]]
    """Allowed arcs that are gone or close no cycle. They can all be struck out together."""


class Diverse(NamedTuple):
    """Good orderings that are far apart, the best first."""

    orders: list[list[Hashable]]
    values: list[float]
    spread: int
    """The sum of each ordering's Kendall distance to its nearest neighbour."""


@dataclass(frozen=True)
class Verified:
    """What a valid certificate proves."""

    order: list[Hashable]
    value: float
    bound: float
    optimal: bool


@dataclass(frozen=True, repr=False)
class Result(Tabular):
    """The best ordering found, and how good it is known to be. Whole figures are exact `int`s."""

    order: list[Hashable]
    """The items, first to last."""
    value: float
    """The weight that points forward."""
    bound: float
    """No ordering is worth more."""
    backward: float
    """The weight that points backward: of the feedback arc set, or the Kemeny distance."""
    backward_bound: float
    """No ordering has less backward weight."""
    optimal: bool
    """The ordering is proved optimal."""
    unique: bool | None
    """Whether it is the only optimum; `None` where that is not known."""
    seconds: float = field(compare=False)
    _instance: Instance = field(compare=False)
    _inputs: Inputs = field(compare=False)
    distance: int | None = None
    """The pairs swapped against the ordering of `near`."""
    nearest: bool | None = None
    """`True` if it is proved that no optimum is nearer."""
    plain_value: float | None = None
    """With a `prior`, the ordering's value on the data alone."""
    certified_bound: float | None = None
    """The bound that the file of `certificate` proves."""
    standings: dict[Hashable, Standing] | None = None
    """For results and ballots, and if they were asked for."""
    upsets: list[Upset] | None = None
    """For results, the heaviest that the ordering contradicts."""
    intervals: dict[Hashable, tuple[int, int]] | None = None
    """With `bootstrap`, each item's places in 95% of the samples, counted from 1."""
    samples: int = 0
    """The resamples that were solved in time."""
    cycles: list[Cycle] | None = None
    """One for each backward arc, if they were asked for."""
    diverse: Diverse | None = None
    """The orderings that `diverse` asked for."""
    rating_intervals: dict[Hashable, tuple[float, float]] | None = None
    """With `bootstrap`, each item's ratings in 95% of the samples."""
    moves: list[Move] | None = None
    """The items that moved most against the ordering of `near`."""
    baseline: Baseline | None = None
    """With a `baseline`. All other fields are then about the arcs outside it."""
    proof_progress: float | None = None
    """An estimate of the share of the proof that is done, once its tree has branched."""
    _found: _core.Found | None = field(default=None, compare=False)
    _allowed: frozenset[tuple[int, ...]] = field(default=frozenset(), compare=False)

    @property
    def linearity(self) -> float | None:
        """The degree of linearity: the value over the signed total, if that is positive."""
        total = self.value + self.backward
        return self.value / total if total > 0 else None

    def plot(self, path: str | os.PathLike[str] | None = None) -> Picture:
        """A heat map before and after, or the intervals or ranges. It is also written to `path`."""
        if self._found is None:
            raise ValueError("a result that was pickled has no weights to draw")
        return picture(self._found.plot(), path, self._inputs)

    def _repr_html_(self) -> str:
        is_drawn = self._found is not None and len(self.order) <= MOST_DRAWN
        return super()._repr_html_() + (self.plot()._image() if is_drawn else "")

    @cached_property
    def backward_arcs(self) -> list[Arc]:
        """The arcs that point backward: without them no cycle is left.

        Of a graph they are its own arcs: loops, each of parallel ones, and those of weight 0 too.
        """
        instance, labels = self._instance, self._instance.labels
        order, edges = instance._items(self.order), instance._edges
        if edges is None:
            arcs = instance._core.feedback_arcs(order)
            arcs = [arc for arc in arcs if arc[:2] not in self._allowed]
            return [Arc(labels[tail], labels[head], weight) for tail, head, weight in arcs]
        places = {item: place for place, item in enumerate(order)}
        backward: list[tuple[int, int, Arc]] = []
        for at, (tail, head) in enumerate(edges.ends):
            if places[tail] >= places[head] and (tail, head) not in self._allowed:
                arc = Arc(labels[tail], labels[head], edges.weights[at])
                if edges.keys is not None:
                    arc = _KeyedArc(*arc)
                    arc._key = edges.keys[at]
                backward.append((places[tail], places[head], arc))
        return [arc for _, _, arc in sorted(backward, key=lambda placed: placed[:2])]

    def __getstate__(self) -> dict[str, object]:
        """The backward arcs stand in for the instance."""
        unpickled = {"_instance": None, "_found": None}
        return {**vars(self), "backward_arcs": self.backward_arcs, **unpickled}

    def _table(self) -> Table:
        ties = {True: " and unique", False: ", with ties", None: ""}[self.unique]
        status = f"optimal{ties}" if self.optimal else "not proved optimal"
        title = f"Value {self.value}, bound {self.bound}, backward {self.backward}: {status}"
        if self.plain_value is not None:
            title += f", under a prior; on the data alone the value is {self.plain_value}"
        columns = ["place", "item"]
        rows: list[list[object]] = [[place, item] for place, item in enumerate(self.order, 1)]
        extras: list[tuple[list[str], Mapping[Hashable, Sequence[object]] | None]] = [
            (["for", "against", "rating"], self.standings),
            (["interval_first", "interval_last"], self.intervals),
            (["rating_low", "rating_high"], self.rating_intervals),
        ]
        for names, cells in extras:
            if cells is not None:
                columns += names
                for row, item in zip(rows, self.order, strict=True):
                    row += cells[item]
        return Table(title, columns, rows)


class Verdict(str, Enum):
    """What a check found. Each is equal to its word in the program's JSON."""

    OPTIMAL = "optimal"
    NOT_OPTIMAL = "not_optimal"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Check:
    """What is known of a given ordering. It is true if the ordering is proved optimal."""

    verdict: Verdict
    value: float
    """The value of the given ordering."""
    broken: list[tuple[Hashable, Hashable]]
    """The constraints that it breaks."""
    best: Result = field(repr=False)
    """The best ordering that the check found."""

    @property
    def optimal(self) -> bool:
        """The given ordering is proved optimal."""
        return self.verdict is Verdict.OPTIMAL

    def __bool__(self) -> bool:
        return self.optimal


@dataclass(frozen=True, repr=False)
class Optima(Tabular):
    """Optimal orderings. It has a length, and can be indexed and iterated."""

    orders: list[list[Hashable]]
    complete: bool
    """It is proved that there are no others."""
    best: Result

    def __len__(self) -> int:
        return len(self.orders)

    def __iter__(self) -> Iterator[list[Hashable]]:
        return iter(self.orders)

    def __getitem__(self, index: int) -> list[Hashable]:
        return self.orders[index]

    def _table(self) -> Table:
        extent = "and that is all" if self.complete else "and there may be more"
        title = f"{len(self)} optimal ordering(s), {extent}"
        return Table(title, ["optimum", "order"], list(enumerate(self.orders, 1)))


@dataclass(frozen=True, repr=False)
class Ranges(Tabular, Mapping[Hashable, tuple[int, int]]):
    """Maps each item to its first and last place over all optima, counted from 1."""

    places: dict[Hashable, tuple[int, int]]
    complete: bool
    """It is proved that no range is wider."""
    best: Result

    def __len__(self) -> int:
        return len(self.places)

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.places)

    def __getitem__(self, item: Hashable) -> tuple[int, int]:
        return self.places[item]

    def _table(self) -> Table:
        title = "Places over all optimal orderings" if self.complete else "Places (incomplete)"
        rows = [(place, item, *self[item]) for place, item in enumerate(self.best.order, 1)]
        return Table(title, ["place", "item", "first", "last"], rows)
