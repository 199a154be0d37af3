"""Files, results and ballots. All go through the program's own readers."""

import csv
import io
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Literal

from . import _core
from ._instance import Instance, texts


def _flags(flags: Mapping[str, object]) -> list[str]:
    words = []
    for name, value in flags.items():
        flag = "--" + name.rstrip("_").replace("_", "-")
        if isinstance(value, Mapping):
            words += [f"{flag}={column}={wanted}" for column, wanted in value.items()]
        elif isinstance(value, (list, tuple)):
            parts = [str(part) for part in value]
            words += [
                f"{flag}={part}" for part in (parts if name == "where" else [",".join(parts)])
            ]
        elif value is not None:
            words.append(f"{flag}={value}")
    return words


def read(path: str | os.PathLike[str], **flags: object) -> Instance:
    """Reads any file that the program reads.

    The keywords are its input flags, with `_` for `-` and `from_` for `from`:
    `read("games.csv", from_="home", to="away", scores=("hg", "ag"), where={"season": 2024})`.
    """
    return Instance(_core.read(path, _flags(flags)))


def _is_missing(cell: Any) -> bool:
    try:
        return cell is None or bool(cell != cell)
    except TypeError:  # pandas.NA has no truth value.
        return True


def _column(frame: Any, name: Hashable) -> list[Any]:
    try:
        column = [row[name] for row in frame] if isinstance(frame, Sequence) else frame[name]
    except (KeyError, IndexError):
        raise ValueError(f"the frame has no column {name!r}") from None
    if getattr(column, "ndim", 1) != 1:
        raise ValueError(f"the frame has several columns {name!r}")
    return list(column)


def _two(names: Sequence[Hashable], keyword: str) -> list[Hashable]:
    if isinstance(names, str) or len(names) != 2:
        raise ValueError(f"{keyword} names two columns, not {names!r}")
    return list(names)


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

    Name the columns `winner` and `loser`, or the two `sides` with their `scores` or the `winner`.
    A win weighs 1, or what the column `weight` holds.
    """
    columns: dict[str, list[Hashable]]
    if sides is None and scores is None and None not in (winner, loser):
        columns = {"from": [winner], "to": [loser]}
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
    names = [name for group in columns.values() for name in group]
    cells = [_column(frame, name) for name in names]
    if len({len(column) for column in cells}) > 1:
        raise ValueError("the columns have different lengths")

    # Equal objects, such as 1 and 1.0, get one spelling.
    spellings: dict[Hashable, str] = {}
    objects: dict[str, Hashable] = {}
    for name, column in zip(names[:2], cells[:2], strict=True):
        for row, label in enumerate(column):
            if _is_missing(label):
                raise ValueError(f"row {row}, column {name!r}: expected an item, found {label!r}")
            spelling = column[row] = spellings.setdefault(label, str(label))
            if objects.setdefault(spelling, label) != label:
                raise ValueError(f"the items {objects[spelling]!r} and {label!r} print alike")
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerow(names)
    writer.writerows(
        ["" if _is_missing(cell) else cell for cell in row] for row in zip(*cells, strict=True)
    )
    numbers = iter(range(1, len(names) + 1))
    flags: dict[str, object] = {
        "weight": "none",
        "draws": draws,
        "delimiter": "comma",
        "decimal_mark": "point",
        "labels": "columns",
    }
    flags |= {
        flag: [_reference(names, next(numbers)) for _ in group] for flag, group in columns.items()
    }
    core = _core.parse(
        "the frame, as CSV with a header", text.getvalue().encode(), _flags(flags), None
    )
    found = core.labels or [str(item + 1) for item in range(core.n)]
    if not objects.keys() >= set(found):
        # The reader has tidied some spellings.
        by_item = dict(zip(core.find(list(objects)), objects.values(), strict=True))
        return Instance(
            core, [objects.get(name, by_item.get(item, name)) for item, name in enumerate(found)]
        )
    return Instance(core, [objects[name] for name in found])


def _reference(names: Sequence[Hashable], number: int) -> str:
    """A column by its number, unless another column has that number for its name."""
    return str(names[number - 1] if str(number) in map(str, names) else number)


def from_rankings(
    rankings: Iterable[Iterable[Any]],
    *,
    counts: Iterable[int] | None = None,
    unranked: Literal["ignore", "last"] = "ignore",
) -> Instance:
    """Ballots, each with its best item first. A set is a tie.

    A ballot gives 1, or its count, to each pair that it orders strictly, so the best ordering is a
    Kemeny ranking. With `unranked="last"`, the items that a ballot leaves out tie below the others.
    """
    numbers: dict[Hashable, int] = {}
    ballots = []
    for place, ranking in enumerate(rankings):
        if isinstance(ranking, (str, set, frozenset, Mapping)) or not isinstance(ranking, Iterable):
            raise ValueError(f"ranking {place}: expected a list of items, found {ranking!r}")
        ties = [
            sorted(entry, key=str) if isinstance(entry, (set, frozenset, list)) else [entry]
            for entry in ranking
        ]
        seen = set()
        for label in (label for tie in ties for label in tie):
            if label in seen or _is_missing(label):
                raise ValueError(
                    f"ranking {place}: {label!r} "
                    + ("comes twice" if label in seen else "is no item")
                )
            seen.add(label)
            numbers.setdefault(label, len(numbers) + 1)
        ballots.append(
            ",".join(
                "{" + ",".join(str(numbers[label]) for label in tie) + "}" for tie in ties if tie
            )
        )
    times = [1] * len(ballots) if counts is None else list(counts)
    if len(times) != len(ballots):
        raise ValueError(f"expected {len(ballots)} counts, found {len(times)}")
    if not numbers:
        raise ValueError("expected at least one item, found none in the rankings")
    lines = ["# DATA TYPE: toi", f"# NUMBER ALTERNATIVES: {len(numbers)}"]
    lines += [f"{count}: {ballot}" for count, ballot in zip(times, ballots, strict=True) if ballot]
    flags, labels = _flags({"input_format": "preflib", "unranked": unranked}), list(numbers)
    return Instance(
        _core.parse("the rankings", "\n".join(lines).encode(), flags, texts(labels)), labels
    )
