"""An instance, with the objects that the user has for its items."""

import inspect
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from numbers import Integral
from typing import Any, NamedTuple

from . import _core
from ._keywords import keywords, marks, spelling


class DataWarning(UserWarning):
    """Something was left out, merged or rounded, or part of the answer means nothing."""


def warn(notes: Iterable[str]) -> None:
    """Warns at the line that called into this package."""
    for note in notes:
        frame, level = inspect.currentframe(), 1
        while frame is not None and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(note, DataWarning, stacklevel=level)


def distinct(labels: Iterable[Hashable], what: str) -> list[Hashable]:
    """The labels, if none comes twice."""
    places: dict[Hashable, int] = {}
    for place, label in enumerate(labels):
        if places.setdefault(label, place) != place:
            raise ValueError(f"{what} {places[label]} and {place} have the same label {label!r}")
    return list(places)


def texts(labels: Sequence[Hashable] | None) -> list[str] | None:
    """What messages call the items."""
    return None if labels is None else [str(label) for label in labels]


class Edges(NamedTuple):
    """A graph's arcs as they came: loops, parallel arcs and those of weight 0 too."""

    ends: Sequence[tuple[int, int]]
    weights: Sequence[Any]
    keys: Sequence[Hashable] | None
    attributes: Callable[[int], Mapping[Any, Any]]
    """Those of the arc with this index."""


class Instance:
    """Items and the weights between them. `read` and the functions `from_...` make one."""

    def __init__(
        self,
        core: _core.Instance,
        labels: Sequence[Hashable] | None = None,
        edges: Edges | None = None,
        file: str | None = None,
    ) -> None:
        self._core = core
        self._edges = edges
        self._file = file
        self.labels: Sequence[Hashable] = labels or core.labels or range(core.n)
        """The items: their labels, or indices from 0 where there are none."""
        warn(core.warnings)

    @property
    def n(self) -> int:
        """The number of items."""
        return self._core.n

    @property
    def total_weight(self) -> float:
        """The sum of the weights off the diagonal."""
        return self._core.total_weight

    @property
    def reading(self) -> str:
        """How the data was understood, in a sentence."""
        return self._core.reading

    @property
    def keywords(self) -> dict[str, str | list[str]]:
        """The keywords with which `read` gives this instance again."""
        return keywords(self._core.flags)

    def __len__(self) -> int:
        return self.n

    def __repr__(self) -> str:
        return f"<Instance: {self.reading}>"

    def _items(self, labels: Sequence[Hashable]) -> list[int]:
        """The indices of `labels`. What is not equal to a label is matched as in files."""
        if isinstance(self.labels, range):
            items: list[int] = []
            for label in labels:
                if not isinstance(label, Integral) or int(label) not in self.labels:
                    known_items = f"the items are the indices from 0 to {self.n - 1}"
                    raise ValueError(f"there is no item {label!r}; {known_items}")
                items.append(int(label))
            return items
        known = {label: item for item, label in enumerate(self.labels)} if labels else {}
        others = [label for label in labels if label not in known]
        if others:
            known.update(
                zip(others, self._core.find([str(label) for label in others]), strict=True)
            )
        return [known[label] for label in labels]

    def _ordering(self, order: Iterable[Hashable]) -> list[int]:
        """The indices of `order`, which must hold each item once."""
        items = self._items(list(order))
        distinct(self._labelled(items), "in the ordering, the entries")
        listed = set(items)
        for item, label in enumerate(self.labels):
            if item not in listed:
                raise ValueError(f"the ordering lacks the item {label!r}")
        return items

    def _look_up(self, labels: Sequence[Hashable]) -> list[int | None]:
        """The same as `_items`, with `None` for a label that is no item."""
        known = {label: item for item, label in enumerate(self.labels)}
        if isinstance(self.labels, range):
            return [known.get(label) for label in labels]
        alike = self._core.look_up([str(label) for label in labels])
        return [known.get(label, item) for label, item in zip(labels, alike, strict=True)]

    def _earlier(self, order: Iterable[Hashable], keyword: str) -> list[int]:
        """The indices in an `order` that may lack new items or have old ones."""
        labels = list(order)
        found = self._look_up(labels)
        items = [item for item in found if item is not None]
        if isinstance(self.labels, range) or 2 * len(items) < min(len(labels) or 1, self.n):
            return self._ordering(labels)
        distinct(self._labelled(items), "in the ordering, the entries")
        gone = [label for label, item in zip(labels, found, strict=True) if item is None]
        new = self._labelled(sorted(set(range(self.n)) - set(items)))
        for listed, what in ((new, "lacks {} item(s)"), (gone, "has {} item(s) that are gone")):
            if listed:
                warn([f"{keyword} {what.format(len(listed))}, such as {listed[0]!r}"])
        return items

    def _kept(self, keep: object) -> list[list[int]]:
        """The arcs that were read as kept, and those of a graph that `keep` marks."""
        wanted = {(name.lower(), value.lower()) for name, value in marks(keep)}
        if not wanted:
            return self._core.kept
        if self._edges is None:
            raise ValueError("keep needs a file, a frame or a graph; or give it to read()")

        def is_kept(attributes: Mapping[Any, Any]) -> bool:
            return any(
                (spelling(name).lower(), spelling(value).lower()) in wanted
                for name, values in attributes.items()
                for value in (values if isinstance(values, (list, tuple, set)) else [values])
            )

        ends, attributes = self._edges.ends, self._edges.attributes
        kept = [
            [*arc] for at, arc in enumerate(ends) if arc[0] != arc[1] and is_kept(attributes(at))
        ]
        if not kept:
            warn(["no arc has a value that keep names, so any may be cut"])
        return kept

    def _with_prior(self, games: float) -> "Instance":
        return Instance(self._core.with_prior(str(games)), self.labels)

    def _labelled(self, items: Iterable[int]) -> list[Hashable]:
        return [self.labels[item] for item in items]
