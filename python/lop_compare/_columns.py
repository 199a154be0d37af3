"""Frames, dicts of columns and lists of records, as named columns of plain objects."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

from ._kinds import is_a, is_frame, is_missing, plain

PLAIN = (str, int, float, bool, type(None))


class Column(NamedTuple):
    name: Hashable
    cells: list[Any]


def cells_of(column: Any) -> list[Any]:
    """The cells of a series, an array or a list. What is missing is `None` or NaN."""
    if isinstance(column, (str, bytes, Mapping)) or not hasattr(column, "__iter__"):
        raise ValueError(f"expected a column of cells, found {type(column).__name__}")
    if getattr(column, "ndim", 1) != 1:
        raise ValueError("expected one column, found several")
    kind = str(getattr(column, "dtype", "")).lower()
    if kind in ("float32", "float16") and is_a(column, "polars", "Series"):
        cells = [cell and float(cell) for cell in column.cast(str).to_list()]
    elif kind == "float[pyarrow]":
        cells = list(column.to_numpy(dtype="float32", na_value=float("nan")))
    elif kind in ("float32", "float16"):
        cells = list(getattr(column, "array", column))
    else:
        listed = getattr(column, "to_list", None) or getattr(column, "tolist", None)
        cells = listed() if listed else list(column)
    return [c if type(c) in PLAIN else None if is_missing(c) else plain(c) for c in cells]


def aligned(columns: list[Any]) -> list[Any]:
    """Pairs pandas series by their index, as pandas does."""
    series = [column for column in columns if is_a(column, "pandas", "Series")]
    if all(column.index.equals(series[0].index) for column in series):
        return columns
    index = series[0].index
    if not all(c.index.is_unique and set(c.index) == set(index) for c in series):
        raise ValueError("the series have different indexes, so their rows cannot be paired")
    return [c.reindex(index) if is_a(c, "pandas", "Series") else c for c in columns]


def _raw(data: Any) -> list[tuple[Hashable, Any]]:
    if is_a(data, "pandas", "DataFrame"):
        return list(data.items())
    if is_a(data, "polars", "DataFrame"):
        return [(column.name, column) for column in data.get_columns()]
    if is_a(data, "numpy", "ndarray") and data.ndim == 2:
        return list(enumerate(data.T))
    if is_a(data, "numpy", "ndarray") and data.dtype.names:
        return [(name, data[name]) for name in data.dtype.names]
    if isinstance(data, Mapping):
        return list(data.items())
    if not isinstance(data, Sequence) or isinstance(data, (str, bytes)):
        raise ValueError(
            f"expected a frame, a dict of columns or a list of records, found {type(data).__name__}"
        )
    if set(map(type, data)) <= {tuple, list} and len(set(map(len, data))) == 1:
        return [(at, [record[at] for record in data]) for at in range(len(data[0]))]
    records = [_fields(row, record) for row, record in enumerate(data)]
    names = dict.fromkeys(name for record in records for name in record)
    return [(name, [record.get(name) for record in records]) for name in names]


def _fields(row: int, record: Any) -> Mapping[Hashable, Any]:
    if isinstance(record, Mapping) or is_a(record, "pandas", "Series"):
        return dict(record)
    if not isinstance(record, Sequence) or isinstance(record, (str, bytes)):
        raise ValueError(f"row {row}: expected a record, found {record!r}")
    return dict(enumerate(record)) | getattr(record, "_asdict", dict)()


def chosen(data: Any, names: Sequence[Hashable]) -> list[list[Any]]:
    """The cells of the columns with these names."""
    columns = _raw(data)
    found = []
    for name in names:
        matching = [column for own, column in columns if own == name]
        if len(matching) != 1:
            raise ValueError(
                f"the frame has {'several columns' if matching else 'no column'} {name!r}"
            )
        found += matching
    return _of_one_length([cells_of(column) for column in aligned(found)])


def _of_one_length(columns: list[list[Any]]) -> list[list[Any]]:
    if len({len(column) for column in columns}) > 1:
        raise ValueError("the columns have different lengths")
    return columns


def columns_of(data: Any) -> list[Column]:
    """All columns. The index of a pandas frame comes first, unless it only counts the rows."""
    raw = _raw(data)
    if is_frame(data) and hasattr(data, "index") and not is_a(data.index, "pandas", "RangeIndex"):
        levels = [data.index.get_level_values(level) for level in range(data.index.nlevels)]
        raw = [("" if level.name is None else level.name, level) for level in levels] + raw
    cells = _of_one_length([cells_of(column) for column in aligned([column for _, column in raw])])
    return [Column(name, column) for (name, _), column in zip(raw, cells, strict=True)]
