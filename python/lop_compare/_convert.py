"""From other libraries' objects to instances. None of those libraries is imported here."""

import os
import sys
from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from . import _core
from ._instance import Instance, distinct, texts, warn
from ._readers import read

LARGEST_INT64 = 2**63 - 1


def _is(data: object, module: str, name: str) -> bool:
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(data, kind)


def _number(weight: Any) -> object:
    """Python's own number for one of numpy's. Other numbers are read from their text."""
    return bool(weight) if _is(weight, "numpy", "bool_") else weight


def _numbers(values: Any) -> Sequence[object] | dict[str, bytes]:
    """The elements of a numpy array, by rows."""
    kind, size = values.dtype.kind, values.dtype.itemsize
    if _is(values, "numpy.ma", "MaskedArray"):
        return list(values.ravel().tolist())
    if kind in "bi" or (kind == "u" and values.max(initial=0).item() <= LARGEST_INT64):
        name = "int64"
    elif kind == "f" and size in (4, 8):
        name = f"float{8 * size}"
    elif kind in "fuO":
        return [_number(weight) for weight in values.flat]
    else:
        raise ValueError(f"expected real numbers as weights, found the type {values.dtype}")
    return {name: values.astype(name, copy=False).tobytes()}


def _side(shape: Sequence[int], what: str) -> int:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"expected a square {what}, found the shape {tuple(shape)}")
    return int(shape[0])


def _from_rows(data: Iterable[Any]) -> Instance:
    rows = list(data)
    for place, row in enumerate(rows):
        if isinstance(row, (str, bytes, Mapping, set)) or not hasattr(row, "__len__"):
            raise ValueError(f"row {place}: expected a list of weights, found {row!r}")
        if len(row) != len(rows):
            raise ValueError(
                f"row {place}: expected {len(rows)} weights for a square matrix, found {len(row)}"
            )
    cells = [cell if type(cell) in (int, float) else _number(cell) for row in rows for cell in row]
    return Instance(_core.matrix(len(rows), cells, None))


def _column_order(rows: list[Hashable], columns: list[Hashable]) -> list[int]:
    """For each row, the column with its label."""
    index = Instance(_core.arcs(len(columns), b"", b"", [], texts(columns)), columns)
    try:
        order = index._items(rows)
    except ValueError as error:
        raise ValueError(
            f"the frame's columns do not match its rows: among the columns {error}. "
            "To pair them by position, pass frame.to_numpy()"
        ) from None
    distinct((columns[column] for column in order), "matched to the columns, the rows")
    return order


def _from_frame(frame: Any) -> Instance:
    try:
        n = _side(frame.shape, "frame")
    except ValueError as error:
        raise ValueError(
            f"{error}; labels belong in its index, and from_matches takes a frame of results"
        ) from None
    if n == 0:
        raise ValueError("expected at least one item, found an empty frame")
    rows, columns = distinct(frame.index, "the rows"), distinct(frame.columns, "the columns")
    unlabelled = [
        _is(axis, "pandas", "RangeIndex") and list(axis) == list(range(n)) for axis in frame.axes
    ]
    if any(unlabelled) and set(texts(rows) or ()) != set(texts(columns) or ()):
        rows = columns if unlabelled[0] else rows
        warn(["only one side of the frame has labels; the other is taken to be in the same order"])
    elif rows != columns:
        frame = frame.iloc[:, _column_order(rows, columns)]
    if len(set(frame.dtypes)) == 1 and _is(frame.dtypes.iloc[0], "numpy", "dtype"):
        weights = _numbers(frame.to_numpy())
    else:
        # One array would turn the integers into floats.
        by_column = [list(column.array) for _, column in frame.items()]
        weights = [_number(column[row]) for row in range(n) for column in by_column]
    return Instance(_core.matrix(n, weights, texts(rows)), rows)


def _from_sparse(matrix: Any) -> Instance:
    n, arcs = _side(matrix.shape, "matrix"), matrix.tocoo()
    tails, heads = (ends.astype("int64", copy=False).tobytes() for ends in (arcs.row, arcs.col))
    return Instance(_core.arcs(n, tails, heads, _numbers(arcs.data), None))


def _from_graph(
    directed: bool,
    n: int,
    ends: Sequence[tuple[int, int]],
    weights: Sequence[object],
    labels: list[Hashable] | None,
) -> Instance:
    if not directed:
        raise ValueError(
            "the graph is undirected, so every ordering is worth the same; give a directed graph"
        )
    missing = sum(weight is None for weight in weights)
    if 0 < missing < len(weights):
        warn([f"{missing} of {len(weights)} arcs have no weight, and weigh 1"])
    tails, heads = (array("q", [arc[end] for arc in ends]).tobytes() for end in (0, 1))
    numbers = [1 if weight is None else _number(weight) for weight in weights]
    return Instance(_core.arcs(n, tails, heads, numbers, texts(labels)), labels)


def _from_networkx(graph: Any, weight: str | None) -> Instance:
    items = {node: item for item, node in enumerate(graph)}
    arcs = list(graph.edges(data=True))
    ends = [(items[tail], items[head]) for tail, head, _ in arcs]
    weights = [attributes.get(weight) for _, _, attributes in arcs]
    return _from_graph(graph.is_directed(), len(items), ends, weights, list(items))


def _from_igraph(graph: Any, weight: str | None) -> Instance:
    named = "name" in graph.vertex_attributes()
    labels = distinct(graph.vs["name"], "the vertices") if named else None
    weights = graph.es[weight] if weight in graph.edge_attributes() else [None] * graph.ecount()
    return _from_graph(graph.is_directed(), graph.vcount(), graph.get_edgelist(), weights, labels)


def instance_of(data: Any, weight: str | None = "weight") -> Instance:
    """`data` as an instance. `weight` names the attribute of a graph's arcs."""
    if isinstance(data, Instance):
        return data
    if isinstance(data, (str, os.PathLike)):
        return read(data)
    if isinstance(data, (list, tuple)):
        return _from_rows(data)
    if _is(data, "numpy", "ndarray"):
        return Instance(_core.matrix(_side(data.shape, "array"), _numbers(data), None))
    if _is(data, "pandas", "DataFrame"):
        return _from_frame(data)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(data):
        return _from_sparse(data)
    for module, convert in (("networkx", _from_networkx), ("igraph", _from_igraph)):
        if _is(data, module, "Graph"):
            if weight not in (None, "weight") and not _has_attribute(data, weight):
                raise ValueError(f"no arc of the graph has the attribute {weight!r}")
            return convert(data, weight)
    raise ValueError(
        "expected an instance, a path, nested lists, an array, a frame, a sparse matrix or a "
        f"directed graph, found {type(data).__name__}"
    )


def _has_attribute(graph: Any, name: str | None) -> bool:
    if _is(graph, "igraph", "Graph"):
        return name in graph.edge_attributes()
    return any(name in attributes for _, _, attributes in graph.edges(data=True))
