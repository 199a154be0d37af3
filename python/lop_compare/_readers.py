"""Files, frames, results and ballots. All go through the program's own readings."""

import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from numbers import Number
from typing import Any, Literal, overload

from . import _core
from ._columns import Column, aligned, cells_of, chosen, columns_of
from ._instance import Instance, texts, warn
from ._keywords import keywords, request, spelling
from ._kinds import is_a, is_frame, is_missing, plain, refusing


class ReadError(ValueError):
    """Data that could not be read."""

    readings: Sequence[Mapping[str, Any]] = ()
    """The keywords for `read` that work on it, the likeliest first."""


def _asking(read: Callable[[], list[_core.Instance]]) -> list[_core.Instance]:
    """What `read` gives, or its refusal in the words of this package."""
    try:
        return read()
    except ValueError as refusal:
        cause, offers = refusal.args[0], refusal.args[1] if len(refusal.args) > 1 else []
    lines = [cause + (". These keywords of read() work:" if offers else "")]
    for words, n, first_items in offers:
        lines.append("  " + ", ".join(f"{key}={value!r}" for key, value in keywords(words).items()))
        lines.append(
            f"    {n} items: {', '.join(map(repr, first_items))}" + ", ..." * (n > len(first_items))
        )
    error = ReadError("\n".join(lines))
    error.readings = [keywords(words) for words, _, _ in offers]
    raise error


def _with_objects(core: _core.Instance, objects: Iterable[Hashable]) -> Instance:
    """`core` with the objects that its labels were spelt from. It warns of merged spellings."""
    labels: list[Hashable] = list(core.labels or [])
    named: dict[int, Hashable] = {}
    objects = list(dict.fromkeys(objects)) if labels else []
    for label, item in zip(
        objects, core.look_up([spelling(label) for label in objects]), strict=True
    ):
        if item is None:
            continue
        first = named.setdefault(item, label)
        if first is not label and spelling(first) == spelling(label):
            raise ValueError(f"the items {first!r} and {label!r} print alike")
        if first is not label:
            warn([f"{label!r} and {first!r} are taken as one item"])
    return Instance(core, [named.get(item, label) for item, label in enumerate(labels)])


def _read_frame(frame: Any, asked: "_core.Request") -> list[Instance]:
    columns = columns_of(frame)
    headings, cells = (
        [spelling(column.name) for column in columns],
        [column.cells for column in columns],
    )
    cores = _asking(lambda: _core.frame("the frame", headings, cells, asked, None))
    return [_with_frame_objects(core, columns) for core in cores]


def _with_frame_objects(core: _core.Instance, columns: list[Column]) -> Instance:
    """`core` with the objects in the `columns`, or in their headings, that its items are."""

    def names_items(labels: list[Hashable]) -> bool:
        found = core.look_up([spelling(label) for label in labels])
        return 2 * sum(item is not None for item in found) > min(len(found), core.n)

    used = ",".join(
        str(keywords(core.flags).get(key, "")) for key in ("from_", "to", "item")
    ).split(",")
    sources = [
        [cell for cell in dict.fromkeys(column.cells) if not is_missing(cell)]
        for column in columns
        if spelling(column.name) in used
    ]
    sources = sources or [[column.name for column in columns]]
    return _with_objects(
        core, (label for labels in sources if names_items(labels) for label in labels)
    )


@overload
def read(path: Any, *, by: None = None, **options: object) -> Instance: ...
@overload
def read(path: Any, *, by: str | int, **options: object) -> dict[str, Instance]: ...
@refusing
def read(
    path: Any, *, by: str | int | None = None, **options: object
) -> Instance | dict[str, Instance]:
    """Reads any file that the program reads, or a pandas or polars frame as it would that table.

    The keywords are its input flags, with `_` for `-` and `from_` for `from`:
    `read("games.csv", from_="home", to="away", scores=("hg", "ag"), where={"season": 2024})`,
    `read(races, contest="race", item="driver", score="position", best="low")` or
    `read(leaderboard, items="rows", best="high")`. A refusal lists the keywords that work.

    `keep={"optional": False}` marks the arcs that cannot be cut. With `by="year"` the result is a
    dict with an instance for each value of that column.
    """
    asked = request({**options, "by": by})
    if isinstance(path, (str, os.PathLike)):
        instances = [Instance(core) for core in _asking(lambda: _core.read(path, asked))]
    else:
        instances = _read_frame(path, asked)
    if by is None:
        return instances[0]
    return {instance._core.group or "": instance for instance in instances}


def _two(names: Sequence[Hashable], keyword: str) -> list[Hashable]:
    if isinstance(names, str) or len(names) != 2:
        raise ValueError(f"{keyword} names two columns, not {names!r}")
    return list(names)


