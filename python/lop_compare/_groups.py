"""The results of several instances side by side, such as the years of one table."""

import json
import os
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from . import _core
from ._display import Inputs, Picture, Table, Tabular, picture
from ._results import Move, Result
from ._solution import moves


class Agreement(NamedTuple):
    """How far two orderings agree on the items that both have."""

    first: str
    second: str
    items: int
    kendall_tau: float | None
    moves: list[Move]
    """The items that moved most."""


@dataclass(frozen=True, repr=False)
class Groups(Tabular, Mapping[str, Result]):
    """Maps the name of each group to its result."""

    results: dict[str, Result]
    agreement: list[Agreement]
    """One for each two groups: neighbours first, and the first and the last at the end."""
    places: dict[Hashable, list[int | None]]
    """Each item's place in each group that has it, counted from 1."""
    _svg: str = field(compare=False)

    def __len__(self) -> int:
        return len(self.results)

    def __iter__(self) -> Iterator[str]:
        return iter(self.results)

    def __getitem__(self, name: str) -> Result:
        return self.results[name]

    def plot(self, path: str | os.PathLike[str] | None = None) -> Picture:
        """A slope chart of the places. It is also written to `path`."""
        files = {file for result in self.results.values() for file in result._inputs.files}
        return picture(self._svg, path, Inputs(tuple(files)))

    def _repr_html_(self) -> str:
        return super()._repr_html_() + self.plot()._image()

    def _table(self) -> Table:
        rows = [(item, *places) for item, places in self.places.items()]
        return Table("Places side by side", ["item", *self.results], rows)


def groups(results: dict[str, Result], orderings: _core.SideBySide) -> Groups:
    """`orderings` holds those of the `results`."""
    orders = [result.order for result in results.values()]
    rows = orderings.places()
    labels = [
        next(order[place] for order, place in zip(orders, row, strict=True) if place is not None)
        for row in rows
    ]
    agreement = [
        Agreement(**(row | {"moves": moves(labels, row["moves"])}))
        for row in json.loads(orderings.agreement())
    ]
    places = [[None if place is None else place + 1 for place in row] for row in rows]
    return Groups(results, agreement, dict(zip(labels, places, strict=True)), orderings.plot())
