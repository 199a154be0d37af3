"""The library's refusal of data, in the words of this package."""

import json
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from . import _core
from ._keywords import keywords


class ReadError(ValueError):
    """Data that could not be read."""

    readings: Sequence[Mapping[str, Any]] = ()
    """Where just one choice is open, the keywords for `read` that give each reading."""
    columns: Sequence[Mapping[str, Any]] = ()
    """For a table, each column's `name`, what it `holds`, and a few `samples`."""


class Refusal(NamedTuple):
    cause: str
    offers: Sequence[tuple[list[str], int, list[str]]] = ()
    """The flags, the number of items and the first items of each reading."""
    columns_as_json: str = "[]"
    column_lines: Sequence[str] = ()
    jobs: Sequence[tuple[str, str]] = ()
    """What a row may hold, with the flags that say so."""


def _call(words: Sequence[str]) -> str:
    return ", ".join(f"{key}={value!r}" for key, value in keywords(words).items())


def _error(refusal: Refusal) -> ReadError:
    lines = [refusal.cause + (". These keywords work:" if refusal.offers else "")]
    for words, n, first_items in refusal.offers:
        names = ", ".join(map(repr, first_items)) + ", ..." * (n > len(first_items))
        lines += [f"  {_call(words)}", f"    {n} items: {names}"]
    if refusal.jobs:
        lines += ["Its columns are:", *refusal.column_lines]
        lines.append("Tell read() what a row holds, with a column's name for each COL:")
        lines += [f"  {job:30}  {_call(flags.split())}" for job, flags in refusal.jobs]
    error = ReadError("\n".join(lines))
    error.readings = [keywords(words) for words, _, _ in refusal.offers]
    error.columns = json.loads(refusal.columns_as_json)
    return error


def asking(read: Callable[[], list[_core.Instance]]) -> list[_core.Instance]:
    """What `read` gives, or else a `ReadError`."""
    try:
        return read()
    except ValueError as refusal:
        raise _error(Refusal(*refusal.args)) from None