@refusing
def from_matches(
    frame: Any,
    *,
    winner: Hashable = None,
    loser: Hashable = None,
    sides: Sequence[Hashable] | None = None,
    scores: Sequence[Hashable] | str | None = None,
    weight: Hashable = None,
    draws: Literal["ignore", "half"] = "ignore",
) -> Instance:
    """Results, a match to a row, from a frame, a dict of columns or a list of records.

    Name the columns `winner` and `loser`, or the two `sides` with their `scores` or the `winner`,
    which may hold names, or true where the first side won. A win weighs 1, or what the column
    `weight` holds.
    """
    columns: dict[str, list[Hashable]]
    if sides is None and scores is None and None not in (winner, loser):
        columns = {"from": [winner], "to": [loser], "winner": [winner]}
    elif sides is not None and loser is None and (scores is None) != (winner is None):
        first, second = _two(sides, "sides")
        columns = {"from": [first], "to": [second]}
        if scores is None:
            columns["winner"] = [winner]
        else:
            columns["scores"] = [scores] if isinstance(scores, str) else _two(scores, "scores")
    else:
        raise ValueError("give winner and loser, or sides with either scores or winner")
    if weight is not None:
        columns["weight"] = [weight]
    names = list(dict.fromkeys(name for group in columns.values() for name in group))
    cells, headings = chosen(frame, names), [spelling(name) for name in names]
    for name, column in zip(names[:2], cells[:2], strict=False):
        for label in (label for label in dict.fromkeys(column) if is_missing(label)):
            row = next(row for row, cell in enumerate(column) if cell is label)
            raise ValueError(f"row {row}, column {name!r}: expected an item, found {label!r}")
    options: dict[str, object] = {
        "weight": "none",
        "drawn": "none",
        "draws": draws,
        "decimal_mark": "point",
    }
    options |= {flag: [spelling(name) for name in group] for flag, group in columns.items()}
    (core,) = _asking(lambda: _core.frame("the frame", headings, cells, request(options), None))
    return _with_objects(core, (label for column in cells[:2] for label in dict.fromkeys(column)))


def _counted(rankings: Any, counts: Any) -> tuple[list[Any], list[Any]]:
    """The ballots, and how many voters cast each."""
    if is_frame(rankings):
        columns = columns_of(
            rankings.reset_index(drop=True) if hasattr(rankings, "index") else rankings
        )
        if any(
            isinstance(cell, Number) and not is_missing(cell) for c in columns for cell in c.cells
        ):
            raise ValueError(
                "the frame holds numbers, which may be items, ranks, scores or counts; "
                "read(frame) says which keywords tell them apart"
            )
        rows = [
            [cell for cell in row if not is_missing(cell)]
            for row in zip(*(c.cells for c in columns), strict=True)
        ]
        if rows and hasattr(rankings, "index"):
            counts = aligned([rankings.iloc[:, 0], counts])[1]
        rankings = rows
    elif isinstance(rankings, Mapping) or is_a(rankings, "pandas", "Series"):
        rankings, counts = aligned([rankings, counts])
        keys, values = (
            [key for key, _ in rankings.items()],
            [value for _, value in rankings.items()],
        )
        if all(isinstance(plain(value), Number) for value in values):
            if counts is not None:
                raise ValueError("the rankings already have their counts")
            return keys, cells_of(values)
        counts = [counts.get(key) for key in keys] if isinstance(counts, Mapping) else counts
        rankings = values
    ballots = list(rankings)
    times = [1] * len(ballots) if counts is None else cells_of(counts)
    if len(times) != len(ballots):
        raise ValueError(f"expected {len(ballots)} counts, found {len(times)}")
    return ballots, times


@refusing
def from_rankings(
    rankings: Any,
    *,
    counts: Iterable[float] | None = None,
    unranked: Literal["ignore", "last"] = "ignore",
) -> Instance:
    """Ballots, each with its best item first. A set is a tie.

    They may be a list, the rows of a frame, or a `Counter` or dict from ballots to their counts.
    A ballot gives 1, or its count, to each pair that it orders strictly, so the best ordering is a
    Kemeny ranking. With `unranked="last"`, the items that a ballot leaves out tie below the others.
    """
    numbers: dict[Hashable, int] = {}
    marks = []
    for ballot, (ranking, count) in enumerate(zip(*_counted(rankings, counts), strict=True)):
        if isinstance(ranking, (str, set, frozenset, Mapping)) or not isinstance(ranking, Iterable):
            raise ValueError(f"ranking {ballot}: expected a list of items, found {ranking!r}")
        if not isinstance(count, Number) or is_missing(count) or not float(str(count)) >= 0:
            raise ValueError(f"ranking {ballot}: expected a number of voters, found {count!r}")
        seen = set()
        for place, entry in enumerate(ranking):
            for label in (
                sorted(entry, key=str) if isinstance(entry, (set, frozenset, list)) else [entry]
            ):
                if label in seen or is_missing(label):
                    raise ValueError(
                        f"ranking {ballot}: {label!r} "
                        + ("comes twice" if label in seen else "is no item")
                    )
                seen.add(label)
                marks.append((ballot, numbers.setdefault(label, len(numbers)), place, count))
    if not numbers:
        raise ValueError("expected at least one item, found none in the rankings")
    roles = {"contest": "ranking", "item": "item", "score": "place", "weight": "count"}
    asked, labels = request({**roles, "best": "low", "unranked": unranked}), list(numbers)
    columns = [list(column) for column in zip(*marks, strict=True)]
    (core,) = _asking(
        lambda: _core.frame("the rankings", list(roles.values()), columns, asked, texts(labels))
    )
    return Instance(core, labels)
