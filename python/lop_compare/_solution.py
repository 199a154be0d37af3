"""From the library's serialised solution, whose items count from 1, to a `Result`."""

import dataclasses
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, TypeAlias

from ._instance import Instance
from ._results import Arc, Cycle, Diverse, Move, Result, Standing, Upset

Fields: TypeAlias = dict[str, Any]


def items(instance: Instance, numbers: Iterable[int]) -> list[Hashable]:
    return instance._labelled(number - 1 for number in numbers)


def places(instance: Instance, spans: Fields) -> dict[Hashable, tuple[int, int]]:
    """The first and the last place of each item, by its label."""
    labelled = zip(instance.labels, spans["places"], strict=True)
    return {label: (first, last) for label, (first, last) in labelled}


def _standings(instance: Instance, rows: list[Fields]) -> dict[Hashable, Standing]:
    labelled = zip(instance.labels, rows, strict=True)
    return {label: Standing(row["for"], row["against"], row["rating"]) for label, row in labelled}


def _upsets(instance: Instance, rows: list[Fields]) -> list[Upset]:
    labels = instance.labels
    return [
        Upset(labels[row["winner"] - 1], labels[row["loser"] - 1], row["won"], row["lost"])
        for row in rows
    ]


def _diverse(instance: Instance, found: Fields) -> Diverse:
    orders = [items(instance, order) for order in found["orders"]]
    return Diverse(orders, found["values"], found["spread"])


def _cycle(instance: Instance, row: Fields) -> Cycle:
    source, target = items(instance, [row["from"], row["to"]])
    path = row["cycle"] and items(instance, row["cycle"])
    return Cycle(Arc(source, target, row["weight"]), path, row["forced"])


def moves(labels: Sequence[Hashable], rows: list[Fields]) -> list[Move]:
    return [Move(labels[row["item"] - 1], row["from"], row["to"]) for row in rows]


# The fields that hold items. Any other that `Result` has under the same name is taken as it is.
LABELLED: dict[str, Callable[[Instance, Any], object]] = {
    "order": items,
    "standings": _standings,
    "upsets": _upsets,
    "intervals": places,
    "diverse": _diverse,
    "moves": lambda instance, rows: moves(instance.labels, rows),
}
NAMES = [field.name for field in dataclasses.fields(Result)]


def result(found: Fields, instance: Instance, **known: Any) -> Result:
    """The result with the fields that were `found`, and those that only the caller has `known`."""
    own = {name: found[name] for name in NAMES if name in found}
    for name, labelled in LABELLED.items():
        if own[name] is not None:
            own[name] = labelled(instance, own[name])
    if found["backward_arcs"] is not None:
        own["cycles"] = [_cycle(instance, row) for row in found["backward_arcs"]]
    if found["intervals"] is not None:
        own["samples"] = found["intervals"]["samples"]
        if (ratings := found["intervals"]["ratings"]) is not None:
            own["rating_intervals"] = dict(zip(instance.labels, map(tuple, ratings), strict=True))
    own["proof_progress"] = found["proof"] and found["proof"]["share"]
    own["nearest"] = found["nearest"] or None
    return Result(**(own | known), _instance=instance)
