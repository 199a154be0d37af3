"""Files, frames, results and ballots. All go through the program's own readings."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from numbers import Number
from typing import Any, Literal, overload

from . import _core
from ._columns import Column, aligned, cells_of, chosen, columns_of
from ._instance import Instance, warn
from ._keywords import keywords, request, spelling
from ._kinds import is_a, is_frame, is_missing, plain, refusing
from ._refusals import asking
from ._trees import as_json, is_nested, records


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


def _read_tree(tree: Any, asked: "_core.Request") -> list[Instance]:
    text, keys = as_json(tree)
    return [_with_objects(core, keys) for core in asking(lambda: _core.tree(text, asked))]


def _read_objects(data: Any, asked: "_core.Request") -> list[Instance]:
    if isinstance(data, Mapping) and all(isinstance(value, Mapping) for value in data.values()):
        return _read_tree(data, asked)
    columns = columns_of(data)
    if any(is_nested(column) for column in columns):
        return _read_tree(records(columns), asked)
    headings = [spelling(column.name) for column in columns]
    cores = asking(lambda: _core.frame(headings, [column.cells for column in columns], asked))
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
    headings = [column.name for column in columns]
    sources = sources or [headings if names_items(headings) else columns[0].cells]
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
    `read(leaderboard, items="rows", best="high")`. A refusal says which keywords may help.

    `keep={"optional": False}` marks the arcs that cannot be cut. With `by="year"` the result is a
    dict with an instance for each value of that column.
    """
    asked = request({**options, "by": by})
    if isinstance(path, (str, os.PathLike)):
        cores = asking(lambda: _core.read(path, asked))
        instances = [Instance(core, file=os.path.abspath(path)) for core in cores]
    else:
        instances = _read_objects(path, asked)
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
    (core,) = asking(lambda: _core.frame(headings, cells, request(options)))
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
    unranked: Literal["ignore", "last"] | None = None,
) -> Instance:
    """Ballots, each with its best item first. A set is a tie.

    They may be a list, the rows of a frame, or a `Counter` or dict from ballots to their counts.
    A ballot gives 1, or its count, to each pair that it orders strictly, so the best ordering is a
    Kemeny ranking. With `unranked="last"`, the items that a ballot leaves out tie below the others,
    and with `"ignore"` it says nothing on them. One of the two must be given if they disagree on
    who wins some pair.
    """
    numbers: dict[Hashable, int] = {}
    ballots = []
    rankings, voters = _counted(rankings, counts)
    for ballot, (ranking, count) in enumerate(zip(rankings, voters, strict=True)):
        if isinstance(ranking, (str, set, frozenset, Mapping)) or not isinstance(ranking, Iterable):
            raise ValueError(f"ranking {ballot}: expected a list of items, found {ranking!r}")
        if not isinstance(count, Number) or is_missing(count) or not float(str(count)) >= 0:
            raise ValueError(f"ranking {ballot}: expected a number of voters, found {count!r}")
        places = [
            sorted(entry, key=str) if isinstance(entry, (set, frozenset, list)) else [entry]
            for entry in ranking
        ]
        seen = set()
        for label in (label for tied in places for label in tied):
            if label in seen or is_missing(label):
                fault = "comes twice" if label in seen else "is no item"
                raise ValueError(f"ranking {ballot}: {label!r} {fault}")
            seen.add(label)
        ballots.append([[numbers.setdefault(own, len(numbers)) for own in tied] for tied in places])
    if not numbers:
        raise ValueError("expected at least one item, found none in the rankings")
    names, asked = [str(label) for label in numbers], request({"unranked": unranked})
    (core,) = asking(lambda: _core.rankings(names, ballots, voters, asked))
    return Instance(core, list(numbers))
