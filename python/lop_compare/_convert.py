"""From other libraries' objects to instances. None of those libraries is imported here."""

import os
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from . import _core
from ._columns import cells_of
from ._graphs import are_arcs, from_arcs, from_graph, from_mapping
from ._instance import Instance, distinct, texts, warn
from ._kinds import is_a, is_frame, plain, refusing
from ._readers import read

LARGEST_INT64 = 2**63 - 1
MARGINS = ("all", "total", "sum")
BY_POSITION = "To pair them by position, pass frame.to_numpy()"
BY_LABEL = (
    "If an item is missing on one side, as in a crosstab, pass "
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


def _column_order(rows: list[Hashable], columns: list[Hashable]) -> list[int]:
    """For each row, the column with its label."""
    index = Instance(_core.arcs(len(columns), b"", b"", [], texts(columns)), columns)
    try:
        order = index._items(rows)
    except ValueError as error:
        advice = BY_LABEL if set(rows) & set(columns) else BY_POSITION
        raise ValueError(
            f"the frame's columns do not match its rows: among the columns {error}. {advice}"
        ) from None
    distinct((columns[column] for column in order), "matched to the columns, the rows")
    return order


def _lists_names(frame: Any) -> bool:
    """Whether a column of a pandas frame holds names, so that it is a list and no matrix."""

    def is_name(cell: object) -> bool:
        return isinstance(cell, str) and any(sign.isalpha() for sign in cell)

    columns = (
        column for _, column in frame.items() if column.dtype.kind == "O" and len(column) > 1
    )
    return any(all(is_name(cell) for cell in cells_of(column.head(10))) for column in columns)


def _without_margins(frame: Any) -> Any:
    """Drops the last row and column where they hold the sums, as `margins=True` adds them."""
    if frame.size == 0 or any(kind.kind not in "iuf" for kind in frame.dtypes):
        return frame
    name = frame.index[-1]
    if name != frame.columns[-1] or not (
        str(name).lower() in MARGINS or (isinstance(name, str) and len(frame) > 3)
    ):
        return frame
    cells, allclose = frame.fillna(0).to_numpy(dtype=float), sys.modules["numpy"].allclose
    are_sums = allclose(cells[:-1].sum(0), cells[-1]) and allclose(
        cells[:, :-1].sum(1), cells[:, -1]
    )
    if not (are_sums and cells[-1].any()):
        return frame
    warn([f"left out the row and the column {name!r}, which hold the totals"])
    return frame.iloc[:-1, :-1]


def _from_frame(frame: Any) -> Instance:
    frame = _without_margins(frame)
    try:
        n = _side(frame.shape, "frame")
    except ValueError as error:
        is_ragged = set(frame.index) & set(frame.columns) and not is_a(
            frame.index, "pandas", "RangeIndex"
        )
        advice = (
            BY_LABEL if is_ragged else "Labels belong in its index; read() takes any other table"
        )
        raise ValueError(f"{error}. {advice}") from None
    if n == 0:
        raise ValueError("expected at least one item, found an empty frame")
    rows, columns = distinct(frame.index, "the rows"), distinct(frame.columns, "the columns")
    unlabelled = [
        is_a(axis, "pandas", "RangeIndex") and list(axis) == list(range(n)) for axis in frame.axes
    ]
    if any(unlabelled) and set(texts(rows) or ()) != set(texts(columns) or ()):
        rows = columns if unlabelled[0] else rows
        warn(["only one side of the frame has labels; the other is taken to be in the same order"])
    elif rows != columns:
        frame = frame.iloc[:, _column_order(rows, columns)]
    if len(set(frame.dtypes)) == 1 and is_a(frame.dtypes.iloc[0], "numpy", "dtype"):
        weights = _numbers(frame.to_numpy())
    else:
        # One array would turn the integers into floats.
        by_column = [list(column.array) for _, column in frame.items()]
        weights = [plain(column[row]) for row in range(n) for column in by_column]
    return Instance(_core.matrix(n, weights, texts(rows)), rows)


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
            return _from_frame(sys.modules["pandas"].DataFrame(list(data)))
        if data and all(isinstance(row, Mapping) for row in data):
            return read(data)
        return from_arcs(data, (), weight) if are_arcs(data) else _from_rows(data)
    if is_a(data, "numpy", "ndarray"):
        return Instance(_core.matrix(_side(data.shape, "array"), _numbers(data), None))
    if is_frame(data):
        is_indexed = is_a(data, "pandas", "DataFrame") and not _lists_names(data)
        return _from_frame(data) if is_indexed else read(data)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(data):
        return _from_sparse(data)
    if is_a(data, "networkx", "Graph") or is_a(data, "igraph", "Graph"):
        return from_graph(data, weight)
    if isinstance(data, Mapping):
        graph = from_mapping(data, weight)
        return read(data) if graph is None else graph
    raise ValueError(
        "expected an instance, a path, nested lists, arcs, a dict, an array, a frame, a sparse "
        f"matrix or a directed graph, found {type(data).__name__}"
    )
