"""Nested objects as JSON, which the library reads as it would that file."""

import json
from collections.abc import Hashable, Mapping
from typing import Any

from ._columns import Column
from ._keywords import spelling
from ._kinds import is_a, is_missing, plain

BRANCHES = (dict, list)


def is_nested(column: Column) -> bool:
    first = next((cell for cell in column.cells if cell is not None), None)
    return isinstance(first, BRANCHES) or is_a(first, "numpy", "ndarray")


def records(columns: list[Column]) -> list[dict[Hashable, Any]]:
    names = [column.name for column in columns]
    rows = zip(*(column.cells for column in columns), strict=True)
    return [dict(zip(names, row, strict=True)) for row in rows]


def as_json(tree: Any) -> tuple[str, list[Hashable]]:
    """The text of `tree`, and its keys, which may be its items."""
    names: dict[Hashable, None] = {}

    def converted(node: Any) -> Any:
        if isinstance(node, Mapping):
            names.update(dict.fromkeys(node))
            return {spelling(key): converted(value) for key, value in node.items()}
        if isinstance(node, list) or is_a(node, "numpy", "ndarray"):
            return [converted(value) for value in node]
        return None if is_missing(node) else plain(node)

    return json.dumps(converted(tree), default=str), list(names)
