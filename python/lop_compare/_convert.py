"""From other libraries' objects to instances. None of those libraries is imported here."""

import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from . import _core
from ._columns import cells_of
from ._graphs import are_arcs, from_arcs, from_graph, from_mapping, is_view
from ._instance import Instance, distinct, texts
from ._keywords import spelling
from ._kinds import is_a, is_frame, plain, refusing
from ._readers import read

LARGEST_INT64 = 2**63 - 1
BY_LABEL = (
    "If an item is missing on one side, pass "
    "frame.reindex(index=items, columns=items, fill_value=0) "
    "with items = frame.index.union(frame.columns)"
)


def _numbers(values: Any) -> Sequence[object] | dict[str, bytes]:
    """The elements of a numpy array, by rows."""
    kind, size = values.dtype.kind, values.dtype.itemsize
    if is_a(values, "numpy.ma", "MaskedArray"):
        return list(values.ravel().tolist())
    if kind in "bi" or (kind == "u" and values.max(initial=0).item() <= LARGEST_INT64):
        name = "int64"
    elif kind == "f" and size in (4, 8):
        name = f"float{8 * size}"
    elif kind in "fuO":
        return [plain(weight) for weight in values.flat]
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
    cells = [cell if type(cell) in (int, float) else plain(cell) for row in rows for cell in row]
    return Instance(_core.matrix(len(rows), cells, None))


def _from_square(frame: Any) -> Instance:
    """A pandas frame whose rows and columns have the same labels."""
    rows, columns = distinct(frame.index, "the rows"), distinct(frame.columns, "the columns")
    if rows != columns:
        places = {spelling(label): place for place, label in enumerate(columns)}
        frame = frame.iloc[:, [places[spelling(label)] for label in rows]]
    if len(set(frame.dtypes)) == 1 and is_a(frame.dtypes.iloc[0], "numpy", "dtype"):
        weights = _numbers(frame.to_numpy())
    else:
        # One array would turn the integers into floats.
        by_column = [cells_of(column) for _, column in frame.items()]
        weights = [plain(column[row]) for row in range(len(rows)) for column in by_column]
    core = _core.matrix(len(rows), weights, texts(rows))
    items = set(core.labels or ())
    return Instance(core, [label for label in rows if str(label) in items])


def _from_pandas(frame: Any) -> Instance:
    rows, columns = (sorted(map(spelling, axis)) for axis in frame.axes)
    if frame.size and not any(isinstance(cell, str) for cell in frame.iloc[0]):
        if rows == columns:
            return _from_square(frame)
        if is_a(frame.columns, "pandas", "RangeIndex"):
            _side(frame.shape, "frame, or headings that say what its rows hold")
            return _from_square(frame.set_axis(frame.index, axis="columns"))
    # A crosstab has no row for an item that never wins, which a table would take for a margin.
    if frame.columns.name is not None and rows != columns and set(rows) & set(columns):
        raise ValueError(f"the frame's columns do not match its rows. {BY_LABEL}")
    return read(frame)


def _from_sparse(matrix: Any) -> Instance:
    n = _side(matrix.shape, "matrix")
    # Where true stands twice, it is still true.
    arcs = (matrix.tocsr() if matrix.dtype == bool else matrix).tocoo()
    tails, heads = (ends.astype("int64", copy=False).tobytes() for ends in (arcs.row, arcs.col))
    return Instance(_core.arcs(n, tails, heads, _numbers(arcs.data), None))


@refusing
def instance_of(data: Any, weight: str | None = "weight") -> Instance:
    """`data` as an instance. `weight` names the attribute of a graph's arcs."""
    if isinstance(data, Instance):
        return data
    if isinstance(data, (str, os.PathLike)):
        return read(data)
    if isinstance(data, (list, tuple)):
        if data and all(is_a(row, "pandas", "Series") for row in data):
            return _from_pandas(sys.modules["pandas"].DataFrame(list(data)))
        if data and all(isinstance(row, Mapping) for row in data):
            return read(data)
        return from_arcs(data, (), weight) if are_arcs(data) else _from_rows(data)
    if is_a(data, "numpy", "ndarray"):
        return Instance(_core.matrix(_side(data.shape, "array"), _numbers(data), None))
    if is_frame(data):
        return _from_pandas(data) if is_a(data, "pandas", "DataFrame") else read(data)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(data):
        return _from_sparse(data)
    if is_a(data, "networkx", "Graph") or is_a(data, "igraph", "Graph"):
        return from_graph(data, weight)
    if is_view(data):
        return from_arcs(data, (), weight)
    if isinstance(data, Mapping):
        graph = from_mapping(data, weight)
        return read(data) if graph is None else graph
    raise ValueError(
        "expected an instance, a path, nested lists, arcs, a dict, an array, a frame, a sparse "
        f"matrix or a directed graph, found {type(data).__name__}"
    )
